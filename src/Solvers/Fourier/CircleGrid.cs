using System.Collections.Concurrent;

namespace Tori.Solvers.Fourier;

/// <summary>
/// N equally spaced angles, and the transforms between values there and series. Values are stored point by point
/// and series row by row (see <see cref="Series"/>), each row holding <c>width</c> functions.
/// </summary>
internal sealed class CircleGrid
{
    /// <summary>Columns are transformed in tiles that stay in the cache, two to a complex sequence.</summary>
    private const int TileLanes = 16;

    private static readonly ConcurrentDictionary<int, CircleGrid> Known = new();
    private static readonly int VectorLanes = Vector<double>.Count;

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
        for (int tile = firstTile; tile < Math.Min(endTile, Tiles(width)); tile++)
        {
            int first = 2 * TileLanes * tile;
            var buffer = Tile(width - first, out int lanes, out int real, out int imaginary);
            int part = Points * lanes;
            buffer[..(2 * part)].Clear();
            series.Slice(first, real).CopyTo(buffer);
            series.Slice(first + real, imaginary).CopyTo(buffer[part..]);
            for (int k = 1; k <= modes; k++)
            {
                // u + iv has the coefficients (a ∓ ib)/2 + i(c ∓ id)/2 at ±k.
                int up = k % Points * lanes, down = (Points - k % Points) % Points * lanes;
                ReadOnlySpan<double> cos = series.Slice((2 * k - 1) * width + first, real + imaginary), sin = series.Slice(2 * k * width + first, real + imaginary);
                for (int i = 0; i < real; i++)
                {
                    double a = 0.5 * cos[i], b = 0.5 * sin[i], c = i < imaginary ? 0.5 * cos[real + i] : 0, d = i < imaginary ? 0.5 * sin[real + i] : 0;
                    buffer[up + i] += a + d;
                    buffer[part + up + i] += c - b;
                    buffer[down + i] += a - d;
                    buffer[part + down + i] += c + b;
                }
            }
            var result = buffer[fft.Transform(buffer, inverse: true)..];
            for (int j = 0; j < Points; j++)
            {
                Copy(result.Slice(j * lanes, real), values[(j * width + first)..]);
                Copy(result.Slice(part + j * lanes, imaginary), values[(j * width + first + real)..]);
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
        for (int tile = firstTile; tile < Math.Min(endTile, Tiles(width)); tile++)
        {
            int first = 2 * TileLanes * tile;
            var buffer = Tile(width - first, out int lanes, out int real, out int imaginary);
            int part = Points * lanes;
            if (imaginary < lanes)
                buffer[..(2 * part)].Clear();
            for (int j = 0; j < Points; j++)
            {
                Copy(values.Slice(j * width + first, real), buffer[(j * lanes)..]);
                Copy(values.Slice(j * width + first + real, imaginary), buffer[(part + j * lanes)..]);
            }
            var result = buffer[fft.Transform(buffer, inverse: false)..];
            for (int i = 0; i < real + imaginary; i++)
                series[first + i] = scale * result[i < real ? i : part + i - real];
            for (int k = 1; k <= modes; k++)
            {
                int up = k * lanes, down = (Points - k) * lanes;
                Span<double> cos = series.Slice((2 * k - 1) * width + first, real + imaginary), sin = series.Slice(2 * k * width + first, real + imaginary);
                for (int i = 0; i < real; i++)
                    (cos[i], sin[i]) = (scale * (result[up + i] + result[down + i]), scale * (result[part + down + i] - result[part + up + i]));
                for (int i = 0; i < imaginary; i++)
                    (cos[real + i], sin[real + i]) = (scale * (result[part + up + i] + result[part + down + i]), scale * (result[up + i] - result[down + i]));
            }
        }
    }

    private static int Tiles(int width) => (width + 2 * TileLanes - 1) / (2 * TileLanes);

    private static void Copy(ReadOnlySpan<double> source, Span<double> target)
    {
        if (source.Length > 4)
        {
            source.CopyTo(target);
            return;
        }
        for (int i = 0; i < source.Length; i++)
            target[i] = source[i];
    }

    private Span<double> Tile(int remaining, out int lanes, out int real, out int imaginary)
    {
        int columns = Math.Min(remaining, 2 * TileLanes);
        real = (columns + 1) / 2;
        imaginary = columns - real;
        lanes = (real + VectorLanes - 1) / VectorLanes * VectorLanes;
        if (scratch is null || scratch.Length < 4 * Points * lanes)
            scratch = new double[4 * Points * lanes];
        return scratch.AsSpan(0, 4 * Points * lanes);
    }
}
