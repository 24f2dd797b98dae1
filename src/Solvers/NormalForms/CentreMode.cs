namespace Tori.Solvers.NormalForms;

/// <summary>
/// A direction of the centre manifold of a base solution: (L − σ) q = Σ a_k D_k v, with q as values on its grid.
/// The mean of |q|² is 1 in the model's units. A complex mode is always followed by its conjugate.
/// </summary>
/// <param name="Vector">q.</param>
/// <param name="Omega">σ/i, in the model's time.</param>
internal sealed record CentreMode(ComplexField Vector, double Omega = 0)
{
    /// <summary>Whether q changes sign in one period: the multiplier is −1.</summary>
    public bool Flips { get; init; }

    /// <summary>The a_k: at a fold of cycles the period changes with the mode.</summary>
    public Complex[] Speeds { get; init; } = [];

    /// <summary>Whether L q is the mode before it, as at a double zero.</summary>
    public bool IsGeneralised { get; init; }

    /// <summary>The mode of the exponent 0.</summary>
    public static CentreMode Zero(BaseSolution solution)
    {
        var generic = ComplexField.Of(CriticalMode.Generic(solution.Mesh, solution.Dimension, 1).Real);
        var neutral = CriticalMode.NeutralOf(solution);
        var duals = neutral.ConvertAll(vector => vector.Map(solution.Dynamics.InModelMetric)).ConvertAll(Unit);
        var (vector, multipliers) = new ShiftedSystem(solution.Operator, 0)
            .Solve(generic.Times(0), [generic, .. neutral], [generic, .. duals], [1, .. new Complex[neutral.Count]]);
        var factor = Normaliser(solution, vector);
        return new(vector.Times(factor)) { Speeds = Array.ConvertAll(multipliers[1..], speed => -speed * factor) };
    }

    /// <summary>The two modes of a Jordan block at 0.</summary>
    public static CentreMode[] DoubleZero(BaseSolution solution)
    {
        var first = Zero(solution);
        var generic = ComplexField.Of(Vectors.Generic(solution.Dimension, 1));
        var dual = Unit(first.Vector.Map(solution.Dynamics.InModelMetric));
        var second = new ShiftedSystem(solution.Operator, 0).Solve(first.Vector, [generic], [dual], [0]).Solution;
        return [first, new(second) { IsGeneralised = true }];
    }

    /// <summary>The mode of the multiplier −1.</summary>
    public static CentreMode Flip(BaseSolution orbit)
    {
        var border = Antiperiodic.RealPart(orbit.Mesh, CriticalMode.Generic(orbit.Mesh, orbit.Dimension, 1));
        var periodic = NullVector(orbit, orbit.Frequency / 2, border);
        var vector = ComplexField.Of(Antiperiodic.Whole(orbit.Mesh, periodic).Real);
        return new(vector.Times(Normaliser(orbit, vector))) { Flips = true };
    }

    /// <summary>The modes of the eigenvalues ±iω.</summary>
    public static CentreMode[] Pair(BaseSolution solution, double omega)
    {
        var vector = NullVector(solution, omega, CriticalMode.Generic(solution.Mesh, solution.Dimension, 1));
        return Pair(vector.Times(Normaliser(solution, vector)), omega);
    }

    public static CentreMode[] Pair(ComplexField vector, double omega) =>
        [new(vector, omega), new(vector.Conjugate(), -omega)];

    public static ComplexField Unit(ComplexField vector) =>
        vector.Times(1 / Vectors.MaxAbs([.. vector.Real, .. vector.Imaginary]));

    /// <summary>(L − iω) q + μ b = 0 with ⟨b,q⟩ = 1 gives the null vector for almost any b.</summary>
    private static ComplexField NullVector(BaseSolution solution, double omega, ComplexField border) =>
        new ShiftedSystem(solution.Operator, new(0, omega)).Solve(border.Times(0), [border], [border], [1]).Solution;

    /// <summary>The factor that gives it unit size, and makes its leading component positive.</summary>
    private static Complex Normaliser(BaseSolution solution, ComplexField vector)
    {
        var inModel = vector.Map(values => solution.Dynamics.ToModel(values));
        var leading = CriticalMode.LeadingComponent(inModel, solution.Dimension);
        return leading.Magnitude / leading / Math.Sqrt(solution.Mesh.Inner(inModel, inModel).Real);
    }
}
