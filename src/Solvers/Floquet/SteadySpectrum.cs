namespace Tori.Solvers.Floquet;

/// <summary>The eigenvalues of a steady solution's Jacobian.</summary>
internal static class SteadySpectrum
{
    private const int LargestDenseOrder = 150;

    public static Spectrum Of(BaseSolution solution)
    {
        var pattern = solution.Dynamics.Pattern;
        double noise = 1e-13 * Math.Max(pattern.Rates(solution.Operator.Values).Radius, 1e-3 * solution.Dynamics.Rate);
        var trivial = solution.TrivialDirections(solution.Values);
        if (solution.Dimension > LargestDenseOrder && 4 * pattern.Bandwidth < solution.Dimension
            && LeadingEigenvalues.Of(pattern, solution.Operator.Values, trivial, solution.Dynamics.SlowRate) is { } leading)
        {
            return new Spectrum(leading, ofOrbit: false, noise);
        }
        return new Spectrum(Eigenvalues.Of(Deflated(pattern.ToDense(solution.Operator.Values), solution.Dimension, trivial), solution.Dimension - trivial.Count), ofOrbit: false, noise);
    }

    /// <summary>The matrix across the given orthonormal directions. Each reflection turns one of them onto its own largest axis, so the rest keep their grading.</summary>
    private static double[] Deflated(double[] matrix, int n, List<double[]> directions)
    {
        for (; directions.Count > 0; n--)
        {
            double[] v = [.. directions[0]];
            int axis = Array.IndexOf(v, v.MaxBy(Math.Abs));
            v[axis] += Math.Sign(v[axis]);
            double[] mirror = v.Times(1 / Vectors.Norm(v));
            double[] Reflected(double[] row) => row.Plus(-2 * Vectors.Dot(row, mirror), mirror) is var image ? [.. image.AsSpan(0, axis), .. image.AsSpan(axis + 1)] : [];
            double[] Rows(double[] of, int width) => [.. of.Chunk(width).SelectMany(Reflected)];
            matrix = Dense.Transpose(Rows(Dense.Transpose(Rows(matrix, n), n), n), n - 1);
            directions = directions[1..].ConvertAll(Reflected);
        }
        return matrix;
    }
}
