using Tori.Reports.Overview;
using static Tori.Reports.Html.Markup;

namespace Tori.Reports.Html;

/// <summary>The sections of a study's page.</summary>
internal sealed class DiagramPage(Diagram diagram)
{
    /// <summary>A list or a run of sections that is longer than this is folded.</summary>
    private const int Few = 4;

    private Drawing Drawing => field ??= new(diagram);

    private string Title => ModelSection.Title(diagram.Model, diagram.Ranges);

    public string Document() => Page.Document(Title, Body());

    public string Body()
    {
        var model = diagram.Model;
        var fixedParameters = diagram.Parameters.Where(pair => pair.Key != diagram.Varied.Name && pair.Key != diagram.Second?.Name);
        return Page.Fitted(
        [
            Element("h1", Title),
            Findings(),
            .. diagram.Second is null ? StudySections() : diagram.IsSweep ? SweepSections() : CurveSections(),
            model is null ? "" : ModelSection.Equations(model, fixedParameters),
            .. model is null ? [] : ModelSection.ToReproduce(model, diagram.Command),
        ]);
    }

    private static string Part(bool isFolded, string title, params IEnumerable<string> html) =>
        isFolded ? Folded(title, html) : Section(title, html);

    private string Findings()
    {
        string[] points = diagram.IsSweep ? [] : [.. Wording.Findings(diagram).Distinct()];
        return Section(
            "Findings",
            Bullets(diagram.Failures.Select(failure => $"Incomplete: {failure}."), "failures"),
            Element("h3", "What the model does"),
            Bullets(Behaviours.Of(diagram)),
            Element("h3", "Not covered"),
            Bullets(Omissions.Of(diagram)),
            Listed("Warnings", [.. diagram.Warnings.Select(warning => $"Warning: {warning}.")], "warnings"),
            Listed("Special points", points));
    }

    private static string Listed(string title, string[] items, string style = "") => items.Length switch
    {
        0 => "",
        <= Few => Element("h3", title) + Bullets(items, style),
        _ => Folded($"{title} ({items.Length})", Bullets(items, style)),
    };

    private IEnumerable<string> StudySections()
    {
        var points = MirrorImages.Representatives(diagram);
        yield return Section("Bifurcation diagram", BranchFigures.Diagram(diagram, Drawing));
        yield return Section(
            "Points and branches",
            Labelled(points, Wording.PointTable(diagram)),
            Bullets(diagram.Branches.Select((branch, k) => $"Branch {k + 1}: {Wording.Describe(branch)}")));
        if (BranchFigures.Rotation(diagram) is { Length: > 0 } rotation)
            yield return Section("Rotation number", rotation, Table(Wording.LockingTable(diagram)));
        yield return Equilibria();

        string At(double value) => $"at {diagram.Varied.Name} = {Format.Number(value, 10)}";
        foreach (var orbit in diagram.Orbits)
        {
            string multipliers = orbit.HasExponents ? Table(Wording.MultiplierTable(orbit)) : "";
            yield return Part(diagram.Orbits.Count > Few, $"Orbit {At(orbit.Value)}", SolutionFigures.Of(orbit), multipliers);
        }
        foreach (var torus in diagram.Tori)
        {
            string tables = Table(Wording.TorusTable(diagram.Varied.Name, [torus])) + Table(Wording.AverageTable(torus));
            yield return Part(diagram.Tori.Count > Few, $"Torus {At(torus.Value)}", tables, SolutionFigures.Of(torus));
        }

        bool isFolded = Wording.HasManyTables(diagram);
        if (isFolded)
            yield return Section("Coefficients");
        foreach (var point in points.OfType<Onset>())
        {
            string orbit = point.Place.Orbit is { } known ? SolutionFigures.Of(known) : "";
            yield return Part(isFolded, $"{Drawing.LabelOf(point)}: {Wording.Title(point)}", OnsetFigures.Of(point, diagram), orbit);
        }
        foreach (var point in points.Where(point => point.NormalForm?.Comparison.Count > 0))
            yield return Part(isFolded, $"{Drawing.LabelOf(point)}: period doubling", Table(Wording.DoublingTable(point.NormalForm!)));
    }

    private IEnumerable<string> CurveSections() =>
    [
        Section("The plane of the parameters", PlaneFigures.Plane(diagram, Drawing)),
        Section("Points and curves", Labelled(diagram.Points, PlaneTables.CurvePoints(diagram))),
        .. diagram.Branches.Select((curve, k) => Folded(
            $"Curve {k + 1}: {Wording.Describe(curve)}",
            PlaneFigures.Along(diagram, curve),
            Table(PlaneTables.Along(diagram, curve)))),
    ];

    private IEnumerable<string> SweepSections() =>
    [
        Section("The plane of the parameters", PlaneFigures.Sweep(diagram)),
        Table(PlaneTables.SweepPoints(diagram)),
        Equilibria(),
        diagram.Orbits.Count == 0 ? "" : Section("Orbits", Table(PlaneTables.SweepOrbits(diagram))),
        diagram.Tori.Count == 0 ? "" : Section("Tori", Table(PlaneTables.SweepTori(diagram))),
    ];

    private string Equilibria() =>
        diagram.Equilibria.Count == 0 ? "" : Section("Equilibria", Table(Wording.EquilibriumTable(diagram)));

    /// <summary>A table with a row for each point, and the labels that the points have in the plot.</summary>
    private string Labelled(IReadOnlyList<SpecialPoint> points, List<string[]> rows) =>
        points.Count == 0 ? "" : Table(rows.Select((row, k) => (string[])[k == 0 ? "" : Drawing.LabelOf(points[k - 1]), .. row]));
}
