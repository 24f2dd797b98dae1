namespace Tori;

/// <summary>
/// The exact normal form w′ = α(λ) w + β w|w|². The new solutions of amplitude ε lie at λ* + λ₂ε², with frequency ω +
/// ω₂ε².
/// </summary>
public sealed class NormalForm
{
    private readonly double omega;

    internal NormalForm(NearIdentityMap map, double omega) => (Map, this.omega) = (map, omega);

    /// <summary>β = βR + iβI, with the mean of |q|² equal to 2.</summary>
    public Complex Beta { get; internal init; }

    /// <summary>An estimate of the error in β.</summary>
    public double BetaError { get; internal init; }

    /// <summary>λ₂ = −βR/α̇R.</summary>
    public double Lambda2 { get; internal init; }

    /// <summary>ω₂ = βI + α̇I λ₂.</summary>
    public double Omega2 { get; internal init; }

    /// <summary>κ, on an autonomous orbit: θ advances at the rate 1 + κε².</summary>
    public double? Kappa { get; internal init; }

    /// <summary>2βR/ω, the first Lyapunov coefficient as Kuznetsov and AUTO give it at a Hopf point.</summary>
    public double L1 => 2 * Beta.Real / omega;

    /// <summary>The change of variables that leads to this form.</summary>
    public NearIdentityMap Map { get; }

    /// <inheritdoc/>
    public override string ToString() =>
        $"beta = {Format.Number(Beta, 10)}, "
        + $"lambda2 = {Format.Number(Lambda2, 10)}, omega2 = {Format.Number(Omega2, 10)}"
        + (Kappa is { } kappa ? $", kappa = {Format.Number(kappa, 10)}" : "");
}
