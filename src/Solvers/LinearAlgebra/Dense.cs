using CreateMatrix = MathNet.Numerics.LinearAlgebra.CreateMatrix;
using CreateVector = MathNet.Numerics.LinearAlgebra.CreateVector;

namespace Tori.Solvers.LinearAlgebra;

/// <summary>Small dense matrices, stored row by row.</summary>
internal static class Dense
{
    /// <summary>Longer work rows go on the heap.</summary>
    private const int LongestOnStack = 512;

    public static double[] Identity(int n)
    {
        var result = new double[n * n];
        for (int i = 0; i < n; i++)
            result[i * n + i] = 1;
        return result;
    }

    /// <summary>A B, where A has <paramref name="inner"/> columns.</summary>
    public static double[] Multiply(ReadOnlySpan<double> a, ReadOnlySpan<double> b, int inner)
    {
        int rows = a.Length / inner, columns = b.Length / inner;
        var result = new double[rows * columns];
        for (int i = 0; i < rows; i++)
        {
            for (int k = 0; k < inner; k++)
            {
                if (a[i * inner + k] != 0)
                    Vectors.AddScaled(result.AsSpan(i * columns), a[i * inner + k], b.Slice(k * columns, columns));
            }
        }
        return result;
    }

    /// <summary>y += A x.</summary>
    public static void AddProduct(Span<double> y, ReadOnlySpan<double> a, ReadOnlySpan<double> x)
    {
        for (int i = 0; i < y.Length; i++)
        {
            var row = a.Slice(i * x.Length, x.Length);
            double sum = y[i];
            for (int k = 0; k < row.Length; k++)
                sum += row[k] * x[k];
            y[i] = sum;
        }
    }

    public static double[] Transpose(ReadOnlySpan<double> a, int rows)
    {
        int columns = a.Length / rows;
        var result = new double[a.Length];
        for (int i = 0; i < rows; i++)
        {
            for (int k = 0; k < columns; k++)
                result[k * rows + i] = a[i * columns + k];
        }
        return result;
    }

    /// <summary>Copies of the rows of a matrix <paramref name="width"/> wide.</summary>
    public static double[][] Rows(ReadOnlySpan<double> a, int width)
    {
        var rows = new double[a.Length / width][];
        for (int i = 0; i < rows.Length; i++)
            rows[i] = a.Slice(i * width, width).ToArray();
        return rows;
    }

    /// <summary>A copy of the given columns of a matrix <paramref name="width"/> wide.</summary>
    public static double[] Columns(ReadOnlySpan<double> a, int width, int first, int count)
    {
        int rows = a.Length / width;
        var result = new double[rows * count];
        for (int i = 0; i < rows; i++)
            a.Slice(i * width + first, count).CopyTo(result.AsSpan(i * count));
        return result;
    }

    /// <summary>[A B], from two matrices with the same number of rows.</summary>
    public static double[] SideBySide(ReadOnlySpan<double> a, ReadOnlySpan<double> b, int rows)
    {
        int left = a.Length / rows, right = b.Length / rows;
        var result = new double[a.Length + b.Length];
        for (int i = 0; i < rows; i++)
        {
            a.Slice(i * left, left).CopyTo(result.AsSpan(i * (left + right)));
            b.Slice(i * right, right).CopyTo(result.AsSpan(i * (left + right) + left));
        }
        return result;
    }

    /// <summary>
    /// Makes the first <paramref name="count"/> columns upper triangular by reflections, which act on every column.
    /// </summary>
    public static void Triangularise(Span<double> a, int width, int count)
    {
        int rows = a.Length / width;
        Span<double> sum = width <= LongestOnStack ? stackalloc double[width] : new double[width];
        for (int k = 0; k < count; k++)
        {
            double below = 0, top = a[k * width + k];
            for (int i = k + 1; i < rows; i++)
                below += a[i * width + k] * a[i * width + k];
            if (below == 0)
                continue;
            // H = I − v vᵀ/(−d v₀), v = column − d e₀.
            double diagonal = -Math.CopySign(Math.Sqrt(top * top + below), top);
            double factor = 1 / (diagonal * (top - diagonal));
            a[k * width + k] = top - diagonal;
            // The columns before k are zero here, so the rows can be taken from the start of a hardware vector.
            int start = k & -Vector<double>.Count;
            var products = sum[start..];
            products.Clear();
            for (int i = k; i < rows; i++)
                Vectors.AddScaledInline(products, a[i * width + k], a.Slice(i * width + start, products.Length));
            for (int i = k; i < rows; i++)
            {
                Vectors.AddScaledInline(a[(i * width + start)..], factor * a[i * width + k], products);
                a[i * width + k] = i == k ? diagonal : 0;
            }
        }
    }

    /// <summary>The x that makes |Ax − b|² + damping²|x|² least.</summary>
    public static double[] LeastSquares(ReadOnlySpan<double> a, int columns, ReadOnlySpan<double> b, double damping)
    {
        // QR of [A; damping·I].
        double[] rows = [.. a, .. Identity(columns).Times(damping)];
        var stacked = CreateMatrix.DenseOfRowArrays(Rows(rows, columns));
        return stacked.QR().Solve(CreateVector.Dense(b.ToArray().Resized(stacked.RowCount))).ToArray();
    }

    /// <summary>A⁻¹B for a square A of order n.</summary>
    public static double[] Solve(ReadOnlySpan<double> a, int n, ReadOnlySpan<double> b)
    {
        double[] result = b.ToArray();
        BandLu.OfDense(a, n).Solve(result, b.Length / n);
        return result;
    }
}
