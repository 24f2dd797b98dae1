using System.Runtime.CompilerServices;

namespace Tori.Solvers.LinearAlgebra;

/// <summary>
/// One small matrix operation at every point of a grid. Each point's matrix is stored whole, row by row.
/// </summary>
internal static class Pointwise
{
    /// <summary>A Bᵀ: the dot products of A's rows with B's, which are all <paramref name="length"/> long.</summary>
    public static double[] Products(
        double[] a, double[] b, int rowsOfA, int rowsOfB, int length, double[]? into = null)
    {
        int points = a.Length / (rowsOfA * length);
        double[] result = into ?? GC.AllocateUninitializedArray<double>(points * rowsOfA * rowsOfB);
        Cores.For(points, (long)a.Length * rowsOfB, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (from, to) =>
        {
            for (int i = 0; i < rowsOfA * rowsOfB; i++)
            {
                int left = (from * rowsOfA + i / rowsOfB) * length;
                int right = (from * rowsOfB + i % rowsOfB) * length;
                for (int point = from; point < to; point++, left += rowsOfA * length, right += rowsOfB * length)
                {
                    double sum = 0;
                    for (int k = 0; k < length; k++)
                        sum += a[left + k] * b[right + k];
                    result[point * rowsOfA * rowsOfB + i] = sum;
                }
            }
        });
        return result;
    }

    /// <summary>A B, where A is rows × inner and B is inner × length.</summary>
    public static double[] Mix(double[] a, double[] b, int rows, int inner, int length)
    {
        var result = new double[b.Length / inner * rows];
        AddMix(result, 1, a, b, rows, inner, length);
        return result;
    }

    /// <summary>target += factor · A B.</summary>
    public static void AddMix(double[] target, double factor, double[] a, double[] b, int rows, int inner, int length)
    {
        int points = b.Length / (inner * length);
        Cores.For(points, (long)b.Length * rows, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (from, to) =>
        {
            for (int i = 0; i < rows * inner; i++)
            {
                int into = (from * rows + i / inner) * length;
                int source = (from * inner + i % inner) * length;
                for (int point = from; point < to; point++, into += rows * length, source += inner * length)
                {
                    double weight = factor * a[point * rows * inner + i];
                    for (int k = 0; k < length; k++)
                        target[into + k] += weight * b[source + k];
                }
            }
        });
    }

    /// <summary>Overwrites each matrix with its inverse, by Gauss–Jordan elimination with row pivoting.</summary>
    public static double[] Inverses(double[] matrices, int n)
    {
        int points = matrices.Length / (n * n);
        long operations = 4L * matrices.Length * n;
        Cores.For(points, operations, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (from, to) =>
        {
            var pivots = new int[n];
            for (int point = from; point < to; point++)
                Invert(matrices.AsSpan(point * n * n, n * n), n, pivots);
        });
        return matrices;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Invert(Span<double> a, int n, int[] pivots)
    {
        for (int k = 0; k < n; k++)
        {
            int best = k;
            for (int i = k + 1; i < n; i++)
                best = Math.Abs(a[i * n + k]) > Math.Abs(a[best * n + k]) ? i : best;
            pivots[k] = best;
            for (int j = 0; best != k && j < n; j++)
                (a[k * n + j], a[best * n + j]) = (a[best * n + j], a[k * n + j]);
            double inverse = 1 / a[k * n + k];
            a[k * n + k] = 1;
            for (int j = 0; j < n; j++)
                a[k * n + j] *= inverse;
            for (int i = 0; i < n; i++)
            {
                double factor = a[i * n + k];
                if (i == k || factor == 0)
                    continue;
                a[i * n + k] = 0;
                for (int j = 0; j < n; j++)
                    a[i * n + j] -= factor * a[k * n + j];
            }
        }

        // Exchanging rows of a matrix exchanges columns of its inverse, so undo that in reverse order.
        for (int k = n - 2; k >= 0; k--)
        {
            for (int i = 0; pivots[k] != k && i < n; i++)
                (a[i * n + k], a[i * n + pivots[k]]) = (a[i * n + pivots[k]], a[i * n + k]);
        }
    }
}
