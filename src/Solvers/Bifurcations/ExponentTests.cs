using Tori.Solvers.Continuation;
using Tori.Solvers.Floquet;

namespace Tori.Solvers.Bifurcations;

/// <summary>
/// The exponents themselves as test functions, in order of their real parts. So a neutral saddle is no event, and two
/// crossings cannot cancel.
/// </summary>
internal static class ExponentTests
{
    /// <summary>So many stable exponents are watched beside the unstable ones.</summary>
    private const int WatchedStable = 8;

    // The shares of a spectrum's bound on its error that are to be expected.
    private const double SteadyNoise = 1e-3;
    private const double OrbitNoise = 1e-2;

    /// <summary>How far exponent k is to the right of the imaginary axis.</summary>
    public static TestFunction<T> Margin<T>(int k)
        where T : class, IProblem<T> => probe =>
    {
        var spectrum = probe.Spectrum;
        double share = spectrum.OfOrbit ? OrbitNoise : SteadyNoise;
        return k < spectrum.Count ? new(spectrum.Margin(k), spectrum.Noise) { Noise = share * spectrum.Noise } : null;
    };

    /// <summary>How many exponents could cross between two spectra.</summary>
    public static int Watched(Spectrum a, Spectrum b) =>
        Math.Min(Math.Min(a.Count, b.Count), Math.Max(a.Unstable, b.Unstable) + WatchedStable);
}
