using Tori.Solvers.Continuation;

namespace Tori.Solvers.Endings;

/// <summary>The ends that branches, curves and tori have in common.</summary>
internal static class Ends
{
    /// <summary>A branch that stops within this share of the range from its end has reached it.</summary>
    public const double AtEndOfRange = 1e-6;

    /// <summary>A solution is unbounded once it has grown by this factor, and the parameters have stopped.</summary>
    private const double Huge = 1e6;

    /// <summary>The parameters' share of the tangent below which they have stopped.</summary>
    private const double Stopped = 1e-5;

    /// <summary>Ends a branch where a parameter leaves a window.</summary>
    public static Monitor<T> Range<T>(Axis axis, Index parameter, (double Low, double High) window)
        where T : class, IProblem<T>
    {
        BranchEnd LeftRange(Probe<T> probe) => new(
            EndReason.LeftRange,
            $"leaves the range at {axis.Describe(Math.Clamp(probe.Node.X[parameter], axis.From, axis.To))}");
        return new LimitMonitor<T>(new(parameter, window.Low, window.High), LeftRange)
        {
            Margin = AtEndOfRange * axis.Width,
        };
    }

    /// <summary>Ends a branch of autonomous orbits at the largest period, as a bound on log c.</summary>
    public static Monitor<T> Period<T>(Index logFrequency, double largest, Func<Probe<T>, BaseSolution> orbit)
        where T : class, IProblem<T> =>
        new LimitMonitor<T>(
            new(logFrequency, Math.Log(Math.Tau / largest), double.MaxValue), probe => LargestPeriod(orbit(probe)));

    public static BranchEnd LargestPeriod(BaseSolution orbit) =>
        new(EndReason.LargestPeriod, $"reaches the largest period, {Format.Number(orbit.Period)}, at {orbit.Place}");

    public static BranchEnd LastValue(Axis axis, double value) =>
        new(EndReason.LastValue, $"stops past the last value asked for, at {axis.Describe(value)}");

    public static BranchEnd? IfUnbounded(BaseSolution solution, BaseSolution first, double parameterSlope)
    {
        bool isHuge = Vectors.MaxAbs(solution.Coefficients) > Huge * Math.Max(1, Vectors.MaxAbs(first.Coefficients));
        return isHuge && Math.Abs(parameterSlope) < Stopped
            ? new(EndReason.Unbounded, $"grows without bound as it nears {solution.Place}")
            : null;
    }
}
