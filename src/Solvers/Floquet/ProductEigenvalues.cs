namespace Tori.Solvers.Floquet;

/// <summary>
/// Eigenvalues of W R_N ⋯ R_1 with triangular R_j, by periodic QR sweeps towards a block periodic Schur form.
/// A block is multiplied out only once its eigenvalues are of one size, so each keeps its relative accuracy.
/// </summary>
internal static class ProductEigenvalues
{
    private const double WidestSpread = 1e-3, Negligible = 2e-14;
    private const int MostSweeps = 48;

    /// <summary>The logarithms of the eigenvalues, which cannot overflow.</summary>
    public static Complex[] Logarithms(List<double[]> triangles, double[] closure, int order)
    {
        var found = new Complex[order];
        if (order > 0)
            Collect(triangles, closure, order, 0, found, 0);
        return found;
    }

    /// <summary>Orthonormalises the vectors in place, and returns the triangle R with (old vectors) = (new vectors) R.</summary>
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
            Vectors.Scale(vectors[k], 1 / (triangle[k * count + k] = Math.Max(Vectors.Norm(vectors[k]), 1e-150)));
        }
        return triangle;
    }

    private static void Collect(List<double[]> triangles, double[] closure, int order, int sweeps, Complex[] found, int at)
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
        var values = Eigenvalues.Of(Dense.Multiply(closure, product, order), order);
        if (order == 1 || sweeps >= MostSweeps || Array.TrueForAll(values, value => value.Magnitude >= WidestSpread))
        {
            foreach (var value in values)
                found[at++] = new Complex(logScale + Math.Log(Math.Max(value.Magnitude, 1e-300)), Math.Atan2(value.Imaginary, value.Real));
            return;
        }

        for (int sweep = 0; sweep < 3; sweep++)
            closure = Sweep(triangles, closure, order);
        for (int start = 0, end = 1; end <= order; end++)
        {
            bool splits = true;
            for (int i = end; i < order; i++)
                splits &= Vectors.MaxAbs(closure.AsSpan(i * order, end)) <= Negligible;
            if (!splits)
                continue;
            double[] Block(double[] matrix) => Dense.Columns(matrix.AsSpan(start * order, (end - start) * order), order, start, end - start);
            Collect(triangles.ConvertAll(Block), Block(closure), end - start, sweeps + 3, found, at + start);
            start = end;
        }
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
