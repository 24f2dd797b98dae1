namespace Tori.Solvers.Continuation;

/// <summary>A converged point, the linearisation at the iterate before it, and how far the guess was off.</summary>
internal sealed record NewtonResult(double[] X, ILinearisation Last, double FirstStep, int Iterations, double Error);

/// <summary>The goal for the weighted error, and the error that is accepted when the steps stop shrinking.</summary>
internal sealed record NewtonGoal(double Tolerance, double Floor, int Iterations = 10, bool Damped = false, double LongestStep = 1);

/// <summary>Newton's method on the plane closing·(x − guess) = 0. It judges by the size of its steps, which no scaling of the equations changes.</summary>
internal static class Newton
{
    public static NewtonGoal Exact { get; } = new(2e-15, 1e-8, 12);

    /// <summary>For a guess that may be far off.</summary>
    public static NewtonGoal Rough { get; } = new(1e-13, 1e-8, 60, Damped: true);

    public static double Length(double[] vector, double[] weights)
    {
        double sum = 0;
        for (int i = 0; i < vector.Length; i++)
            sum += vector[i] * weights[i] * vector[i] * weights[i];
        return Math.Sqrt(sum);
    }

    /// <summary>The row whose dot product with u is the weighted inner product of the vector with u.</summary>
    public static double[] Row(double[] vector, double[] weights)
    {
        var row = new double[vector.Length];
        for (int i = 0; i < row.Length; i++)
            row[i] = vector[i] * weights[i] * weights[i];
        return row;
    }

    /// <summary>Null if it does not converge.</summary>
    public static NewtonResult? Solve(INonlinearSystem system, double[] guess, IReadOnlyList<double[]> closing, NewtonGoal goal, ILinearisation? nearby = null)
    {
        double[] x = guess;
        double first = 0, previous = 0;
        for (int iteration = 1; iteration <= goal.Iterations; iteration++)
        {
            var here = nearby = system.Linearise(x, goal.Damped ? null : nearby);
            double[] weights = system.Weights(x);
            // The linear solve need be no better than the next step will be small.
            double accuracy = iteration == 1 ? 1e-3 : Math.Clamp(Math.Max(previous, 0.1 * goal.Tolerance / (previous * previous)), 1e-7, 1e-3);
            if (Step(here, here.Residual, closing, accuracy) is not { } step)
                return iteration > 1 && previous <= goal.Floor ? new(x, here, first, iteration, previous) : null;
            double size = Length(step, weights), ratio = iteration == 1 ? 1 : size / previous;
            first = iteration == 1 ? size : first;
            if (size * Math.Min(1, Math.Max(ratio, accuracy)) <= goal.Tolerance && (size <= goal.Floor || ratio < 0.1))
                return new(x.Minus(step), here, first, iteration, size * Math.Min(1, ratio));
            if (iteration > 1 && ratio > 0.5 && size <= goal.Floor)
                return new(x, here, first, iteration, size);
            if (!goal.Damped && (ratio > (iteration <= 2 ? 1.5 : 0.9) || size > goal.LongestStep))
                return null;

            // Damping shortens the step until the next one, taken with the same Jacobian, is shorter.
            double share = 1;
            while (goal.Damped && size > 1e-6 && !(Step(here, system.Linearise(x.Plus(-share, step), null).Residual, closing, accuracy) is { } next
                && Length(next, weights) <= (1 - share / 4) * size))
            {
                if ((share /= 2) < 1e-5)
                    return null;
            }
            (x, previous) = (x.Plus(-share, step), size);
        }
        return null;
    }

    private static double[]? Step(ILinearisation at, double[] residual, IReadOnlyList<double[]> closing, double accuracy) =>
        Vectors.IsFinite(residual) && at.Solve(closing, residual, accuracy) is { } step && Vectors.IsFinite(step) ? step : null;
}
