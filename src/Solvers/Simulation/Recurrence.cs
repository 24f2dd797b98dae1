namespace Tori.Solvers.Simulation;

/// <summary>
/// Tells from two successive windows whether a motion repeats, nearly repeats, or keeps its character.
/// </summary>
internal sealed class Recurrence(Window earlier, Window later)
{
    /// <summary>Passes closer than this share of the motion's range are the same.</summary>
    private const double Closed = 1e-6;

    /// <summary>A period must be seen so many times over.</summary>
    private const int Repeats = 4;

    /// <summary>
    /// A motion that alternates about a cycle returns best after two laps. So a period is the least only if every
    /// earlier return is this many times further off.
    /// </summary>
    private const double Distinct = 1e4;

    /// <summary>Fewer passes do not tell a torus from a slow spiral onto a cycle.</summary>
    private const int TorusPasses = 500;

    /// <summary>
    /// The means of a torus agree to this share of the range. Those of chaos differ by a hundredth or so.
    /// </summary>
    private const double SameMeans = 1e-6;

    /// <summary>Fewer passes are no sample of a chaotic motion.</summary>
    private const int ChaosPasses = 30;

    /// <summary>The ranges and the rates of passes of a steady irregular motion agree to this share.</summary>
    private const double Alike = 0.25;

    private readonly double[] weights = later.Weights;
    private readonly List<double[]> passes = later.Passes;

    /// <summary>The least period, if the motion has one.</summary>
    public double? Period()
    {
        int last = passes.Count - 1;
        double nearest = double.PositiveInfinity;
        for (int lag = 1; lag * Repeats <= last; lag++)
        {
            double gap = Gap(last, last - lag);
            if (gap < Closed)
            {
                // A slow drift shows over the whole window.
                int laps = last / lag;
                int first = last - laps * lag;
                bool holds = nearest > Distinct * gap && Gap(last, first) < Closed;
                return holds ? (later.PassTimes[last] - later.PassTimes[first]) / laps : null;
            }
            nearest = Math.Min(nearest, gap);
        }
        return null;
    }

    /// <summary>
    /// The means have converged as only regular motion lets them, and the closest return to the first pass is a late
    /// one, which it is not on the way to a cycle.
    /// </summary>
    public bool IsQuasiPeriodic()
    {
        if (passes.Count < TorusPasses)
            return false;
        double change = Math.Max(Change(earlier.Means, later.Means), Change(earlier.Deviations, later.Deviations));
        if (!(change < SameMeans))
            return false;
        var gaps = new double[passes.Count - 1];
        for (int k = 0; k < gaps.Length; k++)
            gaps[k] = Gap(0, k + 1);
        int quarter = gaps.Length / 4;
        double early = Vectors.Least(gaps.AsSpan(0, quarter));
        return early > Closed && Vectors.Least(gaps.AsSpan(quarter)) < early;
    }

    /// <summary>The motion neither grows, nor shrinks, nor slows down as it does near a heteroclinic cycle.</summary>
    public bool IsStationary() =>
        passes.Count >= ChaosPasses
        && Math.Abs(earlier.Passes.Count - passes.Count) < Alike * passes.Count
        && Change(earlier.Ranges, later.Ranges) < Alike;

    private double Gap(int first, int second) => Change(passes[first], passes[second]);

    private double Change(double[] from, double[] to)
    {
        double largest = 0;
        for (int i = 0; i < weights.Length; i++)
            largest = Math.Max(largest, Math.Abs(to[i] - from[i]) * weights[i]);
        return largest;
    }
}
