namespace Tori.Solvers.Continuation;

/// <summary>One step of a branch, in one discretisation. Along its chord, u runs from 0 to 1.</summary>
internal sealed class Segment<T>
    where T : class, IProblem<T>
{
    /// <summary>Tangents inside a segment are test functions, so they get nearly all digits.</summary>
    private const double TangentAccuracy = 1e-11;

    /// <summary>Nodes closer than this in u would make the cubic between them all rounding.</summary>
    private const double ClosestKnots = 1e-9;

    /// <summary>The cubic's last error is extrapolated up to this factor.</summary>
    private const double LargestErrorGrowth = 4;

    private readonly double[] chordRow;
    private readonly List<Knot> knots;
    private readonly NewtonGoal? goal;
    private ILinearisation? nearby;
    private CubicError? latest;

    /// <summary>With no goal, points inside are only interpolated, as suits solutions that are costly.</summary>
    public Segment(Node<T> start, Node<T> end, NewtonGoal? goal)
    {
        this.goal = goal;
        Start = start.In(end.Problem);
        End = end;
        double[] chord = End.X.Minus(Start.X);
        double[] weights = End.Weights;
        Length = Newton.Length(chord, weights);
        chordRow = Newton.Row(chord, weights).Times(1 / (Length * Length));
        knots = [new(0, Start), new(1, End)];
    }

    public Node<T> Start { get; }

    public Node<T> End { get; }

    public T Problem => End.Problem;

    public double Length { get; }

    /// <summary>Whether points inside it are solved, and not only interpolated.</summary>
    public bool IsSolved => goal is not null;

    /// <summary>The same step without its work space, to be kept for long.</summary>
    public Segment<T> Bare() => new(Start, End, goal);

    /// <summary>The same step in another discretisation.</summary>
    public Segment<T> In(T problem)
    {
        var other = new Segment<T>(Start, End.In(problem), goal);
        for (int k = 1; k < knots.Count - 1; k++)
            other.knots.Insert(k, knots[k] with { Node = knots[k].Node.In(problem) });
        if (latest is not null)
            other.latest = latest with { Offset = problem.ImportDirection(Problem, End.X, latest.Offset) };
        return other;
    }

    /// <summary>The cubic through the nearest known nodes on either side.</summary>
    public double[] Guess(double u)
    {
        var (left, right) = Around(u);
        double span = right.U - left.U;
        return Cubic.Hermite(left.Node.X, Slope(left), right.Node.X, Slope(right), span, (u - left.U) / span);
    }

    /// <summary>The solution at u, which may lie a little outside the segment.</summary>
    public Outcome<double[]> SolveAt(double u)
    {
        double[] cubic = Guess(u);
        if (goal is null)
            return cubic;

        // The cubic's error goes as (u − a)²(b − u)², and the last solution tells the factor.
        var (left, right) = Around(u);
        double shape = Math.Pow((u - left.U) * (right.U - u), 2);
        double[] guess = cubic;
        if (latest is not null && latest.From == left.U && latest.To == right.U
            && shape < LargestErrorGrowth * latest.Shape)
        {
            guess = cubic.Plus(shape / latest.Shape, latest.Offset);
        }

        var result = Newton.Solve(Problem, guess, [chordRow], goal, nearby);
        if (result.Failed)
            return result.Failure.In("between two points of the branch");
        nearby = result.Value.Last;
        latest = new(left.U, right.U, shape, result.Value.X.Minus(cubic));
        return result.Value.X;
    }

    /// <summary>The solution at u with its tangent. Remembered nodes improve later guesses.</summary>
    public Outcome<Node<T>> NodeAt(double u, bool remember = true)
    {
        if (goal is null)
            return Interpolated(u);
        var x = SolveAt(u);
        if (x.Failed)
            return x.Failure;

        var node = Corrector.NodeAt(Problem, x.Value, chordRow, nearby, TangentAccuracy);
        bool isNew = u is > 0 and < 1 && knots.TrueForAll(knot => Math.Abs(knot.U - u) > ClosestKnots);
        if (remember && isNew && !node.Failed)
            knots.Insert(knots.FindIndex(knot => knot.U > u), new(u, node.Value));
        return node;
    }

    /// <summary>dx/du on the cubic, by a central difference whose error is the square of its step.</summary>
    public double[] SlopeAt(double u)
    {
        const double Step = 1e-4;
        return Guess(u + Step).Minus(Guess(u - Step)).Times(0.5 / Step);
    }

    private Node<T> Interpolated(double u)
    {
        double[] x = Guess(u);
        double[] direction = SlopeAt(u);
        return new(Problem, x, direction.Times(1 / Newton.Length(direction, Problem.Weights(x))));
    }

    /// <summary>dx/du.</summary>
    private double[] Slope(Knot at) => at.Node.Tangent.Times(1 / Vectors.Dot(chordRow, at.Node.Tangent));

    private (Knot Left, Knot Right) Around(double u)
    {
        int right = Math.Clamp(knots.FindLastIndex(knot => knot.U <= u) + 1, 1, knots.Count - 1);
        return (knots[right - 1], knots[right]);
    }

    private sealed record Knot(double U, Node<T> Node);

    private sealed record CubicError(double From, double To, double Shape, double[] Offset);
}
