using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Tori.Solvers.LinearAlgebra;

/// <summary>
/// Solves A(s) y − c y′ = r on the circle by the trapezoid rule, in O(N n³). The cyclic block system is reduced by
/// reflections, which keep it stable however strongly solutions grow or decay.
/// </summary>
internal sealed class CyclicSolver : IGridSolver
{
    private readonly int n, points, parts = 1;

    // Per step j: (y_j, carried side) = forward · (carried side, r_j), then y_j += backward · (y_{j+1}, y₀). Both are stored by padded columns.
    private readonly double[] forward, backward;

    // What is left at the end: last · y_N + first · y₀ = carried side.
    private readonly double[] last, first;
    private readonly BandLu closure;
    private readonly Complex twist = 1;

    public CyclicSolver(Sparsity pattern, ReadOnlySpan<double> values, double speed)
    {
        n = pattern.Order;
        points = values.Length / pattern.Count;
        int width = Vectors.Padded(5 * n), tall = Vectors.Padded(2 * n), low = Vectors.Padded(n);
        forward = new double[points * 2 * n * tall];
        backward = new double[points * 2 * n * low];
        double rate = 2 * speed * points / Math.Tau;

        // Step j: (A_j + 2c/h) y_j + (A_{j+1} − 2c/h) y_{j+1} = r_j + r_{j+1}. Columns: y_j, y_{j+1}, y₀, and the two right-hand sides.
        double[] work = new double[2 * n * width], next = new double[2 * n * width];
        Place(work, width, 2 * n, pattern, values, rate);
        Place(work, width, 0, pattern, values[pattern.Count..], -rate);
        for (int j = 1; j < points; j++)
        {
            Place(work, width, n * width, pattern, values[(j * pattern.Count)..], rate);
            Place(work, width, n * width + n, pattern, values[((j + 1) % points * pattern.Count)..], -rate);
            for (int i = 0; i < 2 * n; i++)
                work[i * width + 3 * n + i] = 1;
            Dense.Triangularise(work, width, n);
            for (int i = n - 1; i >= 0; i--)
            {
                var row = work.AsSpan(i * width, width);
                for (int k = i + 1; k < n; k++)
                    Vectors.AddScaledInline(row, -row[k] / work[k * width + k], work.AsSpan(k * width, width));
                double inverse = 1 / row[i];
                for (int k = 0; k < 2 * n; k++)
                {
                    backward[(j * 2 * n + k) * low + i] = -inverse * row[n + k];
                    forward[(j * 2 * n + k) * tall + i] = inverse * row[3 * n + k];
                    forward[(j * 2 * n + k) * tall + n + i] = work[(n + i) * width + 3 * n + k];
                }
                for (int k = 0; k < n; k++)
                    (next[i * width + k], next[i * width + 2 * n + k]) = (work[(n + i) * width + n + k], work[(n + i) * width + 2 * n + k]);
            }
            (work, next) = (next, work);
            next.AsSpan().Clear();
        }
        (last, first) = (Dense.Columns(work.AsSpan(0, n * width), width, 0, n), Dense.Columns(work.AsSpan(0, n * width), width, 2 * n, n));
        closure = BandLu.OfDense(last.Plus(1, first), n, SparseLu.SmallestPivot);
    }

    private CyclicSolver(CyclicSolver real, Complex twist)
    {
        (n, points, forward, backward, last, first, this.twist, parts) = (real.n, real.points, real.forward, real.backward, real.last, real.first, twist, 2);
        double[] even = first.Plus(twist.Real, last), odd = last.Times(twist.Imaginary);
        closure = BandLu.OfDense([.. Dense.SideBySide(even, odd.Times(-1), n), .. Dense.SideBySide(odd, even, n)], 2 * n, SparseLu.SmallestPivot);
    }

    /// <summary>The trapezoid rule takes the wave number k for tan(kh/2)/(h/2); this is their ratio at kh = <paramref name="turn"/>.</summary>
    public static double TrapezoidGain(double turn) => turn == 0 ? 1 : Math.Tan(turn / 2) / (turn / 2);

    public double Gain(double turn) => TrapezoidGain(turn);

    public IGridSolver Twisted(Complex twist) => new CyclicSolver(this, twist);

    public void Solve(Span<double> r)
    {
        int n = this.n, row = parts * n, tall = Vectors.Padded(2 * n), low = Vectors.Padded(n);
        Span<double> input = stackalloc double[2 * row], output = stackalloc double[parts * tall], beyond = stackalloc double[row];
        Beyond(r, beyond);
        for (int i = 0; i < row; i++)
            output[i / n * tall + n + i % n] = r[i] + r[row + i];
        for (int j = 1; j < points; j++)
        {
            for (int part = 0, at = j * row; part < parts; part++, at += n)
            {
                Span<double> here = r.Slice(at, n), after = j + 1 == points ? beyond.Slice(part * n, n) : r.Slice(at + row, n), result = output.Slice(part * tall, tall);
                for (int i = 0; i < n; i++)
                    (input[i], input[n + i]) = (result[n + i], here[i] + after[i]);
                Product(result, forward.AsSpan(j * 2 * n * tall, 2 * n * tall), input[..(2 * n)]);
                for (int i = 0; i < n; i++)
                    here[i] = result[i];
            }
        }
        for (int i = 0; i < row; i++)
            r[i] = output[i / n * tall + n + i % n];
        closure.Solve(r[..row]);
        Beyond(r, beyond);
        for (int i = 0; i < row; i++)
            (input[i / n * n + i], input[i / n * n + i + n]) = (beyond[i], r[i]);
        for (int j = points - 1; j >= 1; j--)
        {
            for (int part = 0; part < parts; part++)
            {
                Span<double> y = r.Slice(j * row + part * n, n), known = input.Slice(2 * part * n, 2 * n);
                Product(output[..low], backward.AsSpan(j * 2 * n * low, 2 * n * low), known);
                for (int i = 0; i < n; i++)
                    known[i] = y[i] += output[i];
            }
        }
    }

    private static void Place(double[] work, int width, int corner, Sparsity pattern, ReadOnlySpan<double> matrix, double diagonal)
    {
        int[] rows = pattern.Rows, columns = pattern.Columns;
        for (int e = 0; e < rows.Length; e++)
            work[corner + rows[e] * width + columns[e]] = rows[e] == columns[e] ? matrix[e] + diagonal : matrix[e];
    }

    /// <summary>y = A x, for an even number of columns, each a whole number of vectors long.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Product(Span<double> y, ReadOnlySpan<double> columns, ReadOnlySpan<double> x)
    {
        ref double a = ref MemoryMarshal.GetReference(columns);
        for (int i = 0; i < y.Length; i += Vector<double>.Count)
        {
            Vector<double> even = default, odd = default;
            for (int k = 0, at = i; k + 1 < x.Length; k += 2, at += 2 * y.Length)
            {
                even += x[k] * Vector.LoadUnsafe(ref a, (nuint)at);
                odd += x[k + 1] * Vector.LoadUnsafe(ref a, (nuint)(at + y.Length));
            }
            (even + odd).StoreUnsafe(ref y[i]);
        }
    }

    /// <summary>The row at s = 2π, from that at 0.</summary>
    private void Beyond(ReadOnlySpan<double> start, Span<double> beyond)
    {
        beyond.Clear();
        Vectors.AddTurned(beyond, twist, start[..beyond.Length]);
    }
}
