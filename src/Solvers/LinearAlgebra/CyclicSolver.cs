namespace Tori.Solvers.LinearAlgebra;

/// <summary>
/// Solves A(s) y − c y′ = r on the circle by the trapezoid rule, in O(N n³). The cyclic block system is reduced by
/// reflections, which keep it stable however strongly solutions grow or decay.
/// </summary>
internal sealed class CyclicSolver : IGridSolver
{
    private readonly int n, points;

    // Per step j: (y_j, carried side) = forward · (carried side, r_j), then y_j += backward · (y_{j+1}, y₀).
    private readonly double[] forward, backward;
    private readonly BandLu closure;

    public CyclicSolver(Sparsity pattern, ReadOnlySpan<double> values, double speed)
    {
        n = pattern.Order;
        points = values.Length / pattern.Count;
        forward = new double[points * 4 * n * n];
        backward = new double[points * 2 * n * n];
        int width = 5 * n;
        double rate = 2 * speed * points / Math.Tau;

        // Step j: (A_j + 2c/h) y_j + (A_{j+1} − 2c/h) y_{j+1} = r_j + r_{j+1}. Columns: y_j, y_{j+1}, y₀, and the two right-hand sides.
        var work = new double[2 * n * width];
        void Place(ReadOnlySpan<double> all, int point, int row, int column, double diagonal)
        {
            var matrix = all.Slice(point % points * pattern.Count, pattern.Count);
            for (int e = 0; e < matrix.Length; e++)
                work[(row + pattern.Rows[e]) * width + column + pattern.Columns[e]] = matrix[e];
            for (int i = 0; i < n; i++)
                work[(row + i) * width + column + i] += diagonal;
        }

        Place(values, 0, 0, 2 * n, rate);
        Place(values, 1, 0, 0, -rate);
        for (int j = 1; j < points; j++)
        {
            Place(values, j, n, 0, rate);
            Place(values, j + 1, n, n, -rate);
            for (int i = 0; i < 2 * n; i++)
                work[i * width + 3 * n + i] = 1;
            Dense.Triangularise(work, width, n);
            for (int i = n - 1; i >= 0; i--)
            {
                var row = work.AsSpan(i * width + n, 4 * n);
                for (int k = i + 1; k < n; k++)
                    Vectors.AddScaled(row, -work[i * width + k], work.AsSpan(k * width + n, 4 * n));
                Vectors.Scale(row, 1 / work[i * width + i]);
                for (int k = 0; k < 2 * n; k++)
                    backward[(j * n + i) * 2 * n + k] = -row[k];
            }
            for (int i = 0; i < 2 * n; i++)
                work.AsSpan(i * width + 3 * n, 2 * n).CopyTo(forward.AsSpan((j * 2 * n + i) * 2 * n));
            Array.Clear(work, 0, n * width);
            for (int i = 0; i < n; i++)
            {
                work.AsSpan((n + i) * width + n, n).CopyTo(work.AsSpan(i * width));
                work.AsSpan((n + i) * width + 2 * n, n).CopyTo(work.AsSpan(i * width + 2 * n));
            }
            Array.Clear(work, n * width, n * width);
        }
        var top = work.AsSpan(0, n * width);
        closure = BandLu.OfDense(Dense.Columns(top, width, 0, n).Plus(1, Dense.Columns(top, width, 2 * n, n)), n, SparseLu.SmallestPivot);
    }

    /// <summary>The trapezoid rule takes the wave number k for tan(kh/2)/(h/2); this is their ratio at kh = <paramref name="turn"/>.</summary>
    public static double TrapezoidGain(double turn) => turn == 0 ? 1 : Math.Tan(turn / 2) / (turn / 2);

    public double Gain(double turn) => TrapezoidGain(turn);

    public void Solve(Span<double> r)
    {
        Span<double> input = stackalloc double[2 * n], output = stackalloc double[2 * n];
        for (int i = 0; i < n; i++)
            output[n + i] = r[i] + r[n + i];
        for (int j = 1; j < points; j++)
        {
            int next = j + 1 == points ? 0 : (j + 1) * n;
            for (int i = 0; i < n; i++)
                (input[i], input[n + i], output[i], output[n + i]) = (output[n + i], r[j * n + i] + r[next + i], 0, 0);
            Dense.AddProduct(output, forward.AsSpan(j * 4 * n * n), input);
            for (int i = 0; i < n; i++)
                r[j * n + i] = output[i];
        }
        closure.Solve(output[n..]);
        for (int i = 0; i < n; i++)
            r[i] = input[i] = input[n + i] = output[n + i];
        for (int j = points - 1; j >= 1; j--)
        {
            var y = r.Slice(j * n, n);
            Dense.AddProduct(y, backward.AsSpan(j * 2 * n * n), input);
            for (int i = 0; i < n; i++)
                input[i] = y[i];
        }
    }
}
