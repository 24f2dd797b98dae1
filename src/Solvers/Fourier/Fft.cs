using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.Unsafe;
using Lanes = System.Numerics.Vector<double>;

namespace Tori.Solvers.Fourier;

/// <summary>
/// Stockham's transform y_k = Σ x_j e^{−2πijk/N} for N = 2ᵃ3ᵇ, on many sequences side by side, one to a vector lane.
/// Exchanging the real and imaginary parts gives the other sign.
/// </summary>
internal sealed class Fft
{
    /// <summary>Lengths have at most three factors of 3, since radix 4 is the fastest.</summary>
    private const int LargestOddPart = 27;

    private readonly int length;
    private readonly double[] cosines, sines;

    public Fft(int length)
    {
        this.length = length;
        cosines = new double[length];
        sines = new double[length];
        for (int j = 0; j < length; j++)
            (sines[j], cosines[j]) = double.SinCosPi(-2.0 * j / length);
    }

    /// <summary>The smallest even length of the form 2ᵃ3ᵇ that is at least the one given.</summary>
    public static int GoodLength(int least)
    {
        int best = int.MaxValue;
        for (int start = 2; start <= 2 * LargestOddPart; start *= 3)
        {
            int candidate = start;
            while (candidate < least)
                candidate *= 2;
            best = Math.Min(best, candidate);
        }
        return best;
    }

    /// <summary>
    /// The buffer has four equal parts of N rows: real, imaginary, and two to work in.
    /// Returns where the result's real part starts; its imaginary part follows.
    /// </summary>
    public ref Lanes Transform(ref Lanes vectors, int part, bool inverse)
    {
        int from = 0, to = 2 * part;
        int real = inverse ? part : 0;
        int imaginary = part - real;
        for (int left = length, run = part / length; left > 1;)
        {
            int radix = (left % 4) switch
            {
                0 => 4,
                2 => 2,
                _ => 3,
            };
            int groups = left / radix;
            int stride = length / left;
            ref Lanes xr = ref Add(ref vectors, from + real), xi = ref Add(ref vectors, from + imaginary);
            ref Lanes yr = ref Add(ref vectors, to + real), yi = ref Add(ref vectors, to + imaginary);
            if (radix == 4)
                Four(ref xr, ref xi, ref yr, ref yi, run, groups * run, stride);
            else if (radix == 3)
                Three(ref xr, ref xi, ref yr, ref yi, run, groups * run, stride);
            else
                Two(ref xr, ref xi, ref yr, ref yi, run, groups * run, stride);
            (from, to) = (to, from);
            left = groups;
            run *= radix;
        }
        return ref Add(ref vectors, from);
    }

    // Each butterfly reads inputs a gap apart, and writes outputs a run apart, multiplied by powers of the twiddle
    // factor e^{−2πi·turn/N}. The turn grows with each run.
    private void Two(ref Lanes xr, ref Lanes xi, ref Lanes yr, ref Lanes yi, nint run, nint gap, nint stride)
    {
        for (nint q = 0, o = 0, turn = 0; q < gap; o += run, turn += stride)
        {
            Lanes c1 = new(cosines[turn]), s1 = new(sines[turn]);
            for (nint end = q + run; q < end; q++, o++)
            {
                Lanes ar = Add(ref xr, q), ai = Add(ref xi, q), br = Add(ref xr, q + gap), bi = Add(ref xi, q + gap);
                Add(ref yr, o) = ar + br;
                Add(ref yi, o) = ai + bi;
                Store(ref yr, ref yi, o + run, ar - br, ai - bi, c1, s1);
            }
        }
    }

    private void Three(ref Lanes xr, ref Lanes xi, ref Lanes yr, ref Lanes yi, nint run, nint gap, nint stride)
    {
        Lanes half = new(0.5), height = new(Math.Sqrt(0.75));
        for (nint q = 0, o = 0, turn = 0; q < gap; o += 2 * run, turn += stride)
        {
            Lanes c1 = new(cosines[turn]), s1 = new(sines[turn]);
            Lanes c2 = new(cosines[2 * turn]), s2 = new(sines[2 * turn]);
            for (nint end = q + run; q < end; q++, o++)
            {
                Lanes ar = Add(ref xr, q), ai = Add(ref xi, q);
                Lanes br = Add(ref xr, q + gap), bi = Add(ref xi, q + gap);
                Lanes cr = Add(ref xr, q + 2 * gap), ci = Add(ref xi, q + 2 * gap);
                Lanes middleR = ar - half * (br + cr), middleI = ai - half * (bi + ci);
                Lanes sideR = height * (bi - ci), sideI = height * (cr - br);
                Add(ref yr, o) = ar + br + cr;
                Add(ref yi, o) = ai + bi + ci;
                Store(ref yr, ref yi, o + run, middleR + sideR, middleI + sideI, c1, s1);
                Store(ref yr, ref yi, o + 2 * run, middleR - sideR, middleI - sideI, c2, s2);
            }
        }
    }

    private void Four(ref Lanes xr, ref Lanes xi, ref Lanes yr, ref Lanes yi, nint run, nint gap, nint stride)
    {
        for (nint q = 0, o = 0, turn = 0; q < gap; o += 3 * run, turn += stride)
        {
            Lanes c1 = new(cosines[turn]), s1 = new(sines[turn]);
            Lanes c2 = new(cosines[2 * turn]), s2 = new(sines[2 * turn]);
            Lanes c3 = new(cosines[3 * turn]), s3 = new(sines[3 * turn]);
            for (nint end = q + run; q < end; q++, o++)
            {
                Lanes ar = Add(ref xr, q), ai = Add(ref xi, q);
                Lanes br = Add(ref xr, q + gap), bi = Add(ref xi, q + gap);
                Lanes cr = Add(ref xr, q + 2 * gap), ci = Add(ref xi, q + 2 * gap);
                Lanes dr = Add(ref xr, q + 3 * gap), di = Add(ref xi, q + 3 * gap);
                Add(ref yr, o) = ar + cr + (br + dr);
                Add(ref yi, o) = ai + ci + (bi + di);
                Store(ref yr, ref yi, o + run, ar - cr + (bi - di), ai - ci - (br - dr), c1, s1);
                Store(ref yr, ref yi, o + 2 * run, ar + cr - (br + dr), ai + ci - (bi + di), c2, s2);
                Store(ref yr, ref yi, o + 3 * run, ar - cr - (bi - di), ai - ci + (br - dr), c3, s3);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(
        ref Lanes yr, ref Lanes yi, nint index, Lanes real, Lanes imaginary, Lanes cosine, Lanes sine)
    {
        Add(ref yr, index) = real * cosine - imaginary * sine;
        Add(ref yi, index) = real * sine + imaginary * cosine;
    }
}
