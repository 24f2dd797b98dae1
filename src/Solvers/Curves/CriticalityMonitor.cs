using Tori.Solvers.Continuation;
using Tori.Solvers.NormalForms;

namespace Tori.Solvers.Curves;

/// <summary>
/// Finds the zeros of βR: Bautin, Chenciner and generalized doubling points. βR also changes sign through poles, at the points that other
/// monitors find, so this one comes after them and keeps clear of their events.
/// </summary>
internal sealed class CriticalityMonitor(Func<CurvePoint, BranchEnd?> visit) : Monitor<CriticalProblem>
{
    /// <summary>In u: how near to a pole zeros are sought.</summary>
    private const double BesidePole = 1e-3;

    /// <summary>In u: the furthest from the point that β₂ is found again, to see its error.</summary>
    private const double LargestShift = 1e-3;

    public override bool IsUnclear(Interval<CriticalProblem> interval) => interval.MayHideZeros(Growth);

    public override void Find(Scanner<CriticalProblem> scan)
    {
        var poles = scan.Events.ConvertAll(known => known.Probe);
        foreach (var pole in poles)
        {
            scan.Insert(pole.U - BesidePole);
            scan.Insert(pole.U + BesidePole);
        }
        foreach (var interval in scan.Intervals())
        {
            if (poles.Exists(pole => interval.Holds(pole.U)) || scan.ZeroIn(interval, Growth) is not { } zero)
                continue;
            var type = zero.Probe.Critical.Type switch
            {
                PointType.Hopf => PointType.Bautin,
                PointType.NeimarkSacker => PointType.Chenciner,
                _ => PointType.GeneralizedPeriodDoubling,
            };
            var point = new CurvePoint(type, zero);
            if (CycleRecursion.Serves(point.Solution))
                point = WithFifthOrder(point, scan);
            scan.Add(zero.Probe, () => visit(point));
        }
    }

    private static Estimate? Growth(Probe<CriticalProblem> probe) =>
        probe.Critical.Growth is { Failed: false } known ? known.Value : null;

    private static CurvePoint WithFifthOrder(CurvePoint point, Scanner<CriticalProblem> scan)
    {
        var (probe, axes) = (point.Probe, point.Solution.Problem.Axes);
        double error = Math.Max(point.ErrorOf(0) / axes[0].Scale, point.ErrorOf(1) / axes[1].Scale);
        double shift = Math.Min(LargestShift, error / (Vectors.Norm(probe.Direction) * scan.Segment.Length));
        CriticalMode ModeAt(double u) =>
            scan.Locator.ProbeAt(u, probe, remember: false).Value.Critical.Expansion.Value.Terms.Frame;

        var terms = probe.Critical.Expansion.Value.Terms;
        var fifth = Outcome.Of(() =>
            new HigherOrders(terms.Frame, [ModeAt(probe.U - shift), ModeAt(probe.U + shift)]).FifthOrder(terms.ShapeRadius));
        if (!fifth.Failed)
            return point with { FifthOrder = fifth.Value };
        scan.Failures.Add($"the fifth-order coefficient at {probe.Solution.Place}: {fifth.Failure.Reason}");
        return point;
    }
}
