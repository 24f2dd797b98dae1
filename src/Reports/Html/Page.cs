using static Tori.Reports.Html.Markup;

namespace Tori.Reports.Html;

/// <summary>A study as one page that needs nothing from the network.</summary>
internal static class Page
{
    public static string Of(Diagram diagram) =>
        "<!DOCTYPE html><html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">"
        + "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'\">"
        + $"{Element("title", Title(diagram))}</head><body>{Standalone(Body(diagram))}</body></html>\n";

    /// <summary>A piece of a page with the styles and script that it needs, for a notebook too.</summary>
    public static string Standalone(string html) =>
        $"<style>{Asset("report.css")}</style><div class=\"tori\">{html}</div>{(html.Contains("<canvas", StringComparison.Ordinal) ? $"<script>{Asset("torus.js")}</script>" : "")}";

    public static string Body(Diagram diagram)
    {
        List<string> parts = [Element("h1", Title(diagram)), Findings(diagram)];
        var model = diagram.Model;
        if (model is not null)
        {
            parts.Add(Section("Equations", $"<div class=\"scroll\">{model.ToMathMl()}</div>",
                Element("p", string.Join(", ", diagram.Parameters.Where(pair => pair.Key != diagram.Varied.Name).Select(pair => $"{pair.Key} = {Format.Number(pair.Value, 10)}")))));
        }
        parts.Add(Section("Bifurcation diagram", BranchFigures.Diagram(diagram), diagram.Points.Count == 0 ? "" : Table(PointTable(diagram)), Bullets(diagram.Branches.Select(Wording.Describe))));
        foreach (var point in diagram.Points.OfType<Onset>())
            parts.Add(Section($"{BranchFigures.Label(diagram, point)}: {Wording.Title(point)}", OnsetFigures.Of(point, diagram), point.Place.Orbit is { } orbit ? SolutionFigures.Of(orbit) : ""));
        foreach (var orbit in diagram.Orbits)
            parts.Add(Section($"Orbit at {diagram.Varied.Name} = {Format.Number(orbit.Value, 10)}", SolutionFigures.Of(orbit), orbit.HasExponents ? Table(Wording.MultiplierTable(orbit)) : ""));
        foreach (var torus in diagram.Tori)
            parts.Add(Section($"Torus at {diagram.Varied.Name} = {Format.Number(torus.Value, 10)}", Table(Wording.TorusTable(diagram.Varied.Name, [torus])), SolutionFigures.Of(torus)));
        if (model is not null)
            parts.Add(Section("To reproduce", diagram.Command.Length > 0 ? Element("pre", diagram.Command) : "", Element("p", "The model, as it was read:"), Element("pre", model.Text)));
        return string.Concat(parts);
    }

    private static string Title(Diagram diagram) => diagram.Model is { Source: not ['<' or '-', ..] and var source } ? $"{Path.GetFileNameWithoutExtension(source)}: {diagram.Varied}" : $"{diagram.Varied}";

    private static string Findings(Diagram diagram) => Section("Findings",
        Bullets(diagram.Failures.Select(failure => $"Incomplete: {failure}."), "failures"),
        Bullets([.. diagram.Points.Select(Wording.Sentence).DefaultIfEmpty("No special point was found in the range.").Distinct(), .. diagram.Tori.Select(torus =>
            $"At {diagram.Varied.Name} = {Format.Number(torus.Value)} there is {(torus.IsStable ? "a stable" : "an unstable")} torus with rotation number {torus.RotationText}.").Distinct()]),
        Bullets(diagram.Warnings.Select(warning => $"Warning: {warning}."), "warnings"));

    private static IEnumerable<string[]> PointTable(Diagram diagram) =>
        Wording.PointTable(diagram).Select((row, k) => (string[])[k == 0 ? "" : BranchFigures.Label(diagram, diagram.Points[k - 1]), .. row]);
}
