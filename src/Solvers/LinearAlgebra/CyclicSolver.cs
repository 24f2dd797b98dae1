using System.Runtime.CompilerServices;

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
        // Each point has a slot for each part, which holds y_j and then the carried side.
        int n = this.n, row = parts * n, tall = Vectors.Padded(2 * n), low = Vectors.Padded(n), slot = parts * tall, length = (points + 1) * slot + row;
        using var lease = new Lease(length);
        var work = lease.Cleared();
        var beyond = work[^row..];
        Beyond(r, beyond);
        Vectors.AddScaled(r, 1, r[row..]);
        Vectors.AddScaled(r[^row..], 1, beyond);
        for (int part = 0; part < parts; part++)
            r.Slice(part * n, n).CopyTo(work[(part * tall + n)..]);
        for (int j = 1; j < points; j++)
        {
            for (int part = 0, at = j * slot; part < parts; part++, at += tall)
                AddProduct(ref work[at], tall, ref forward[j * 2 * n * tall], ref work[at - slot + n], ref r[j * row + part * n], n);
        }
        for (int part = 0; part < parts; part++)
            work.Slice((points - 1) * slot + part * tall + n, n).CopyTo(r[(part * n)..]);
        closure.Solve(r[..row]);
        Beyond(r, beyond);
        for (int part = 0; part < parts; part++)
            beyond.Slice(part * n, n).CopyTo(work[(points * slot + part * tall)..]);
        for (int j = points - 1; j >= 1; j--)
        {
            for (int part = 0, at = j * slot; part < parts; part++, at += tall)
            {
                AddProduct(ref work[at], low, ref backward[j * 2 * n * low], ref work[at + slot], ref r[part * n], n);
                for (int i = 0; i < n; i++)
                    r[j * row + part * n + i] = work[at + i];
            }
        }
    }

    private static void Place(double[] work, int width, int corner, Sparsity pattern, ReadOnlySpan<double> matrix, double diagonal)
    {
        int[] rows = pattern.Rows, columns = pattern.Columns;
        for (int e = 0; e < rows.Length; e++)
            work[corner + rows[e] * width + columns[e]] = rows[e] == columns[e] ? matrix[e] + diagonal : matrix[e];
    }

    /// <summary>y += A (u, v), where A has 2n columns of a padded height.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddProduct(ref double y, nint height, ref double a, ref double u, ref double v, nint n)
    {
        for (nint i = 0; i < height; i += Vector<double>.Count)
        {
            Vector<double> left = default, right = Vector.LoadUnsafe(ref y, (nuint)i);
            for (nint k = 0, at = i; k < n; k++, at += height)
            {
                left += Unsafe.Add(ref u, k) * Vector.LoadUnsafe(ref a, (nuint)at);
                right += Unsafe.Add(ref v, k) * Vector.LoadUnsafe(ref a, (nuint)(at + n * height));
            }
            (left + right).StoreUnsafe(ref y, (nuint)i);
        }
    }

    /// <summary>The row at s = 2π, from that at 0.</summary>
    private void Beyond(ReadOnlySpan<double> start, Span<double> beyond)
    {
        beyond.Clear();
        Vectors.AddTurned(beyond, twist, start[..beyond.Length]);
    }
}
