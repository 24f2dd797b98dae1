namespace Tori.Solvers.Floquet;

/// <summary>
/// Eigenvalues of W R_N ⋯ R_1 with triangular R_j, by periodic QR sweeps towards a block periodic Schur form.
/// A block is multiplied out only once its eigenvalues are of one size, so each keeps its relative accuracy.
/// </summary>
internal static class ProductEigenvalues
{
    /// <summary>Eigenvalues within this ratio of a block's norm lose at most three digits in its product.</summary>
    private const double WidestSpread = 1e-3;

    /// <summary>An entry of the orthogonal W that is this small is rounding.</summary>
    private const double Negligible = 2e-14;

    /// <summary>Sweeps between two tries at splitting a block, and before it is multiplied out regardless.</summary>
    private const int SweepsPerTry = 3, MostSweeps = 48;

    /// <summary>Floors that keep a reciprocal and a logarithm finite.</summary>
    private const double SmallestNorm = 1e-150, SmallestModulus = 1e-300;

    /// <summary>The logarithms of the eigenvalues, which cannot overflow.</summary>
    public static Complex[] Logarithms(List<double[]> triangles, double[] closure, int order)
    {
        var found = new Complex[order];
        if (order > 0)
            Collect(triangles, closure, order, 0, found, 0);
        return found;
    }

    /// <summary>Orthonormalises the vectors in place, and returns the triangle R with old = new · R.</summary>
    public static double[] Orthonormalise(IReadOnlyList<double[]> vectors)
    {
        int count = vectors.Count;
        var triangle = new double[count * count];
        for (int k = 0; k < count; k++)
        {
            for (int pass = 0; pass < 2; pass++)
            {
                for (int i = 0; i < k; i++)
                {
                    double part = Vectors.Dot(vectors[i], vectors[k]);
                    Vectors.AddScaled(vectors[k], -part, vectors[i]);
                    triangle[i * count + k] += part;
                }
            }
            double length = Math.Max(Vectors.Norm(vectors[k]), SmallestNorm);
            triangle[k * count + k] = length;
            Vectors.Scale(vectors[k], 1 / length);
        }
        return triangle;
    }

    /// <summary>Writes the logarithms of one diagonal block's eigenvalues from <paramref name="at"/> on.</summary>
    private static void Collect(
        List<double[]> triangles, double[] closure, int order, int sweeps, Complex[] found, int at)
    {
        var (product, logScale) = ScaledProduct(triangles, order);
        var values = Eigenvalues.Of(Dense.Multiply(closure, product, order), order);
        if (order == 1 || sweeps >= MostSweeps || Array.TrueForAll(values, value => value.Magnitude >= WidestSpread))
        {
            for (int k = 0; k < values.Length; k++)
            {
                double logModulus = logScale + Math.Log(Math.Max(values[k].Magnitude, SmallestModulus));
                found[at + k] = new Complex(logModulus, Math.Atan2(values[k].Imaginary, values[k].Real));
            }
            return;
        }

        for (int sweep = 0; sweep < SweepsPerTry; sweep++)
            closure = Sweep(triangles, closure, order);
        for (int start = 0, end = 1; end <= order; end++)
        {
            if (!SplitsAt(closure, order, end))
                continue;
            int size = end - start;
            double[] Block(double[] matrix) =>
                Dense.Columns(matrix.AsSpan(start * order, size * order), order, start, size);
            Collect(triangles.ConvertAll(Block), Block(closure), size, sweeps + SweepsPerTry, found, at + start);
            start = end;
        }
    }

    /// <summary>R_N ⋯ R_1 divided by its largest entry, and the logarithm of that entry.</summary>
    private static (double[] Product, double LogScale) ScaledProduct(List<double[]> triangles, int order)
    {
        double[] product = Dense.Identity(order);
        double logScale = 0;
        foreach (double[] triangle in triangles)
        {
            product = Dense.Multiply(triangle, product, order);
            double size = Vectors.MaxAbs(product);
            Vectors.Scale(product, 1 / size);
            logScale += Math.Log(size);
        }
        return (product, logScale);
    }

    /// <summary>Whether W is zero below its leading block of the given size.</summary>
    private static bool SplitsAt(double[] closure, int order, int size)
    {
        bool splits = true;
        for (int i = size; i < order; i++)
            splits &= Vectors.MaxAbs(closure.AsSpan(i * order, size)) <= Negligible;
        return splits;
    }

    /// <summary>R_j Q_{j−1} = Q_j R_j′, starting from Q₀ = W; the last Q is the new W.</summary>
    private static double[] Sweep(List<double[]> triangles, double[] closure, int order)
    {
        var columns = Dense.Rows(Dense.Transpose(closure, order), order);
        for (int j = 0; j < triangles.Count; j++)
        {
            foreach (double[] column in columns)
            {
                for (int i = 0; i < order; i++)
                    column[i] = Vectors.Dot(triangles[j].AsSpan(i * order + i, order - i), column.AsSpan(i));
            }
            triangles[j] = Orthonormalise(columns);
        }
        return Array.ConvertAll(Vectors.Indices(order * order), i => columns[i % order][i / order]);
    }
}
