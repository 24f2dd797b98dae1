namespace Tori.Solvers.Continuation;

/// <summary>The stretch of a branch between two nodes of one discretisation, with u = 0 at its start and u = 1 at its end.</summary>
internal sealed class Segment<T>
    where T : class, IBranchSystem<T>
{
    private readonly double[] chordRow;
    private readonly List<(double U, Node<T> Node)> known;
    private readonly NewtonGoal goal;
    private ILinearisation? nearby;

    public Segment(Node<T> start, Node<T> end, NewtonGoal goal)
    {
        this.goal = goal;
        (Start, End) = (start.In(end.System), end);
        double[] chord = End.X.Minus(Start.X), weights = System.Weights(End.X);
        Length = Newton.Length(chord, weights);
        chordRow = Newton.Row(chord, weights).Times(1 / (Length * Length));
        known = [(0, Start), (1, End)];
    }

    public Node<T> Start { get; }

    public Node<T> End { get; }

    public T System => End.System;

    public double Length { get; }

    /// <summary>The same stretch in another discretisation.</summary>
    public Segment<T> In(T system)
    {
        var other = new Segment<T>(Start, End.In(system), goal);
        other.known.InsertRange(1, known[1..^1].ConvertAll(inner => (inner.U, inner.Node.In(system))));
        return other;
    }

    /// <summary>The cubic through the nearest known nodes on either side.</summary>
    public double[] Guess(double u)
    {
        int right = Math.Clamp(known.FindLastIndex(node => node.U <= u) + 1, 1, known.Count - 1);
        var (u0, a) = known[right - 1];
        var (u1, b) = known[right];
        double[] Slope(Node<T> node) => node.Tangent.Times(1 / Vectors.Dot(chordRow, node.Tangent));
        return Cubic.Hermite(a.X, Slope(a), b.X, Slope(b), u1 - u0, (u - u0) / (u1 - u0));
    }

    /// <summary>The solution at u, which may lie a little outside the segment.</summary>
    public NewtonResult SolveAt(double u)
    {
        var result = Newton.Solve(System, Guess(u), [chordRow], goal, nearby) ?? throw new SolverException("Newton's method failed between two points of the branch");
        nearby = result.Last;
        return result;
    }

    /// <summary>Remembered nodes improve later guesses.</summary>
    public Node<T> NodeAt(double u, bool remember = true)
    {
        var node = Corrector.NodeAt(System, SolveAt(u).X, chordRow, nearby, 1e-11) ?? throw new SolverException("the branch has no tangent between two of its points");
        if (remember && u is > 0 and < 1 && known.TrueForAll(other => Math.Abs(other.U - u) > 1e-9))
            known.Insert(known.FindIndex(other => other.U > u), (u, node));
        return node;
    }
}
