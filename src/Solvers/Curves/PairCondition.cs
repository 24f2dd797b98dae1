using Tori.Solvers.NormalForms;

namespace Tori.Solvers.Curves;

/// <summary>
/// A pair of exponents ±iω, by the minimally augmented system (Govaerts, Numerical Methods for Bifurcations of
/// Dynamical Equilibria):
/// <code>
///     (L − iω) h + g b = 0,    ⟨c, h⟩ = 1
///     (L − iω)* w + g̅ c = 0,   ⟨b, w⟩ = 1        dg = −⟨w, d(L − iω) h⟩.
/// </code>
/// Unlike the eigenvalue, g stays smooth where the pair meets on the real axis. Its one unknown is ω.
/// </summary>
/// <param name="Right">c, near the null vector of L − iω.</param>
/// <param name="Left">b, near that of the adjoint.</param>
internal sealed record PairCondition(ComplexField Right, ComplexField Left) : Condition
{
    /// <summary>ω is measured against five times its distance from a collision, so that no step carries it across.</summary>
    private const double FrequencyWeight = 0.2;

    /// <summary>Where ω is: in θ-time on an orbit, and else in the model's time.</summary>
    public static Index Omega => ^1;

    public override int Unknowns => 1;

    /// <summary>With borders in no special direction.</summary>
    public static PairCondition Generic(BaseSolution solution)
    {
        var generic = CriticalMode.Generic(solution.Mesh, solution.Dimension, 1);
        return new(generic, generic);
    }

    /// <summary>iω in the model's time.</summary>
    public static Complex Eigenvalue(BaseSolution solution, double omega) =>
        new(0, solution.IsSteady ? omega : omega * solution.Frequency);

    public override double[] Weights(CriticalProblem problem, double[] x) =>
        [FrequencyWeight / problem.DistanceToCollision(x[Omega])];

    public override ConditionTest Test(CriticalProblem problem, BaseSolution solution, double[] x, ConditionTest? nearby) =>
        new Bordered(this, solution, x[Omega], nearby as Bordered);

    public override Condition Anchored(BaseSolution solution, double[] x)
    {
        ComplexField Unit(ComplexField h) => h.Times(1 / Math.Sqrt(solution.Mesh.Inner(h, h).Real));
        var test = new Bordered(this, solution, x[Omega], null);
        return new PairCondition(Unit(test.Vector), Unit(test.Adjoint));
    }

    public override Condition On(BaseProblem problem, BaseProblem from) => new PairCondition(
        problem.Mesh.ImportValues(from.Mesh, Right).Map(row => problem.Dynamics.ImportDual(from.Dynamics, row)),
        problem.Mesh.ImportValues(from.Mesh, Left).Map(column => problem.Dynamics.Import(from.Dynamics, column)));

    public override int ModesNeeded(Mesh mesh, double tolerance) => Resolution.Needed(mesh, tolerance, Right, Left);

    private sealed class Bordered : ConditionTest
    {
        private readonly PairCondition borders;
        private readonly BaseSolution solution;
        private readonly double omega;
        private readonly ShiftedSystem system;
        private ComplexField? adjoint;

        public Bordered(PairCondition borders, BaseSolution solution, double omega, Bordered? nearby)
        {
            this.borders = borders;
            this.solution = solution;
            this.omega = omega;
            system = new(solution.Operator, Eigenvalue(solution, omega), nearby?.system);
            var (vector, multipliers) = Solve(system, borders.Left, borders.Right);
            Vector = vector;
            Value = [multipliers[0].Real, multipliers[0].Imaginary];
        }

        public override double[] Value { get; }

        /// <summary>h.</summary>
        public ComplexField Vector { get; }

        /// <summary>w.</summary>
        public ComplexField Adjoint => adjoint ??=
            Solve(new(solution.Operator.Adjoint(), -Eigenvalue(solution, omega)), borders.Right, borders.Left).Solution;

        public override double[] Slope(double[] direction)
        {
            double[] ofBase = direction[..solution.X.Length];
            var shift = Eigenvalue(solution, direction[Omega]);
            if (!solution.IsSteady)
                shift += new Complex(0, omega * solution.FrequencySlope(ofBase));

            var change = Vector.Times(-shift);
            if (Vectors.MaxAbs(ofBase) > 0)
                change = change.Plus(1, Vector.Map(part => solution.OperatorSlope(ofBase, part)));
            var slope = -solution.Mesh.Inner(Adjoint, change) / solution.Dynamics.SlowRate;
            return [slope.Real, slope.Imaginary];
        }

        /// <summary>The column has the size of the model's rates, so that the unit of time does not enter the pivoting.</summary>
        private BorderedSolution Solve(ShiftedSystem shifted, ComplexField column, ComplexField row) =>
            shifted.Solve(row.Times(0), [column.Times(solution.Dynamics.SlowRate)], [row], [1]);
    }
}
