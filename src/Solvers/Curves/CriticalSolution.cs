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

    /// <summary>On an orbit's own mesh, the terms of a doubling's β are resolved to this multiple of its tolerance.</summary>
    private const double DoublingTruncation = 10;

    private Spectrum? whole;
    private Outcome<Estimate>? growth;
    private Outcome<Expansion>? expansion;

    public CriticalProblem Problem => problem;

    public BaseSolution Base { get; } = problem.BaseAt(x);

    /// <summary>In θ-time on an orbit, and else in the model's time. Zero at a fold, and ½ at a doubling.</summary>
    public double Omega => problem.Condition.OmegaAt(x);

    /// <summary>The type of the points that make up its curve.</summary>
    public PointType Type => (problem.Condition, Base.IsEquilibrium) switch
    {
        (PairCondition, true) => PointType.Hopf,
        (PairCondition, false) => PointType.NeimarkSacker,
        (DoublingCondition, _) => PointType.PeriodDoubling,
        (BranchCondition, true) => PointType.Branch,
        (BranchCondition, false) => PointType.CycleBranch,
        (_, true) => PointType.Fold,
        _ => PointType.CycleFold,
    };

    public string Place => Base.Place;

    public Signature Signature =>
        Base.Signature.With(Names.Of(Type), Omega, Base.IsSteady ? Omega + Base.Dynamics.SlowRate : 1);

    /// <summary>It fails where there is no pair, and at the poles of β.</summary>
    public Outcome<Expansion> Expansion => expansion ??= Outcome.Guarded(Expand);

    /// <summary>βR, or why it does not exist.</summary>
    public Outcome<Estimate> Growth => growth ??= problem.Condition is DoublingCondition
        ? Outcome.Of(DoublingGrowth)
        : Expansion.Failed ? Expansion.Failure : Expansion.Value.Growth;

    /// <summary>The exponents without the critical ones.</summary>
    public Spectrum SpectrumAt(int level, Spectrum? nearby)
    {
        whole = Spectrum.Of(Base, level);
        var others = problem.Oscillates
            ? Without(Without(whole.Exponents, new(0, Omega)), new(0, -Omega))
            : WithoutReal(whole.Exponents);
        return new(others, whole.OfOrbit, whole.Noise);
    }

    private static Complex[] Without(Complex[] exponents, Complex value) =>
        [.. exponents.OrderBy(exponent => (exponent - value).Magnitude).Skip(1)];

    /// <summary>Two multipliers that are both near 1, or near −1, are each uncertain, but their product is not.</summary>
    private Complex[] WithoutReal(Complex[] exponents)
    {
        Complex[] near = [.. exponents.OrderBy(exponent => double.Hypot(exponent.Real, Math.Abs(exponent.Imaginary) - Omega))];
        if (near is [var first, var second, ..] && Math.Abs(first.Imaginary) == Math.Abs(second.Imaginary))
            near[1] = new(first.Real + second.Real, Omega);
        return near[Math.Min(1, near.Length)..];
    }

    private Estimate DoublingGrowth()
    {
        var manifold = PointForms.Doubling.Manifold(Base, []);
        double share = Base.Dynamics.Kernels.HasHigherDerivatives ? DoublingTruncation * Base.Problem.Tolerance : PointForm.Differencing;
        return new(manifold.Rate(0, 3).Real, share * manifold.LastTermSize);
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

        var mode = CriticalMode.Find(Base, BorderedShift.Eigenvalue(Base, Omega));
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
