using static Tori.Reports.Text.Table;

namespace Tori.Reports;

/// <summary>
/// The tables of results in two parameters, which the terminal and the page share. A table's first row is its header.
/// </summary>
internal static class PlaneTables
{
    private const int ShownSamples = 10;

    public static List<string[]> CurvePoints(Diagram diagram) =>
    [
        ["type", "curve", $" {diagram.Varied.Name}", "error", $" {diagram.Second!.Name}", "error", ""],
        .. diagram.Points.Select(point => (string[])[Names.Of(point.Type), Wording.BranchOf(point), Signed(Format.Measured(point.Value, point.ValueError)), Format.Number(point.ValueError, 1),
            Signed(Format.Measured(point.Second!.Value, point.SecondError ?? 0)), Format.Number(point.SecondError ?? 0, 1), Details(point)]),
    ];

    /// <summary>Both ends of a curve, and some samples between.</summary>
    public static List<string[]> Along(Diagram diagram, Branch curve)
    {
        int count = Math.Min(ShownSamples, curve.Samples.Count);
        return
        [
            [$" {diagram.Varied.Name}", $" {diagram.Second!.Name}", .. curve.Samples.All(sample => sample.Criticality is null) ? [] : (string[])[" ω", " βR", " βI", ""]],
            .. Enumerable.Range(0, count).Select(k => curve.Samples[k * (curve.Samples.Count - 1) / Math.Max(1, count - 1)]).Select(sample => (string[])[Cell(sample.Value, 8), Cell(sample.Second, 8),
                .. sample.Criticality is { } criticality ? (string[])[Cell(sample.Omega, 6), Cell(sample.Beta?.Real, 6), Cell(sample.Beta?.Imaginary, 6), Names.Of(criticality)] : []]),
        ];
    }

    /// <summary>A row for each point, and for each value that has none.</summary>
    public static List<string[]> SweepPoints(Diagram diagram)
    {
        var found = diagram.Points.ToLookup(point => point.Second);
        string[] Row(SpecialPoint point) => [Names.Of(point.Type), Signed(Format.Measured(point.Value, point.ValueError, 10)), Format.Number(point.ValueError, 1),
            .. point is Onset onset ? (string[])[Cell(onset.Omega, 7), Cell(onset.KnownAlphaDot?.Real, 6), Cell(onset.KnownAlphaDot?.Imaginary, 6),
                Cell(onset.KnownExact?.Beta.Real, 6), Cell(onset.KnownExact?.Beta.Imaginary, 6), Names.Of(onset.Criticality)] : []];
        string[] Empty(double value) =>
            [diagram.Failures.Any(failure => failure.StartsWith(Wording.AtValue(diagram.Second!, value), StringComparison.Ordinal)) ? "(failed)" : "(no point)"];
        return
        [
            [$" {diagram.Second!.Name}", "type", $" {diagram.Varied.Name}", "error", " ω", " dαR", " dαI", " βR", " βI", ""],
            .. diagram.SweptValues.SelectMany(value => (found.Contains(value) ? found[value].Select(Row) : [Empty(value)]).Select(row => (string[])[Cell(value, 10), .. row])),
        ];
    }

    public static List<string[]> SweepOrbits(Diagram diagram) =>
    [
        [$" {diagram.Second!.Name}", $" {diagram.Varied.Name}", " period", "residual", ""],
        .. diagram.Orbits.Select(orbit => (string[])[Cell(orbit.Second, 10), Cell(orbit.Value, 10), Cell(orbit.Period, 10), Format.Number(orbit.Residual, 1), !orbit.HasExponents ? "" : orbit.IsStable ? "stable" : "unstable"]),
    ];

    public static List<string[]> SweepTori(Diagram diagram) =>
        [.. Wording.TorusTable(diagram.Varied.Name, diagram.Tori).Select((row, k) => (string[])[k == 0 ? $" {diagram.Second!.Name}" : Cell(diagram.Tori[k - 1].Second, 10), .. row])];

    private static string Details(SpecialPoint point) => string.Join(", ", ((string[])[
        point.RotationNumber is { } ratio ? $"ω = {Wording.RotationText(ratio)}" : point.Frequencies.Length == 0 ? "" : "ω = " + string.Join(" and ", point.Frequencies.Select(omega => Format.Number(omega, 8))),
        point.Period is { } period ? $"period {Format.Number(period, 8)}" : "",
        point.Place.FifthOrder is { } fifth ? $"β2R = {fifth}" : ""]).Where(text => text.Length > 0));
}
