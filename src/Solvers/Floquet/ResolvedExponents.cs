namespace Tori.Solvers.Floquet;

/// <summary>An orbit's exponents as they are reported: the trivial one included, and each with its error.</summary>
internal sealed record ResolvedExponents(Complex[] Exponents, double[] Errors, double TrivialError)
{
    /// <summary>Computes them twice, the second time with more modes and half the step, and keeps those on which the two agree.</summary>
    public static ResolvedExponents Of(BaseSolution orbit)
    {
        var coarse = Monodromy.Of(orbit, 0, resolveAll: true);
        var fine = Monodromy.Of(orbit.On(orbit.Mesh.Finer()), 1, resolveAll: true, coarse);
        int trivial = orbit.Problem.SpeedCount, count = 0;
        var (exponents, errors) = (new Complex[fine.Count + trivial], new double[fine.Count + trivial]);
        foreach (var exponent in fine.Exponents)
        {
            double error = (coarse.Nearest(exponent) - exponent).Magnitude + 1e-13 * (1 + exponent.Magnitude);
            if (exponent.Real < 0 && error > 0.01 + 1e-6 * exponent.Magnitude)
                break;
            int place = count++ + (exponent.Real > 0 ? 0 : trivial);
            (exponents[place], errors[place]) = (exponent.Imaginary == -0.5 ? Complex.Conjugate(exponent) : exponent, error);
        }
        return new(exponents[..(count + trivial)], errors[..(count + trivial)], fine.TrivialError);
    }
}
