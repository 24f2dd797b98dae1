namespace Tori.Solvers.Fourier;

/// <summary>
/// Real Fourier series a₀ + Σ a_k cos kθ + b_k sin kθ, stored as the rows a₀, a₁, b₁, a₂, …, each <c>width</c> long.
/// Cutting or padding the array therefore changes the number of modes.
/// </summary>
internal static class Series
{
    /// <summary>The decay of coefficients tends to slow down, so a few more modes are taken than it predicts.</summary>
    private const double ExtrapolationMargin = 1.1;

    public static int Modes(ReadOnlySpan<double> series, int width) => series.Length / width / 2;

    public static int Length(int modes, int width) => (2 * modes + 1) * width;

    /// <summary>The series of Σ Re(u_m e^{imθ}), for m from 0.</summary>
    public static double[] OfHarmonics(ComplexField[] harmonics)
    {
        int width = harmonics[0].Real.Length;
        double[] series = harmonics[0].Real.Resized(Length(harmonics.Length - 1, width));
        for (int m = 1; m < harmonics.Length; m++)
        {
            harmonics[m].Real.CopyTo(series, (2 * m - 1) * width);
            Vectors.AddScaled(series.AsSpan(2 * m * width), -1, harmonics[m].Imaginary);
        }
        return series;
    }

    /// <summary>u_m, where the series is Σ Re(u_m e^{imθ}).</summary>
    public static ComplexField Harmonic(ReadOnlySpan<double> series, int width, int m) => m == 0
        ? ComplexField.Of(series[..width].ToArray())
        : new(
            series.Slice((2 * m - 1) * width, width).ToArray(),
            series.Slice(2 * m * width, width).ToArray().Times(-1));

    public static double[] Derivative(ReadOnlySpan<double> series, int width)
    {
        var result = new double[series.Length];
        AddDerivative(result, 1, series, width);
        return result;
    }

    /// <summary>target += factor · d(series)/dθ.</summary>
    public static void AddDerivative(Span<double> target, double factor, ReadOnlySpan<double> series, int width)
    {
        for (int k = 1, modes = Modes(series, width); k <= modes; k++)
        {
            double rate = factor * k;
            for (int i = (2 * k - 1) * width; i < 2 * k * width; i++)
            {
                target[i] += rate * series[i + width];
                target[i + width] -= rate * series[i];
            }
        }
    }

    /// <summary>The series of θ ↦ f(θ + angle).</summary>
    public static double[] Shifted(ReadOnlySpan<double> series, int width, double angle)
    {
        double[] result = series.ToArray();
        Shift(result, width, angle);
        return result;
    }

    public static void Shift(Span<double> series, int width, double angle)
    {
        var (stepSin, stepCos) = Math.SinCos(angle);
        double cos = 1, sin = 0;
        for (int k = 1, modes = Modes(series, width); k <= modes; k++)
        {
            (cos, sin) = (cos * stepCos - sin * stepSin, sin * stepCos + cos * stepSin);
            for (int i = (2 * k - 1) * width; i < 2 * k * width; i++)
            {
                double a = series[i], b = series[i + width];
                series[i] = cos * a + sin * b;
                series[i + width] = cos * b - sin * a;
            }
        }
    }

    public static double[] Evaluate(ReadOnlySpan<double> series, int width, double angle)
    {
        var result = new double[width];
        Evaluate(series, angle, result);
        return result;
    }

    public static void Evaluate(ReadOnlySpan<double> series, double angle, Span<double> result)
    {
        int width = result.Length;
        series[..width].CopyTo(result);
        var (stepSin, stepCos) = Math.SinCos(angle);
        double cos = 1, sin = 0;
        for (int at = width; at < series.Length; at += 2 * width)
        {
            (cos, sin) = (cos * stepCos - sin * stepSin, sin * stepCos + cos * stepSin);
            for (int i = 0; i < result.Length; i++)
                result[i] += cos * series[at + i] + sin * series[at + width + i];
        }
    }

    /// <summary>The values at many angles, point by point. Each angle has a vector lane.</summary>
    public static double[] EvaluateAll(ReadOnlySpan<double> series, int width, ReadOnlySpan<double> angles)
    {
        int lanes = Vector<double>.Count;
        int rows = series.Length / width;
        var result = new double[angles.Length * width];

        // cos kθ and sin kθ, in the rows of their coefficients. Row 0 holds a sum while it is read out.
        var waves = new double[(rows + 2) * lanes];
        ref double wave = ref waves[0];
        for (int first = 0; first < angles.Length; first += lanes)
        {
            int count = Math.Min(lanes, angles.Length - first);
            for (int lane = 0; lane < count; lane++)
                (waves[2 * lanes + lane], waves[lanes + lane]) = Math.SinCos(angles[first + lane]);
            var stepCos = Vector.LoadUnsafe(ref waves[lanes]);
            var stepSin = Vector.LoadUnsafe(ref waves[2 * lanes]);
            Vector<double> cos = stepCos, sin = stepSin;
            for (int row = 3; row < rows; row += 2)
            {
                var nextCos = cos * stepCos - sin * stepSin;
                sin = sin * stepCos + cos * stepSin;
                cos = nextCos;
                sin.StoreUnsafe(ref wave, (nuint)((row + 1) * lanes));
                cos.StoreUnsafe(ref wave, (nuint)(row * lanes));
            }
            for (int i = 0; i < width; i++)
            {
                Vector<double> even = default, odd = default;
                for (int row = rows - 2; row > 0; row -= 2)
                {
                    even += series[row * width + i] * Vector.LoadUnsafe(ref wave, (nuint)(row * lanes));
                    odd += series[(row + 1) * width + i] * Vector.LoadUnsafe(ref wave, (nuint)((row + 1) * lanes));
                }
                (even + odd).StoreUnsafe(ref wave);
                for (int lane = 0; lane < count; lane++)
                    result[(first + lane) * width + i] = series[i] + waves[lane];
            }
        }
        return result;
    }

    /// <summary>1, cos θ, sin θ, cos 2θ, … at each angle: the rows that evaluate a series there.</summary>
    public static double[] WavesAt(int modes, ReadOnlySpan<double> angles)
    {
        int count = Length(modes, 1);
        var waves = new double[angles.Length * count];
        for (int j = 0; j < angles.Length; j++)
        {
            var (stepSin, stepCos) = Math.SinCos(angles[j]);
            double cos = 1, sin = 0;
            waves[j * count] = 1;
            for (int at = j * count + 1; at < (j + 1) * count; at += 2)
            {
                (cos, sin) = (cos * stepCos - sin * stepSin, sin * stepCos + cos * stepSin);
                (waves[at], waves[at + 1]) = (cos, sin);
            }
        }
        return waves;
    }

    /// <summary>The series of θ ↦ f(2θ): the same curve, gone round twice.</summary>
    public static double[] Doubled(ReadOnlySpan<double> series, int width)
    {
        int modes = Modes(series, width);
        var result = new double[Length(2 * modes, width)];
        series[..width].CopyTo(result);
        for (int k = 1; k <= modes; k++)
            series.Slice((2 * k - 1) * width, 2 * width).CopyTo(result.AsSpan((4 * k - 1) * width));
        return result;
    }

    /// <summary>
    /// The largest coefficient of each mode, each function measured against its own scale if those are given.
    /// </summary>
    public static double[] Envelope(ReadOnlySpan<double> series, int width, double[]? scales = null)
    {
        var sizes = new double[Modes(series, width) + 1];
        for (int row = 0; row * width < series.Length; row++)
        {
            int mode = (row + 1) / 2;
            for (int i = 0; i < width; i++)
            {
                double scale = scales?[i % scales.Length] ?? 1;
                sizes[mode] = Math.Max(sizes[mode], Math.Abs(series[row * width + i]) / scale);
            }
        }
        return sizes;
    }

    /// <summary>
    /// The largest of the last few modes; several, because symmetry can empty all but every second or third.
    /// </summary>
    public static double Tail(double[] envelope) =>
        Vectors.MaxAbs(envelope.AsSpan(Math.Max(1, envelope.Length - TailLength(envelope.Length))));

    /// <summary>
    /// How many modes would bring the tail under the tolerance, extrapolating the decay if there are too few.
    /// </summary>
    public static int ModesFor(double[] envelope, double tolerance)
    {
        int modes = envelope.Length - 1;
        double tail = Tail(envelope);
        if (tail <= tolerance)
        {
            int last = Math.Max(0, Array.FindLastIndex(envelope, size => size > tolerance));
            return Math.Min(modes, last + TailLength(last) + 1);
        }

        // The decay is measured from the middle mode to the tail. The modes grow by at least an eighth, so that
        // refining pays, and at most double, since the extrapolation is rough.
        double middle = Vectors.MaxAbs(envelope.AsSpan((modes + 1) / 2));
        double decayPerMode = Math.Log(middle / tail) / Math.Max(1, modes / 2 - TailLength(modes) + 1);
        double more = decayPerMode > 0 ? Math.Log(tail / tolerance) / decayPerMode : modes;
        return modes + (int)Math.Clamp(ExtrapolationMargin * more + 2, modes / 8, modes + 2);
    }

    private static int TailLength(int modes) => Math.Max(3, modes / 16);
}
