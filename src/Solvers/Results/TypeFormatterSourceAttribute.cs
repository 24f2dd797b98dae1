namespace Tori.Solvers;

/// <summary>
/// A .NET notebook looks for an attribute of this name, so results can be drawn there without depending on it.
/// </summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class TypeFormatterSourceAttribute(Type formatterSourceType) : Attribute
{
    public Type FormatterSourceType { get; } = formatterSourceType;

    public string[] PreferredMimeTypes { get; set; } = ["text/html"];
}

/// <summary>The drawing is done by Tori.Reports, if the notebook has it.</summary>
internal sealed class NotebookSource
{
    private readonly Type? formatter = Type.GetType("Tori.Reports.Html.Notebook, Tori.Reports");

    public IEnumerable<object> CreateTypeFormatters() =>
        formatter is null ? [] : [Activator.CreateInstance(formatter)!];
}
