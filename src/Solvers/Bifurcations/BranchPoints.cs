using Tori.Solvers.Continuation;
using Tori.Solvers.Floquet;

namespace Tori.Solvers.Bifurcations;

/// <summary>Locates the points of one step at which two branches cross, and tells them from narrow gaps.</summary>
internal sealed class BranchPoints(Scanner<BaseProblem> scan)
{
    /// <summary>Branches that come closer than this weighted distance count as crossing.</summary>
    private const double NarrowestGap = 1e-5;

    /// <summary>In radians: how much more a half of an interval may turn than the whole does.</summary>
    private const double SpareTurn = 0.1;

    /// <summary>At a branch point an exponent is below this share of its size at the interval's ends.</summary>
    private const double Vanishing = 0.01;

    // The residual, over the slowest rate, up to which an interpolated point is a solution.
    private const double SteadyResidual = 1e-13;
    private const double OrbitResidual = 1e-11;

    /// <summary>The branch point at which real exponent k changes sign.</summary>
    public Outcome<Zero<BaseProblem>> Locate(Interval<BaseProblem> interval, int k)
    {
        Zero<BaseProblem>? byProduct = null;
        if (Product(interval.A) * Product(interval.B) < 0 && Checked(interval, Product) is { Failed: false } first)
            byProduct = first.Value;
        if (byProduct is { IsRough: false })
            return byProduct;

        var single = Checked(interval, probe => probe.Spectrum.Margin(k));
        bool isBetter = byProduct is null || (!single.Failed && Smallest(single.Value.Probe) < Smallest(byProduct.Probe));
        return isBetter ? single : byProduct!;
    }

    /// <summary>Whether an exponent comes to zero at a probe inside an interval.</summary>
    public static bool Vanishes(Probe<BaseProblem> probe, Interval<BaseProblem> interval) =>
        Smallest(probe) <= Vanishing * Math.Max(Smallest(interval.A), Smallest(interval.B)) + probe.Spectrum.Noise;

    /// <summary>
    /// Closes in on a change of sign. A branch runs straight through a true branch point; beside a gap, as at an
    /// imperfect pitchfork, it turns away or is lost.
    /// </summary>
    public bool IsGap(Interval<BaseProblem> interval)
    {
        var segment = scan.Segment;
        double[] weights = segment.End.Weights;
        double Turn(Probe<BaseProblem> from, Probe<BaseProblem> to) =>
            Newton.Length(from.Node.In(segment.Problem).Tangent.Minus(to.Node.In(segment.Problem).Tangent), weights);
        static bool IsOdd(Probe<BaseProblem> probe) => probe.Spectrum.Parity(ExponentKind.Real);

        while (IsOdd(interval.A) != IsOdd(interval.B)
            && !new ExponentPaths(interval).Turns
            && interval.Width * segment.Length > NarrowestGap)
        {
            var (a, b) = interval;
            var probe = scan.Locator.ProbeAt(interval.SplitPoint, a);
            if (probe.Failed || Math.Max(Turn(a, probe.Value), Turn(probe.Value, b)) > Turn(a, b) + SpareTurn)
                return true;
            interval = IsOdd(probe.Value) == IsOdd(a) ? new(probe.Value, b) : new(a, probe.Value);
        }
        return false;
    }

    private static double Smallest(Probe<BaseProblem> probe) => probe.Spectrum.Nearest(0).Magnitude;

    /// <summary>
    /// With little damping two exponents meet beside the point. Each then has a square-root corner, but the product of
    /// the two nearest zero is smooth.
    /// </summary>
    private static double Product(Probe<BaseProblem> probe)
    {
        double[] sizes = Array.ConvertAll(probe.Spectrum.Exponents, exponent => exponent.Magnitude);
        Array.Sort(sizes);
        double product = sizes.Length > 1 ? sizes[0] * sizes[1] : sizes[0];
        return probe.Spectrum.Parity(ExponentKind.Real) ? -product : product;
    }

    /// <summary>Interpolation across a gap gives a point that is no solution.</summary>
    private Outcome<Zero<BaseProblem>> Checked(Interval<BaseProblem> interval, Func<Probe<BaseProblem>, double> test)
    {
        var zero = scan.Locator.Singular(interval, test);
        if (zero.Failed)
            return zero;
        var point = zero.Value.Probe.Base;
        double largest = (point.IsSteady ? SteadyResidual : OrbitResidual) * point.Dynamics.SlowRate;
        return Vectors.MaxAbs(point.Residual) > largest ? zero.Value with { IsRough = true } : zero;
    }
}
