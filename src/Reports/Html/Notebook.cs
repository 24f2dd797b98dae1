namespace Tori.Reports.Html;

/// <summary>
/// Shows results in a .NET notebook, which finds <see cref="MimeType"/> and <see cref="Format"/> by their names.
/// </summary>
internal sealed class Notebook
{
    public string MimeType { get; } = "text/html";

    public Func<object, string?> Html { get; } = result => result switch
    {
        Diagram diagram => new DiagramPage(diagram).Body(),
        Onset point => Markup.Element("h2", Wording.Title(point)) + OnsetFigures.Of(point, null),
        PeriodicOrbit orbit => SolutionFigures.Of(orbit),
        Torus torus => Markup.Table(Wording.TorusTable("value", [torus])) + SolutionFigures.Of(torus),
        _ => null,
    };

    public bool Format(object instance, TextWriter writer)
    {
        if (Html(instance) is not { } html)
            return false;
        writer.Write(Page.Standalone(html));
        return true;
    }
}
