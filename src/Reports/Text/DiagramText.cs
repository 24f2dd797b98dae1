using System.Text;
using Tori.Reports.Overview;

namespace Tori.Reports.Text;

/// <summary>A study's results as tables for a terminal.</summary>
internal static class DiagramText
{
    public static string Of(Diagram diagram, bool withAllTables)
    {
        var text = new StringBuilder();
        if (diagram.Model?.Title is { } title)
            text.AppendLine(title).AppendLine();
        text.AppendLine("What the model does").AppendTable(Behaviours.Of(diagram).ConvertAll(line => (string[])[line]));
        text.AppendLine("Not covered").AppendTable(Omissions.Of(diagram).ConvertAll(line => (string[])[line])).AppendLine();
        return text + (diagram.Second is null ? Study(diagram, withAllTables) : diagram.IsSweep ? Sweep(diagram) : Curves(diagram));
    }

    private static void AppendCoefficients(StringBuilder text, Diagram diagram)
    {
        var points = MirrorImages.Representatives(diagram);
        foreach (var point in points.OfType<Onset>())
        {
            text.AppendLine().AppendLine(Wording.Title(point));
            text.AppendTable([[point.Summary], [State(diagram, point.State)], [Wording.Rates(point)]]);
            text.AppendTable(Wording.ComparisonTable(point));
            if (point.KnownSeries is { } series)
                text.AppendLine().AppendTable(Wording.SeriesTable(point.Place.Parameter, series));
        }
        foreach (var point in points.Where(point => point.NormalForm?.Comparison.Count > 0))
        {
            text.AppendLine().Append("Period doubling at ").AppendLine(point.Place.Describe(Wording.PointDigits));
            text.AppendTable(Wording.DoublingTable(point.NormalForm!));
        }
    }

    private static string Study(Diagram diagram, bool withAllTables)
    {
        var text = new StringBuilder();
        text.Append("Branches, ").AppendLine(diagram.Varied.ToString());
        text.AppendTable([.. diagram.Branches.Select((branch, k) => (string[])[Format.Number(k + 1), Wording.Describe(branch)])]).AppendLine();
        _ = diagram.Points.Count == 0 ? text.AppendLine("No special point was found in the range.") : text.AppendLine("Points").AppendTable(Wording.PointTable(diagram));
        if (withAllTables || !Wording.HasManyTables(diagram))
            AppendCoefficients(text, diagram);
        else
            text.AppendLine().AppendLine("--coefficients prints the coefficients of these points.");
        AppendEquilibria(text, diagram);
        foreach (var orbit in diagram.Orbits)
            Append(text.AppendLine(), diagram, orbit);
        if (Wording.LockingTable(diagram) is { Count: > 0 } lockings)
            text.AppendLine().AppendLine("Lockings").AppendTable(lockings);
        if (diagram.Tori.Count > 0)
            text.AppendLine().AppendLine("Tori").AppendTable(Wording.TorusTable(diagram.Varied.Name, diagram.Tori));
        return text.ToString();
    }

    private static string Curves(Diagram diagram)
    {
        var text = new StringBuilder().Append("Curves, ").AppendLine(diagram.Ranges);
        if (diagram.Branches.Count == 0)
            return "";
        text.AppendTable([.. diagram.Branches.Select((curve, k) => (string[])[Format.Number(k + 1), Wording.Describe(curve)])]).AppendLine();
        _ = diagram.Points.Count == 0 ? text.AppendLine("No special point was found on them.") : text.AppendLine("Points").AppendTable(PlaneTables.CurvePoints(diagram));
        foreach (var point in diagram.Points.Where(point => point.Summary.Length > 0))
        {
            text.AppendLine().Append("At the ").Append(Names.Of(point.Type)).Append(" point ").AppendLine(point.Place.Describe(8));
            text.AppendTable([[point.Summary], .. point.NormalForm is { } form ? (string[][])[[form.Equations], [$"{form}"]] : []]);
        }
        foreach (var (k, curve) in diagram.Branches.Index())
            text.AppendLine().Append("Along curve ").AppendLine(Format.Number(k + 1)).AppendTable(PlaneTables.Along(diagram, curve));
        return text.ToString();
    }

    private static string Sweep(Diagram diagram)
    {
        var text = new StringBuilder().Append("Points, ").AppendLine(diagram.Ranges).AppendTable(PlaneTables.SweepPoints(diagram));
        AppendEquilibria(text, diagram);
        if (diagram.Orbits.Count > 0)
            text.AppendLine().AppendLine("Orbits").AppendTable(PlaneTables.SweepOrbits(diagram));
        if (diagram.Tori.Count > 0)
            text.AppendLine().AppendLine("Tori").AppendTable(PlaneTables.SweepTori(diagram));
        return text.ToString();
    }

    private static void AppendEquilibria(StringBuilder text, Diagram diagram)
    {
        if (diagram.Equilibria.Count > 0)
            text.AppendLine().AppendLine("Equilibria").AppendTable(Wording.EquilibriumTable(diagram));
    }

    private static string State(Diagram diagram, double[] state) =>
        string.Join(", ", diagram.Variables.Take(Wording.ShownVariables).Select((name, i) => $"{name} = {Format.Number(state[i], 8)}")) + (state.Length > Wording.ShownVariables ? ", …" : "");

    private static void Append(StringBuilder text, Diagram diagram, PeriodicOrbit orbit)
    {
        text.Append("Orbit at ").Append(diagram.Varied.Name).Append(" = ").AppendLine(Format.Number(orbit.Value, 12));
        text.AppendTable([[$"period {Format.Number(orbit.Period, 12)}, {orbit.Series.Modes} modes, residual {Format.Number(orbit.Residual, 1)}"], [State(diagram, orbit.At(0))]]);
        if (!orbit.HasExponents)
            return;
        text.AppendTable([[(orbit.IsStable ? "stable" : "unstable") + (orbit.TrivialError > 0 ? $"; the trivial multiplier is 1 to within {Format.Number(orbit.TrivialError, 1)}" : "")]]);
        text.AppendTable(Wording.MultiplierTable(orbit));
    }
}
