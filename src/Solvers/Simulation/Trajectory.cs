namespace Tori.Solvers.Simulation;

/// <summary>A stretch of a trajectory that nearly closes.</summary>
/// <param name="From">The time at which it starts.</param>
/// <param name="Period">How long it takes.</param>
/// <param name="Gap">How far it is from closing, as a share of the motion's extent.</param>
/// <param name="Gain">What the variables that drift, such as angles, gain over it; zero for the others.</param>
internal sealed record Loop(double From, double Period, double Gap, double[] Gain);

/// <summary>The steps of an integration, in which nearly closed stretches can be found.</summary>
internal sealed class Trajectory(Integrator integrator)
{
    /// <summary>A motion smaller than this, in natural units, is rest.</summary>
    private const double SmallestExtent = 1e-6;

    /// <summary>A variable's gap is measured against its own range, but no less than this share of the largest.</summary>
    private const double SmallestRange = 0.02;

    /// <summary>A later return counts only if it is this many times closer, as that of a doubled cycle is.</summary>
    private const double Closer = 4;

    /// <summary>Gaps below this are all alike: they are the error of the steps.</summary>
    private const double Closed = 1e-4;

    /// <summary>Returns are looked for over so many passes of the section.</summary>
    private const int MostPasses = 400;

    /// <summary>A variable drifts if it has moved one way by this share of its range, in each of the last quarters.</summary>
    private const double Drift = 0.3;

    /// <summary>Two laps are alike within this share of their extent. Fast stretches magnify the gap of a loop.</summary>
    private const double SameLap = 0.01;

    /// <summary>The time of a pass is found to this share of its step.</summary>
    private const double PassTolerance = 1e-9;

    /// <summary>Fewer points than these hold no loop.</summary>
    private const int FewestPoints = 5;

    private readonly List<double> times = [integrator.Time];
    private readonly List<double[]> states = [integrator.State];
    private readonly List<double[]> velocities = [integrator.Velocity];

    public Integrator Integrator => integrator;

    /// <summary>False if the time was not reached.</summary>
    public bool ExtendTo(double time, double longestStep, int mostSteps)
    {
        while (integrator.Time < time && integrator.Steps < mostSteps)
        {
            if (!integrator.Advance(Math.Min(time, integrator.Time + longestStep)))
                break;
            times.Add(integrator.Time);
            states.Add(integrator.State);
            velocities.Add(integrator.Velocity);
        }
        return integrator.Time >= time;
    }

    /// <summary>The cubic through the two steps around a time.</summary>
    public double[] At(double time)
    {
        int k = StepAt(time);
        double span = times[k + 1] - times[k];
        return Cubic.Hermite(states[k], velocities[k], states[k + 1], velocities[k + 1], span, (time - times[k]) / span);
    }

    /// <summary>The durations of the steps over a loop. They are short where the path is fast.</summary>
    public double[] StepsOf(Loop loop)
    {
        double end = loop.From + loop.Period;
        double[] ends = [loop.From, .. times.FindAll(time => time > loop.From && time < end), end];
        return ends[1..].Minus(ends[..^1]);
    }

    /// <summary>The states at times since a loop's start, with its gap spread evenly over it.</summary>
    public double[] Closing(Loop loop, double[] elapsed)
    {
        double[] gap = At(loop.From + loop.Period).Minus(At(loop.From)).Minus(loop.Gain);
        var result = new double[elapsed.Length * gap.Length];
        for (int k = 0; k < elapsed.Length; k++)
        {
            double laps = Math.Floor(elapsed[k] / loop.Period);
            double time = elapsed[k] - laps * loop.Period;
            At(loop.From + time).Plus(-time / loop.Period, gap).Plus(laps, loop.Gain).CopyTo(result, k * gap.Length);
        }
        return result;
    }

    /// <summary>
    /// The shortest loop that ends where the path now is, within its later half; null if none has a smaller gap than
    /// given. Variables that drift are judged by their rates, if the path does not close otherwise.
    /// </summary>
    public Loop? LastLoop(double largestGap)
    {
        if (times.Count < FewestPoints)
            return null;
        int first = Math.Min(times.Count / 2, StepAt(times[^1] / 2));
        var plain = LastLoop(first, largestGap, new bool[states[0].Length]);
        bool[] drifts = Drifting();
        return plain ?? (Array.IndexOf(drifts, true) >= 0 ? LastLoop(first, largestGap, drifts) : null);
    }

    /// <summary>The last stretch of a given duration as a loop, however far it is from closing.</summary>
    public Loop LastStretch(double duration)
    {
        double from = times[^1] - duration;
        double gap = Vectors.MaxAbs(At(from).Minus(states[^1])) / (1 + Vectors.MaxAbs(states[^1]));
        return new(from, duration, gap, new double[states[0].Length]);
    }

    /// <summary>As <see cref="LastLoop(double)"/>, among the loops of up to so many periods of a forcing.</summary>
    public Loop? LastForcedLoop(double largestGap, double period, int mostPeriods)
    {
        Loop? best = null;
        for (int count = 1; count <= mostPeriods && 2 * count * period <= times[^1] && !(best?.Gap < Closed); count++)
        {
            if (LastStretch(count * period) is var loop && IsBetter(loop.Gap, best, largestGap))
                best = loop;
        }
        return best;
    }

    /// <summary>Each variable's mean over the steps of the later half, and its range there.</summary>
    public (double[] Means, double[] Ranges) LaterMoments()
    {
        int first = times.Count / 2;
        var means = new double[states[0].Length];
        for (int k = first; k < times.Count; k++)
            Vectors.AddScaled(means, 1.0 / (times.Count - first), states[k]);
        return (means, Ranges(first, k => states[k]));
    }

    /// <summary>The times in the later half at which a variable rises through a level.</summary>
    public double[] LaterPasses(int variable, double level)
    {
        List<double> passes = [];
        for (int k = times.Count / 2; k + 1 < times.Count; k++)
        {
            double before = states[k][variable] - level;
            double after = states[k + 1][variable] - level;
            if (before < 0 && after >= 0)
                passes.Add(PassIn(k, time => At(time)[variable] - level, before, after));
        }
        return [.. passes];
    }

    /// <summary>Whether the lap before a loop is like it all along. At one point alone, even a torus can close.</summary>
    public bool Repeats(Loop loop)
    {
        const int Samples = 7;
        if (loop.From - loop.Period < times[0])
            return false;
        double[] ranges = Ranges(StepAt(loop.From), k => states[k]);
        double largest = Vectors.MaxAbs(ranges);
        for (int k = 0; k < Samples; k++)
        {
            double time = loop.From + loop.Period * k / Samples;
            if (Vectors.MaxAbs(At(time).Minus(At(time - loop.Period)).Minus(loop.Gain)) > SameLap * largest)
                return false;
        }
        return true;
    }

    private static bool IsBetter(double gap, Loop? best, double largestGap) =>
        gap < (best is null ? largestGap : best.Gap / Closer);

    private double PassIn(int step, Func<double, double> height, double before, double after) =>
        Roots.Bracketed(height, times[step], before, times[step + 1], after, PassTolerance * (times[step + 1] - times[step]));

    private int StepAt(double time)
    {
        int found = times.BinarySearch(time);
        return Math.Clamp(found >= 0 ? found : ~found - 1, 0, times.Count - 2);
    }

    private bool[] Drifting()
    {
        var (middle, later, end) = (At(times[^1] / 2), At(0.75 * times[^1]), states[^1]);
        double[] ranges = Ranges(StepAt(times[^1] / 2), k => states[k]);
        return Array.ConvertAll(Vectors.Indices(end.Length), i =>
            (end[i] - later[i]) * (later[i] - middle[i]) > Math.Pow(Drift * ranges[i], 2) && ranges[i] > SmallestExtent);
    }

    private double[] Ranges(int first, Func<int, double[]> point)
    {
        double[] least = [.. point(first)];
        double[] greatest = [.. least];
        for (int k = first; k < times.Count; k++)
        {
            double[] at = point(k);
            for (int i = 0; i < at.Length; i++)
            {
                least[i] = Math.Min(least[i], at[i]);
                greatest[i] = Math.Max(greatest[i], at[i]);
            }
        }
        return greatest.Minus(least);
    }

    /// <summary>From the passes of the plane through the last point, normal to the last step.</summary>
    private Loop? LastLoop(int first, double largestGap, bool[] drifts)
    {
        int last = times.Count - 1;
        bool anyDrifts = Array.IndexOf(drifts, true) >= 0;
        double[] Mixed(double[] state, double[] velocity) =>
            anyDrifts ? Array.ConvertAll(Vectors.Indices(state.Length), i => drifts[i] ? velocity[i] : state[i]) : state;
        double[] Point(int k) => Mixed(states[k], velocities[k]);
        double[] PointAt(double time, int k) =>
            Mixed(At(time), velocities[k].Plus((time - times[k]) / (times[k + 1] - times[k]), velocities[k + 1].Minus(velocities[k])));

        double[] end = Point(last);
        if (Weights(Ranges(first, Point), end) is not { } weights)
            return null;
        double[] normal = Continuation.Newton.Row(end.Minus(Point(last - 1)), weights);
        double level = Vectors.Dot(end, normal);

        Loop? best = null;
        double above = -1;
        for (int k = last - 2, passes = 0; k >= first && passes < MostPasses && !(best?.Gap < Closed); k--)
        {
            double height = Vectors.Dot(Point(k), normal) - level;
            (double next, above) = (above, height);
            if (height >= 0 || next < 0)
                continue;
            passes++;
            double Height(double time) => Vectors.Dot(PointAt(time, k), normal) - level;
            double from = PassIn(k, Height, height, next);
            double gap = Vectors.MaxAbs(Dynamics.Multiplied(PointAt(from, k).Minus(end), weights));
            if (!IsBetter(gap, best, largestGap))
                continue;
            double[] gain = states[last].Minus(At(from));
            best = new(from, times[last] - from, gap, Array.ConvertAll(Vectors.Indices(gain.Length), i => drifts[i] ? gain[i] : 0));
        }
        return best;
    }

    /// <summary>One over the range against which each variable is measured; null if the path is at rest.</summary>
    private static double[]? Weights(double[] ranges, double[] end)
    {
        double[] sizes = Array.ConvertAll(end, value => Math.Max(1, Math.Abs(value)));
        double extent = Vectors.MaxAbs(Array.ConvertAll(Vectors.Indices(end.Length), i => ranges[i] / (sizes[i] + ranges[i])));
        return extent < SmallestExtent
            ? null
            : Array.ConvertAll(Vectors.Indices(end.Length), i => 1 / Math.Max(ranges[i], SmallestRange * extent * sizes[i]));
    }
}
