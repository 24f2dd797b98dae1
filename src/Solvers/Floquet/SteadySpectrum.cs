namespace Tori.Solvers.Floquet;

/// <summary>The eigenvalues of a steady solution's Jacobian.</summary>
internal static class SteadySpectrum
{
    public static Spectrum Of(BaseSolution solution)
    {
        var pattern = solution.Dynamics.Pattern;
        double noise = 1e-13 * Math.Max(pattern.Rates(solution.Operator.Values).Radius, 1e-3 * solution.Dynamics.Rate);
        return new Spectrum(Eigenvalues.Of(pattern.ToDense(solution.Operator.Values), solution.Dimension), ofOrbit: false, noise);
    }
}
