namespace Tori.Solvers.Continuation;

/// <summary>The stretch of a branch between two nodes of one discretisation, with u = 0 at its start and u = 1 at its end.</summary>
internal sealed class Segment<T>
    where T : class, IBranchSystem<T>
{
    private readonly double[] chordRow;
    private readonly List<Known> known;
    private readonly NewtonGoal goal;
    private ILinearisation? nearby;
    private Miss? latest;

    public Segment(Node<T> start, Node<T> end, NewtonGoal goal)
    {
        this.goal = goal;
        (Start, End) = (start.In(end.System), end);
        double[] chord = End.X.Minus(Start.X), weights = System.Weights(End.X);
        Length = Newton.Length(chord, weights);
        chordRow = Newton.Row(chord, weights).Times(1 / (Length * Length));
        known = [new(0, Start), new(1, End)];
    }

    public Node<T> Start { get; }

    public Node<T> End { get; }

    public T System => End.System;

    public double Length { get; }

    /// <summary>The same stretch in another discretisation.</summary>
    public Segment<T> In(T system)
    {
        var other = new Segment<T>(Start, End.In(system), goal);
        other.known.InsertRange(1, known[1..^1].ConvertAll(inner => inner with { Node = inner.Node.In(system) }));
        other.latest = latest is null ? null : latest with { Offset = system.Import(System, latest.Offset) };
        return other;
    }

    /// <summary>The cubic through the nearest known nodes on either side.</summary>
    public double[] Guess(double u)
    {
        Known a = known[Right(u) - 1], b = known[Right(u)];
        double[] Slope(Known at) => at.Node.Tangent.Times(1 / Vectors.Dot(chordRow, at.Node.Tangent));
        return Cubic.Hermite(a.Node.X, Slope(a), b.Node.X, Slope(b), b.U - a.U, (u - a.U) / (b.U - a.U));
    }

    /// <summary>The solution at u, which may lie a little outside the segment.</summary>
    public NewtonResult SolveAt(double u)
    {
        // The cubic's error goes as (u − a)²(b − u)², and the last solution tells the factor.
        Known a = known[Right(u) - 1], b = known[Right(u)];
        double shape = Math.Pow((u - a.U) * (b.U - u), 2);
        double[] cubic = Guess(u), guess = latest is { } miss && miss.From == a.U && miss.To == b.U && shape < 4 * miss.Shape ? cubic.Plus(shape / miss.Shape, miss.Offset) : cubic;
        var result = Newton.Solve(System, guess, [chordRow], goal, nearby) ?? throw new SolverException("Newton's method failed between two points of the branch");
        (nearby, latest) = (result.Last, new(a.U, b.U, shape, result.X.Minus(cubic)));
        return result;
    }

    /// <summary>Remembered nodes improve later guesses.</summary>
    public Node<T> NodeAt(double u, bool remember = true)
    {
        var node = Corrector.NodeAt(System, SolveAt(u).X, chordRow, nearby, 1e-11) ?? throw new SolverException("the branch has no tangent between two of its points");
        if (remember && u is > 0 and < 1 && known.TrueForAll(other => Math.Abs(other.U - u) > 1e-9))
            known.Insert(known.FindIndex(other => other.U > u), new(u, node));
        return node;
    }

    private int Right(double u) => Math.Clamp(known.FindLastIndex(node => node.U <= u) + 1, 1, known.Count - 1);

    private sealed record Known(double U, Node<T> Node);

    private sealed record Miss(double From, double To, double Shape, double[] Offset);
}
