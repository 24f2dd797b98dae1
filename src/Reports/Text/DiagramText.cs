using System.Text;

namespace Tori.Reports.Text;

/// <summary>A study's results as tables for a terminal.</summary>
internal static class DiagramText
{
    private const int ShownVariables = 8, ShownMultipliers = 12;

    public static string Of(Diagram diagram)
    {
        var text = new StringBuilder();
        string parameter = diagram.Varied.Name;
        text.Append("Branches, ").AppendLine(diagram.Varied.ToString());
        text.AppendTable([.. diagram.Branches.Select((branch, k) => (string[])[Format.Number(k + 1), Names.Of(branch.Kind), Wording.Stability(branch), $"{branch.Start.Text}; {branch.End.Text}"])]);

        text.AppendLine().AppendLine(diagram.Points.Count == 0 ? "No special point was found in the range." : "Points");
        if (diagram.Points.Count > 0)
        {
            text.AppendTable([["type", $" {parameter}", "error", diagram.Points.Any(point => point.Period is not null) ? " period" : "", ""], .. diagram.Points.Select(point => (string[])
                [Names.Of(point.Type), Table.Signed(Format.Measured(point.Value, point.ValueError)), Format.Number(point.ValueError, 1),
                    point.Period is null ? "" : Table.Cell(point.Period, 10), (point as Onset)?.Summary ?? ""])]);
        }
        foreach (var point in diagram.Points.OfType<Onset>())
            Append(text.AppendLine(), diagram, point);
        foreach (var orbit in diagram.Orbits)
            Append(text.AppendLine(), diagram, orbit);
        if (diagram.Tori.Count > 0)
            text.AppendLine().AppendLine("Tori").AppendTable(Wording.TorusTable(diagram));
        return text.ToString();
    }

    private static string State(Diagram diagram, double[] state) =>
        string.Join(", ", diagram.Variables.Take(ShownVariables).Select((name, i) => $"{name} = {Format.Number(state[i], 8)}")) + (state.Length > ShownVariables ? ", …" : "");

    private static void Append(StringBuilder text, Diagram diagram, Onset point)
    {
        text.AppendLine(Wording.Title(diagram, point));
        List<string[]> facts = [[point.Summary], [State(diagram, point.State)]];
        string alphaDot = point.KnownAlphaDot is { } speed ? $", dα/d{diagram.Varied.Name} = {Format.Number(speed, 9)}" : "";
        facts.Add([$"ω = {Format.Number(point.Omega, 11)}{alphaDot}" + (point is { HasExact: true, Type: PointType.Hopf } ? $", l1 = {Format.Number(point.Exact.L1, 9)}" : "")]);
        text.AppendTable(facts);
        if (!point.HasExact && point.Comparison.Count == 0)
            return;
        text.AppendLine().AppendTable([
            ["", " exact", .. Comparison.Rows(point).Select(row => $" M={row.Modes}, ε={Format.Number(row.Eps)}"), "error", "order"],
            .. Comparison.Of(point).Select(row => (string[])[row.Name, Table.Cell(row.Exact, 10), .. row.Approximations.Select(value => Table.Cell(value, 10)),
                row.Errors.Length > 0 ? Format.Number(row.Errors[^1], 2) : "-", row.Order is { } order ? Format.Fixed(order, 2) : "-"])]);
        if (point.HasExact)
            text.AppendTable([[$"the exact β is good to {Format.Number(point.Exact.BetaError, 1)}"]]);
    }

    private static void Append(StringBuilder text, Diagram diagram, PeriodicOrbit orbit)
    {
        text.Append("Orbit at ").Append(diagram.Varied.Name).Append(" = ").AppendLine(Format.Number(orbit.Value, 12));
        text.AppendTable([[$"period {Format.Number(orbit.Period, 12)}, {orbit.Series.Modes} modes, residual {Format.Number(orbit.Residual, 1)}"], [State(diagram, orbit.At(0))]]);
        if (!orbit.HasExponents)
            return;
        string Number(Complex value) => value.Imaginary == 0 ? Table.Cell(value.Real, 10) : Table.Signed(Format.Number(value, 10));
        text.AppendTable([[(orbit.IsStable ? "stable" : "unstable") + (orbit.TrivialError > 0 ? $"; the trivial multiplier is 1 to within {Format.Number(orbit.TrivialError, 1)}" : "")]]);
        text.AppendTable([[" multiplier", " exponent", "error"], .. orbit.Exponents.Take(ShownMultipliers).Select((exponent, k) => (string[])
            [Math.Abs(exponent.Real) < 100 ? Number(orbit.Multipliers[k]) : $" exp({Format.Number(Math.Tau * exponent.Real, 10)})", Number(exponent), Format.Number(orbit.ExponentErrors[k], 1)])]);
    }
}
