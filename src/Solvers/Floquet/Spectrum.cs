namespace Tori.Solvers.Floquet;

internal enum ExponentKind
{
    Real,

    /// <summary>One of a conjugate pair.</summary>
    Complex,

    /// <summary>The exponent, with imaginary part ½, of a negative multiplier.</summary>
    Antiperiodic,
}

/// <summary>
/// The exponents of a base solution by falling real part, without those that a free phase makes zero.
/// They are eigenvalues if it is steady, and in θ-time on an orbit. A large model has only its leading ones.
/// </summary>
internal sealed class Spectrum
{
    public Spectrum(Complex[] exponents, bool ofOrbit, double noise)
    {
        Array.Sort(exponents, (a, b) => a.Real != b.Real ? b.Real.CompareTo(a.Real) : b.Imaginary.CompareTo(a.Imaginary));
        (Exponents, OfOrbit, Noise) = (exponents, ofOrbit, noise);
    }

    public Complex[] Exponents { get; }

    public bool OfOrbit { get; }

    /// <summary>A real part smaller than this has no sign.</summary>
    public double Noise { get; }

    /// <summary>How far the deflated trivial multiplier came out from 1.</summary>
    public double TrivialError { get; init; }

    /// <summary>The leading invariant subspace, from which a neighbour's can be started.</summary>
    public IReadOnlyList<double[]> Subspace { get; init; } = [];

    public int Count => Exponents.Length;

    public int Unstable => Exponents.Count(exponent => exponent.Real > Noise);

    /// <summary>Level 0 serves to watch a branch; each further one is more accurate.</summary>
    public static Spectrum Of(BaseSolution solution, int level = 0, Spectrum? nearby = null) =>
        solution.IsSteady ? SteadySpectrum.Of(solution) : Monodromy.Of(solution, level, resolveAll: false, nearby);

    public ExponentKind Kind(int k) => Math.Abs(Exponents[k].Imaginary) switch
    {
        double part when part <= 10 * Noise => ExponentKind.Real,
        double part when OfOrbit && part >= 0.5 - 10 * Noise => ExponentKind.Antiperiodic,
        _ => ExponentKind.Complex,
    };

    /// <summary>
    /// A smooth measure of instability that equals the real part near zero. On an orbit it is log((1 + |μ|)/2)/π,
    /// which stays bounded as a multiplier μ passes through 0.
    /// </summary>
    public double Margin(int k)
    {
        double real = Exponents[k].Real;
        return !OfOrbit ? real
            : Math.Abs(real) < 1e-4 ? real + Math.PI / 2 * real * real
            : Math.Max(2 * real, 0) + Math.Log((1 + Math.Exp(-Math.Tau * Math.Abs(real))) / 2) / Math.PI;
    }

    /// <summary>Whether an odd number of the exponents of this kind lie to the right of the axis.</summary>
    public bool Parity(ExponentKind kind) => Enumerable.Range(0, Count).Count(k => Exponents[k].Real > 0 && Kind(k) == kind) % 2 == 1;
}
