using Tori.Solvers.Continuation;
using Tori.Solvers.InvariantCircles;
using Tori.Solvers.InvariantTori;
using Tori.Solvers.Simulation;
using Tori.Solvers.Starting;

namespace Tori.Solvers.Searching;

/// <summary>
/// Finds the torus on which a trajectory winds. Its returns to a section advance by a mean angle ρ round a closed curve;
/// so, put in the order of kρ, its laps are those of an invariant circle.
/// </summary>
internal sealed class TorusFit(BaseProblem orbit, double tolerance)
{
    /// <summary>The trajectory doubles in length between these numbers of steps.</summary>
    private const int FewestSteps = 4000, MostSteps = 600_000;

    /// <summary>Fewer laps do not fill a curve.</summary>
    private const int FewestLaps = 40;

    /// <summary>Returns in the right order are no further apart than this share of the curve's extent.</summary>
    private const double LargestChord = 0.2;

    /// <summary>A curve that is thinner, in natural units, is the error of the steps along a cycle.</summary>
    private const double Thinnest = 1e-4;

    /// <summary>The strongest line in the returns' spectrum may be this harmonic of ρ.</summary>
    private const int HighestHarmonic = 3;

    /// <summary>The sections that are tried are mean levels of the variables that move most.</summary>
    private const int MostSections = 3;

    private const int FirstModes = 23;

    private readonly int n = orbit.Dimension;

    /// <summary>From a state at a whole period of any forcing, in the problem's scales.</summary>
    public Outcome<Corrected<CircleProblem>> From(double[] state, Action report)
    {
        var path = new Trajectory(new(orbit.Dynamics, orbit.Parameters, state));
        double? period = orbit.Dynamics.Field.Forcing?.Value(orbit.Parameters);
        var failure = new Failure("its returns to a section do not fill a closed curve");
        for (int steps = FewestSteps; steps < MostSteps; steps *= 2)
        {
            report();
            Memory.Require(2.0 * sizeof(double) * steps * n, $"{steps} steps of {n} variables");
            path.ExtendTo(double.PositiveInfinity, period / CycleStarter.StepsPerForcing ?? double.PositiveInfinity, steps);
            if (path.Integrator.Steps < steps)
                break;
            foreach (double[] times in period is { } forcing ? [Strobes(path, forcing)] : Passes(path))
            {
                if (Fit(path, times)?.AtSameValue() is not { } solved)
                    continue;
                if (!solved.Failed && solved.Value.Problem.Thickness(solved.Value.X) > Thinnest)
                    return solved;
                failure = solved.Failed ? solved.Failure : failure;
            }
        }
        return failure;
    }

    /// <summary>The whole periods in the later half of a path.</summary>
    private static double[] Strobes(Trajectory path, double period)
    {
        int last = (int)(path.Integrator.Time / period);
        return Array.ConvertAll(Vectors.Indices(last - last / 2), k => (last / 2 + k + 1) * period);
    }

    /// <summary>The angle by which a sequence of states turns in its strongest line.</summary>
    private static double StrongestAngle(double[][] returns)
    {
        int count = returns.Length;
        var mean = new double[returns[0].Length];
        Array.ForEach(returns, state => Vectors.AddScaled(mean, 1.0 / count, state));
        double[] windowed = [.. returns.SelectMany((state, k) => state.Minus(mean).Times(Winding.Window(k, count)))];

        // The windowed states are the values of a series whose modes are finely spaced angles.
        const int Padding = 8;
        var grid = CircleGrid.AtLeast(Padding * count);
        double[] spectrum = grid.Analyse(windowed.Resized(grid.Points * mean.Length), grid.Points / 2 - 1);
        double[] power = Array.ConvertAll(Vectors.Indices(grid.Points / 2 - 1), k =>
            -Math.Log(Vectors.Norm(spectrum.AsSpan((2 * k + 1) * mean.Length, 2 * mean.Length))));

        // The logarithm of a line is nearly a parabola.
        int peak = Math.Clamp(Vectors.PlaceOfLeast(power), 1, power.Length - 2);
        double offset = (power[peak - 1] - power[peak + 1]) / (2 * (power[peak - 1] - 2 * power[peak] + power[peak + 1]));
        return (peak + 1 + offset) * grid.Angle(1);
    }

    private static double AngleOf(int lap, double advance) =>
        lap * advance - Math.Tau * Math.Floor(lap * advance / Math.Tau);

    /// <summary>The laps by their angles, if the curve through them in that order is closed and smooth.</summary>
    private static int[]? Ordered(double[][] returns, double advance)
    {
        int[] order = Vectors.Indices(returns.Length - 1);
        Array.Sort(Array.ConvertAll(order, lap => AngleOf(lap, advance)), order);
        double extent = returns.Max(state => Vectors.Norm(state.Minus(returns[0])));
        bool IsShort(int k) =>
            Vectors.Norm(returns[order[k]].Minus(returns[order[(k + 1) % order.Length]])) < LargestChord * extent;
        return extent > Thinnest && Array.TrueForAll(Vectors.Indices(order.Length), IsShort) ? order : null;
    }

    private IEnumerable<double[]> Passes(Trajectory path)
    {
        var (means, spreads) = path.LaterMoments();
        return Vectors.Indices(n).OrderByDescending(i => spreads[i]).Take(MostSections).Select(i => path.LaterPasses(i, means[i]));
    }

    private CircleGuess? Fit(Trajectory path, double[] times)
    {
        if (times.Length < FewestLaps)
            return null;
        double[][] returns = Array.ConvertAll(times, path.At);
        double strongest = StrongestAngle(returns);
        for (int harmonic = 1; harmonic <= HighestHarmonic; harmonic++)
        {
            for (int turns = 0; turns < harmonic; turns++)
            {
                double advance = (strongest + Math.Tau * turns) / harmonic;
                if (double.IsFinite(advance) && Ordered(returns, advance) is { } order)
                    return Between(path, times, order, advance);
            }
        }
        return null;
    }

    /// <summary>Each lap of the mesh is a mean of the two laps of the path that start on either side of it.</summary>
    private CircleGuess Between(Trajectory path, double[] times, int[] order, double advance)
    {
        var starts = Laps.StartsFor(Math.Max(FirstModes, Math.Min(order.Length / 8, 4 * FirstModes)));
        double[] angles = [.. Array.ConvertAll(order, lap => AngleOf(lap, advance)), Math.Tau];

        double[] OnMesh(Func<int, double[]> ofLap) => [.. starts.Angles().SelectMany(angle =>
        {
            int k = Array.FindLastIndex(angles, other => other <= angle);
            double share = (angle - angles[k]) / (angles[k + 1] - angles[k]);
            return ofLap(order[k]).Times(1 - share).Plus(share, ofLap(order[(k + 1) % order.Length]));
        })];

        double[] Paths(double[] shares) =>
            OnMesh(lap => [.. shares.SelectMany(share => path.At(double.Lerp(times[lap], times[lap + 1], share)))]);
        double[] map = OnMesh(lap => [advance, times[lap + 1] - times[lap]]);

        // What the mean of two laps gets wrong is rough, and must not stay in the map.
        double[] smooth = starts.Synthesise(starts.Analyse(map, starts.Points / 8), ReturnMap.Width);
        return CircleGuess.Through(orbit, starts, Paths, smooth, orbit.Parameters[orbit.Axis.Index], tolerance);
    }
}
