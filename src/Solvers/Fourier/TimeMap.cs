namespace Tori.Solvers.Fourier;

/// <summary>
/// A smooth change of angle θ = s + offset(s). Where w = dθ/ds is small, a fast stretch of an orbit gets more of the
/// circle.
/// </summary>
internal sealed class TimeMap
{
    /// <summary>The Gaussian filter falls to e^{−36}, which is rounding, at the last mode.</summary>
    private const double FilterDepth = 36;

    /// <summary>A bracket is widened by this much, in case rounding puts the root just outside its cell.</summary>
    private const double BracketMargin = 1e-6;

    /// <summary>The rounding of an angle.</summary>
    private const double AngleTolerance = 1e-15;

    private readonly SeriesSampler offset;

    public TimeMap(double[] offsetSeries)
    {
        Offset = offsetSeries;
        offset = new SeriesSampler(offsetSeries, 1);
        Density = Series.Derivative(offsetSeries, 1);
        Density[0] = 1;
    }

    public double[] Offset { get; }

    /// <summary>The series of w.</summary>
    public double[] Density { get; }

    public int Modes => Series.Modes(Offset, 1);

    /// <summary>
    /// The map that follows rising phases given on a grid in s. A Gaussian filter keeps w positive, and keeps each fast
    /// stretch at its own θ, since θ hardly changes across it.
    /// </summary>
    public static TimeMap Through(CircleGrid grid, double[] phases, int modes)
    {
        double[] series = grid.Analyse(phases.Minus(grid.Angles()), modes);
        for (int row = 1; row < series.Length; row++)
            series[row] *= Math.Exp(-FilterDepth * Math.Pow((row + 1) / 2 / (double)modes, 2));
        return new(series);
    }

    /// <summary>The map of the same orbit, gone round twice.</summary>
    public TimeMap Doubled() => new(Series.Doubled(Offset, 1).Times(0.5));

    /// <summary>θ at each s.</summary>
    public double[] Phases(double[] angles) => offset.At(angles).Plus(1, angles);

    /// <summary>s at each θ.</summary>
    public double[] Angles(double[] phases)
    {
        var grid = CircleGrid.Dealiased(Modes);
        double[] table = [.. Phases(grid.Angles())];
        return Array.ConvertAll(phases, phase =>
        {
            double turns = Math.Floor((phase - table[0]) / Math.Tau);
            double target = phase - turns * Math.Tau;
            int found = Array.BinarySearch(table, target);
            int cell = found >= 0 ? found : ~found - 1;
            double low = grid.Angle(cell) - BracketMargin;
            double high = grid.Angle(cell + 1) + BracketMargin;
            double Miss(double angle) => angle + offset.At([angle])[0] - target;
            return turns * Math.Tau + Roots.Bracketed(Miss, low, Miss(low), high, Miss(high), AngleTolerance);
        });
    }
}
