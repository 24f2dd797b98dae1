using Tori.Solvers.NormalForms;

namespace Tori;

/// <summary>A periodic solution of T J q − q′ = αq, so that q(θ) e^{αθ} solves the linearised equations.</summary>
public sealed class FloquetVector
{
    internal FloquetVector(BaseSolution orbit, Complex exponent)
    {
        var mode = CriticalMode.Find(orbit, exponent * orbit.Frequency);
        Exponent = mode.Eigenvalue / mode.Base.Frequency;
        Vector = FourierSeries.OfVector(mode.Base, mode.Q);
        Adjoint = FourierSeries.OfAdjoint(mode.Base, mode.P);
    }

    /// <summary>α, in θ-time.</summary>
    public Complex Exponent { get; }

    /// <summary>q, with the mean of |q|² equal to 2.</summary>
    public FourierSeries Vector { get; }

    /// <summary>p, with conj(p)·q = 1 at every θ.</summary>
    public FourierSeries Adjoint { get; }

    /// <inheritdoc/>
    public override string ToString() => $"Floquet vector of the exponent {Format.Number(Exponent, 10)}";
}
