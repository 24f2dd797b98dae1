using Tori.Solvers.NormalForms;

namespace Tori;

/// <summary>
/// The Galerkin solution with M modes at amplitude ε, and the coefficients that follow from it with errors of order ε².
/// </summary>
public sealed class FourierApproximation
{
    internal FourierApproximation(NearIdentityMap map) => Map = map;

    /// <summary>The amplitude ε.</summary>
    public double Eps { get; internal init; }

    /// <summary>The number M of modes in φ.</summary>
    public int Modes { get; internal init; }

    /// <summary>The parameter's value λ(ε).</summary>
    public double Value { get; internal init; }

    /// <summary>The frequency ω(ε).</summary>
    public double Omega { get; internal init; }

    /// <summary>η(ε), on an autonomous orbit: θ advances at the rate 1 + εη.</summary>
    public double? Eta => Kappa * Eps;

    /// <summary>The approximation of β.</summary>
    public Complex Beta { get; internal init; }

    /// <summary>The approximation of λ₂.</summary>
    public double Lambda2 { get; internal init; }

    /// <summary>The approximation of ω₂.</summary>
    public double Omega2 { get; internal init; }

    /// <summary>The approximation of κ.</summary>
    public double? Kappa { get; internal init; }

    /// <summary>The approximation of the change of variables.</summary>
    public NearIdentityMap Map { get; }

    internal GalerkinSolution? Solution { get; init; }

    /// <summary>The state at the angles φ and θ. At a Hopf point there is no θ.</summary>
    public double[] At(double phi, double theta = 0)
    {
        var solution = Solution
            ?? throw new InvalidOperationException("A saved result does not keep the Galerkin solution.");
        var mesh = solution.Frame.Mesh;
        var origin = solution.Frame.Base.MovedTo(solution.Value);

        // x = v + Σ Re(u_m e^{imφ}), first on the grid in θ
        double[] values = origin.Values;
        for (int m = 0; m < solution.Harmonics.Length; m++)
            values = values.Plus(1, solution.Harmonics[m].Times(Complex.FromPolarCoordinates(1, m * phi)).Real);
        double[] state = Series.Evaluate(mesh.Coefficients(values), origin.Dimension, mesh.AnglesAt([theta])[0]);
        return origin.Dynamics.ToModel(state);
    }

    /// <inheritdoc/>
    public override string ToString() =>
        $"M = {Modes}, eps = {Format.Number(Eps)}: value = {Format.Number(Value, 12)}, "
        + $"omega = {Format.Number(Omega, 12)}, beta = {Format.Number(Beta, 10)}";
}

/// <summary>The approximations at several amplitudes, or why there are none.</summary>
internal sealed record FourierComparison(IReadOnlyList<FourierApproximation> Rows, string? Failure = null);
