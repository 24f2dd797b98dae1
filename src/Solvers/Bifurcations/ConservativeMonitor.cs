using Tori.Solvers.Continuation;
using Tori.Solvers.Floquet;

namespace Tori.Solvers.Bifurcations;

/// <summary>
/// Finds the points of a conservative family of cycles, on which λ stays constant and a second multiplier is always 1.
/// The other multipliers come in pairs μ, 1/μ, which leave the unit circle by colliding at ±1. There each has a
/// square-root corner, so the tests are coefficients of the characteristic polynomial, which stay smooth.
/// </summary>
/// <param name="atCrossing">Records a crossing, and returns the branch's end if it ends there.</param>
/// <param name="warn">Takes what may have been missed.</param>
internal sealed class ConservativeMonitor(Func<Crossing, BranchEnd?> atCrossing, Action<string> warn) : Monitor<BaseProblem>
{
    /// <summary>In θ-time: a multiple exponent on the axis is known only to about the square root of the noise.</summary>
    private const double OnAxis = 1e-4;

    /// <summary>λ's share of the tangent, and the second exponent, below which a family is conservative.</summary>
    private const double Constant = 1e-9;
    private const double Neutral = 1e-7;

    /// <summary>The relative error of a test.</summary>
    private const double Noise = 1e-8;

    /// <summary>At a branch point a linear solve is this many times larger than at the interval's ends.</summary>
    private const double Singular = 1e3;

    /// <summary>In θ-time: multipliers further from the circle than this count as 0 or as e to this power.</summary>
    private const double FarFromCircle = 3;

    public static bool IsConservative(Probe<BaseProblem> probe) =>
        probe.Base.Problem.Motion == Motion.Autonomous
        && Math.Abs(probe.ParameterSlope) < Constant
        && probe.Spectrum.Count > 0
        && probe.Spectrum.Nearest(0).Magnitude < Neutral;

    /// <summary>The spectrum in which exponents that are on the axis do not count as unstable.</summary>
    public static Spectrum Tolerant(Spectrum spectrum) => new([.. spectrum.Exponents], ofOrbit: true, OnAxis);

    public override bool IsUnclear(Interval<BaseProblem> interval) =>
        interval.Depth < 6 && (interval.MayHideZeros(AtPlusOne) || interval.MayHideZeros(AtMinusOne));

    public override void Find(Scanner<BaseProblem> scan)
    {
        foreach (var interval in scan.Intervals())
        {
            if (scan.ZeroIn(interval, AtMinusOne) is { } doubling)
                Add(scan, CrossingKind.Doubling, doubling, new(0, 0.5));
            if (!scan.HasZero(interval, AtPlusOne))
                continue;

            // A pair also passes through +1 where the energy turns back, and nothing branches off there.
            var zero = scan.Locator.Singular(interval, probe => AtPlusOne(probe).Value);
            if (zero.Failed)
                warn($"a family of cycles may branch near the period {Format.Number(interval.A.Base.Period)}: {zero.Failure.Reason}");
            else if (Response(zero.Value.Probe) > Singular * Math.Min(Response(interval.A), Response(interval.B)))
                Add(scan, CrossingKind.Branch, zero.Value, 0);
        }
    }

    /// <summary>Σ_j Π_{i≠j} (μ_i − 1): the product of all factors but the one that is always zero.</summary>
    private static Estimate AtPlusOne(Probe<BaseProblem> probe)
    {
        Complex product = 1;
        Complex sum = 0;
        foreach (var factor in Factors(probe.Spectrum, 1))
        {
            sum = sum * factor + product;
            product *= factor;
        }
        return new(sum.Real, Error(probe.Spectrum));
    }

    /// <summary>Π (μ_i + 1).</summary>
    private static Estimate AtMinusOne(Probe<BaseProblem> probe) =>
        new(Factors(probe.Spectrum, -1).Aggregate(Complex.One, (product, factor) => product * factor).Real, Error(probe.Spectrum));

    private static double Error(Spectrum spectrum) => Math.Max(Noise, spectrum.Noise) * Math.Exp(Growth(spectrum));

    private static double Growth(Spectrum spectrum) =>
        spectrum.Exponents.Sum(exponent => exponent.Real > FarFromCircle ? 0 : Math.Tau * Math.Max(0, exponent.Real));

    private static Complex[] Factors(Spectrum spectrum, double at) => Array.ConvertAll(
        spectrum.Exponents,
        exponent => exponent.Real > FarFromCircle
            ? Complex.FromPolarCoordinates(1, Math.Tau * exponent.Imaginary)
            : Complex.Exp(Math.Tau * exponent) - at);

    /// <summary>The size of the solution for a generic right-hand side; infinite where the branch is singular.</summary>
    private static double Response(Probe<BaseProblem> probe)
    {
        var (problem, x, tangent) = probe.Node;
        double[] weights = probe.Node.Weights;
        double[] push = Vectors.Generic(Series.Length(2, problem.Dimension)).Resized(x.Length);
        return probe.Base.Solve([Newton.Row(tangent, weights)], push, 1e-4) is { } response
            ? Newton.Length(response, weights)
            : double.PositiveInfinity;
    }

    private void Add(Scanner<BaseProblem> scan, CrossingKind kind, Zero<BaseProblem> zero, Complex exponent)
    {
        var spectrum = zero.Probe.Spectrum;
        int index = Array.IndexOf(spectrum.Exponents, spectrum.Nearest(exponent));
        bool turnsBack = kind == CrossingKind.Branch && Covering.GoesRound(zero.Probe.Base, times: 2);
        var crossing = Crossing.At(turnsBack ? CrossingKind.SideBranch : kind, zero, index) with { IsConservative = true };
        scan.Add(zero.Probe, () => atCrossing(crossing));
    }
}
