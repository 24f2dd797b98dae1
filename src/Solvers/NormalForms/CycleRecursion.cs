namespace Tori.Solvers.NormalForms;

/// <summary>
/// Solves F(x, λ) = φ′ ∂φ x at a Hopf point one power of ε at a time, where x = Σ ε^k x_k(φ), λ = λ* + Σ ε^k
/// λ_k and φ′ = Σ ε^k ω_k. Each odd power leaves one complex condition, which the caller meets by its choice of
/// λ_k and ω_k.
/// </summary>
internal sealed class CycleRecursion
{
    private readonly CriticalMode mode;
    private readonly CircleGrid grid;
    private readonly FieldSample sample;
    private readonly int n, highest;

    public CycleRecursion(CriticalMode mode, int highest)
    {
        this.mode = mode;
        this.highest = highest;
        n = mode.Base.Dimension;
        grid = CircleGrid.AtLeast(2 * highest + 2);
        Shifts = new double[highest + 1];
        Frequencies = new double[highest + 1];
        Terms = new ComplexField[highest + 1][];
        for (int k = 0; k <= highest; k++)
            Terms[k] = [.. Enumerable.Repeat(mode.Q.Times(0), k + 1)];
        Terms[0][0] = ComplexField.Of(mode.Base.Values);
        Terms[1][1] = mode.Q;
        sample = mode.Base.SampleAt(new double[grid.Points], OnGrid(Terms[0]));
    }

    /// <summary>x_k = Σ_m Re(Terms[k][m] e^{imφ}).</summary>
    public ComplexField[][] Terms { get; }

    /// <summary>The λ_k.</summary>
    public double[] Shifts { get; }

    /// <summary>The ω_k for k ≥ 2.</summary>
    public double[] Frequencies { get; }

    /// <summary>Whether the point is an isolated equilibrium of formulas, which is what the recursion needs.</summary>
    public static bool Serves(BaseSolution solution) =>
        solution is { IsSteady: true, Problem.Drifts: false, Dynamics.Kernels.HasHigherDerivatives: true };

    /// <summary>
    /// (J − imω) x_km = −R_km, where R_k is all else of that power. Gives the part of R_k1 along q, which no x_k can
    /// balance.
    /// </summary>
    public Complex Solve(int k)
    {
        double[][] lowerTerms = Array.ConvertAll(Terms[1..k], OnGrid);
        double[] values = sample.Taylor(mode.Base.Axis.Index, highest, [.. lowerTerms], Shifts.AsSpan(1, k));
        double[] field = grid.Analyse(values, k);
        Complex unbalanced = 0;
        for (int m = k % 2; m <= k; m += 2)
        {
            var right = RightSide(field, k, m);
            if (m == 1)
            {
                // J − iω is singular, so it is bordered by q and p.
                var solved = mode.System.Solve(right, [mode.Q], [mode.P], [0]);
                Terms[k][m] = solved.Solution;
                unbalanced = -solved.Multipliers[0];
            }
            else
            {
                var shift = new Complex(0, m * mode.Eigenvalue.Imaginary);
                Terms[k][m] = new ShiftedSystem(mode.Base.Operator, shift).Solve(right);
            }
        }
        return unbalanced;
    }

    /// <summary>−R_km = −F_km + Σ_j im ω_j x_{k−j,m}.</summary>
    private ComplexField RightSide(double[] field, int k, int m)
    {
        var right = Series.Harmonic(field, n, m).Times(-1);
        for (int j = 2; j < k && m <= k - j; j += 2)
            right = right.Plus(new Complex(0, m * Frequencies[j]), Terms[k - j][m]);
        return right;
    }

    private double[] OnGrid(ComplexField[] harmonics) => grid.Synthesise(Series.OfHarmonics(harmonics), n);
}
