namespace Tori.Solvers.LinearAlgebra;

/// <summary>
/// Approximates A(s) y − c y′ = r for a large sparse A by stepping twice round the circle with the second-order
/// backward difference. What has not decayed by then belongs to the few leading multipliers, and is left to the Krylov
/// solver.
/// </summary>
internal sealed class SweepSolver : IGridSolver
{
    private readonly SparseLu[] steps;
    private readonly int n;

    /// <summary>1 for real functions; 2 for the real and imaginary parts of twisted ones.</summary>
    private readonly int parts = 1;
    private readonly Complex twist = 1;
    private readonly double rate;
    private readonly bool backwards;

    public SweepSolver(Sparsity pattern, ReadOnlySpan<double> values, double speed)
    {
        n = pattern.Order;
        steps = new SparseLu[values.Length / pattern.Count];
        rate = Math.Abs(speed) * steps.Length / Math.Tau;
        backwards = speed < 0;
        for (int j = 0; j < steps.Length; j++)
            steps[j] = new SparseLu(pattern, values[(j * pattern.Count)..], 1.5 * rate);
    }

    private SweepSolver(SweepSolver real, Complex twist)
    {
        steps = real.steps;
        n = real.n;
        rate = real.rate;
        backwards = real.backwards;
        this.twist = twist;
        parts = 2;
    }

    public double Gain(double turn) => 1;

    public IGridSolver Twisted(Complex twist) => new SweepSolver(this, twist);

    public void Solve(Span<double> r)
    {
        // (A_j − 3c/2h) y_j = r_j − (2c/h) y_{j−1} + (c/2h) y_{j−2}
        double[] source = r.ToArray();
        r.Clear();
        int row = parts * n;
        for (int step = 0; step < 2 * steps.Length; step++)
        {
            var y = r.Slice(Point(step) * row, row);
            source.AsSpan(Point(step) * row, row).CopyTo(y);
            Vectors.AddTurned(y, -2 * rate * Seam(step, 1), r.Slice(Point(step - 1) * row, row));
            Vectors.AddTurned(y, 0.5 * rate * Seam(step, 2), r.Slice(Point(step - 2) * row, row));
            for (int part = 0; part < parts; part++)
                steps[Point(step)].Solve(y.Slice(part * n, n));
        }
    }

    /// <summary>The grid point of a step, which may be up to two before the first.</summary>
    private int Point(int step) => (backwards ? 4 * steps.Length - 1 - step : steps.Length + step) % steps.Length;

    /// <summary>The factor on the value so many steps back: a twist if it lies across s = 0, and otherwise 1.</summary>
    private Complex Seam(int step, int back)
    {
        if (step % steps.Length >= back)
            return 1;
        return backwards ? twist : Complex.Conjugate(twist);
    }
}
