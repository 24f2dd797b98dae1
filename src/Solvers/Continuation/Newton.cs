namespace Tori.Solvers.Continuation;

/// <summary>A converged point.</summary>
/// <param name="X">The unknowns.</param>
/// <param name="Last">The linearisation at the iterate before it.</param>
/// <param name="FirstStep">How far the guess was off.</param>
/// <param name="Iterations">How many linearisations it took.</param>
/// <param name="Error">An estimate of the weighted error that is left.</param>
internal sealed record NewtonResult(double[] X, ILinearisation Last, double FirstStep, int Iterations, double Error);

/// <summary>When Newton's method is done, and when it gives up. All lengths are weighted.</summary>
/// <param name="Tolerance">The goal for the error.</param>
/// <param name="Floor">The error that is accepted when rounding keeps the steps from shrinking.</param>
/// <param name="Iterations">The most steps.</param>
/// <param name="Damped">Whether a step that does no good is shortened, instead of ending the attempt.</param>
/// <param name="LongestStep">An undamped step longer than this shows that the guess was too far off.</param>
internal sealed record NewtonGoal(
    double Tolerance, double Floor, int Iterations = 10, bool Damped = false, double LongestStep = 1)
{
    /// <summary>
    /// Whether one unknown is fixed so weakly that it lags an iteration behind, and steps shrink only in pairs.
    /// </summary>
    public bool Lags { get; init; }
}

/// <summary>
/// Newton's method on the plane closing·(x − guess) = 0. It judges by the size of its steps, which no scaling of the
/// equations changes (Deuflhard's affine covariance).
/// </summary>
internal static class Newton
{
    // The linear solves need be no better than the next step will be small.
    private const double RoughestSolve = 1e-3;
    private const double FinestSolve = 1e-7;

    // Ratios of a step to the one before. The second step may grow, since the first can land askew.
    private const double FastContraction = 0.1;
    private const double Stagnation = 0.5;
    private const double Divergence = 0.9;
    private const double EarlyDivergence = 1.5;

    /// <summary>A step this short is in the region of convergence, and is never damped.</summary>
    private const double ShortStep = 1e-6;

    private const double SmallestDamping = 1e-5;

    private static readonly Failure Undefined = new("the model is not defined where Newton's method leads");
    private static readonly Failure Singular = new("the linearised equations are singular");
    private static readonly Failure Diverges = new("Newton's method diverges");
    private static readonly Failure TooSlow = new("Newton's method converges too slowly");
    private static readonly Failure NoDescent = new("Newton's method finds no direction of descent");

    /// <summary>To rounding.</summary>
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

    /// <summary>The vector whose <see cref="Row"/> this is.</summary>
    public static double[] Direction(double[] row, double[] weights) =>
        Row(row, Array.ConvertAll(weights, weight => 1 / weight));

    /// <summary>The closing row that holds one unknown fixed.</summary>
    public static double[] Fixing(Index unknown, double[] x) => Vectors.Unit(x.Length, unknown.GetOffset(x.Length));

    public static Outcome<NewtonResult> Solve(
        INonlinearSystem system,
        double[] guess,
        IReadOnlyList<double[]> closing,
        NewtonGoal goal,
        ILinearisation? nearby = null)
    {
        double[] x = guess;
        double first = 0;
        double previous = 0;
        double beforeThat = goal.LongestStep;
        for (int iteration = 1; iteration <= goal.Iterations; iteration++)
        {
            var here = system.Linearise(x, goal.Damped ? null : nearby);
            nearby = here;
            double accuracy = iteration == 1 ? RoughestSolve : Accuracy(previous, goal);
            var step = Step(here, here.Residual, closing, accuracy);
            if (step.Failed && iteration > 1 && previous <= goal.Floor)
                return new NewtonResult(x, here, first, iteration, previous);
            if (step.Failed)
                return step.Failure;

            double[] weights = system.Weights(x);
            double size = Length(step.Value, weights);
            double ratio = iteration == 1 ? 1 : size / previous;
            if (iteration == 1)
                first = size;

            double errorLeft = size * Math.Min(1, Math.Max(ratio, accuracy));
            if (errorLeft <= goal.Tolerance && (size <= goal.Floor || ratio < FastContraction))
                return new NewtonResult(x.Minus(step.Value), here, first, iteration, size * Math.Min(1, ratio));
            if (iteration > 1 && ratio > Stagnation && size <= goal.Floor)
                return new NewtonResult(x, here, first, iteration, size);
            double progress = goal.Lags ? size / Math.Max(previous, beforeThat) : ratio;
            if (!goal.Damped && (progress > (iteration <= 2 ? EarlyDivergence : Divergence) || size > goal.LongestStep))
                return Diverges;

            // Damping shortens the step until the next one, taken with the same Jacobian, is shorter.
            double share = 1;
            while (goal.Damped && size > ShortStep)
            {
                double[] residual = system.Linearise(x.Plus(-share, step.Value), null).Residual;
                var next = Step(here, residual, closing, accuracy);
                if (!next.Failed && Length(next.Value, weights) <= (1 - share / 4) * size)
                    break;
                share /= 2;
                if (share < SmallestDamping)
                    return NoDescent;
            }
            x = x.Plus(-share, step.Value);
            (beforeThat, previous) = (iteration == 1 ? beforeThat : previous, size);
        }
        return TooSlow;
    }

    /// <summary>As accurate as the last step was short, unless less already meets the goal.</summary>
    private static double Accuracy(double previous, NewtonGoal goal)
    {
        double enough = 0.1 * goal.Tolerance / (previous * previous);
        return Math.Clamp(Math.Max(previous, enough), FinestSolve, RoughestSolve);
    }

    private static Outcome<double[]> Step(
        ILinearisation at, double[] residual, IReadOnlyList<double[]> closing, double accuracy)
    {
        if (!Vectors.IsFinite(residual))
            return Undefined;
        return at.Solve(closing, residual, accuracy) is { } step && Vectors.IsFinite(step) ? step : Singular;
    }
}
