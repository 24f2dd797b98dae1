using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Runtime.CompilerServices.Unsafe;
using Lanes = System.Numerics.Vector<double>;

namespace Tori.Solvers.Fourier;

/// <summary>
/// N equally spaced angles, and the transforms between values there and series. Values are stored point by point
/// and series row by row (see <see cref="Series"/>), each row holding <c>width</c> functions.
/// </summary>
internal sealed class CircleGrid
{
    /// <summary>Columns are transformed in tiles that stay in the cache, two to a complex sequence.</summary>
    private const int TileColumns = 16;

    private static readonly ConcurrentDictionary<int, CircleGrid> Known = new();

    [ThreadStatic]
    private static double[]? scratch;

    private readonly Fft fft;

    private CircleGrid(int points)
    {
        Points = points;
        fft = new Fft(points);
    }

    public int Points { get; }

    /// <summary>The smallest fast grid with at least so many points.</summary>
    public static CircleGrid AtLeast(int points) =>
        Known.GetOrAdd(points <= 1 ? 1 : Fft.GoodLength(points), count => new CircleGrid(count));

    /// <summary>A grid on which products of two series do not alias into their own modes.</summary>
    public static CircleGrid Dealiased(int modes) => AtLeast(3 * modes + 1);

    public double Angle(int point) => Math.Tau * point / Points;

    public double[] Angles(double offset = 0)
    {
        var angles = new double[Points];
        for (int j = 0; j < Points; j++)
            angles[j] = Angle(j) + offset;
        return angles;
    }

    public double[] Synthesise(ReadOnlySpan<double> series, int width)
    {
        var values = new double[Points * width];
        Synthesise(series, width, values);
        return values;
    }

    public double[] Analyse(ReadOnlySpan<double> values, int modes)
    {
        var series = new double[(2 * modes + 1) * (values.Length / Points)];
        Analyse(values, modes, series);
        return series;
    }

    public void SynthesiseInParallel(ReadOnlyMemory<double> series, int width, double[] values) =>
        Cores.For(Tiles(width), 2L * Points * width, (from, to) => Synthesise(series.Span, width, values, from, to));

    public void AnalyseInParallel(ReadOnlyMemory<double> values, int modes, double[] series) =>
        Cores.For(
            Tiles(values.Length / Points),
            2L * values.Length,
            (from, to) => Analyse(values.Span, modes, series, from, to));

    /// <summary>Modes beyond N/2 fold onto the grid, as their values there do.</summary>
    public void Synthesise(
        ReadOnlySpan<double> series, int width, Span<double> values, int firstTile = 0, int endTile = int.MaxValue)
    {
        if (Points == 1 && series.Length == width)
        {
            series.CopyTo(values);
            return;
        }
        int modes = Series.Modes(series, width);
        for (int number = firstTile; number < Math.Min(endTile, Tiles(width)); number++)
        {
            int count = Pairs(number, width), part = Points * count;
            ref Lanes buffer = ref Scratch(part, clear: true);
            for (int v = 0; v < count; v++)
            {
                Strip real = new(number, 2 * v, width), imaginary = new(number, 2 * v + 1, width);
                Add(ref buffer, v) = real.Load(series, 0);
                Add(ref buffer, part + v) = imaginary.Load(series, 0);
                for (int k = 1, up = v + count, at = width; k <= modes; k++, up += count, at += 2 * width)
                {
                    // u + iv has the coefficients (a ∓ ib)/2 + i(c ∓ id)/2 at ±k.
                    up = up >= part ? up - part : up;
                    int down = up == v ? v : part - up + 2 * v;
                    Lanes a = 0.5 * real.Load(series, at);
                    Lanes b = 0.5 * real.Load(series, at + width);
                    Lanes c = 0.5 * imaginary.Load(series, at);
                    Lanes d = 0.5 * imaginary.Load(series, at + width);
                    Add(ref buffer, up) += a + d;
                    Add(ref buffer, part + up) += c - b;
                    Add(ref buffer, down) += a - d;
                    Add(ref buffer, part + down) += c + b;
                }
            }
            ref Lanes result = ref fft.Transform(ref buffer, part, inverse: true);
            for (int v = 0; v < count; v++)
            {
                Strip real = new(number, 2 * v, width), imaginary = new(number, 2 * v + 1, width);
                for (int j = v, at = 0; j < part; j += count, at += width)
                {
                    real.Store(Add(ref result, j), values, at);
                    imaginary.Store(Add(ref result, part + j), values, at);
                }
            }
        }
    }

    public void Analyse(
        ReadOnlySpan<double> values, int modes, Span<double> series, int firstTile = 0, int endTile = int.MaxValue)
    {
        if (Points == 1)
        {
            values.CopyTo(series);
            return;
        }
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(modes, Points);
        int width = values.Length / Points;
        double scale = 1.0 / Points;
        for (int number = firstTile; number < Math.Min(endTile, Tiles(width)); number++)
        {
            int count = Pairs(number, width), part = Points * count;
            ref Lanes buffer = ref Scratch(part, clear: false);
            for (int v = 0; v < count; v++)
            {
                Strip real = new(number, 2 * v, width), imaginary = new(number, 2 * v + 1, width);
                for (int j = v, at = 0; j < part; j += count, at += width)
                {
                    Add(ref buffer, j) = real.Load(values, at);
                    Add(ref buffer, part + j) = imaginary.Load(values, at);
                }
            }
            ref Lanes result = ref fft.Transform(ref buffer, part, inverse: false);
            for (int v = 0; v < count; v++)
            {
                Strip real = new(number, 2 * v, width), imaginary = new(number, 2 * v + 1, width);
                real.Store(scale * Add(ref result, v), series, 0);
                imaginary.Store(scale * Add(ref result, part + v), series, 0);

                // The two real series are separated by combining the coefficients at +k (up) and −k (down).
                int up = v + count, down = part + v - count;
                for (int at = width; at < 2 * modes * width; up += count, down -= count, at += 2 * width)
                {
                    real.Store(scale * (Add(ref result, up) + Add(ref result, down)), series, at);
                    imaginary.Store(scale * (Add(ref result, part + up) + Add(ref result, part + down)), series, at);
                    real.Store(scale * (Add(ref result, part + down) - Add(ref result, part + up)), series, at + width);
                    imaginary.Store(scale * (Add(ref result, up) - Add(ref result, down)), series, at + width);
                }
            }
        }
    }

    private static int Tiles(int width) => (width + TileColumns - 1) / TileColumns;

    /// <summary>
    /// How many pairs of strips a tile has. Each pair forms the real and imaginary parts of one transform.
    /// </summary>
    private static int Pairs(int tile, int width) =>
        (Math.Min(TileColumns, width - tile * TileColumns) + 2 * Lanes.Count - 1) / (2 * Lanes.Count);

    /// <summary>Room for four parts of so many vectors, of which the first two may be cleared.</summary>
    private static ref Lanes Scratch(int part, bool clear)
    {
        double[]? buffer = scratch;
        if (buffer is null || buffer.Length < 4 * part * Lanes.Count)
        {
            buffer = new double[4 * part * Lanes.Count];
            scratch = buffer;
        }
        if (clear)
            buffer.AsSpan(0, 2 * part * Lanes.Count).Clear();
        return ref As<double, Lanes>(ref buffer[0]);
    }

    /// <summary>One vector's worth of a tile's columns, or what is left of them.</summary>
    private readonly struct Strip
    {
        private readonly int first, count;
        private readonly bool storesWhole;
        private readonly Lanes mask;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Strip(int tile, int index, int width)
        {
            first = tile * TileColumns + index * Lanes.Count;
            count = width - first;
            // Rows that one pair spans are stored in order, so a store may spill into the next.
            storesWhole = count >= Lanes.Count || width <= 2 * Lanes.Count;
            mask = Vector.AsVectorDouble(Vector.LessThan(Vector<long>.Indices, new Vector<long>(count)));
        }

        /// <summary>From the row that starts at the given place. Lanes past the last column are zero.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Lanes Load(ReadOnlySpan<double> rows, int row)
        {
            if (count <= 0)
                return default;
            return row + first + Lanes.Count <= rows.Length
                ? Vector.LoadUnsafe(ref MemoryMarshal.GetReference(rows), (nuint)(row + first)) & mask
                : LoadAtEnd(rows.Slice(row + first, count));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Store(Lanes value, Span<double> rows, int row)
        {
            if (count <= 0)
                return;
            if (storesWhole && row + first + Lanes.Count <= rows.Length)
                value.StoreUnsafe(ref MemoryMarshal.GetReference(rows), (nuint)(row + first));
            else
                StorePart(value, rows.Slice(row + first, count));
        }

        private static Lanes LoadAtEnd(ReadOnlySpan<double> last)
        {
            Lanes padded = default;
            for (int i = 0; i < last.Length; i++)
                Add(ref As<Lanes, double>(ref padded), i) = last[i];
            return padded;
        }

        private static void StorePart(Lanes value, Span<double> part)
        {
            for (int i = 0; i < part.Length; i++)
                part[i] = Add(ref As<Lanes, double>(ref value), i);
        }
    }
}
