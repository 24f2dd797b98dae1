using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Tori.Solvers.Fourier;

/// <summary>
/// Functions of two angles. A series is a θ-series whose rows are φ-series: [θ-row][φ-row][width].
/// Values are stored as [φ-point][θ-point][width].
/// </summary>
internal sealed class TorusGrid
{
    /// <summary>Takes at least so many modes in φ: as many as its grid dealiases.</summary>
    public TorusGrid(Mesh theta, int phiModes)
    {
        Theta = theta;
        Phi = CircleGrid.Dealiased(phiModes);
        PhiModes = (Phi.Points - 1) / 3;
    }

    public Mesh Theta { get; }

    public CircleGrid Phi { get; }

    public int PhiModes { get; }

    public int Points => Theta.Points * Phi.Points;

    /// <summary>The number of coefficients of one function.</summary>
    public int Terms => (2 * Theta.Modes + 1) * (2 * PhiModes + 1);

    /// <summary>Values on a grid in φ, from the φ-series at each of several θ.</summary>
    public static void Spread(ReadOnlySpan<double> rows, int count, int width, CircleGrid phi, double[] values)
    {
        double[] transposed = ArrayPool<double>.Shared.Rent(rows.Length);
        TransposeBlocks(rows, count, width, transposed);
        phi.SynthesiseInParallel(transposed.AsMemory(0, rows.Length), count * width, values);
        ArrayPool<double>.Shared.Return(transposed);
    }

    /// <summary>The inverse of <see cref="Spread"/>.</summary>
    public static void Gather(ReadOnlyMemory<double> values, int width, CircleGrid phi, int modes, Span<double> rows)
    {
        double[] transposed = ArrayPool<double>.Shared.Rent(rows.Length);
        phi.AnalyseInParallel(values, modes, transposed);
        TransposeBlocks(transposed.AsSpan(0, rows.Length), 2 * modes + 1, width, rows);
        ArrayPool<double>.Shared.Return(transposed);
    }

    /// <summary>Replaces the φ-series at each θ by that of φ ↦ f(φ + its own angle).</summary>
    public static void Twist(Span<double> rows, int width, double[] angles)
    {
        for (int j = 0, length = rows.Length / angles.Length; j < angles.Length; j++)
            Series.Shift(rows.Slice(j * length, length), width, angles[j]);
    }

    public int WidthOf(ReadOnlySpan<double> series) => series.Length / Terms;

    public double[] Values(double[] series) => Values(series, Theta.Grid, Phi);

    public double[] Values(double[] series, CircleGrid theta, CircleGrid phi, double[]? into = null)
    {
        int width = WidthOf(series);
        int rowLength = Series.Length(PhiModes, width);
        double[] rows = ArrayPool<double>.Shared.Rent(theta.Points * rowLength);
        double[] values = into ?? GC.AllocateUninitializedArray<double>(theta.Points * phi.Points * width);
        theta.SynthesiseInParallel(series, rowLength, rows);
        Spread(rows.AsSpan(0, theta.Points * rowLength), theta.Points, width, phi, values);
        ArrayPool<double>.Shared.Return(rows);
        return values;
    }

    public double[] Coefficients(ReadOnlyMemory<double> values) => Coefficients(values, Theta.Grid, Phi);

    public double[] Coefficients(ReadOnlyMemory<double> values, CircleGrid theta, CircleGrid phi)
    {
        int width = values.Length / (theta.Points * phi.Points);
        int length = theta.Points * Series.Length(PhiModes, width);
        double[] rows = ArrayPool<double>.Shared.Rent(length);
        double[] series = GC.AllocateUninitializedArray<double>(Terms * width);
        Gather(values, width, phi, PhiModes, rows.AsSpan(0, length));
        theta.AnalyseInParallel(rows.AsMemory(0, length), Theta.Modes, series);
        ArrayPool<double>.Shared.Return(rows);
        return series;
    }

    /// <summary>By the mesh's own angle s.</summary>
    public double[] ThetaDerivative(double[] series) =>
        Series.Derivative(series, series.Length / (2 * Theta.Modes + 1));

    public double[] PhiDerivative(double[] series)
    {
        var result = new double[series.Length];
        int width = WidthOf(series);
        int length = Series.Length(PhiModes, width);
        for (int start = 0; start < series.Length; start += length)
            Series.AddDerivative(result.AsSpan(start), 1, series.AsSpan(start, length), width);
        return result;
    }

    /// <summary>The series of (s,φ) ↦ f(s + thetaAngle, φ + phiAngle).</summary>
    public double[] Shifted(double[] series, double thetaAngle, double phiAngle)
    {
        double[] result = Series.Shifted(series, series.Length / (2 * Theta.Modes + 1), thetaAngle);
        Twist(result, WidthOf(series), [.. Enumerable.Repeat(phiAngle, 2 * Theta.Modes + 1)]);
        return result;
    }

    /// <summary>The φ-series at one s.</summary>
    public double[] Row(double[] series, double angle) =>
        Series.Evaluate(series, series.Length / (2 * Theta.Modes + 1), angle);

    public double[] Import(TorusGrid from, ReadOnlySpan<double> series)
    {
        double[] moved = Theta.Import(from.Theta, series);
        int width = from.WidthOf(series);
        int oldLength = Series.Length(from.PhiModes, width);
        int length = Series.Length(PhiModes, width);
        var result = new double[Terms * width];
        for (int row = 0; row <= 2 * Theta.Modes; row++)
            moved.AsSpan(row * oldLength, Math.Min(oldLength, length)).CopyTo(result.AsSpan(row * length));
        return result;
    }

    /// <summary>
    /// The largest coefficient of each θ-mode and of each φ-mode, each variable measured against its scale.
    /// </summary>
    public (double[] Theta, double[] Phi) Envelopes(double[] series, double[]? scales = null)
    {
        int width = WidthOf(series);
        var transposed = new double[series.Length];
        TransposeBlocks(series, 2 * Theta.Modes + 1, width, transposed);
        return (
            Series.Envelope(series, Series.Length(PhiModes, width), scales),
            Series.Envelope(transposed, Series.Length(Theta.Modes, width), scales));
    }

    /// <summary>Works on a few rows at a time, so that both sides are read and written in whole cache lines.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void TransposeBlocks(ReadOnlySpan<double> source, int rows, int width, Span<double> target)
    {
        const int Band = 8;
        nint columns = source.Length / (rows * width);
        nint rowLength = columns * width;
        ref double input = ref MemoryMarshal.GetReference(source);
        ref double output = ref MemoryMarshal.GetReference(target[..source.Length]);
        for (nint first = 0; first < rows; first += Band)
        {
            nint count = Math.Min(Band, rows - first);
            for (nint column = 0; column < columns; column++)
            {
                nint from = first * rowLength + column * width;
                nint to = (column * rows + first) * width;
                for (nint i = 0; i < count; i++, from += rowLength, to += width)
                {
                    // The first number is copied alone, so that an odd width leaves whole pairs.
                    Unsafe.Add(ref output, to) = Unsafe.Add(ref input, from);
                    for (nint part = width % 2; part < width; part += 2)
                    {
                        var pair = Vector128.LoadUnsafe(ref input, (nuint)(from + part));
                        pair.StoreUnsafe(ref output, (nuint)(to + part));
                    }
                }
            }
        }
    }
}
