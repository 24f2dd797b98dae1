using Tori.Solvers.Bifurcations;
using Tori.Solvers.Continuation;
using Tori.Solvers.Floquet;

namespace Tori.Solvers.Curves;

/// <summary>Finds where an exponent other than the curve's own crosses the imaginary axis.</summary>
internal sealed class SecondCrossingMonitor(Func<CurvePoint, BranchEnd?> visit) : Monitor<CriticalProblem>
{
    public override bool IsUnclear(Interval<CriticalProblem> interval)
    {
        var (a, b) = (interval.A.Spectrum, interval.B.Spectrum);
        for (int k = ExponentTests.Watched(a, b) - 1; k >= 0; k--)
        {
            var margin = ExponentTests.Margin<CriticalProblem>(k);
            if (interval.MayHideZeros(margin) || (interval.ChangesSign(margin) && a.Kind(k) != b.Kind(k)))
                return true;
        }
        return false;
    }

    public override void Find(Scanner<CriticalProblem> scan)
    {
        foreach (var interval in scan.Intervals())
        {
            var (a, b) = (interval.A.Spectrum, interval.B.Spectrum);
            for (int k = 0; k < ExponentTests.Watched(a, b); k++)
            {
                var unstable = a.Margin(k) > 0 ? a : b;
                var kind = unstable.Kind(k);
                if (kind == ExponentKind.Complex && unstable.Exponents[k].Imaginary < 0)
                    continue;
                if (scan.ZeroIn(interval, ExponentTests.Margin<CriticalProblem>(k)) is not { } zero)
                    continue;

                var point = new CurvePoint(TypeOf(kind, interval.A.Critical), zero)
                {
                    Other = kind,
                    OtherOmega = kind == ExponentKind.Complex ? Math.Abs(zero.Probe.Spectrum.Exponents[k].Imaginary) : 0,
                };
                scan.Add(zero.Probe, () => visit(point));
            }
        }
    }

    /// <summary>The name does not tell which of the two belongs to the curve.</summary>
    private static PointType TypeOf(ExponentKind crossing, CriticalSolution on)
    {
        var own = on.Problem.Condition.Critical;
        return (own < crossing ? (own, crossing) : (crossing, own), on.Base.IsEquilibrium) switch
        {
            ((ExponentKind.Real, ExponentKind.Real), true) => PointType.BogdanovTakens,
            ((ExponentKind.Real, _), true) => PointType.ZeroHopf,
            (_, true) => PointType.DoubleHopf,
            ((ExponentKind.Real, ExponentKind.Real), _) => PointType.Resonance11,
            ((ExponentKind.Real, ExponentKind.Complex), _) => PointType.FoldNeimarkSacker,
            ((ExponentKind.Real, _), _) => PointType.FoldFlip,
            ((ExponentKind.Complex, ExponentKind.Complex), _) => PointType.DoubleNeimarkSacker,
            ((ExponentKind.Complex, _), _) => PointType.FlipNeimarkSacker,
            _ => PointType.Resonance12,
        };
    }
}
