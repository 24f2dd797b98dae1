using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Tori.Solvers.LinearAlgebra;

/// <summary>Arithmetic on real vectors.</summary>
internal static class Vectors
{
    /// <summary>A vector that orthogonalisation shrinks to this share depends on the others.</summary>
    private const double Dependent = 1e-10;

    /// <summary>
    /// From this length on TensorPrimitives gains. Its code is compiled as it is first used, which would add a sixth to
    /// a run on a small model.
    /// </summary>
    private const int Long = 4096;

    /// <summary>The length rounded up to whole hardware vectors.</summary>
    public static int Padded(int length) => (length + Vector<double>.Count - 1) & -Vector<double>.Count;

    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        if (x.Length >= Long)
            return TensorPrimitives.Dot(x, y[..x.Length]);
        ref double left = ref MemoryMarshal.GetReference(x);
        ref double right = ref MemoryMarshal.GetReference(y[..x.Length]);
        int lanes = Vector<double>.Count;
        int i = 0;
        double sum = 0;
        if (x.Length >= 2 * lanes)
        {
            Vector<double> even = default, odd = default;
            for (; i <= x.Length - 2 * lanes; i += 2 * lanes)
            {
                even += Vector.LoadUnsafe(ref left, (nuint)i) * Vector.LoadUnsafe(ref right, (nuint)i);
                odd += Vector.LoadUnsafe(ref left, (nuint)(i + lanes))
                    * Vector.LoadUnsafe(ref right, (nuint)(i + lanes));
            }
            sum = Vector.Sum(even + odd);
        }
        for (; i < x.Length; i++)
            sum += Unsafe.Add(ref left, i) * Unsafe.Add(ref right, i);
        return sum;
    }

    /// <summary>y += a x, over the length of x.</summary>
    public static void AddScaled(Span<double> y, double a, ReadOnlySpan<double> x)
    {
        if (x.Length >= Long && !x.Overlaps(y))
            TensorPrimitives.MultiplyAdd(x, a, y[..x.Length], y[..x.Length]);
        else
            AddScaledInline(y, a, x);
    }

    /// <summary>The same, for inner loops over rows so short that the call would cost more than the work.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaledInline(Span<double> y, double a, ReadOnlySpan<double> x)
    {
        ref double source = ref MemoryMarshal.GetReference(x);
        ref double target = ref MemoryMarshal.GetReference(y[..x.Length]);
        int i = 0;
        for (; i <= x.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            var sum = Vector.LoadUnsafe(ref target, (nuint)i) + a * Vector.LoadUnsafe(ref source, (nuint)i);
            sum.StoreUnsafe(ref target, (nuint)i);
        }
        for (; i < x.Length; i++)
            Unsafe.Add(ref target, i) += a * Unsafe.Add(ref source, i);
    }

    /// <summary>y += a x for rows of real and then imaginary parts. If a is real, they may be real rows.</summary>
    public static void AddTurned(Span<double> y, Complex a, ReadOnlySpan<double> x)
    {
        AddScaled(y, a.Real, x);
        if (a.Imaginary == 0)
            return;
        AddScaled(y, -a.Imaginary, x[(x.Length / 2)..]);
        AddScaled(y[(x.Length / 2)..], a.Imaginary, x[..(x.Length / 2)]);
    }

    /// <summary>Exchanges the entries, over the length of the first.</summary>
    public static void Swap(Span<double> first, Span<double> second)
    {
        int i = 0;
        for (; i <= first.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            var held = new Vector<double>(first[i..]);
            new Vector<double>(second[i..]).CopyTo(first[i..]);
            held.CopyTo(second[i..]);
        }
        for (; i < first.Length; i++)
            (first[i], second[i]) = (second[i], first[i]);
    }

    public static double Norm(ReadOnlySpan<double> x) => Math.Sqrt(Dot(x, x));

    /// <summary>NaN if any entry is.</summary>
    public static double MaxAbs(ReadOnlySpan<double> x)
    {
        double largest = 0;
        foreach (double value in x)
        {
            if (Math.Abs(value) > largest || double.IsNaN(value))
                largest = Math.Abs(value);
        }
        return largest;
    }

    /// <summary>
    /// Where the least entry is. Like the other plain loops here, it spares a short run the compiling of LINQ for
    /// doubles.
    /// </summary>
    public static int PlaceOfLeast(ReadOnlySpan<double> x)
    {
        int best = 0;
        for (int i = 1; i < x.Length; i++)
            best = x[i] < x[best] ? i : best;
        return best;
    }

    public static double Least(ReadOnlySpan<double> x) => x[PlaceOfLeast(x)];

    public static double Sum(ReadOnlySpan<double> x)
    {
        double sum = 0;
        foreach (double value in x)
            sum += value;
        return sum;
    }

    /// <summary>0, 1, …, count − 1.</summary>
    public static int[] Indices(int count)
    {
        var indices = new int[count];
        for (int i = 0; i < count; i++)
            indices[i] = i;
        return indices;
    }

    public static bool IsFinite(ReadOnlySpan<double> x) => double.IsFinite(Dot(x, x));

    public static void Scale(Span<double> x, double a)
    {
        int i = 0;
        for (; i <= x.Length - Vector<double>.Count; i += Vector<double>.Count)
            (a * Vector.LoadUnsafe(ref x[i])).StoreUnsafe(ref x[i]);
        for (; i < x.Length; i++)
            x[i] *= a;
    }

    /// <summary>A new vector a x.</summary>
    public static double[] Times(this double[] x, double a)
    {
        var result = new double[x.Length];
        AddScaled(result, a, x);
        return result;
    }

    /// <summary>A new vector x + a y.</summary>
    public static double[] Plus(this double[] x, double a, double[] y)
    {
        double[] result = [.. x];
        AddScaled(result, a, y);
        return result;
    }

    public static double[] Minus(this double[] x, double[] y) => x.Plus(-1, y);

    /// <summary>A copy, cut or padded with zeros.</summary>
    public static double[] Resized(this double[] x, int length)
    {
        var result = new double[length];
        Array.Copy(x, result, Math.Min(length, x.Length));
        return result;
    }

    public static double[] Unit(int length, int index)
    {
        var result = new double[length];
        result[index] = 1;
        return result;
    }

    /// <summary>A repeatable vector in no special direction, with entries in (−1, 1).</summary>
    public static double[] Generic(int length, int seed = 0)
    {
        var result = new double[length];
        ulong state = 0x9E3779B97F4A7C15 * (ulong)(seed + 1);
        for (int i = 0; i < length; i++)
        {
            state = (state ^ (state >> 29)) * 6364136223846793005 + 1442695040888963407;
            result[i] = (long)state / (double)long.MaxValue;
        }
        return result;
    }

    /// <summary>Removes from x its components along orthonormal vectors.</summary>
    public static void ProjectOut(Span<double> x, IReadOnlyList<double[]> orthonormal)
    {
        for (int k = 0; k < orthonormal.Count; k++)
            AddScaled(x, -Dot(x, orthonormal[k]), orthonormal[k]);
    }

    /// <summary>Orthonormal vectors with the same span; dependent ones are dropped.</summary>
    public static List<double[]> Orthonormal(IEnumerable<double[]> vectors)
    {
        List<double[]> basis = [];
        foreach (double[] vector in vectors)
        {
            double[] rest = [.. vector];
            ProjectOut(rest, basis);
            ProjectOut(rest, basis);
            if (Norm(rest) > Dependent * Norm(vector))
                basis.Add(rest.Times(1 / Norm(rest)));
        }
        return basis;
    }
}
