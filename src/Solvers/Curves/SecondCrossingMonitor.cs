using Tori.Solvers.Bifurcations;
using Tori.Solvers.Continuation;
using Tori.Solvers.Floquet;

namespace Tori.Solvers.Curves;

/// <summary>Finds where an exponent other than the curve's own crosses the imaginary axis.</summary>
internal sealed class SecondCrossingMonitor(Func<CurvePoint, BranchEnd?> visit) : Monitor<CriticalProblem>
{
    /// <summary>In u: a solution this far from the point is regular, and still near.</summary>
    private const double NeighbourDistance = 0.3;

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
                if (unstable.Exponents[k].Imaginary < 0 || TypeOf(unstable.Kind(k), interval.A.Critical) is not { } type)
                    continue;
                if (scan.ZeroIn(interval, ExponentTests.Margin<CriticalProblem>(k)) is not { } zero)
                    continue;

                var neighbour = scan.Probes.MinBy(probe => Math.Abs(Math.Abs(probe.U - zero.Probe.U) - NeighbourDistance))!;
                bool isPair = unstable.Kind(k) == ExponentKind.Complex;
                var point = new CurvePoint(type, zero)
                {
                    OtherOmega = isPair ? Math.Abs(zero.Probe.Spectrum.Exponents[k].Imaginary) : null,
                    Neighbour = neighbour.Critical.Base,
                };
                scan.Add(zero.Probe, () => visit(point));
            }
        }
    }

    /// <summary>Null for the crossings that have no name here; the count of unstable exponents still shows them.</summary>
    private static PointType? TypeOf(ExponentKind crossing, CriticalSolution on) =>
        (on.Base.IsEquilibrium, on.Problem.Oscillates, crossing) switch
        {
            (true, true, ExponentKind.Complex) => PointType.DoubleHopf,
            (true, false, ExponentKind.Real) => PointType.BogdanovTakens,
            (true, _, _) => PointType.ZeroHopf,
            (false, false, ExponentKind.Real) => PointType.Resonance11,
            _ => null,
        };
}
