namespace Tori.Solvers.Floquet;

/// <summary>The one exponent of a cycle in a plane, by Liouville's formula: the mean of the trace of J.</summary>
internal static class PlanarSpectrum
{
    /// <summary>The error of the mean, over the mean size of the trace and the orbit's tolerance.</summary>
    private const double Magnification = 100;

    private const double LeastNoise = 1e-9;

    public static bool Serves(BaseSolution orbit) =>
        orbit is { Dimension: 2, Problem: { Motion: Motion.Autonomous, Drifts: false } };

    public static Spectrum Of(BaseSolution orbit)
    {
        var pattern = orbit.Dynamics.Pattern;
        double[] jacobians = orbit.Sample.Jacobian();
        double[] shares = orbit.TimeShares;
        double mean = 0;
        double size = 0;
        for (int point = 0; point < shares.Length; point++)
        {
            var matrix = jacobians.AsSpan(point * pattern.Count);
            double trace = (matrix[pattern.Diagonal[0]] + matrix[pattern.Diagonal[1]]) / orbit.Frequency;
            mean += shares[point] * trace;
            size += shares[point] * Math.Abs(trace);
        }
        return new([mean], ofOrbit: true, Math.Max(LeastNoise, Magnification * orbit.Problem.Tolerance * size));
    }
}
