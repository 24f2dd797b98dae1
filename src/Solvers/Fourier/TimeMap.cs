namespace Tori.Solvers.Fourier;

/// <summary>A smooth change of angle θ(s) with θ(0) = 0, given by the series of log w, w = dθ/ds. Small w gives a fast stretch more of the circle.</summary>
internal sealed class TimeMap
{
    private readonly Lazy<SeriesSampler> offset;

    /// <summary>The series may be off by a constant: w is scaled to a mean of 1.</summary>
    public TimeMap(double[] logDensity)
    {
        int modes = Series.Modes(logDensity, 1);
        var grid = CircleGrid.AtLeast(Math.Max(256, 24 * modes));
        double[] density = Array.ConvertAll(grid.Synthesise(logDensity, 1), Math.Exp);
        double mean = density.Average();
        LogDensity = [logDensity[0] - Math.Log(mean), .. logDensity.AsSpan(1)];
        offset = new(() =>
        {
            // θ − s is the integral of w − 1.
            double[] series = grid.Analyse(density.Times(1 / mean), grid.Points / 3);
            series[0] = 0;
            for (int k = 1; 2 * k < series.Length; k++)
            {
                (series[2 * k - 1], series[2 * k]) = (-series[2 * k] / k, series[2 * k - 1] / k);
                series[0] -= series[2 * k - 1];
            }
            return new SeriesSampler(series, 1);
        });
    }

    public double[] LogDensity { get; }

    /// <summary>θ at each s.</summary>
    public double[] Phases(double[] angles) => offset.Value.At(angles).Plus(1, angles);

    /// <summary>s at each θ.</summary>
    public double[] Angles(double[] phases) => Array.ConvertAll(phases, phase =>
    {
        double Miss(double angle) => angle + offset.Value.At([angle])[0] - phase;
        double low = Math.Floor(phase / Math.Tau) * Math.Tau - 0.1, high = low + Math.Tau + 0.2;
        return Roots.Bracketed(Miss, low, Miss(low), high, Miss(high), 1e-15);
    });
}
