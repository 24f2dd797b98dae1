namespace Tori.Solvers.LinearAlgebra;

/// <summary>
/// Approximates A(s) y − c y′ = r for a large sparse A by stepping twice round the circle with the second-order backward
/// difference. What has not decayed by then belongs to the few leading multipliers, and is left to the Krylov solver.
/// </summary>
internal sealed class SweepSolver : IGridSolver
{
    private readonly SparseLu[] steps;
    private readonly int n;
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

    public double Gain(double turn) => 1;

    public void Solve(Span<double> r)
    {
        // (A_j − 3c/2h) y_j = r_j − (2c/h) y_{j−1} + (c/2h) y_{j−2}
        double[] source = r.ToArray();
        r.Clear();
        int Point(int step) => (backwards ? 4 * steps.Length - step : steps.Length + step) % steps.Length;
        for (int step = 0; step < 2 * steps.Length; step++)
        {
            var y = r.Slice(Point(step) * n, n);
            source.AsSpan(Point(step) * n, n).CopyTo(y);
            Vectors.AddScaled(y, -2 * rate, r.Slice(Point(step - 1) * n, n));
            Vectors.AddScaled(y, 0.5 * rate, r.Slice(Point(step - 2) * n, n));
            steps[Point(step)].Solve(y);
        }
    }
}
