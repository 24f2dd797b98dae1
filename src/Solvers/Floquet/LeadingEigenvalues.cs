namespace Tori.Solvers.Floquet;

/// <summary>
/// The eigenvalues of a large sparse matrix that could be unstable. Those lie in a disc whose radius is the matrix's
/// rate of growth and rotation, and Arnoldi's method on (J − σ)⁻¹ finds all that are near σ.
/// </summary>
internal static class LeadingEigenvalues
{
    /// <summary>More than this many eigenvalues are returned, even if all are far from the axis.</summary>
    private const int FewestWanted = 8;

    /// <summary>The Krylov space grows by at least the stride. Beyond the limit the dense method is better.</summary>
    private const int Stride = 12, LargestSpace = 500;

    /// <summary>Several starting vectors, so that eigenvalues which a symmetry makes double are found twice.</summary>
    private const int BlockSize = 2;

    /// <summary>σ, and the distance from σ that covers the disc's right half, in units of the disc's radius.</summary>
    private const double RelativeShift = 0.61, RelativeReach = 1.3;

    /// <summary>The disc's least radius, as a share of the slowest rate. It keeps σ away from 0.</summary>
    private const double SmallestRadius = 1e-6;

    /// <summary>A new Krylov vector that orthogonalisation shrinks to this share is only rounding.</summary>
    private const double Breakdown = 1e-13;

    /// <summary>A Ritz value has converged once a larger space moves it by less than this share.</summary>
    private const double RitzTolerance = 1e-9;

    /// <summary>Null if so many are near that the dense method is better.</summary>
    public static Complex[]? Of(Sparsity pattern, double[] values, List<double[]> trivial, double slowRate)
    {
        int n = pattern.Order;
        double radius = Math.Max(pattern.Rates(values).Growth, SmallestRadius * slowRate);
        double shift = RelativeShift * radius;
        double reach = RelativeReach * radius;
        var factors = new SparseLu(pattern, values, shift, exactly: true);
        var starts = Enumerable.Range(0, BlockSize).Select(k => Vectors.Generic(n, k));
        List<double[]> basis = Vectors.Orthonormal([.. trivial, .. starts]);
        List<double[]> hessenberg = [];
        Complex[] previous = [];
        for (int size = 3 * Stride; size <= Math.Min(LargestSpace, n / 2); size += Math.Max(Stride, size / 4))
        {
            while (hessenberg.Count < size)
            {
                if (!TryArnoldiStep(factors, basis, hessenberg, trivial.Count))
                    return null;
            }

            // A Ritz value μ of (J − σ)⁻¹ gives the eigenvalue σ + 1/μ of J.
            Complex[] ritz = RitzValues(hessenberg);
            double smallestWanted = Math.Min(1 / reach, ritz[FewestWanted].Magnitude);
            Complex[] wanted = Array.FindAll(ritz, value => value.Magnitude >= smallestWanted);
            if (previous.Length > 0 && Array.TrueForAll(wanted, value => HasConverged(value, previous)))
                return Array.ConvertAll(wanted, mu => mu.Imaginary == 0 ? shift + 1 / mu.Real : shift + 1 / mu);
            previous = ritz;
        }
        return null;
    }

    /// <summary>
    /// Adds a vector to the basis and a column to the block Hessenberg matrix; false at a breakdown.
    /// The basis begins with the trivial directions, which the matrix leaves out.
    /// </summary>
    private static bool TryArnoldiStep(SparseLu factors, List<double[]> basis, List<double[]> hessenberg, int trivial)
    {
        double[] next = [.. basis[trivial + hessenberg.Count]];
        var column = new double[basis.Count + 1];
        factors.Solve(next);
        for (int pass = 0; pass < 2; pass++)
        {
            for (int i = 0; i < basis.Count; i++)
            {
                double component = Vectors.Dot(next, basis[i]);
                Vectors.AddScaled(next, -component, basis[i]);
                column[i] += component;
            }
        }
        double length = Vectors.Norm(next);
        column[^1] = length;
        if (!(length > Breakdown * Vectors.Norm(column)))
            return false;
        basis.Add(next.Times(1 / length));
        hessenberg.Add(column[trivial..]);
        return true;
    }

    /// <summary>The eigenvalues of the square part of the Hessenberg matrix, largest first.</summary>
    private static Complex[] RitzValues(List<double[]> hessenberg)
    {
        int size = hessenberg.Count;
        double[] matrix = [.. hessenberg.SelectMany(column => column.Resized(size))];
        return [.. Eigenvalues.Of(matrix, size).OrderByDescending(value => value.Magnitude)];
    }

    private static bool HasConverged(Complex value, Complex[] previous) =>
        previous.Min(other => (other - value).Magnitude) <= RitzTolerance * value.Magnitude;
}
