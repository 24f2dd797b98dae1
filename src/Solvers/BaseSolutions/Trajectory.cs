namespace Tori.Solvers.BaseSolutions;

/// <summary>The steps of an integration, from which a nearly closed stretch can be cut and made periodic.</summary>
internal sealed class Trajectory(Integrator integrator)
{
    private const double GuessTolerance = 1e-4;

    private readonly List<double> times = [integrator.Time];
    private readonly List<double[]> states = [integrator.State], velocities = [integrator.Velocity];

    /// <summary>False if the time was not reached.</summary>
    public bool ExtendTo(double time, double longestStep, int mostSteps)
    {
        while (integrator.Time < time && integrator.Steps < mostSteps && integrator.Advance(Math.Min(time, integrator.Time + longestStep)))
        {
            times.Add(integrator.Time);
            states.Add(integrator.State);
            velocities.Add(integrator.Velocity);
        }
        return integrator.Time >= time;
    }

    /// <summary>The cubic through the two steps around a time.</summary>
    public double[] At(double time)
    {
        int found = times.BinarySearch(time), k = Math.Clamp(found >= 0 ? found : ~found - 1, 0, times.Count - 2);
        return Cubic.Hermite(states[k], velocities[k], states[k + 1], velocities[k + 1], times[k + 1] - times[k], (time - times[k]) / (times[k + 1] - times[k]));
    }

    /// <summary>The time since the path last came through its end point, to within a small share of its extent; null if it has not.</summary>
    public double? LastReturn()
    {
        double[] end = states[^1], heading = end.Minus(states[^2]);
        double Height(double[] state) => Vectors.Dot(state.Minus(end), heading);
        double extent = 0;
        for (int k = times.Count - 3; k > 0; k--)
        {
            extent = Math.Max(extent, Vectors.MaxAbs(states[k].Minus(end)));
            if (Height(states[k]) >= 0 || Height(states[k + 1]) < 0)
                continue;
            double time = Roots.Bracketed(t => Height(At(t)), times[k], Height(states[k]), times[k + 1], Height(states[k + 1]), 1e-9 * (times[k + 1] - times[k]));
            if (extent > 1e-5 && Vectors.MaxAbs(At(time).Minus(end)) < 2e-4 * extent)
                return times[^1] - time;
        }
        return null;
    }

    /// <summary>A stretch as a Fourier series, its gap spread evenly over it.</summary>
    public (Mesh Mesh, double[] Series) Loop(double from, double period)
    {
        double[] gap = At(from + period).Minus(At(from));
        for (var mesh = new Mesh(15); ; mesh = Resolution.Grown(mesh, 2 * mesh.Modes))
        {
            if (mesh.Modes > TimeAdaptation.Threshold)
                mesh = new Mesh(mesh.Modes, MapOfSteps(from, period, mesh));
            double[] series = mesh.Coefficients([.. mesh.Phases.Select(phase => phase - Math.Tau * Math.Floor(phase / Math.Tau)).SelectMany(phase => At(from + period * phase / Math.Tau).Plus(-phase / Math.Tau, gap))]);
            double[] envelope = Series.Envelope(series, gap.Length);
            if (Series.Tail(envelope) <= GuessTolerance * envelope.Max() + 0.01 * Vectors.MaxAbs(gap))
                return (mesh, series);
        }
    }

    /// <summary>The integrator's own steps show where the path is fast: s counts them.</summary>
    private TimeMap MapOfSteps(double from, double period, Mesh mesh)
    {
        double[] inside = [from, .. times.Where(time => time > from && time < from + period), from + period];
        double Phase(double angle)
        {
            double place = angle / Math.Tau * (inside.Length - 1);
            return Math.Tau * (double.Lerp(inside[(int)place], inside[(int)place + 1], place % 1) - from) / period;
        }
        return TimeMap.Through(mesh.Grid, Array.ConvertAll(mesh.Grid.Angles(), Phase), mesh.Modes);
    }
}
