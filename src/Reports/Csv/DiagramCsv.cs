using static Tori.Reports.Csv.Column;
using static Tori.Reports.Csv.CsvTable;

namespace Tori.Reports.Csv;

/// <summary>A study's results as CSV files.</summary>
internal static class DiagramCsv
{
    private const int Sections = 4;

    public static IEnumerable<(string Name, string Text)> Of(Diagram diagram)
    {
        yield return ("branches.csv", Branches(diagram));
        yield return ("points.csv", Points(diagram));
        if (diagram.Equilibria.Count > 0)
            yield return ("equilibria.csv", Equilibria(diagram));
        for (int k = 0; k < diagram.Orbits.Count; k++)
            yield return ($"orbit-{k + 1}.csv", Orbit(diagram, diagram.Orbits[k]));
        foreach (var (k, torus) in diagram.Tori.Index())
        {
            yield return ($"torus-{k + 1}.csv", Surface(diagram, torus.Sampled()));
            yield return ($"sections-{k + 1}.csv", Surface(diagram, [.. Enumerable.Range(0, Sections).Select(j => torus.Section(Math.Tau * j / Sections))]));
        }
    }

    private static string Surface(Diagram diagram, double[][][] states)
    {
        var table = new CsvTable(["theta", "phi", .. Named(diagram.Variables)]);
        foreach (var (j, section) in states.Index())
        {
            foreach (var (k, state) in section.Index())
                table.Add(Cells([Math.Tau * j / states.Length, Math.Tau * k / section.Length, .. state]));
        }
        return table.ToString();
    }

    /// <summary>A cell that is there only if the results have a second parameter.</summary>
    private static T[] IfSecond<T>(Diagram diagram, Func<ParameterRange, T[]> cells) =>
        diagram.Second is { } second ? cells(second) : [];

    private static Column[] SecondColumn(Diagram diagram) => IfSecond<Column>(diagram, second => [Named(second.Name)]);

    private static string Branches(Diagram diagram)
    {
        var names = diagram.Variables;
        var table = new CsvTable([
            "branch", "kind", Named(diagram.Varied.Name),
            .. IfSecond<Column>(diagram, second =>
                [Named(second.Name), "omega", "beta real", "beta imaginary", "criticality"]),
            "period", "unstable", .. Named(names), .. Named(names, "min "), .. Named(names, "max ")]);
        foreach (var (k, branch) in diagram.Branches.Index())
        {
            foreach (var sample in branch.Samples)
            {
                table.Add([Cell(k + 1), Names.Of(branch.Kind), Cell(sample.Value),
                    .. IfSecond<string>(diagram, _ => [Cell(sample.Second), Cell(sample.Omega), Cell(sample.Beta?.Real), Cell(sample.Beta?.Imaginary), sample.Criticality is { } verdict ? Names.Of(verdict) : ""]),
                    Cell(sample.Period), .. Cells([sample.Unstable, .. sample.State, .. sample.Minimum, .. sample.Maximum])]);
            }
        }
        return table.ToString();
    }

    private static string Points(Diagram diagram)
    {
        var table = new CsvTable([
            "type", Named(diagram.Varied.Name), "error", .. SecondColumn(diagram), "period", "omega", "criticality",
            "beta real", "beta imaginary", "lambda2", "omega2", "kappa", "alpha dot real", "alpha dot imaginary",
            "beta2 real", .. Named(diagram.Variables), "branch"]);
        foreach (var point in diagram.Points)
        {
            var (onset, exact) = (point as Onset, (point as Onset)?.KnownExact);
            table.Add([Names.Of(point.Type), Cell(point.Value), Cell(point.ValueError), .. IfSecond<string>(diagram, _ => [Cell(point.Second)]), Cell(point.Period),
                Cell(onset?.Omega ?? point.Frequencies.Cast<double?>().FirstOrDefault()), (onset?.Criticality ?? point.NormalForm?.Criticality) is { } verdict ? Names.Of(verdict) : "",
                Cell(exact?.Beta.Real), Cell(exact?.Beta.Imaginary), Cell(exact?.Lambda2), Cell(exact?.Omega2), Cell(exact?.Kappa),
                Cell(onset?.KnownAlphaDot?.Real), Cell(onset?.KnownAlphaDot?.Imaginary), Cell(point.Beta2Real), .. Cells(point.State), Cell(point.Branch + 1)]);
        }
        return table.ToString();
    }

    private static string Equilibria(Diagram diagram)
    {
        var table = new CsvTable(
            [Named(diagram.Varied.Name), .. SecondColumn(diagram), "stable", .. Named(diagram.Variables)]);
        foreach (var equilibrium in diagram.Equilibria)
        {
            string[] second = IfSecond<string>(diagram, _ => [Cell(equilibrium.Second)]);
            table.Add([Cell(equilibrium.Value), .. second, equilibrium.IsStable ? "true" : "false", .. Cells(equilibrium.State)]);
        }
        return table.ToString();
    }

    private static string Orbit(Diagram diagram, PeriodicOrbit orbit)
    {
        var table = new CsvTable(["t", .. Named(diagram.Variables)]);
        foreach (var (theta, state) in orbit.Curve())
            table.Add(Cells([theta * orbit.Period / Math.Tau, .. state]));
        return table.ToString();
    }
}
