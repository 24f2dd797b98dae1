using Tori.Solvers.InvariantCircles;
using Tori.Solvers.Loops;

namespace Tori.Solvers.Presenting;

/// <summary>Thins solutions to the points that a plot needs.</summary>
internal static class Sketching
{
    /// <summary>The polygon stays within this share of each variable's range: under a pixel.</summary>
    private const double Tolerance = 0.003;

    /// <summary>An orbit of very many spikes is drawn more coarsely, with at most so many points.</summary>
    private const int MostPoints = 1000;

    /// <summary>On a coarser grid, even a circle shows its corners.</summary>
    private const int FewestPoints = 48;

    /// <summary>The laps of a torus, which are the sides of its drawn section.</summary>
    private const int TorusLaps = 32;

    /// <summary>A variable that moves by less than this share of the liveliest one may be all rounding.</summary>
    private const double Still = 1e-4;

    /// <summary>A positive variable that spans this ratio may be plotted by its logarithm.</summary>
    private const double Decades = 100;

    /// <summary>Null for an equilibrium.</summary>
    public static Sketch? Of(BaseSolution solution)
    {
        if (solution.IsDrifting)
            return OfWave(solution);
        if (solution.IsSteady)
            return null;
        var (times, states) = (solution.GridTimes, solution.Values);
        if (times.Length < FewestPoints)
        {
            times = Laps.EqualSteps(FewestPoints)[..^1].Times(solution.Period);
            states = solution.StatesAt(times);
        }
        double[] closed = [.. states, .. states[..solution.Dimension].Plus(1, solution.Gain)];
        return Thinned(solution.Dynamics, [.. times, times[0] + solution.Period], [closed]);
    }

    public static Sketch Of(Loop loop) =>
        Thinned(loop.Equilibrium.Dynamics, loop.Problem.Nodes.Times(loop.TimeUnit), [loop.X[..loop.Problem.ValueCount]]);

    /// <summary>From a torus's laps, each at equal steps of time.</summary>
    public static Sketch Of(CircleSolution torus, double[] paths)
    {
        var laps = torus.Problem.Laps;
        int width = paths.Length / laps.Count;
        double[] angles = Laps.EqualSteps(TorusLaps)[..^1].Times(Math.Tau);
        double[] drawn = new SeriesSampler(laps.Starts.Analyse(paths, laps.Modes), width).At(angles);
        double[] times = Laps.EqualSteps(width / laps.Dimension - 1).Times(Math.Tau / torus.Winding.Frequency);
        return Thinned(torus.Problem.Orbit.Dynamics, times, Dense.Rows(drawn, width));
    }

    /// <summary>A steady wave makes one turn. A modulated one is a torus, with a lap for each angle of its frame.</summary>
    private static Sketch OfWave(BaseSolution wave)
    {
        var rotation = wave.Dynamics.Rotation!;
        if (!wave.IsSteady)
        {
            double[] cycle = [.. wave.Values, .. wave.Values.AsSpan(0, wave.Dimension)];
            double[] turned = rotation.Circles(cycle, CircleGrid.AtLeast(TorusLaps));
            return Thinned(wave.Dynamics, [.. wave.GridTimes, wave.GridTimes[0] + wave.Period], Dense.Rows(turned, cycle.Length));
        }
        var grid = CircleGrid.AtLeast(FewestPoints + 4 * rotation.Harmonics);
        double[] times = Laps.EqualSteps(grid.Points).Times(Math.Tau / Math.Abs(wave.Drift));
        return Thinned(wave.Dynamics, times, [[.. rotation.Circles(wave.Values, grid, wave.Drift), .. wave.Values]]);
    }

    /// <summary>The first lap chooses the times for all.</summary>
    private static Sketch Thinned(Dynamics dynamics, double[] times, double[][] laps)
    {
        int n = dynamics.Dimension;
        var plots = Plots(laps[0], n);
        var kept = Kept(times, plots, Tolerance);
        for (double tolerance = 2 * Tolerance; kept.Count > MostPoints; tolerance *= 2)
            kept = Kept(times, plots, tolerance);

        var keptTimes = new double[kept.Count];
        var keptLaps = new double[laps.Length][];
        for (int lap = 0; lap < laps.Length; lap++)
        {
            var rows = new double[kept.Count * n];
            for (int k = 0; k < kept.Count; k++)
            {
                keptTimes[k] = times[kept[k]];
                Array.Copy(laps[lap], kept[k] * n, rows, k * n, n);
            }
            keptLaps[lap] = dynamics.Shown(dynamics.ToModel(rows));
        }
        return new(keptTimes, keptLaps);
    }

    /// <summary>Each variable that moves, and perhaps its logarithm, over its own range.</summary>
    private static List<double[]> Plots(double[] rows, int n)
    {
        static double Span(double[] values) => -Vectors.Least(values.Times(-1)) - Vectors.Least(values);
        double[][] variables = Dense.Rows(Dense.Transpose(rows, rows.Length / n), rows.Length / n);
        double[] spans = Array.ConvertAll(variables, Span);
        double still = Still * Vectors.MaxAbs(spans);
        List<double[]> plots = [];
        for (int i = 0; i < n; i++)
        {
            if (spans[i] > still)
                plots.Add(variables[i].Times(1 / spans[i]));
            double least = Vectors.Least(variables[i]);
            if (least > 0 && spans[i] > Decades * least)
                plots.Add(Array.ConvertAll(variables[i], Math.Log).Times(1 / Math.Log(1 + spans[i] / least)));
        }
        return plots;
    }

    /// <summary>Douglas and Peucker's method: a chord is split at the point furthest from it, until none is far.</summary>
    private static List<int> Kept(double[] times, List<double[]> plots, double tolerance)
    {
        List<int> kept = [0];
        List<int> ends = [times.Length - 1];
        while (ends.Count > 0)
        {
            var (from, to) = (kept[^1], ends[^1]);
            var (furthest, distance) = (0, tolerance);
            foreach (double[] plot in plots)
            {
                double slope = (plot[to] - plot[from]) / (times[to] - times[from]);
                for (int k = from + 1; k < to; k++)
                {
                    double off = Math.Abs(plot[k] - plot[from] - slope * (times[k] - times[from]));
                    if (off > distance)
                        (furthest, distance) = (k, off);
                }
            }
            if (furthest > 0)
            {
                ends.Add(furthest);
                continue;
            }
            kept.Add(to);
            ends.RemoveAt(ends.Count - 1);
        }
        return kept;
    }
}
