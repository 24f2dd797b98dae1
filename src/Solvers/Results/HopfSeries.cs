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

    /// <summary>The modes of z_p, as [m][variable] for m from 0 to p: z_p(φ) = Σ Re(z_pm e^{imφ}). z₁ is Re(q e^{iφ}).</summary>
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
    public double[] At(double eps, double phi) => [.. Equilibria[0].Select((_, i) => Sum(Equilibria.Select(state => state[i]), eps * eps)
        + Sum(Terms.Select(modes => modes.Select((mode, m) => (mode[i] * Complex.FromPolarCoordinates(1, m * phi)).Real).Sum()), eps))];

    /// <inheritdoc/>
    public override string ToString() => $"lambda = {Polynomial(Lambda, LambdaErrors)}; omega = {Polynomial(Omega, OmegaErrors)}";

    internal HopfSeries Truncated(int order) => new()
    {
        Lambda = Lambda[..(order / 2 + 1)],
        LambdaErrors = LambdaErrors[..(order / 2 + 1)],
        Omega = Omega[..(order / 2 + 1)],
        OmegaErrors = OmegaErrors[..(order / 2 + 1)],
        Equilibria = Equilibria[..(order / 2 + 1)],
        Terms = Terms[..(order + 1)],
    };

    private static double Sum(IEnumerable<double> coefficients, double x) => coefficients.Reverse().Aggregate(0.0, (sum, coefficient) => sum * x + coefficient);

    private static string Polynomial(double[] coefficients, double[] errors) =>
        string.Join(" + ", coefficients.Select((value, j) => Format.Measured(value, errors[j], 10) + (j > 0 ? $" eps^{2 * j}" : ""))).Replace("+ -", "- ", StringComparison.Ordinal);
}
