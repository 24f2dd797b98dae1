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
    /// <summary>An imaginary part within this many times the noise of 0 or ½ is taken to be that value.</summary>
    private const double NoiseMargin = 10;

    /// <summary>Below this real part the margin's logarithm cancels, so its Taylor series is used.</summary>
    private const double SmallRealPart = 1e-4;

    /// <summary>Sorts the exponents in place, and keeps the array.</summary>
    public Spectrum(Complex[] exponents, bool ofOrbit, double noise)
    {
        static bool Precedes(Complex a, Complex b) => a.Real != b.Real ? a.Real > b.Real : a.Imaginary > b.Imaginary;
        for (int i = 1; i < exponents.Length; i++)
        {
            for (int k = i; k > 0 && Precedes(exponents[k], exponents[k - 1]); k--)
                (exponents[k], exponents[k - 1]) = (exponents[k - 1], exponents[k]);
        }
        Exponents = exponents;
        OfOrbit = ofOrbit;
        Noise = noise;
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

    public int Unstable => CountAbove(Noise);

    /// <summary>How many exponents have a real part that is lost in the noise.</summary>
    public int OnAxis => CountAbove(-Noise) - Unstable;

    /// <summary>Level 0 serves to watch a branch; each further one is more accurate.</summary>
    public static Spectrum Of(BaseSolution solution, int level = 0, Spectrum? nearby = null)
    {
        if (solution.IsSteady)
            return SteadySpectrum.Of(solution);
        return PlanarSpectrum.Serves(solution) ? PlanarSpectrum.Of(solution) : Monodromy.Of(solution, level, resolveAll: false, nearby);
    }

    public ExponentKind Kind(int k) => Math.Abs(Exponents[k].Imaginary) switch
    {
        double part when part <= NoiseMargin * Noise => ExponentKind.Real,
        double part when OfOrbit && part >= 0.5 - NoiseMargin * Noise => ExponentKind.Antiperiodic,
        _ => ExponentKind.Complex,
    };

    /// <summary>
    /// A smooth measure of instability that equals the real part near zero. On an orbit it is log((1 + |μ|)/2)/π,
    /// which stays bounded as a multiplier μ passes through 0.
    /// </summary>
    public double Margin(int k)
    {
        double real = Exponents[k].Real;
        if (!OfOrbit)
            return real;
        if (Math.Abs(real) < SmallRealPart)
            return real + Math.PI / 2 * real * real;
        return Math.Max(2 * real, 0) + Math.Log((1 + Math.Exp(-Math.Tau * Math.Abs(real))) / 2) / Math.PI;
    }

    public int CountAbove(double real)
    {
        int count = 0;
        while (count < Count && Exponents[count].Real > real)
            count++;
        return count;
    }

    /// <summary>Whether an odd number of the exponents of this kind lie to the right of the axis.</summary>
    public bool Parity(ExponentKind kind)
    {
        bool odd = false;
        for (int k = CountAbove(0) - 1; k >= 0; k--)
            odd ^= Kind(k) == kind;
        return odd;
    }

    /// <summary>The exponent that is nearest to a value.</summary>
    public Complex Nearest(Complex value)
    {
        var best = Exponents[0];
        foreach (var exponent in Exponents)
            best = (exponent - value).Magnitude < (best - value).Magnitude ? exponent : best;
        return best;
    }
}
