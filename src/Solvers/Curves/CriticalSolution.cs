using Tori.Solvers.Bifurcations;
using Tori.Solvers.Continuation;
using Tori.Solvers.Floquet;
using Tori.Solvers.NormalForms;

namespace Tori.Solvers.Curves;

/// <summary>The normal form at a point of a curve, with βR and its error.</summary>
internal sealed record Expansion(Coefficients Terms, Estimate Growth);

/// <summary>A solution on a curve. Its exponents and its β are each found when they are first needed.</summary>
internal sealed class CriticalSolution(CriticalProblem problem, double[] x) : ISolution
{
    /// <summary>The error that a curve's own tolerance leaves in β, as a share of its terms.</summary>
    private const double SteadyBetaRounding = 1e-13;

    private Spectrum? whole;
    private Outcome<Expansion>? expansion;

    public CriticalProblem Problem => problem;

    public BaseSolution Base { get; } = problem.BaseAt(x);

    /// <summary>In θ-time on an orbit, and else in the model's time. Zero at a fold.</summary>
    public double Omega => problem.Oscillates ? x[PairCondition.Omega] : 0;

    public string Place => Base.Place;

    public Signature Signature => Base.Signature.With(
        problem.Oscillates ? "pair" : "fold", Omega, Base.IsSteady ? Omega + Base.Dynamics.SlowRate : 1);

    /// <summary>It fails at a fold, and at the poles of β.</summary>
    public Outcome<Expansion> Expansion => expansion ??= Outcome.Guarded(Expand);

    /// <summary>βR, where it exists.</summary>
    public Estimate? Growth => Expansion.Failed ? null : Expansion.Value.Growth;

    /// <summary>The exponents without the critical ones.</summary>
    public Spectrum SpectrumAt(int level, Spectrum? nearby)
    {
        whole = Spectrum.Of(Base, level);
        var others = problem.Oscillates
            ? Without(Without(whole.Exponents, new(0, Omega)), new(0, -Omega))
            : WithoutZero(whole);
        return new(others, whole.OfOrbit, whole.Noise);
    }

    private static Complex[] Without(Complex[] exponents, Complex value) =>
        [.. exponents.OrderBy(exponent => (exponent - value).Magnitude).Skip(1)];

    /// <summary>Two exponents that are both near zero are each uncertain, but their sum is not.</summary>
    private static Complex[] WithoutZero(Spectrum spectrum)
    {
        var rest = Without(spectrum.Exponents, 0);
        if (rest.Length > 0 && rest[0] + spectrum.Nearest(0) is { Imaginary: 0 } sum)
            rest[0] = sum;
        return rest;
    }

    private Outcome<Expansion> Expand()
    {
        if (!problem.Oscillates)
            return new Failure("a fold has no β");
        whole ??= Spectrum.Of(Base);
        if (!Base.Dynamics.Kernels.HasHigherDerivatives)
        {
            int index = Array.IndexOf(whole.Exponents, whole.Nearest(new(0, Omega)));
            var analysis = new OnsetAnalysis(new Crossing(CrossingKind.Oscillation, Base, [], whole, index, 0));
            return analysis.Best is { } best
                ? new Expansion(best, new(best.Beta.Real, analysis.BetaError))
                : new Failure(analysis.Violation ?? "another exponent is zero");
        }

        var mode = CriticalMode.Find(Base, PairCondition.Eigenvalue(Base, Omega));
        var terms = ExactExpansion.Of(mode, withThirdHarmonic: false);
        if (!Complex.IsFinite(terms.Beta))
            return new Failure("it is not finite");
        double error = terms.BetaRounding(whole.Noise) + (Base.IsSteady ? SteadyBetaRounding * terms.BetaTerms : 0);
        return new Expansion(terms, new(terms.Beta.Real, error));
    }
}

/// <summary>What a probe on a curve holds.</summary>
internal static class CurveProbes
{
    extension(Probe<CriticalProblem> probe)
    {
        public CriticalSolution Critical => (CriticalSolution)probe.Solution;

        /// <summary>The tangent's part in the plane of the parameters, in shares of their ranges.</summary>
        public double[] Direction => probe.Node.Problem.InPlane(probe.Node.Tangent);
    }
}
