using System.Numerics;
using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.RootFinding;
using Tori.Solvers.Fourier;
using Tori.Solvers.LinearAlgebra;
using Transform = MathNet.Numerics.IntegralTransforms.Fourier;

namespace Tori.Benchmarks;

/// <summary>
/// Each kernel of our own beside the library's, at the sizes that studies use. Both start from the arrays that the
/// solvers hold. A kernel stays only while it is at least twice as fast.
/// </summary>
internal static class LibraryBenchmark
{
    private static double sink;

    public static bool Run()
    {
        Console.WriteLine("kernel                              ours µs   library µs   library/ours");
        Array.ForEach([3, 4, 10, 40, 120], Eigenvalue);
        Array.ForEach([3, 15, 40], SmallLu);
        Array.ForEach([200, 700], LargeLu);
        Array.ForEach([3, 10], Qr);
        Array.ForEach([(48, 3), (192, 3), (96, 40)], size => Fft(size.Item1, size.Item2));
        Array.ForEach([3, 15, 200], Primitives);
        Root();
        return double.IsFinite(sink);
    }

    private static void Compare(string name, Action ours, Action library)
    {
        double[] seconds = Timing.MedianSeconds(ours, library);
        Console.WriteLine($"{name,-32} {seconds[0] * 1e6,10:F3} {seconds[1] * 1e6,12:F3} {seconds[1] / seconds[0],14:F1}");
    }

    private static void Eigenvalue(int n)
    {
        double[] a = Vectors.Generic(n * n);
        Compare($"eigenvalues, order {n}", () => Eigenvalues.Of(a, n), () => CreateMatrix.Dense(n, n, a).Evd(Symmetricity.Asymmetric));
    }

    private static void SmallLu(int n)
    {
        double[] a = Vectors.Generic(n * n);
        double[] b = Vectors.Generic(n, 1);
        Compare($"LU and solve, order {n}", () => Dense.Solve(a, n, b), () => CreateMatrix.Dense(n, n, a).LU().Solve(CreateVector.Dense(b)));
    }

    private static void LargeLu(int n)
    {
        double[] a = Vectors.Generic(n * n);
        Compare($"blocked LU, order {n}", () => _ = new DenseLu([.. a], n), () => CreateMatrix.Dense(n, n, a).LU());
    }

    /// <summary>One step of the cyclic solver: 2n × n, applied to 4n further columns.</summary>
    private static void Qr(int n)
    {
        double[] a = Vectors.Generic(2 * n * 5 * n);
        var left = CreateMatrix.Dense(2 * n, n, a[..(2 * n * n)]);
        var right = CreateMatrix.Dense(2 * n, 4 * n, a[(2 * n * n)..]);
        Compare(
            $"reflections, {n} variables",
            () => Dense.Triangularise([.. a], 5 * n, n),
            () => left.QR(MathNet.Numerics.LinearAlgebra.Factorization.QRMethod.Full).Q.TransposeThisAndMultiply(right));
    }

    /// <summary>The library is given two real functions in each complex transform, as ours takes them.</summary>
    private static void Fft(int points, int width)
    {
        var grid = CircleGrid.AtLeast(points);
        double[] values = Vectors.Generic(points * width);
        var series = new double[(points - 1) * width];

        // Its fast lengths are powers of two, so it gets the next one below.
        var buffer = new Complex[1 << BitOperations.Log2((uint)points)];
        Compare($"FFT, {points} points × {width}", () => grid.Analyse(values, points / 2 - 1, series), () =>
        {
            for (int column = 0; column < width; column += 2)
            {
                for (int j = 0; j < buffer.Length; j++)
                    buffer[j] = new(values[j * width + column], values[j * width + Math.Min(width - 1, column + 1)]);
                Transform.Forward(buffer);
            }
        });
    }

    /// <summary>A call takes nanoseconds, so each action makes a hundred.</summary>
    private static void Primitives(int n)
    {
        const int Calls = 100;
        double[] x = Vectors.Generic(n);
        double[] y = Vectors.Generic(n, 1);
        Compare($"100 × y += a x, length {n}", () =>
        {
            for (int k = 0; k < Calls; k++)
                Vectors.AddScaledInline(y, 1e-9, x);
        }, () =>
        {
            for (int k = 0; k < Calls; k++)
                TensorPrimitives.MultiplyAdd<double>(x, 1e-9, y, y);
        });
        Compare($"100 × dot, length {n}", () =>
        {
            for (int k = 0; k < Calls; k++)
                sink += Vectors.Dot(x, y);
        }, () =>
        {
            for (int k = 0; k < Calls; k++)
                sink += TensorPrimitives.Dot<double>(x, y);
        });
    }

    /// <summary>A study's function is a Newton solve or more, so what counts is how often it is called.</summary>
    private static void Root()
    {
        const double Tolerance = 1e-13;
        int calls = 0;
        double Function(double u)
        {
            calls++;
            return u - 0.37 + 0.1 * Math.Sin(2 * u);
        }

        var (first, last) = (Function(0), Function(1));
        calls = 0;
        double ours = Roots.Bracketed(Function, 0, first, 1, last, Tolerance);
        int ourCalls = calls;
        calls = 0;
        sink += ours - Brent.FindRoot(u => u == 0 ? first : u == 1 ? last : Function(u), 0, 1, Tolerance);
        Console.WriteLine($"root of a test function: {ourCalls} evaluations, and the library {calls}");
    }
}
