using Tori.Solvers.Collocation;
using Tori.Solvers.Continuation;
using Tori.Solvers.Floquet;

namespace Tori.Solvers.Bifurcations;

internal enum CrossingKind
{
    /// <summary>A complex pair: a Hopf or Neimark-Sacker point.</summary>
    Oscillation,

    /// <summary>A real exponent crosses, and the branch turns back.</summary>
    Fold,

    /// <summary>A real exponent crosses while the branch runs on.</summary>
    Branch,

    /// <summary>A branch point reached along the arm that turns back there, as in a pitchfork.</summary>
    SideBranch,

    /// <summary>A multiplier crosses at −1.</summary>
    Doubling,
}

/// <summary>A located point at which exponent number <paramref name="Index"/> lies on the imaginary axis.</summary>
internal sealed record Crossing(
    CrossingKind Kind, BaseSolution Solution, double[] Tangent, Spectrum Spectrum, int Index, double ValueError)
{
    // What rounding leaves in the place of a point, as a share of λ and of a tenth of its range.
    private const double SteadyRounding = 1e-15;
    private const double OrbitRounding = 1e-13;

    /// <summary>How many real exponents, or pairs, cross together.</summary>
    public int Multiplicity { get; init; } = 1;

    /// <summary>Whether it lies on a conservative family, as the branches that leave it then do.</summary>
    public bool IsConservative { get; init; }

    public double Value => Solution.Value;

    /// <summary>The size of the critical exponent's imaginary part.</summary>
    public double Frequency => Spectrum.Count == 0 ? 0 : Math.Abs(Spectrum.Exponents[Index].Imaginary);

    /// <summary>Whether a pair of eigenvalues is no further from zero than rounding splits a double zero.</summary>
    public bool IsDoubleZero =>
        Solution.IsSteady && Frequency * Frequency < Spectrum.Noise * Solution.Dynamics.SlowRate;

    /// <summary>The same crossing on an orbit that is a Fourier series, as normal forms, curves and tori need.</summary>
    public Crossing AsSeries()
    {
        if (Solution is not PiecewiseOrbit { Rotates: false } pieces)
            return this;
        var series = SeriesOfPieces.Finished(pieces);
        return this with { Solution = series, Tangent = series.Problem.ImportDirection(Solution.Problem, Solution.X, Tangent) };
    }

    public static Crossing At(CrossingKind kind, Zero<BaseProblem> zero, int index)
    {
        var solution = zero.Probe.Base;
        double rounding = solution.IsSteady ? SteadyRounding : OrbitRounding;
        double error = zero.ValueError + rounding * (Math.Abs(solution.Value) + 0.1 * solution.Axis.Scale);
        return new(kind, solution, zero.Probe.Node.Tangent, zero.Probe.Spectrum, index, error);
    }
}
