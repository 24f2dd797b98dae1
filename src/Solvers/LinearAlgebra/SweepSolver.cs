namespace Tori.Solvers.LinearAlgebra;

/// <summary>
/// Approximates A(s) y − c y′ = r for a large sparse A by stepping twice round the circle with the second-order backward
/// difference. What has not decayed by then belongs to the few leading multipliers, and is left to the Krylov solver.
/// </summary>
internal sealed class SweepSolver : IGridSolver
{
    private readonly SparseLu[] steps;
    private readonly int n, parts = 1;
    private readonly Complex twist = 1;
    private readonly double rate;
    private readonly bool backwards;

    public SweepSolver(Sparsity pattern, ReadOnlySpan<double> values, double speed)
    {
        n = pattern.Order;
        steps = new SparseLu[values.Length / pattern.Count];
        (rate, backwards) = (Math.Abs(speed) * steps.Length / Math.Tau, speed < 0);
        for (int j = 0; j < steps.Length; j++)
            steps[j] = new SparseLu(pattern, values[(j * pattern.Count)..], 1.5 * rate);
    }

    private SweepSolver(SweepSolver real, Complex twist) => (steps, n, rate, backwards, this.twist, parts) = (real.steps, real.n, real.rate, real.backwards, twist, 2);

    public double Gain(double turn) => 1;

    public IGridSolver Twisted(Complex twist) => new SweepSolver(this, twist);

    public void Solve(Span<double> r)
    {
        // (A_j − 3c/2h) y_j = r_j − (2c/h) y_{j−1} + (c/2h) y_{j−2}
        double[] source = r.ToArray();
        r.Clear();
        int row = parts * n;
        int Point(int step) => (backwards ? 4 * steps.Length - 1 - step : steps.Length + step) % steps.Length;
        Complex Seam(int step, int back) => step % steps.Length >= back ? 1 : backwards ? twist : Complex.Conjugate(twist);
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
}
