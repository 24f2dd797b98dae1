using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Lanes = System.Numerics.Vector<double>;

namespace Tori.Solvers.Fourier;

/// <summary>
/// Stockham's transform y_k = Σ x_j e^{−2πijk/N} for N = 2ᵃ3ᵇ, on many sequences side by side, one to a vector lane.
/// Exchanging the real and imaginary parts gives the other sign.
/// </summary>
internal sealed class Fft
{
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
        for (int start = 2; start <= 54; start *= 3)
        {
            int candidate = start;
            while (candidate < least)
                candidate *= 2;
            best = Math.Min(best, candidate);
        }
        return best;
    }

    /// <summary>
    /// The buffer has four equal parts of N rows, each a whole number of vectors wide: real, imaginary, and two to work in.
    /// Returns where the result's real part starts; its imaginary part follows.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Transform(Span<double> buffer, bool inverse)
    {
        var vectors = MemoryMarshal.Cast<double, Lanes>(buffer);
        int part = vectors.Length / 4, from = 0, to = 2 * part, real = inverse ? part : 0, imaginary = part - real;
        for (int left = length, run = part / length; left > 1;)
        {
            int radix = left % 4 == 0 ? 4 : left % 2 == 0 ? 2 : 3, groups = left / radix;
            for (int p = 0; p < groups; p++)
            {
                ref Lanes xr = ref vectors[from + real + p * run], xi = ref vectors[from + imaginary + p * run];
                ref Lanes yr = ref vectors[to + real + radix * p * run], yi = ref vectors[to + imaginary + radix * p * run];
                Butterflies(ref xr, ref xi, ref yr, ref yi, radix, run, groups * run, p * (length / left));
            }
            (from, to, left, run) = (to, from, groups, run * radix);
        }
        return from * Lanes.Count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Butterflies(ref Lanes xr, ref Lanes xi, ref Lanes yr, ref Lanes yi, int radix, int run, int gap, int turn)
    {
        Lanes c1 = new(cosines[turn]), s1 = new(sines[turn]);
        if (radix == 2)
        {
            for (int q = 0; q < run; q++)
            {
                Lanes ar = At(ref xr, q), ai = At(ref xi, q), br = At(ref xr, q + gap), bi = At(ref xi, q + gap);
                (At(ref yr, q), At(ref yi, q)) = (ar + br, ai + bi);
                Store(ref yr, ref yi, q + run, ar - br, ai - bi, c1, s1);
            }
            return;
        }
        Lanes c2 = new(cosines[2 * turn]), s2 = new(sines[2 * turn]);
        if (radix == 3)
        {
            Lanes half = new(0.5), height = new(Math.Sqrt(0.75));
            for (int q = 0; q < run; q++)
            {
                Lanes ar = At(ref xr, q), ai = At(ref xi, q), br = At(ref xr, q + gap), bi = At(ref xi, q + gap);
                Lanes cr = At(ref xr, q + 2 * gap), ci = At(ref xi, q + 2 * gap);
                Lanes middleR = ar - half * (br + cr), middleI = ai - half * (bi + ci), sideR = height * (bi - ci), sideI = height * (cr - br);
                (At(ref yr, q), At(ref yi, q)) = (ar + br + cr, ai + bi + ci);
                Store(ref yr, ref yi, q + run, middleR + sideR, middleI + sideI, c1, s1);
                Store(ref yr, ref yi, q + 2 * run, middleR - sideR, middleI - sideI, c2, s2);
            }
            return;
        }
        Lanes c3 = new(cosines[3 * turn]), s3 = new(sines[3 * turn]);
        for (int q = 0; q < run; q++)
        {
            Lanes ar = At(ref xr, q), ai = At(ref xi, q), br = At(ref xr, q + gap), bi = At(ref xi, q + gap);
            Lanes cr = At(ref xr, q + 2 * gap), ci = At(ref xi, q + 2 * gap), dr = At(ref xr, q + 3 * gap), di = At(ref xi, q + 3 * gap);
            (At(ref yr, q), At(ref yi, q)) = (ar + cr + (br + dr), ai + ci + (bi + di));
            Store(ref yr, ref yi, q + run, ar - cr + (bi - di), ai - ci - (br - dr), c1, s1);
            Store(ref yr, ref yi, q + 2 * run, ar + cr - (br + dr), ai + ci - (bi + di), c2, s2);
            Store(ref yr, ref yi, q + 3 * run, ar - cr - (bi - di), ai - ci + (br - dr), c3, s3);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref Lanes At(ref Lanes start, int index) => ref Unsafe.Add(ref start, index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(ref Lanes yr, ref Lanes yi, int index, Lanes real, Lanes imaginary, Lanes cosine, Lanes sine)
    {
        At(ref yr, index) = real * cosine - imaginary * sine;
        At(ref yi, index) = real * sine + imaginary * cosine;
    }
}
