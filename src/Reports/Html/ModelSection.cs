using static Tori.Reports.Html.Markup;

namespace Tori.Reports.Html;

/// <summary>What a page shows of its model.</summary>
internal static class ModelSection
{
    /// <summary>Enough that a value typed by hand reads back.</summary>
    private const int ParameterDigits = 10;

    /// <summary>More than these are folded.</summary>
    private const int FewFormulas = 20;

    /// <summary>A heading, after the model's own title or its file's name.</summary>
    public static string Title(Model? model, string subject) => model switch
    {
        { Title: { } title } => $"{title}: {subject}",
        { Source: not ['<' or '-', ..] } => $"{Path.GetFileNameWithoutExtension(model.Source)}: {subject}",
        _ => subject,
    };

    public static string Equations(Model model, IEnumerable<KeyValuePair<string, double>> parameters)
    {
        // A parameter that was set or varied no longer has the value that its formula gives, so both are shown.
        string Item(KeyValuePair<string, double> pair) =>
            $"{pair.Key} = {Format.Number(pair.Value, ParameterDigits)}{(model.Tie(pair.Key) is { } tie ? $" (in the model: {tie})" : "")}";
        string names = model.Labels.Count == 0 ? "" : Table([["id", "name"], .. model.Labels.Select(pair => (string[])[pair.Key, pair.Value])]);
        string[] formulas = model.ToMathMl();
        string html = $"<dl class=\"equations\">{string.Concat(formulas)}</dl>{Element("p", string.Join(", ", parameters.Select(Item)))}{names}";
        return Section("Equations", formulas.Length > FewFormulas ? Folded($"{formulas.Length} formulas, and the parameters", html) : html);
    }

    /// <summary>The command and the model are sections of their own, since a large model may not fit in the page.</summary>
    public static string[] ToReproduce(Model model, string command) =>
    [
        Section("To reproduce", command.Length > 0 ? Element("pre", command) : ""),
        Folded("The model, as it was read", Element("pre", model.Text)),
    ];
}
