using System.Runtime.CompilerServices;

namespace Tori.Solvers.LinearAlgebra;

/// <summary>
/// Solves A(s) y − c y′ = r on the circle by the trapezoid rule, in O(N n³). The cyclic block system is reduced by
/// reflections, which keep it stable however strongly solutions grow or decay.
/// </summary>
/// <remarks>
/// Step j is (A_j + 2c/h) y_j + (A_{j+1} − 2c/h) y_{j+1} = r_j + r_{j+1}. The steps before it have been reduced to one
/// block row in y_j and y₀, whose right-hand side is called the carried side. Together the two eliminate y_j.
/// </remarks>
internal sealed class CyclicSolver : IGridSolver
{
    private readonly int n, points;

    /// <summary>1 for real functions; 2 for the real and imaginary parts of twisted ones.</summary>
    private readonly int parts = 1;

    // Per step j: (y_j, carried side) = forward · (carried side, r_j), then y_j += backward · (y_{j+1}, y₀).
    // Both are stored by padded columns.
    private readonly double[] forward, backward;

    // What is left at the end: last · y_N + first · y₀ = carried side.
    private readonly double[] last, first;
    private readonly BandLu closure;
    private readonly Complex twist = 1;

    public CyclicSolver(Sparsity pattern, ReadOnlySpan<double> values, double speed)
    {
        n = pattern.Order;
        points = values.Length / pattern.Count;
        forward = new double[points * 2 * n * Vectors.Padded(2 * n)];
        backward = new double[points * 2 * n * Vectors.Padded(n)];
        double rate = 2 * speed * points / Math.Tau;

        // Two block rows: the carried one and step j. Block columns: y_j, y_{j+1}, y₀, and the two right-hand sides.
        int width = Vectors.Padded(5 * n);
        double[] work = new double[2 * n * width], next = new double[2 * n * width];
        Place(work, width, 2 * n, pattern, values, rate);
        Place(work, width, 0, pattern, values[pattern.Count..], -rate);
        for (int j = 1; j < points; j++)
        {
            Place(work, width, n * width, pattern, values[(j * pattern.Count)..], rate);
            Place(work, width, n * width + n, pattern, values[((j + 1) % points * pattern.Count)..], -rate);
            Eliminate(j, work, next, width);
            (work, next) = (next, work);
            next.AsSpan().Clear();
        }
        last = Dense.Columns(work.AsSpan(0, n * width), width, 0, n);
        first = Dense.Columns(work.AsSpan(0, n * width), width, 2 * n, n);

        // At a fold the two cancel, which the pivots of their sum cannot show; so the sum is nudged.
        closure = BandLu.OfDense(last.Plus(1 + SparseLu.Nudge, first), n, SparseLu.SmallestPivot);
    }

    private CyclicSolver(CyclicSolver real, Complex twist)
    {
        n = real.n;
        points = real.points;
        forward = real.forward;
        backward = real.backward;
        last = real.last;
        first = real.first;
        this.twist = twist;
        parts = 2;

        // With y_N = twist · y₀ the closure is first + twist · last, here in real form.
        double[] realPart = first.Plus(twist.Real, last);
        double[] imaginaryPart = last.Times(twist.Imaginary);
        double[] upper = Dense.SideBySide(realPart, imaginaryPart.Times(-1), n);
        double[] lower = Dense.SideBySide(imaginaryPart, realPart, n);
        closure = BandLu.OfDense([.. upper, .. lower], 2 * n, SparseLu.SmallestPivot);
    }

    /// <summary>
    /// The trapezoid rule takes the wave number k for tan(kh/2)/(h/2); this is their ratio at kh =
    /// <paramref name="turn"/>.
    /// </summary>
    public static double TrapezoidGain(double turn) => turn == 0 ? 1 : Math.Tan(turn / 2) / (turn / 2);

    public double Gain(double turn) => TrapezoidGain(turn);

    public IGridSolver Twisted(Complex twist) => new CyclicSolver(this, twist);

    public void Solve(Span<double> r)
    {
        // Each point has a slot for each part, which holds y_j and then the carried side.
        int n = this.n;
        int row = parts * n;
        int tall = Vectors.Padded(2 * n), low = Vectors.Padded(n);
        int slot = parts * tall;
        using var lease = new Lease((points + 1) * slot + row);
        var work = lease.Cleared();
        var beyond = work[^row..];

        // The right-hand sides r_j + r_{j+1}.
        Beyond(r, beyond);
        Vectors.AddScaled(r, 1, r[row..]);
        Vectors.AddScaled(r[^row..], 1, beyond);

        // Forward elimination.
        for (int part = 0; part < parts; part++)
            r.Slice(part * n, n).CopyTo(work[(part * tall + n)..]);
        for (int j = 1; j < points; j++)
        {
            for (int part = 0, at = j * slot; part < parts; part++, at += tall)
            {
                ref double matrix = ref forward[j * 2 * n * tall];
                AddProduct(ref work[at], tall, ref matrix, ref work[at - slot + n], ref r[j * row + part * n], n);
            }
        }

        // The closure gives y₀, and with it y_N.
        for (int part = 0; part < parts; part++)
            work.Slice((points - 1) * slot + part * tall + n, n).CopyTo(r[(part * n)..]);
        closure.Solve(r[..row]);
        Beyond(r, beyond);
        for (int part = 0; part < parts; part++)
            beyond.Slice(part * n, n).CopyTo(work[(points * slot + part * tall)..]);

        // Back substitution.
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

    /// <summary>Writes A + diagonal · I as the block of the work matrix that starts at the corner.</summary>
    private static void Place(
        double[] work, int width, int corner, Sparsity pattern, ReadOnlySpan<double> matrix, double diagonal)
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

    /// <summary>Eliminates y_j, records how, and writes the new carried row to <paramref name="next"/>.</summary>
    private void Eliminate(int j, double[] work, double[] next, int width)
    {
        int n = this.n;
        int tall = Vectors.Padded(2 * n), low = Vectors.Padded(n);
        for (int i = 0; i < 2 * n; i++)
            work[i * width + 3 * n + i] = 1;
        Dense.Triangularise(work, width, n);
        for (int i = n - 1; i >= 0; i--)
        {
            var row = work.AsSpan(i * width, width);
            for (int k = i + 1; k < n; k++)
                Vectors.AddScaledInline(row, -row[k] / work[k * width + k], work.AsSpan(k * width, width));
            double inverse = 1 / row[i];
            int carried = (n + i) * width;
            for (int k = 0; k < 2 * n; k++)
            {
                int column = j * 2 * n + k;
                backward[column * low + i] = -inverse * row[n + k];
                forward[column * tall + i] = inverse * row[3 * n + k];
                forward[column * tall + n + i] = work[carried + 3 * n + k];
            }
            for (int k = 0; k < n; k++)
            {
                next[i * width + k] = work[carried + n + k];
                next[i * width + 2 * n + k] = work[carried + 2 * n + k];
            }
        }
    }

    /// <summary>The row at s = 2π, from that at 0.</summary>
    private void Beyond(ReadOnlySpan<double> start, Span<double> beyond)
    {
        beyond.Clear();
        Vectors.AddTurned(beyond, twist, start[..beyond.Length]);
    }
}
