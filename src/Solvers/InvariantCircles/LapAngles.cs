using Tori.Solvers.InvariantTori;

namespace Tori.Solvers.InvariantCircles;

/// <summary>
/// Angles θ and φ that are smooth all over a torus, although (σ, ψ) jump where each lap ends. A trajectory meets the
/// curve at times t_k and angles ψ_k. Smoothing both with a Gaussian in k gives t and φ at any real k = θ/2π.
/// Under a rigid return map they are linear in θ.
/// </summary>
internal sealed class LapAngles
{
    /// <summary>The Gaussian's width in laps. At whole steps it then sums to one, to e^{−2π²w²} = 5e-13.</summary>
    private const double Width = 1.2;

    /// <summary>It has fallen as low after so many laps.</summary>
    private const int Reach = 9;

    private readonly SeriesSampler map;
    private readonly double[] mean;

    /// <summary>For each k from −Reach, how far ψ_k and t_k of every lap are from those of the mean motion.</summary>
    private readonly double[][] departures = new double[2 * Reach + 2][];

    public LapAngles(double[] returnMap, CircleGrid starts)
    {
        map = new(returnMap, ReturnMap.Width);
        mean = returnMap[..ReturnMap.Width];
        double[] advance = Dense.Columns(returnMap, ReturnMap.Width, ReturnMap.Advance, 1);
        double[] ahead = starts.Angles();
        double[] behind = ahead;
        departures[Reach] = new double[starts.Points * ReturnMap.Width];
        for (int k = 1; k <= Reach + 1; k++)
        {
            departures[Reach + k] = departures[Reach + k - 1].Plus(1, Unevenness(ahead));
            ahead = ahead.Plus(1, new SeriesSampler(advance, 1).At(ahead));
            Next ??= ahead;
            if (k > Reach)
                break;
            behind = Preimages(advance, behind);
            Previous ??= behind;
            departures[Reach - k] = departures[Reach - k + 1].Minus(Unevenness(behind));
        }
    }

    /// <summary>The angles at which the laps after and before each of the mesh start.</summary>
    public double[] Next { get; } = null!;

    public double[] Previous { get; } = null!;

    /// <summary>The angles that ψ + offset(ψ) takes to the targets, by Newton's method.</summary>
    public static double[] Preimages(double[] offset, double[] targets)
    {
        const int MostIterations = 50;
        const double LongestStep = 0.3;
        const double Converged = 1e-9;
        var sampler = new SeriesSampler(Dense.SideBySide(offset, Series.Derivative(offset, 1), offset.Length), 2);
        double[] angles = Array.ConvertAll(targets, target => target - offset[0]);
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            double[] values = sampler.At(angles);
            double largest = 0;
            for (int j = 0; j < angles.Length; j++)
            {
                double step = (angles[j] + values[2 * j] - targets[j]) / (1 + values[2 * j + 1]);
                angles[j] -= Math.Clamp(step, -LongestStep, LongestStep);
                largest = Math.Max(largest, Math.Abs(step));
            }
            if (largest < Converged)
                return angles;
        }
        throw new SolverException("its return map cannot be inverted");
    }

    /// <summary>The time that the lap from each angle takes.</summary>
    public double[] Durations(double[] angles) => Dense.Columns(map.At(angles), ReturnMap.Width, ReturnMap.Time, 1);

    /// <summary>φ − ψ and the time since the start, on each lap at θ = 2π·share.</summary>
    public (double[] Offsets, double[] Times) At(double share)
    {
        var sum = new double[departures[0].Length];
        for (int k = 0; k < departures.Length; k++)
        {
            double distance = (k - Reach - share) / Width;
            Vectors.AddScaled(sum, Math.Exp(-distance * distance / 2) / (Width * Math.Sqrt(Math.Tau)), departures[k]);
        }
        for (int at = 0; at < sum.Length; at++)
            sum[at] += share * mean[at % ReturnMap.Width];
        return (Dense.Columns(sum, ReturnMap.Width, ReturnMap.Advance, 1), Dense.Columns(sum, ReturnMap.Width, ReturnMap.Time, 1));
    }

    private double[] Unevenness(double[] angles)
    {
        double[] values = map.At(angles);
        for (int at = 0; at < values.Length; at++)
            values[at] -= mean[at % ReturnMap.Width];
        return values;
    }
}
