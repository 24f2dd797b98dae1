namespace Tori.Solvers.Continuation;

/// <summary>Bounds on one unknown, counted from the end of the vector.</summary>
internal sealed record Limit(int FromEnd, double Low, double High);

/// <summary>Pseudo-arclength continuation. A step is taken only if the branch bends little over it, so that it cannot jump to a neighbour.</summary>
internal sealed class Tracer<T>(Node<T> start, double firstStep, IReadOnlyList<Limit> limits, NewtonGoal goal)
    where T : class, IBranchSystem<T>
{
    private const double WantedBend = 0.25, LargestBend = 0.55;

    private double step = firstStep;
    private double[]? curvature;
    private Caution? caution;

    public Node<T> Current { get; private set; } = start;

    /// <summary>The limit on which the last step landed.</summary>
    public Limit? Reached { get; private set; }

    /// <summary>How well points inside a segment are solved.</summary>
    public NewtonGoal? InnerGoal { get; init; }

    public double SmallestStep { get; init; } = 1e-11;

    /// <summary>Goes on from another description of the current solution.</summary>
    public void Replace(Node<T> node) => Current = node;

    /// <summary>Takes back a step, and goes over that stretch in shorter ones.</summary>
    public void Retreat(Segment<T> segment) => (Current, curvature, caution) = (segment.Start, null, new(segment.Length / 4, segment.Length));

    /// <summary>Throws if no step succeeds, however short.</summary>
    public Segment<T> Next(double longest)
    {
        var prepared = Current.System.Prepared(Current.X);
        curvature = curvature is null ? null : prepared.Import(Current.System, curvature);
        var from = Current.In(prepared);
        step = Math.Min(step, caution?.Left > 0 ? Math.Min(longest, caution.Step) : longest);
        do
        {
            if (Try(from) is { } segment)
                return segment;
            step *= 0.4;
        }
        while (step >= SmallestStep);
        throw new SolverException("Newton's method fails even for the shortest step");
    }

    private Segment<T>? Try(Node<T> from)
    {
        double[] row = Newton.Row(from.Tangent, from.System.Weights(from.X)), guess = from.X.Plus(step, from.Tangent);
        if (curvature is not null)
            Vectors.AddScaled(guess, step * step / 2, curvature);

        var (limit, closing) = (Clip(from.X, ref guess), row);
        if (limit is not null)
            closing = Vectors.Unit(guess.Length, guess.Length - limit.FromEnd);
        if (Corrector.Resolved(from.System, guess, closing, goal) is not var (system, result))
            return null;
        var origin = from.In(system);
        double[] x = result.X, weights = system.Weights(x);
        if (limit is null && Clip(origin.X, ref x) is { } passed)
        {
            if (Newton.Solve(system, x, [Vectors.Unit(x.Length, x.Length - passed.FromEnd)], goal, result.Last) is not { } landed)
                return null;
            (limit, x) = (passed, landed.X);
        }

        // Near a fold the sign of the parameter's small share of the tangent matters.
        Node<T>? NodeAt(double accuracy) => Corrector.NodeAt(system.Anchored(x), x, system.Import(from.System, row), result.Last, accuracy);
        if ((NodeAt(1e-4) is { } rough && Math.Abs(rough.Tangent[^1] * weights[^1]) > 0.01 ? rough : NodeAt(1e-10)) is not { } node)
            return null;

        double[] turn = node.Tangent.Minus(origin.Tangent.Times(1 / Newton.Length(origin.Tangent, weights)));
        double length = Newton.Length(x.Minus(origin.X), weights);
        double bend = Math.Max(Newton.Length(turn, weights), 3 * Math.Max(0, result.FirstStep - 100 * goal.Floor) / step);
        if (bend > LargestBend || length == 0)
            return null;
        curvature = turn.Times(1 / length);
        step *= Math.Clamp(WantedBend / bend, 0.5, result.Iterations <= 4 ? 2 : result.Iterations <= 6 ? 1.3 : 0.8);
        (Current, Reached) = (node, limit);
        caution?.Left -= length;
        return new Segment<T>(origin, node, InnerGoal ?? goal);
    }

    /// <summary>Pulls a point back along its chord to the first limit that it passes.</summary>
    private Limit? Clip(double[] from, ref double[] to)
    {
        Limit? passed = null;
        foreach (var limit in limits)
        {
            double value = to[^limit.FromEnd], bound = Math.Clamp(value, limit.Low, limit.High);
            if (bound == value)
                continue;
            to = from.Plus((bound - from[^limit.FromEnd]) / (value - from[^limit.FromEnd]), to.Minus(from));
            (to[^limit.FromEnd], passed) = (bound, limit);
        }
        return passed;
    }

    private sealed class Caution(double step, double left)
    {
        public double Step => step;

        public double Left { get; set; } = left;
    }
}
