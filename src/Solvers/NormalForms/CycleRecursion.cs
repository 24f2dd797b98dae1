namespace Tori.Solvers.NormalForms;

/// <summary>
/// Solves F(x, λ) = ε′ ∂ε x + φ′ ∂φ x at a Hopf point one power of ε at a time, where x = Σ ε^k x_k(φ), λ = λ* + Σ ε^k λ_k
/// and ε′/ε + iφ′ = Σ ε^k r_k. Each odd power leaves one complex condition, which the caller meets by its choice of λ_k and r_k.
/// </summary>
internal sealed class CycleRecursion
{
    private readonly CriticalMode mode;
    private readonly CircleGrid grid;
    private readonly FieldSample sample;
    private readonly int n, highest;

    public CycleRecursion(CriticalMode mode, int highest)
    {
        (this.mode, this.highest, n, grid) = (mode, highest, mode.Base.Dimension, CircleGrid.AtLeast(2 * highest + 2));
        (Shifts, Rates) = (new double[highest + 1], new Complex[highest + 1]);
        Terms = [.. Enumerable.Range(0, highest + 1).Select(k => Enumerable.Repeat(mode.Q.Times(0), k + 1).ToArray())];
        (Terms[0][0], Terms[1][1]) = (ComplexField.Of(mode.Base.Values), mode.Q);
        sample = mode.Base.SampleAt(new double[grid.Points], OnGrid(Terms[0]));
    }

    /// <summary>x_k = Σ_m Re(Terms[k][m] e^{imφ}).</summary>
    public ComplexField[][] Terms { get; }

    /// <summary>The λ_k.</summary>
    public double[] Shifts { get; }

    /// <summary>The r_k for k ≥ 2.</summary>
    public Complex[] Rates { get; }

    /// <summary>Whether the point is an isolated equilibrium of formulas, which is what the recursion needs.</summary>
    public static bool Serves(BaseSolution solution) => solution is { IsSteady: true, Problem.Drifts: false, Dynamics.Kernels.HasHigherDerivatives: true };

    /// <summary>β₂ in w′ = iωw + βw|w|² + β₂w|w|⁴, the flow on the centre manifold at λ* itself.</summary>
    public static Complex FifthOrder(CriticalMode mode)
    {
        var recursion = new CycleRecursion(mode, 5);
        for (int k = 2; k <= 5; k++)
            recursion.Rates[k - 1] = recursion.Solve(k);
        return recursion.Rates[4];
    }

    /// <summary>(J − imω) x_km = −R_km, where R_k is all else of that power. Gives the part of R_k1 along q, which no x_k can balance.</summary>
    public Complex Solve(int k)
    {
        double[] field = grid.Analyse(sample.Taylor(mode.Base.Axis.Index, highest, [.. Terms[1..k].Select(OnGrid)], Shifts.AsSpan(1, k)), k);
        Complex unbalanced = 0;
        for (int m = k % 2; m <= k; m += 2)
        {
            var right = Series.Harmonic(field, n, m).Times(-1);
            for (int j = 2; j < k && m <= k - j; j += 2)
                right = right.Plus(new Complex((k - j) * Rates[j].Real, m * Rates[j].Imaginary), Terms[k - j][m]);
            if (m == 1)
            {
                var solved = mode.System.Solve(right, [mode.Q], [mode.P], [0]);
                (Terms[k][m], unbalanced) = (solved.Solution, -solved.Multipliers[0]);
            }
            else
            {
                Terms[k][m] = new ShiftedSystem(mode.Base.Operator, new Complex(0, m * mode.Eigenvalue.Imaginary)).Solve(right);
            }
        }
        return unbalanced;
    }

    private double[] OnGrid(ComplexField[] harmonics) => grid.Synthesise(Series.OfHarmonics(harmonics), n);
}
