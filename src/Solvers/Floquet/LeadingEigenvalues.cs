namespace Tori.Solvers.Floquet;

/// <summary>
/// The eigenvalues of a large sparse matrix that could be unstable. Those lie in a disc whose radius is the matrix's rate of
/// growth and rotation, and Arnoldi's method on (J − σ)⁻¹ finds all that are near σ.
/// </summary>
internal static class LeadingEigenvalues
{
    private const int Fewest = 8, Largest = 500, Stride = 12;

    /// <summary>Several starting vectors, so that eigenvalues which a symmetry makes double are found twice.</summary>
    private const int Block = 2;

    /// <summary>Null if so many are near that the dense method is better.</summary>
    public static Complex[]? Of(Sparsity pattern, double[] values, List<double[]> trivial, double slowRate)
    {
        int n = pattern.Order;
        double growth = Math.Max(pattern.Rates(values).Growth, 1e-6 * slowRate), shift = 0.61 * growth, reach = 1.3 * growth;
        var factors = new SparseLu(pattern, values, shift, exactly: true);
        List<double[]> basis = Vectors.Orthonormal([.. trivial, .. Enumerable.Range(0, Block).Select(k => Vectors.Generic(n, k))]), columns = [];
        Complex[] before = [];
        for (int size = 3 * Stride; size <= Math.Min(Largest, n / 2); size += Math.Max(Stride, size / 4))
        {
            while (columns.Count < size)
            {
                double[] next = [.. basis[trivial.Count + columns.Count]], column = new double[basis.Count + 1];
                factors.Solve(next);
                for (int pass = 0; pass < 2 * basis.Count; pass++)
                {
                    double part = Vectors.Dot(next, basis[pass % basis.Count]);
                    Vectors.AddScaled(next, -part, basis[pass % basis.Count]);
                    column[pass % basis.Count] += part;
                }
                if (!((column[^1] = Vectors.Norm(next)) > 1e-13 * Vectors.Norm(column)))
                    return null;
                basis.Add(next.Times(1 / column[^1]));
                columns.Add(column[trivial.Count..]);
            }

            // A Ritz value has converged once a larger space leaves it where it was.
            Complex[] ritz = [.. Eigenvalues.Of([.. columns.SelectMany(column => column.Resized(size))], size).OrderByDescending(value => value.Magnitude)];
            var wanted = ritz.Where((value, k) => value.Magnitude >= Math.Min(1 / reach, ritz[Fewest].Magnitude)).ToArray();
            if (before.Length > 0 && Array.TrueForAll(wanted, value => before.Min(other => (other - value).Magnitude) <= 1e-9 * value.Magnitude))
                return Array.ConvertAll(wanted, value => value.Imaginary == 0 ? shift + 1 / value.Real : shift + 1 / value);
            before = ritz;
        }
        return null;
    }
}
