namespace Tori.Solvers.Floquet;

/// <summary>The eigenvalues of a steady solution's Jacobian.</summary>
internal static class SteadySpectrum
{
    /// <summary>Above this order, Arnoldi's method is faster than QR on a matrix with a narrow band.</summary>
    private const int LargestDenseOrder = 150;

    /// <summary>The rounding of an eigenvalue, relative to the spectral radius.</summary>
    private const double Rounding = 1e-13;

    /// <summary>Where J nearly vanishes, this share of the model's rate stands in for the spectral radius.</summary>
    private const double SmallestRadius = 1e-3;

    public static Spectrum Of(BaseSolution solution)
    {
        var dynamics = solution.Dynamics;
        var pattern = dynamics.Pattern;
        double[] jacobian = solution.Operator.Values;
        int n = solution.Dimension;
        double noise = Rounding * Math.Max(pattern.Rates(jacobian).Radius, SmallestRadius * dynamics.Rate);
        var trivial = solution.TrivialDirections(solution.Values);

        bool largeAndBanded = n > LargestDenseOrder && 4 * pattern.Bandwidth < n;
        var values = largeAndBanded ? LeadingEigenvalues.Of(pattern, jacobian, trivial, dynamics.SlowRate) : null;
        values ??= Eigenvalues.Of(Deflated(pattern.ToDense(jacobian), n, trivial), n - trivial.Count);
        return new Spectrum(values, ofOrbit: false, noise);
    }

    /// <summary>
    /// The matrix across the given orthonormal directions. A Householder reflection turns each onto its own largest
    /// axis, which is then dropped, so the other axes keep their grading.
    /// </summary>
    private static double[] Deflated(double[] matrix, int n, List<double[]> directions)
    {
        for (; directions.Count > 0; n--)
        {
            double[] v = [.. directions[0]];
            int axis = Array.IndexOf(v, v.MaxBy(Math.Abs));
            v[axis] += Math.Sign(v[axis]);
            double[] normal = v.Times(1 / Vectors.Norm(v));

            double[] Reflected(double[] row)
            {
                double[] image = row.Plus(-2 * Vectors.Dot(row, normal), normal);
                return [.. image.AsSpan(0, axis), .. image.AsSpan(axis + 1)];
            }
            double[] ReflectedRows(double[] rows) => [.. rows.Chunk(v.Length).SelectMany(Reflected)];

            // H A H, as a reflection of the rows and then of the columns.
            double[] transposed = Dense.Transpose(ReflectedRows(matrix), n);
            matrix = Dense.Transpose(ReflectedRows(transposed), n - 1);
            directions = directions[1..].ConvertAll(Reflected);
        }
        return matrix;
    }
}
