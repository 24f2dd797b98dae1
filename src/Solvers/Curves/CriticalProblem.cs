using Tori.Solvers.Continuation;
using Tori.Solvers.NormalForms;

namespace Tori.Solvers.Curves;

/// <summary>
/// The base solutions in two parameters at which an exponent lies on the imaginary axis. They form a curve on the surface of all
/// base solutions. The unknowns are those of the base problem, and then ω if the exponent is one of a pair.
/// </summary>
/// <param name="Base">The problem with both parameters free.</param>
/// <param name="Plane">Two rows that serve as coordinates on that surface.</param>
internal sealed record CriticalProblem(BaseProblem Base, double[][] Plane) : IBranchSystem<CriticalProblem>
{
    /// <summary>ω is measured against its distance from the real axis, so that no step carries it across.</summary>
    private const double FrequencyWeight = 0.2;

    /// <summary>Functions near the null vectors of L − iω and of its adjoint; null on a curve of folds.</summary>
    public (ComplexField Right, ComplexField Left)? Borders { get; init; }

    public bool Oscillates => Borders is not null;

    public bool IsSteady => Base.Motion == Motion.Steady;

    public NewtonGoal Goal => IsSteady ? new(1e-14, 1e-8, 12) : new(1e-12, 1e-8);

    /// <summary>The problem of the pair ±iω near a base solution, or of a fold if ω is null; and its unknowns there.</summary>
    public static (CriticalProblem Problem, double[] X) Near(BaseSolution solution, double[][] plane, double? omega)
    {
        var generic = CriticalMode.Generic(solution.Mesh, solution.Dimension, 1);
        var problem = new CriticalProblem(solution.Problem, plane) { Borders = omega is null ? null : (generic, generic) };
        double[] x = omega is { } frequency ? [.. solution.X, frequency] : solution.X;
        return (problem.Anchored(x).Anchored(x), x);
    }

    public BaseSolution BaseAt(double[] x) => Base.At(x[..Base.Size]);

    /// <summary>The ω at which the pair would meet on the real axis: 0, or on an orbit ½ if that is nearer.</summary>
    public double Meeting(double omega) => !IsSteady && omega > 0.25 ? 0.5 : 0;

    public double Room(double omega) => Math.Abs(omega - Meeting(omega));

    /// <summary>iω in the model's time.</summary>
    public static Complex Eigenvalue(BaseSolution solution, double omega) => new(0, solution.IsSteady ? omega : omega * solution.Frequency);

    /// <summary>(L − iω) h + g·left = 0 with ⟨right, h⟩ = 1. Unlike the eigenvalue, g stays smooth where the pair meets.</summary>
    public BorderedSolution Bordered(ShiftedSystem shifted) => Bordered(shifted, Borders!.Value.Left, Borders.Value.Right);

    public ILinearisation Linearise(double[] x, ILinearisation? nearby) => new CriticalLinearisation(this, x, nearby as CriticalLinearisation);

    public double[] Weights(double[] x) => Oscillates ? [.. Base.Weights(x[..^1]), FrequencyWeight / Room(x[^1])] : Base.Weights(x);

    public CriticalProblem Anchored(double[] x)
    {
        var moved = this with { Base = Base.Anchored(x[..Base.Size]) };
        var solution = moved.BaseAt(x);
        try
        {
            double[] weights = Base.Weights(solution.X);
            double[] Scaled(double[] vector) => Dynamics.Multiplied(vector, weights);
            if (Vectors.Orthonormal(Array.ConvertAll(Directions(solution, 1e-6), Scaled)) is [var first, var second])
                moved = moved with { Plane = [Scaled(first), Scaled(second)] };
            if (Borders is not var (right, left))
                return moved;
            ComplexField Unit(ComplexField h) => h.Times(1 / Math.Sqrt(Base.Mesh.Inner(h, h).Real));
            var shift = Eigenvalue(solution, x[^1]);
            return moved with { Borders = (Unit(Bordered(new(solution.Operator, shift)).Solution), Unit(Bordered(new(solution.Operator.Adjoint(), -shift), right, left).Solution)) };
        }
        catch (SolverException)
        {
            return moved;
        }
    }

    /// <summary>The two tangents of the surface that change one of its coordinates each.</summary>
    public double[][] Directions(BaseSolution solution, double tolerance) => Array.ConvertAll((int[])[2, 1], fromEnd =>
        solution.Solve(Plane, Vectors.Unit(Base.Size, Base.Size - fromEnd), tolerance) ?? throw new SolverException("the base solutions branch here"));

    public CriticalProblem? Refined(double[] x)
    {
        if (IsSteady)
            return null;
        if (Base.Refined(x[..Base.Size]) is { } finer)
            return On(finer);
        return Anchored(x).ModesOfBorders(Base.Tolerance) is var needed && needed > Base.Mesh.Modes ? On(Base.On(Resolution.Grown(Base.Mesh, needed))) : null;
    }

    public CriticalProblem Prepared(double[] x)
    {
        var next = Base.Prepared(x[..Base.Size]);
        int needed = Math.Min(ModesOfBorders(0.3 * Base.Tolerance), BaseProblem.MostModes);
        if (next.Mesh.Map == Base.Mesh.Map && needed > next.Mesh.Modes)
            next = needed <= Base.Mesh.Modes && needed > 0.7 * Base.Mesh.Modes ? next.On(Base.Mesh) : next.On(new Mesh(needed, Base.Mesh.Map));
        return On(next);
    }

    public double[] Import(CriticalProblem from, double[] vector) => Base.Import(from.Base, vector);

    public CriticalProblem Finer() => On(Base.On(Base.Mesh.Finer()));

    public CriticalProblem On(BaseProblem other) => new(other, Array.ConvertAll(Plane, row => other.Import(Base, row)))
    {
        Borders = Borders is var (right, left) ? (other.Mesh.ImportValues(Base.Mesh, right), other.Mesh.ImportValues(Base.Mesh, left)) : null,
    };

    /// <summary>The column is given the size of the model's rates, so that the unit of time does not enter the pivoting.</summary>
    private BorderedSolution Bordered(ShiftedSystem shifted, ComplexField column, ComplexField row) => shifted.Solve(row.Times(0), [column.Times(Base.Dynamics.SlowRate)], [row], [1]);

    private int ModesOfBorders(double tolerance) => Borders is var (right, left) ? Resolution.Needed(Base.Mesh, tolerance, right, left) : 0;
}
