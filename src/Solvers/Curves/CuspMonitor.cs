using Tori.Solvers.Continuation;

namespace Tori.Solvers.Curves;

/// <summary>On a curve of folds: at a cusp both parameters stand still, and then go back the way they came.</summary>
internal sealed class CuspMonitor(Func<CurvePoint, BranchEnd?> visit) : Monitor<CriticalProblem>
{
    private const double TangentError = 1e-9;

    /// <summary>With more than this share of the tangent left to the parameters, the curve only bends sharply.</summary>
    private const double Standstill = 1e-5;

    public override bool IsUnclear(Interval<CriticalProblem> interval) => interval.MayHideZeros(SpeedAlong(interval.A));

    public override void Find(Scanner<CriticalProblem> scan)
    {
        foreach (var interval in scan.Intervals())
        {
            if (scan.ZeroIn(interval, SpeedAlong(interval.A)) is { } zero && Vectors.Norm(zero.Probe.Direction) < Standstill)
                scan.Add(zero.Probe, () => visit(new(TypeAt(zero.Probe.Critical), zero)));
        }
    }

    private static PointType TypeAt(CriticalSolution fold) =>
        fold.Base.IsEquilibrium || fold.Base.Problem.Motion == Motion.Forced ? PointType.Cusp : PointType.CycleCusp;

    private static TestFunction<CriticalProblem> SpeedAlong(Probe<CriticalProblem> from) =>
        probe => new(Vectors.Dot(probe.Direction, from.Direction) / Vectors.Norm(from.Direction), TangentError);
}
