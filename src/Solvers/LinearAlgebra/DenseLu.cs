using System.Runtime.CompilerServices;

namespace Tori.Solvers.LinearAlgebra;

/// <summary>
/// LU with row pivoting of a large dense matrix. It works on panels of columns, so that most of the arithmetic is a
/// matrix product that stays in the registers.
/// </summary>
internal sealed class DenseLu
{
    private const int Panel = 32;

    /// <summary>The rows of the product that are kept in registers at once.</summary>
    private const int Rows = 4;

    /// <summary>The product does about so many multiplications in one operation of <see cref="Work"/>.</summary>
    private const int Speed = 8;

    private readonly double[] a, rowScales;
    private readonly int[] pivots;
    private readonly int order;

    /// <summary>Overwrites the matrix, which is stored row by row.</summary>
    public DenseLu(double[] matrix, int order)
    {
        Work.Add((long)order * order * (order / (3 * Speed) + Panel));
        a = matrix;
        this.order = order;
        pivots = new int[order];
        rowScales = new double[order];
        for (int i = 0; i < order; i++)
        {
            double size = Vectors.MaxAbs(Row(i));
            rowScales[i] = size > 0 ? 1 / size : 1;
            Vectors.Scale(Row(i), rowScales[i]);
        }
        for (int first = 0; first < order; first += Panel)
            Eliminate(first, Math.Min(order, first + Panel));
    }

    /// <summary>Overwrites b with the solution, which is not finite if the matrix is singular.</summary>
    public void Solve(Span<double> b)
    {
        Work.Add((long)order * order / 2);
        for (int i = 0; i < order; i++)
            b[i] *= rowScales[i];
        for (int i = 0; i < order; i++)
        {
            (b[i], b[pivots[i]]) = (b[pivots[i]], b[i]);
            b[i] -= Vectors.Dot(Row(i)[..i], b);
        }
        for (int i = order - 1; i >= 0; i--)
            b[i] = (b[i] - Vectors.Dot(Row(i)[(i + 1)..], b[(i + 1)..])) / Row(i)[i];
    }

    /// <summary>C −= L U for a few rows of C and L, and two vectors of U's columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SubtractBlock(ref double c, ref double l, ref double u, nint stride)
    {
        nuint lanes = (nuint)Vector<double>.Count;
        Vector<double> c00 = default, c01 = default, c10 = default, c11 = default;
        Vector<double> c20 = default, c21 = default, c30 = default, c31 = default;
        for (nint k = 0; k < Panel; k++)
        {
            var left = Vector.LoadUnsafe(ref u, 2 * lanes * (nuint)k);
            var right = Vector.LoadUnsafe(ref u, 2 * lanes * (nuint)k + lanes);
            Accumulate(ref c00, ref c01, Unsafe.Add(ref l, k), left, right);
            Accumulate(ref c10, ref c11, Unsafe.Add(ref l, k + stride), left, right);
            Accumulate(ref c20, ref c21, Unsafe.Add(ref l, k + 2 * stride), left, right);
            Accumulate(ref c30, ref c31, Unsafe.Add(ref l, k + 3 * stride), left, right);
        }
        Subtract(ref c, c00, c01);
        Subtract(ref Unsafe.Add(ref c, stride), c10, c11);
        Subtract(ref Unsafe.Add(ref c, 2 * stride), c20, c21);
        Subtract(ref Unsafe.Add(ref c, 3 * stride), c30, c31);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(
        ref Vector<double> first, ref Vector<double> second, double factor, Vector<double> left, Vector<double> right)
    {
        var factors = new Vector<double>(factor);
        first += factors * left;
        second += factors * right;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Subtract(ref double row, Vector<double> first, Vector<double> second)
    {
        nuint lanes = (nuint)Vector<double>.Count;
        (Vector.LoadUnsafe(ref row) - first).StoreUnsafe(ref row);
        (Vector.LoadUnsafe(ref row, lanes) - second).StoreUnsafe(ref row, lanes);
    }

    private Span<double> Row(int i) => a.AsSpan(i * order, order);

    private void Eliminate(int first, int end)
    {
        FactorPanel(first, end);
        if (end == order)
            return;
        for (int i = first + 1; i < end; i++)
        {
            for (int k = first; k < i; k++)
                Vectors.AddScaled(Row(i)[end..], -Row(i)[k], Row(k)[end..]);
        }

        // U's rows are packed in strips as wide as a block, each of which is then read in order.
        int width = 2 * Vector<double>.Count;
        int rest = order - end;
        var strips = new double[rest / width * width * Panel];
        for (int strip = 0; strip < rest / width; strip++)
        {
            for (int k = 0; k < Panel; k++)
                Row(first + k).Slice(end + strip * width, width).CopyTo(strips.AsSpan((strip * Panel + k) * width));
        }
        int blocks = (rest + Rows - 1) / Rows;
        Cores.For(blocks, (long)rest * rest * Panel / Speed, (from, to) => Update(first, end + from * Rows, end + to * Rows, strips));
    }

    /// <summary>The panel is factored in a transposed copy, whose columns lie in order.</summary>
    private void FactorPanel(int first, int end)
    {
        int width = end - first;
        int height = order - first;
        double[] panel = Dense.Transpose(Dense.Columns(a.AsSpan(first * order, height * order), order, first, width), height);
        for (int k = 0; k < width; k++)
        {
            var column = panel.AsSpan(k * height, height);
            int best = k;
            for (int i = k + 1; i < height; i++)
                best = Math.Abs(column[i]) > Math.Abs(column[best]) ? i : best;
            pivots[first + k] = first + best;
            if (best != k)
                Vectors.Swap(Row(first + k), Row(first + best));
            for (int at = 0; at < panel.Length; at += height)
                (panel[at + k], panel[at + best]) = (panel[at + best], panel[at + k]);
            Vectors.Scale(column[(k + 1)..], 1 / column[k]);
            for (int j = k + 1; j < width; j++)
                Vectors.AddScaled(panel.AsSpan(j * height + k + 1, height - k - 1), -panel[j * height + k], column[(k + 1)..]);
        }
        for (int i = 0; i < height; i++)
        {
            for (int k = 0; k < width; k++)
                a[(first + i) * order + first + k] = panel[k * height + i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Update(int first, int from, int to, double[] strips)
    {
        int end = first + Panel;
        int width = 2 * Vector<double>.Count;
        for (int row = from; row < to; row += Rows)
        {
            int done = row + Rows <= order ? strips.Length / Panel : 0;
            for (int column = 0; column < done; column += width)
                SubtractBlock(ref a[row * order + end + column], ref a[row * order + first], ref strips[column * Panel], order);

            // What fills no block is summed in the same order, so the width of the vectors changes no bit.
            for (int i = row; i < Math.Min(order, row + Rows); i++)
            {
                for (int j = end + done; j < order; j++)
                {
                    double sum = 0;
                    for (int k = first; k < end; k++)
                        sum += a[i * order + k] * a[k * order + j];
                    a[i * order + j] -= sum;
                }
            }
        }
    }
}
