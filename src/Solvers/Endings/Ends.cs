using Tori.Solvers.Continuation;

namespace Tori.Solvers.Endings;

/// <summary>The ends that branches, curves and tori have in common.</summary>
internal static class Ends
{
    /// <summary>A branch that stops within this share of the range from its end has reached it.</summary>
    public const double AtEndOfRange = 1e-6;

    /// <summary>Ends a branch where a parameter leaves a window.</summary>
    public static Monitor<T> Range<T>(Axis axis, Index parameter, (double Low, double High) window)
        where T : class, IProblem<T>
    {
        BranchEnd LeftRange(Probe<T> probe)
        {
            double value = probe.Node.X[parameter];
            bool isShort = (value == window.Low && value > axis.From) || (value == window.High && value < axis.To);
            double end = value - axis.From < axis.To - value ? axis.From : axis.To;
            return new(EndReason.LeftRange, isShort
                ? $"is followed to {axis.Describe(value)}, just short of {axis.Describe(end)}, where the model is not defined"
                : $"leaves the range at {axis.Describe(Math.Clamp(value, axis.From, axis.To))}");
        }

        return new LimitMonitor<T>(new(parameter, window.Low, window.High), LeftRange)
        {
            Margin = end => AtEndOfRange * axis.ScaleOfEnd(Math.Abs(end - axis.From) < Math.Abs(end - axis.To) ? axis.From : axis.To),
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
}
