using static Tori.Reports.Html.Markup;

namespace Tori.Reports.Html;

/// <summary>A study as one page that needs nothing from the network.</summary>
internal static class Page
{
    public static string Of(Diagram diagram) => Document(Title(diagram), Body(diagram));

    public static string Document(string title, string html) =>
        "<!DOCTYPE html><html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">"
        + "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'\">"
        + $"{Element("title", title)}</head><body>{Standalone(html)}</body></html>\n";

    /// <summary>A piece of a page with the styles and script that it needs, for a notebook too.</summary>
    public static string Standalone(string html) =>
        $"<style>{Asset("report.css")}</style><div class=\"tori\">{html}</div>{(html.Contains("<canvas", StringComparison.Ordinal) ? $"<script>{Asset("torus.js")}</script>" : "")}";

    public static string Body(Diagram diagram)
    {
        List<string> parts = [Element("h1", Title(diagram)), Findings(diagram)];
        var model = diagram.Model;
        if (model is not null)
            parts.Add(ModelSection.Equations(model, diagram.Parameters.Where(pair => pair.Key != diagram.Varied.Name && pair.Key != diagram.Second?.Name)));
        parts.AddRange(diagram.Second is null ? StudySections(diagram) : diagram.IsSweep ? SweepSections(diagram) : CurveSections(diagram));
        if (model is not null)
            parts.Add(Section("To reproduce", diagram.Command.Length > 0 ? Element("pre", diagram.Command) : "", Element("p", "The model, as it was read:"), Element("pre", model.Text)));
        return string.Concat(parts);
    }

    private static IEnumerable<string> StudySections(Diagram diagram) =>
    [
        Section("Bifurcation diagram", BranchFigures.Diagram(diagram), Labelled(diagram, MirrorImages.Representatives(diagram), Wording.PointTable(diagram)), Bullets(diagram.Branches.Select((branch, k) => $"Branch {k + 1}: {Wording.Describe(branch)}"))),
        .. MirrorImages.Representatives(diagram).OfType<Onset>().Select(point =>
            Section($"{BranchFigures.Label(diagram, point)}: {Wording.Title(point)}", OnsetFigures.Of(point, diagram), point.Place.Orbit is { } orbit ? SolutionFigures.Of(orbit) : "")),
        .. MirrorImages.Representatives(diagram).Where(point => point.NormalForm?.Comparison.Count > 0).Select(point =>
            Section($"{BranchFigures.Label(diagram, point)}: period doubling", Table(Wording.DoublingTable(point.NormalForm!)))),
        BranchFigures.Rotation(diagram) is { Length: > 0 } rotation ? Section("Rotation number", rotation, Table(Wording.LockingTable(diagram))) : "",
        Equilibria(diagram),
        .. diagram.Orbits.Select(orbit =>
            Section($"Orbit at {diagram.Varied.Name} = {Format.Number(orbit.Value, 10)}", SolutionFigures.Of(orbit), orbit.HasExponents ? Table(Wording.MultiplierTable(orbit)) : "")),
        .. diagram.Tori.Select(torus =>
            Section($"Torus at {diagram.Varied.Name} = {Format.Number(torus.Value, 10)}", Table(Wording.TorusTable(diagram.Varied.Name, [torus])), Table(Wording.AverageTable(torus)), SolutionFigures.Of(torus))),
    ];

    private static IEnumerable<string> CurveSections(Diagram diagram) =>
    [
        Section("The plane of the parameters", PlaneFigures.Plane(diagram), Labelled(diagram, diagram.Points, PlaneTables.CurvePoints(diagram))),
        .. diagram.Branches.Select((curve, k) => Section($"Curve {k + 1}", Element("p", Wording.Describe(curve) + "."), PlaneFigures.Along(diagram, curve), Table(PlaneTables.Along(diagram, curve)))),
    ];

    private static IEnumerable<string> SweepSections(Diagram diagram) =>
    [
        Section("The plane of the parameters", PlaneFigures.Plane(diagram), Table(PlaneTables.SweepPoints(diagram))),
        Equilibria(diagram),
        diagram.Orbits.Count == 0 ? "" : Section("Orbits", Table(PlaneTables.SweepOrbits(diagram))),
        diagram.Tori.Count == 0 ? "" : Section("Tori", Table(PlaneTables.SweepTori(diagram))),
    ];

    private static string Equilibria(Diagram diagram) =>
        diagram.Equilibria.Count == 0 ? "" : Section("Equilibria", Table(Wording.EquilibriumTable(diagram)));

    private static string Title(Diagram diagram) => ModelSection.Title(diagram.Model, diagram.Ranges);

    private static string Findings(Diagram diagram) => Section("Findings",
        Bullets(diagram.Failures.Select(failure => $"Incomplete: {failure}."), "failures"),
        Bullets(Wording.Findings(diagram).Distinct()),
        Bullets(diagram.Warnings.Select(warning => $"Warning: {warning}."), "warnings"));

    /// <summary>A table with a row for each point, and the labels that the points have in the plot.</summary>
    private static string Labelled(Diagram diagram, IReadOnlyList<SpecialPoint> points, List<string[]> rows) =>
        diagram.Points.Count == 0 ? "" : Table(rows.Select((row, k) => (string[])[k == 0 ? "" : BranchFigures.Label(diagram, points[k - 1]), .. row]));
}
