using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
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
    public static CircleGrid AtLeast(int points) => Known.GetOrAdd(points <= 1 ? 1 : Fft.GoodLength(points), count => new CircleGrid(count));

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
        var values = GC.AllocateUninitializedArray<double>(Points * width);
        Synthesise(series, width, values);
        return values;
    }

    public double[] Analyse(ReadOnlySpan<double> values, int modes)
    {
        var series = GC.AllocateUninitializedArray<double>((2 * modes + 1) * (values.Length / Points));
        Analyse(values, modes, series);
        return series;
    }

    public void SynthesiseInParallel(ReadOnlyMemory<double> series, int width, double[] values) =>
        Cores.For(Tiles(width), 2L * Points * width, (from, to) => Synthesise(series.Span, width, values, from, to));

    public void AnalyseInParallel(ReadOnlyMemory<double> values, int modes, double[] series) =>
        Cores.For(Tiles(values.Length / Points), 2L * values.Length, (from, to) => Analyse(values.Span, modes, series, from, to));

    /// <summary>Modes beyond N/2 fold onto the grid, as their values there do.</summary>
    public void Synthesise(ReadOnlySpan<double> series, int width, Span<double> values, int firstTile = 0, int endTile = int.MaxValue)
    {
        if (Points == 1 && series.Length == width)
        {
            series.CopyTo(values);
            return;
        }
        int modes = Series.Modes(series, width);
        for (int number = firstTile; number < Math.Min(endTile, Tiles(width)); number++)
        {
            var tile = new Tile(number, width, Points);
            var buffer = tile.Vectors;
            int part = Points * tile.Count;
            buffer[..(2 * part)].Clear();
            for (int v = 0; v < tile.Count; v++)
            {
                (buffer[v], buffer[part + v]) = (tile.Load(series, 0, 2 * v), tile.Load(series, 0, 2 * v + 1));
                for (int k = 1, up = v + tile.Count; k <= modes; k++, up += tile.Count)
                {
                    // u + iv has the coefficients (a ∓ ib)/2 + i(c ∓ id)/2 at ±k.
                    up = up >= part ? up - part : up;
                    int down = up == v ? v : part - up + 2 * v;
                    Lanes a = 0.5 * tile.Load(series, 2 * k - 1, 2 * v), b = 0.5 * tile.Load(series, 2 * k, 2 * v);
                    Lanes c = 0.5 * tile.Load(series, 2 * k - 1, 2 * v + 1), d = 0.5 * tile.Load(series, 2 * k, 2 * v + 1);
                    buffer[up] += a + d;
                    buffer[part + up] += c - b;
                    buffer[down] += a - d;
                    buffer[part + down] += c + b;
                }
            }
            var result = buffer[fft.Transform(buffer, inverse: true)..];
            for (int j = 0; j < Points; j++)
            {
                for (int v = 0; v < tile.Count; v++)
                {
                    tile.Store(result[j * tile.Count + v], values, j, 2 * v);
                    tile.Store(result[part + j * tile.Count + v], values, j, 2 * v + 1);
                }
            }
        }
    }

    public void Analyse(ReadOnlySpan<double> values, int modes, Span<double> series, int firstTile = 0, int endTile = int.MaxValue)
    {
        if (Points == 1)
        {
            values.CopyTo(series);
            return;
        }
        int width = values.Length / Points;
        double scale = 1.0 / Points;
        for (int number = firstTile; number < Math.Min(endTile, Tiles(width)); number++)
        {
            var tile = new Tile(number, width, Points);
            var buffer = tile.Vectors;
            int part = Points * tile.Count;
            for (int j = 0; j < Points; j++)
            {
                for (int v = 0; v < tile.Count; v++)
                {
                    buffer[j * tile.Count + v] = tile.Load(values, j, 2 * v);
                    buffer[part + j * tile.Count + v] = tile.Load(values, j, 2 * v + 1);
                }
            }
            var result = buffer[fft.Transform(buffer, inverse: false)..];
            for (int v = 0; v < tile.Count; v++)
            {
                tile.Store(scale * result[v], series, 0, 2 * v);
                tile.Store(scale * result[part + v], series, 0, 2 * v + 1);
            }
            for (int k = 1, up = tile.Count, down = part - tile.Count; k <= modes; k++, up += tile.Count, down -= tile.Count)
            {
                for (int v = 0; v < tile.Count; v++)
                {
                    tile.Store(scale * (result[up + v] + result[down + v]), series, 2 * k - 1, 2 * v);
                    tile.Store(scale * (result[part + up + v] + result[part + down + v]), series, 2 * k - 1, 2 * v + 1);
                }
                for (int v = 0; v < tile.Count; v++)
                {
                    tile.Store(scale * (result[part + down + v] - result[part + up + v]), series, 2 * k, 2 * v);
                    tile.Store(scale * (result[up + v] - result[down + v]), series, 2 * k, 2 * v + 1);
                }
            }
        }
    }

    private static int Tiles(int width) => (width + TileColumns - 1) / TileColumns;

    /// <summary>A run of columns, seen as vectors. Each even vector and the next form the real and imaginary parts of one transform.</summary>
    private readonly ref struct Tile
    {
        private readonly int first, columns, width;

        public Tile(int number, int width, int points)
        {
            (first, this.width) = (number * TileColumns, width);
            columns = Math.Min(TileColumns, width - first);
            Count = (columns + 2 * Lanes.Count - 1) / (2 * Lanes.Count);
            int length = 4 * points * Count * Lanes.Count;
            if (scratch is null || scratch.Length < length)
                scratch = new double[length];
            Vectors = MemoryMarshal.Cast<double, Lanes>(scratch.AsSpan(0, length));
        }

        /// <summary>The number of pairs of vectors.</summary>
        public int Count { get; }

        public Span<Lanes> Vectors { get; }

        /// <summary>Lanes past the last column are zero.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Lanes Load(ReadOnlySpan<double> rows, int row, int vector)
        {
            int left = columns - vector * Lanes.Count, at = row * width + first + vector * Lanes.Count;
            return left <= 0 ? default
                : at + Lanes.Count > rows.Length ? LoadAtEnd(rows.Slice(at, left))
                : Vector.LoadUnsafe(in rows[at]) & Vector.AsVectorDouble(Vector.LessThan(Vector<long>.Indices, new Vector<long>(left)));
        }

        /// <summary>A tile that is the whole row may spill into the next row, so stores must come in order.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Store(Lanes value, Span<double> rows, int row, int vector)
        {
            int left = columns - vector * Lanes.Count, at = row * width + first + vector * Lanes.Count;
            if (left >= Lanes.Count || (left > 0 && columns == width && at + Lanes.Count <= rows.Length))
                value.CopyTo(rows[at..]);
            else
                for (int i = 0; i < left; i++)
                    rows[at + i] = value[i];
        }

        private static Lanes LoadAtEnd(ReadOnlySpan<double> last)
        {
            Span<double> padded = stackalloc double[Lanes.Count];
            last.CopyTo(padded);
            return new(padded);
        }
    }
}
