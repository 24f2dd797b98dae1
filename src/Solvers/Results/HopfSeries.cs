namespace Tori;

/// <summary>
/// The cycles born at a Hopf point, as exact series in their amplitude: λ = Σ λ_2p ε^2p, ω = Σ ω_2p ε^2p and
/// x = v(λ) + Σ ε^p z_p(φ), in the model's units.
/// </summary>
public sealed class HopfSeries
{
    internal HopfSeries() { }

    /// <summary>The highest power of ε.</summary>
    public int Order => Terms.Length - 1;

    /// <summary>λ*, λ₂, λ₄, …</summary>
    public double[] Lambda { get => [.. field]; internal init; } = [];

    /// <summary>An estimate of the error of each.</summary>
    public double[] LambdaErrors { get => [.. field]; internal init; } = [];

    /// <summary>ω*, ω₂, ω₄, …</summary>
    public double[] Omega { get => [.. field]; internal init; } = [];

    /// <summary>An estimate of the error of each.</summary>
    public double[] OmegaErrors { get => [.. field]; internal init; } = [];

    /// <summary>v(λ(ε)) in powers of ε².</summary>
    internal double[][] Equilibria { get; init; } = [];

    internal Complex[][][] Terms { get; init; } = [];

    /// <summary>
    /// The modes of z_p, as [m][variable] for m from 0 to p: z_p(φ) = Σ Re(z_pm e^{imφ}). z₁ is Re(q e^{iφ}).
    /// </summary>
    public Complex[][] Z(int p)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(p);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(p, Order);
        return Array.ConvertAll(Terms[p], mode => (Complex[])mode.Clone());
    }

    /// <summary>The sum for λ. It holds only while the terms fall.</summary>
    public double ValueAt(double eps) => Sum(Lambda, eps * eps);

    /// <summary>The sum for ω.</summary>
    public double OmegaAt(double eps) => Sum(Omega, eps * eps);

    /// <summary>The sum for the state at the angle φ.</summary>
    public double[] At(double eps, double phi)
    {
        var state = new double[Equilibria[0].Length];
        for (int i = 0; i < state.Length; i++)
        {
            double equilibrium = Sum(Array.ConvertAll(Equilibria, coefficient => coefficient[i]), eps * eps);
            double oscillation = Sum(Array.ConvertAll(Terms, modes => Wave(modes, i, phi)), eps);
            state[i] = equilibrium + oscillation;
        }
        return state;
    }

    /// <inheritdoc/>
    public override string ToString() =>
        $"lambda = {Polynomial(Lambda, LambdaErrors)}; omega = {Polynomial(Omega, OmegaErrors)}";

    internal HopfSeries Truncated(int order)
    {
        int evenPowers = order / 2 + 1;
        return new()
        {
            Lambda = Lambda[..evenPowers],
            LambdaErrors = LambdaErrors[..evenPowers],
            Omega = Omega[..evenPowers],
            OmegaErrors = OmegaErrors[..evenPowers],
            Equilibria = Equilibria[..evenPowers],
            Terms = Terms[..(order + 1)],
        };
    }

    /// <summary>One variable of Σ Re(z_m e^{imφ}).</summary>
    private static double Wave(Complex[][] modes, int variable, double phi)
    {
        double sum = 0;
        for (int m = 0; m < modes.Length; m++)
            sum += (modes[m][variable] * Complex.FromPolarCoordinates(1, m * phi)).Real;
        return sum;
    }

    /// <summary>Σ c_j x^j, by Horner's rule.</summary>
    private static double Sum(double[] coefficients, double x)
    {
        double sum = 0;
        for (int j = coefficients.Length - 1; j >= 0; j--)
            sum = sum * x + coefficients[j];
        return sum;
    }

    private static string Polynomial(double[] coefficients, double[] errors)
    {
        string Term(double value, int j) => Format.Measured(value, errors[j], 10) + (j > 0 ? $" eps^{2 * j}" : "");
        return string.Join(" + ", coefficients.Select(Term)).Replace("+ -", "- ", StringComparison.Ordinal);
    }
}
