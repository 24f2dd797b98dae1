namespace Tori.Reports.Html;

/// <summary>One axis of a chart: its range, and round numbers to mark on it. A logarithmic axis holds the logarithms.</summary>
internal sealed record Scale(double Low, double High, bool IsLogarithmic)
{
    public static Scale Covering(IEnumerable<double> values, bool isLogarithmic)
    {
        double[] finite = [.. values.Where(double.IsFinite).DefaultIfEmpty(0)];
        double low = finite.Min(), high = finite.Max(), size = Math.Max(Math.Abs(low), Math.Abs(high));
        double margin = high - low > 1e-9 * size + 1e-200 ? 0.06 * (high - low) : size > 1e-12 ? 0.1 * size : 1;
        return new(low - margin, high + margin, isLogarithmic);
    }

    public double Width => High - Low;

    public double Share(double value) => (value - Low) / Width;

    public Scale Widened(double width) => this with { Low = (Low + High - width) / 2, High = (Low + High + width) / 2 };

    public IEnumerable<(double Value, string Label)> Ticks()
    {
        if (IsLogarithmic && Width < 2.5)
        {
            return Enumerable.Range((int)Math.Floor(Low), 4).SelectMany(power => ((double[])[1, 2, 5]).Select(digit => digit * Math.Pow(10, power)))
                .Select(value => (Value: Math.Log10(value), Label: Format.Number(value, 1))).Where(tick => tick.Value >= Low && tick.Value <= High);
        }
        double step = Format.Round(Width / 3.2);
        step = IsLogarithmic ? Math.Ceiling(step) : step;
        long first = (long)Math.Ceiling(Low / step);
        return Enumerable.Range(0, (int)((long)Math.Floor(High / step) - first + 1)).Select(k => (first + k) * step)
            .Select(value => (value, IsLogarithmic ? "10" + Raised(value) : Format.Number(value, 11).Replace('-', '−')));
    }

    private static string Raised(double power) =>
        string.Concat(Format.Number(power).Select(digit => digit == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit - '0']));
}
