using Tori.Solvers.Floquet;

namespace Tori.Solvers.Bifurcations;

internal enum CrossingKind
{
    /// <summary>A complex pair: a Hopf or Neimark-Sacker point.</summary>
    Oscillation,
    Fold,

    /// <summary>A real exponent crosses while the branch runs on.</summary>
    Branch,

    /// <summary>A branch point reached along the arm that turns back there, as in a pitchfork.</summary>
    SideBranch,
    Doubling,
}

/// <summary>A located point at which exponent number <paramref name="Index"/> lies on the imaginary axis.</summary>
internal sealed record Crossing(CrossingKind Kind, double U, BaseSolution Solution, double[] Tangent, Spectrum Spectrum, int Index, double ValueError)
{
    /// <summary>How many real exponents, or pairs, cross together.</summary>
    public int Multiplicity { get; init; } = 1;

    /// <summary>Whether interpolation across a branch point fell short of its goal or of a solution, as it does if the two branches only come close.</summary>
    public bool IsRough { get; init; }

    /// <summary>Whether a pair of eigenvalues is no further from zero than rounding would split a double zero.</summary>
    public bool IsDoubleZero => Solution.IsSteady && Math.Pow(Spectrum.Exponents[Index].Imaginary, 2) < Spectrum.Noise * Solution.Dynamics.SlowRate;

    public double Value => Solution.Value;
}
