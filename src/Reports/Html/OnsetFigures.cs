using static Tori.Reports.Html.Markup;

namespace Tori.Reports.Html;

/// <summary>What is shown of a Hopf or Neimark-Sacker point.</summary>
internal static class OnsetFigures
{
    /// <summary>The diagram, if there is one, gives the path of the critical exponent.</summary>
    public static string Of(Onset point, Diagram? diagram) => Element("p", $"{point.Summary}. {Wording.Rates(point)}.")
        + (Wording.ComparisonTable(point) is { Count: > 0 } rows ? Table(rows) : "")
        + (point.KnownSeries is { } series ? Table(Wording.SeriesTable(point.Place.Parameter, series)) : "")
        + Figures(Errors(point), diagram is null ? "" : ExponentPath(point, diagram));

    private static string Errors(Onset point)
    {
        var rows = Comparison.Rows(point);
        var shown = Comparison.Of(point).Where(row => row.Order is not null && row.Name is not ("λ2" or "ω2")).Take(Chart.Palette.Length).ToList();
        if (shown.Count == 0)
            return "";
        var chart = new Chart("ε", "error") { LogX = true, LogY = true };
        foreach (var (k, row) in shown.Index())
            chart.Line(rows.Select((approximation, j) => (approximation.Eps, row.Errors[j])), Chart.Palette[k], row.Name, dotted: true);
        double lowest = shown.Min(row => row.Errors[^1]) / 3;
        chart.Line([(rows[^1].Eps, lowest), (rows[0].Eps, lowest * Math.Pow(rows[0].Eps / rows[^1].Eps, 2))], Chart.Ink, dashed: true);
        return Figure(chart.Svg(), $"The error of the M = {rows[0].Modes} coefficients. The dashed line has slope 2; that of {shown[0].Name} is {Format.Fixed(shown[0].Order!.Value, 2)}.");
    }

    private static string ExponentPath(Onset point, Diagram diagram)
    {
        bool IsPoint(BranchSample sample) => sample.Value == point.Value && sample.State.SequenceEqual(point.State);
        var onBranch = diagram.Branches.SelectMany(branch => branch.Samples.Select((sample, k) => (branch.Samples, Index: k)))
            .FirstOrDefault(place => IsPoint(place.Samples[place.Index]));
        if (onBranch.Samples is not { } samples || samples[onBranch.Index].Exponents.Length == 0)
            return "";

        // From the point outwards, each step takes the nearest exponent, until the pair meets the real axis.
        var critical = samples[onBranch.Index].Exponents.Where(exponent => exponent.Imaginary >= 0).MinBy(exponent => Math.Abs(exponent.Real));
        List<(double Value, Complex Exponent)> Side(int direction)
        {
            List<(double Value, Complex Exponent)> path = [(point.Value, critical)];
            for (int k = onBranch.Index + direction; k >= 0 && k < samples.Count && path.Count < 9 && path[^1].Exponent.Imaginary > 0; k += direction)
                path.Add((samples[k].Value, samples[k].Exponents.MinBy(exponent => (exponent - path[^1].Exponent).Magnitude)));
            return path.FindAll(step => step.Exponent.Imaginary > 0 || step.Value == point.Value);
        }
        var whole = Side(-1).Skip(1).Reverse().Concat(Side(1)).ToList();
        var chart = new Chart("Re α", "Im α").Line([(0, whole.Min(step => step.Exponent.Imaginary)), (0, whole.Max(step => step.Exponent.Imaginary))], Chart.Faint, dashed: true)
            .Line(whole.Select(step => (step.Exponent.Real, step.Exponent.Imaginary)), Chart.Palette[0], dotted: true);
        foreach (var (value, exponent) in (IEnumerable<(double, Complex)>)[whole[0], (point.Value, critical), whole[^1]])
            chart.Mark(exponent.Real, exponent.Imaginary, Format.Number(value, 4));
        return Figure(chart.Svg(), $"The path of the critical exponent, marked with {diagram.Varied.Name}.");
    }
}
