using System.Runtime.CompilerServices;

namespace Tori.Solvers.LinearAlgebra;

/// <summary>
/// LU with row pivoting of a band matrix; a dense matrix is the widest band. Fill it by <see cref="Add"/>, then
/// <see cref="Factor"/>.
/// </summary>
internal sealed class BandLu
{
    private readonly int order, band, stride, shift;
    private readonly double[] entries, rowScales;
    private readonly int[] pivots, rowEnds;

    public BandLu(int order, int bandwidth)
    {
        this.order = order;
        band = Math.Min(bandwidth, Math.Max(order - 1, 0));
        // Entry (i,j) is at i·stride + shift + j. Pivoting doubles the upper band.
        (stride, shift) = 3 * band >= order ? (order, 0) : (3 * band, band);
        entries = new double[order * (stride + 1) + shift];
        rowScales = new double[order];
        pivots = new int[order];
        rowEnds = new int[order];
    }

    /// <summary>The smallest pivot, relative to its row; 0 if any is not a number.</summary>
    public double LeastPivot { get; private set; }

    public static BandLu OfDense(ReadOnlySpan<double> matrix, int order, double smallestPivot = 0)
    {
        var lu = new BandLu(order, order);
        matrix[..(order * order)].CopyTo(lu.entries);
        return lu.Factor(smallestPivot);
    }

    /// <summary>The entries from column 0 of a row on; only those in the band are its own.</summary>
    public Span<double> Row(int row) => entries.AsSpan(row * stride + shift);

    public void Clear() => Array.Clear(entries);

    public void Add(int row, int column, double value) => entries[row * stride + shift + column] += value;

    /// <summary>
    /// Pivots below <paramref name="smallestPivot"/>, relative to their row, are raised to it: a singular matrix then
    /// still gives a preconditioner, which is wrong only in its null directions.
    /// </summary>
    public BandLu Factor(double smallestPivot = 0)
    {
        LeastPivot = 1;
        EquilibrateRows();
        for (int k = 0; k < order; k++)
        {
            int last = Math.Min(order - 1, k + band);
            int best = k;
            for (int i = k + 1; i <= last; i++)
            {
                if (Math.Abs(At(i, k)) > Math.Abs(At(best, k)))
                    best = i;
            }
            pivots[k] = best;
            if (best != k)
            {
                Vectors.Swap(Row(k)[k..Math.Max(rowEnds[k], rowEnds[best])], Row(best)[k..]);
                (rowEnds[k], rowEnds[best]) = (rowEnds[best], rowEnds[k]);
            }
            if (!(Math.Abs(At(k, k)) >= LeastPivot))
                LeastPivot = double.IsNaN(At(k, k)) ? 0 : Math.Abs(At(k, k));
            double pivot = Math.Abs(At(k, k)) < smallestPivot ? Math.CopySign(smallestPivot, At(k, k)) : At(k, k);

            // The diagonal keeps the pivot's reciprocal, so that solving needs no division.
            double inverse = 1 / pivot;
            At(k, k) = inverse;
            var pivotRow = Row(k)[(k + 1)..Math.Max(rowEnds[k], k + 1)];
            for (int i = k + 1; i <= last; i++)
            {
                double factor = At(i, k) * inverse;
                At(i, k) = factor;
                if (factor == 0)
                    continue;
                Vectors.AddScaledInline(Row(i)[(k + 1)..], -factor, pivotRow);
                rowEnds[i] = Math.Max(rowEnds[i], rowEnds[k]);
            }
        }
        return this;
    }

    /// <summary>Overwrites b with the solution.</summary>
    public void Solve(Span<double> b)
    {
        for (int i = 0; i < order; i++)
            b[i] *= rowScales[i];
        for (int k = 0; k < order; k++)
        {
            double value = b[pivots[k]];
            (b[pivots[k]], b[k]) = (b[k], value);
            for (int i = k + 1, last = Math.Min(order - 1, k + band); i <= last; i++)
                b[i] -= At(i, k) * value;
        }
        for (int k = order - 1; k >= 0; k--)
        {
            double sum = b[k];
            for (int j = rowEnds[k] - 1; j > k; j--)
                sum -= At(k, j) * b[j];
            b[k] = sum * At(k, k);
        }
    }

    /// <summary>Overwrites a matrix of right-hand sides, stored row by row.</summary>
    public void Solve(Span<double> b, int columns)
    {
        for (int i = 0; i < order; i++)
            Vectors.Scale(b.Slice(i * columns, columns), rowScales[i]);
        for (int k = 0; k < order; k++)
        {
            var row = b.Slice(k * columns, columns);
            if (pivots[k] != k)
                Vectors.Swap(row, b[(pivots[k] * columns)..]);
            for (int i = k + 1, last = Math.Min(order - 1, k + band); i <= last; i++)
            {
                if (At(i, k) != 0)
                    Vectors.AddScaledInline(b[(i * columns)..], -At(i, k), row);
            }
        }
        for (int k = order - 1; k >= 0; k--)
        {
            var row = b.Slice(k * columns, columns);
            for (int j = k + 1; j < rowEnds[k]; j++)
            {
                if (At(k, j) != 0)
                    Vectors.AddScaledInline(row, -At(k, j), b.Slice(j * columns, columns));
            }
            Vectors.Scale(row, At(k, k));
        }
    }

    /// <summary>Scales each row to a largest entry of 1, so that pivots in different rows can be compared.</summary>
    private void EquilibrateRows()
    {
        for (int i = 0; i < order; i++)
        {
            int first = Math.Max(0, i - band);
            rowEnds[i] = Math.Min(order, i + band + 1);
            var row = Row(i)[first..rowEnds[i]];
            double size = Vectors.MaxAbs(row);
            rowScales[i] = size > 0 ? 1 / size : 1;
            Vectors.Scale(row, rowScales[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref double At(int row, int column) => ref entries[row * stride + shift + column];
}
