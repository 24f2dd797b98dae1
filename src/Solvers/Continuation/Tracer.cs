namespace Tori.Solvers.Continuation;

/// <summary>Bounds on one unknown. A step that would pass one lands on it.</summary>
internal sealed record Limit(Index Unknown, double Low, double High);

/// <summary>The lengths of steps, and how well they are solved.</summary>
/// <param name="First">The weighted length of the first step.</param>
/// <param name="Longest">That of the longest.</param>
/// <param name="Goal">How well the end of a step is solved.</param>
internal sealed record StepControl(double First, double Longest, NewtonGoal Goal)
{
    /// <summary>Shorter steps than this are lost in Newton's tolerance.</summary>
    public double Shortest { get; init; } = 1e-11;

    /// <summary>How well points inside a step are solved; null if they are only interpolated.</summary>
    public NewtonGoal? InnerGoal { get; init; } = Goal;

    /// <summary>A branch that has not ended after so many steps has failed.</summary>
    public int MostSteps { get; init; } = 5000;
}

/// <summary>
/// Keller's pseudo-arclength steps. A step is taken only if the branch bends little over it, so that it cannot jump
/// to a neighbour.
/// </summary>
internal sealed class Tracer<T>(Node<T> start, StepControl control, IReadOnlyList<Limit> limits)
    where T : class, IProblem<T>
{
    // The turn of the tangent over a step, in radians.
    private const double WantedBend = 0.25;
    private const double LargestBend = 0.55;

    /// <summary>What is left of a step that fails.</summary>
    private const double Retry = 0.4;

    /// <summary>A step that is taken back is gone over in so many shorter ones.</summary>
    private const int CautiousSteps = 4;

    /// <summary>Below this share of the tangent, λ may be about to turn, and its sign needs an accurate solve.</summary>
    private const double NearFold = 0.01;
    private const double RoughTangent = 1e-4;
    private const double AccurateTangent = 1e-10;

    private double step = control.First;
    private double[]? curvature;
    private double cautiousStep;
    private double cautiousLength;

    /// <summary>Where the next step starts. It may be replaced by another description of the same solution.</summary>
    public Node<T> Current { get; set; } = start;

    /// <summary>The limit on which the last step landed.</summary>
    public Limit? Reached { get; private set; }

    /// <summary>The length that the last step would have tried first, had nothing held it back.</summary>
    public double Wanted { get; private set; }

    /// <summary>How much longer a stretch is in the scales of the last step than in those of the one before.</summary>
    public double UnitChange { get; private set; } = 1;

    /// <summary>A tracer that goes on from here by itself.</summary>
    public Tracer<T> Fork() => (Tracer<T>)MemberwiseClone();

    /// <summary>Takes back a step, and goes over it in shorter ones.</summary>
    public void Retreat(Segment<T> segment)
    {
        Current = segment.Start;
        Reached = null;
        curvature = null;
        cautiousStep = segment.Length / CautiousSteps;
        cautiousLength = segment.Length;
    }

    /// <summary>One step, no longer than given. It fails, with the last reason, if the shortest does.</summary>
    public Outcome<Segment<T>> Next(double longest = double.PositiveInfinity)
    {
        var from = Prepare();
        step = Math.Min(step, control.Longest);
        if (cautiousLength > 0)
            step = Math.Min(step, cautiousStep);
        Wanted = step;
        step = Math.Min(step, longest);
        while (true)
        {
            var segment = Outcome.Guarded(() => Try(from));
            if (!segment.Failed || segment.Failure.IsLimit)
                return segment;
            step *= Retry;
            if (step < control.Shortest)
                return segment.Failure.In("even the shortest step fails");
        }
    }

    /// <summary>The current node, in the mesh and the scales of the next step.</summary>
    private Node<T> Prepare()
    {
        var prepared = Current.Problem.Prepared(Current.X, Current.Tangent);
        UnitChange = 1;
        if (ReferenceEquals(prepared, Current.Problem))
            return Current;

        // New scales change the unit of length.
        var node = Current.In(prepared);
        double unit = Newton.Length(node.Tangent, node.Weights);
        node = node with { Tangent = node.Tangent.Times(1 / unit) };
        step *= unit;
        UnitChange = unit;
        if (curvature is not null)
            curvature = prepared.ImportDirection(Current.Problem, Current.X, curvature).Times(1 / (unit * unit));
        if (prepared.SharesGauge(Current.Problem))
            return node;

        // If there is no tangent in the new gauge, the old one still predicts, and the step says what is wrong.
        var gauged = Corrector.NodeAt(prepared, node.X, Newton.Row(node.Tangent, node.Weights), null, AccurateTangent);
        return gauged.Failed ? node : gauged.Value;
    }

    private Outcome<Segment<T>> Try(Node<T> from)
    {
        double[] row = Newton.Row(from.Tangent, from.Weights);
        double[] guess = from.X.Plus(step, from.Tangent);
        if (curvature is not null)
            Vectors.AddScaled(guess, step * step / 2, curvature);
        var limit = Clip(from.X, ref guess);
        double[] closing = limit is null ? row : Newton.Fixing(limit.Unknown, guess);
        var corrected = Corrector.Resolved(from.Problem, guess, closing, control.Goal);
        if (corrected.Failed)
            return corrected.Failure;

        var (problem, result) = corrected.Value;
        var origin = from.In(problem);
        double[] x = result.X;
        double[] weights = problem.Weights(x);

        // The correction can pass a limit that the prediction did not.
        if (limit is null && Clip(origin.X, ref x) is { } passed)
        {
            var landed = Newton.Solve(problem, x, [Newton.Fixing(passed.Unknown, x)], control.Goal, result.Last);
            if (landed.Failed)
                return landed.Failure;
            limit = passed;
            x = landed.Value.X;
        }

        var end = NodeAt(problem.AtEndOfStep(x), x, problem.ImportRow(from.Problem, from.X, row), result.Last, weights);
        if (end.Failed)
            return end.Failure;

        double[] turn = end.Value.Tangent.Minus(origin.Tangent.Times(1 / Newton.Length(origin.Tangent, weights)));
        double length = Newton.Length(x.Minus(origin.X), weights);
        double bend = Math.Max(Newton.Length(turn, weights), BendOfCorrection(result));
        if (bend > LargestBend || length == 0)
            return new Failure("the branch has a corner");

        curvature = turn.Times(1 / length);
        step *= Math.Clamp(WantedBend / bend, 0.5, LargestGrowth(result.Iterations));
        cautiousLength -= length;
        Current = end.Value;
        Reached = limit;
        return new Segment<T>(origin, end.Value, control.InnerGoal);
    }

    /// <summary>An S-shaped branch turns back to its old direction, but lies far from the prediction.</summary>
    private double BendOfCorrection(NewtonResult result)
    {
        double rounding = 100 * control.Goal.Floor;
        return 3 * Math.Max(0, result.FirstStep - rounding) / step;
    }

    /// <summary>The step grows while Newton's method has an easy time.</summary>
    private static double LargestGrowth(int iterations) => iterations switch
    {
        <= 4 => 2,
        <= 6 => 1.3,
        _ => 0.8,
    };

    private static Outcome<Node<T>> NodeAt(T problem, double[] x, double[] row, ILinearisation near, double[] weights)
    {
        var at = problem.Linearise(x, near);
        var rough = Corrector.NodeOf(problem, x, at, row, RoughTangent);
        bool isSteep = !rough.Failed && Math.Abs(rough.Value.Tangent[problem.Parameter] * weights[problem.Parameter]) > NearFold;
        return isSteep || at.IsDirect ? rough : Corrector.NodeOf(problem, x, at, row, AccurateTangent);
    }

    /// <summary>Pulls a point back along its chord to the first limit that it passes.</summary>
    private Limit? Clip(double[] from, ref double[] to)
    {
        Limit? passed = null;
        foreach (var limit in limits)
        {
            double value = to[limit.Unknown];
            double bound = Math.Clamp(value, limit.Low, limit.High);
            if (bound == value)
                continue;
            to = from.Plus((bound - from[limit.Unknown]) / (value - from[limit.Unknown]), to.Minus(from));
            to[limit.Unknown] = bound;
            passed = limit;
        }
        return passed;
    }
}
