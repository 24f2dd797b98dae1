namespace Tori.Solvers.Curves;

/// <summary>
/// The minimally augmented system at the shift iω (Govaerts, Numerical Methods for Bifurcations of Dynamical
/// Equilibria):
/// <code>
///     (L − iω) h + g b = 0,    ⟨c, h⟩ = 1
///     (L − iω)* w + g̅ c = 0,   ⟨b, w⟩ = 1        dg = −⟨w, d(L − iω) h⟩.
/// </code>
/// Unlike the eigenvalue, g stays smooth where two exponents meet.
/// </summary>
internal sealed class BorderedShift
{
    private readonly ShiftCondition borders;
    private readonly BaseSolution solution;
    private readonly double omega;
    private readonly ShiftedSystem system;
    private ShiftedSystem? adjointSystem;
    private ComplexField? adjoint;

    public BorderedShift(ShiftCondition borders, BaseSolution solution, double omega, BorderedShift? nearby)
    {
        this.borders = borders;
        this.solution = solution;
        this.omega = omega;
        system = new(solution.Operator, Eigenvalue(solution, omega), nearby?.system);
        adjointSystem = nearby?.adjointSystem;
        var (vector, multipliers) = Solve(system, borders.Left, borders.Right);
        Vector = vector;
        Value = multipliers[0];
    }

    /// <summary>g.</summary>
    public Complex Value { get; }

    /// <summary>h.</summary>
    public ComplexField Vector { get; }

    /// <summary>w.</summary>
    public ComplexField Adjoint
    {
        get
        {
            if (adjoint is not null)
                return adjoint;
            adjointSystem = new(solution.Operator.Adjoint(), -Eigenvalue(solution, omega), adjointSystem);
            return adjoint = Solve(adjointSystem, borders.Right, borders.Left).Solution;
        }
    }

    /// <summary>iω in the model's time.</summary>
    public static Complex Eigenvalue(BaseSolution solution, double omega) =>
        new(0, solution.IsSteady ? omega : omega * solution.Frequency);

    /// <summary>dg along a direction that begins with the base problem's unknowns, while ω changes too.</summary>
    public Complex Slope(double[] direction, double omegaSlope)
    {
        double[] ofBase = direction[..solution.X.Length];
        var shift = Eigenvalue(solution, omegaSlope);
        if (!solution.IsSteady)
            shift += new Complex(0, omega * solution.FrequencySlope(ofBase));

        var change = Vector.Times(-shift);
        if (Vectors.MaxAbs(ofBase) > 0)
            change = change.Plus(1, Vector.Map(part => solution.OperatorSlope(ofBase, part)));
        return -solution.Mesh.Inner(Adjoint, change) / solution.Dynamics.SlowRate;
    }

    /// <summary>The column has the size of the model's rates, so that the unit of time does not enter the pivoting.</summary>
    private BorderedSolution Solve(ShiftedSystem shifted, ComplexField column, ComplexField row) =>
        shifted.Solve(row.Times(0), [column.Times(solution.Dynamics.SlowRate)], [row], [1]);
}
