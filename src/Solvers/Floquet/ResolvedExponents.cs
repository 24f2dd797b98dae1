namespace Tori.Solvers.Floquet;

/// <summary>An orbit's exponents as they are reported: the trivial one included, and each with its error.</summary>
internal sealed record ResolvedExponents(Complex[] Exponents, double[] Errors, double TrivialError)
{
    /// <summary>No error is claimed below rounding, even if the two runs agree exactly.</summary>
    private const double Rounding = 1e-13;

    /// <summary>A stable exponent with a larger error decays too fast for the steps, as do all after it.</summary>
    private const double WorstAbsoluteError = 0.01, WorstRelativeError = 1e-6;

    /// <summary>
    /// Computes them twice, the second time with more modes and half the step, and keeps those on which the two agree.
    /// </summary>
    public static ResolvedExponents Of(BaseSolution orbit)
    {
        // A sharp cycle in a plane can decay faster than any steps could show.
        bool byTrace = orbit is Collocation.PiecewiseOrbit && PlanarSpectrum.Serves(orbit);
        var coarse = byTrace ? PlanarSpectrum.Of(orbit) : Monodromy.Of(orbit, 0, resolveAll: true);
        var fine = byTrace ? PlanarSpectrum.Of(orbit.Finer()) : Monodromy.Of(orbit.Finer(), 1, resolveAll: true, coarse);
        int trivial = orbit.Problem.SpeedCount;
        var exponents = new Complex[fine.Count + trivial];
        var errors = new double[fine.Count + trivial];
        int count = 0;
        foreach (var exponent in fine.Exponents)
        {
            double error = (coarse.Nearest(exponent) - exponent).Magnitude + Rounding * (1 + exponent.Magnitude);
            if (exponent.Real < 0 && error > WorstAbsoluteError + WorstRelativeError * exponent.Magnitude)
                break;

            // The trivial exponents are the zeros that are left between the unstable ones and the rest.
            int place = exponent.Real > 0 ? count : count + trivial;
            exponents[place] = exponent.Imaginary == -0.5 ? Complex.Conjugate(exponent) : exponent;
            errors[place] = error;
            count++;
        }
        return new(exponents[..(count + trivial)], errors[..(count + trivial)], fine.TrivialError);
    }
}
