namespace Tori.Symbolic;

/// <summary>
/// Makes and interns nodes. It simplifies only where the floating-point value stays the same, the sign of a zero aside:
/// nothing is reassociated, and 0*x and x-x remain, since x may be undefined.
/// </summary>
internal sealed class ExpressionGraph
{
    private readonly ExpressionGraph? parent;
    private readonly HashSet<Node> nodes = new(new SameExpression());

    /// <summary>A graph that adds to a finished parent without changing it, so that threads can share the parent.</summary>
    public ExpressionGraph(ExpressionGraph? parent = null)
    {
        this.parent = parent;
        Count = parent?.Count ?? 0;
    }

    /// <summary>One more than the greatest id.</summary>
    public int Count { get; private set; }

    public Node Constant(double value) => Intern(new Node(Count, value));

    public Node Input(Inputs kind, int index = 0) => Intern(new Node(Count, kind, index));

    public Term Term(Node node) => new(this, node);

    public Node Apply(Operation operation, Node left, Node? right = null)
    {
        if (left.IsConstant && right is null or { IsConstant: true })
        {
            return Constant(operation.Value(left.Value, right?.Value ?? 0));
        }

        if (Simplify(operation, left, right ?? left) is { } simpler)
        {
            return simpler;
        }

        bool swap = (operation == Operation.Add || operation == Operation.Multiply) && right!.Id < left.Id;
        return Intern(swap ? new Node(Count, operation, right!, left) : new Node(Count, operation, left, right));
    }

    private static bool IsNegation(Node node) => node.Operation == Operation.Negate;

    private Node Negate(Node node) => Apply(Operation.Negate, node);

    private Node? Simplify(Operation operation, Node a, Node b)
    {
        if (operation == Operation.Negate)
        {
            return IsNegation(a) ? a.Left : null;
        }

        if (operation == Operation.Add)
        {
            return a.Is(0) ? b
                : b.Is(0) ? a
                : IsNegation(b) ? Apply(Operation.Subtract, a, b.Left)
                : IsNegation(a) ? Apply(Operation.Subtract, b, a.Left)
                : null;
        }

        if (operation == Operation.Subtract)
        {
            return b.Is(0) ? a : a.Is(0) ? Negate(b) : IsNegation(b) ? Apply(Operation.Add, a, b.Left) : null;
        }

        if (operation == Operation.Multiply)
        {
            return a.Is(1) ? b : a.Is(-1) ? Negate(b) : SimplifyFactors(operation, a, b);
        }

        if (operation == Operation.GuardedProduct)
        {
            return a.Is(0) ? a : a.IsConstant || (b.IsConstant && double.IsFinite(b.Value)) ? Apply(Operation.Multiply, a, b) : null;
        }

        if (operation == Operation.Power)
        {
            return b.Is(0) ? Constant(1) : b.Is(1) ? a : null;
        }

        return operation == Operation.Divide ? SimplifyFactors(operation, a, b) ?? Cancel(a, b) : null;
    }

    // (p u)/(q u) = p/q. Left as it stands, it is undefined at u = 0, and its derivative is all rounding near there.
    private Node? Cancel(Node a, Node b)
    {
        if (a.Operation != Operation.Multiply || b.Operation != Operation.Multiply)
        {
            return null;
        }

        return a.Right == b.Right ? Apply(Operation.Divide, a.Left!, b.Left)
            : a.Right == b.Left ? Apply(Operation.Divide, a.Left!, b.Right)
            : a.Left == b.Right ? Apply(Operation.Divide, a.Right!, b.Left)
            : a.Left == b.Left ? Apply(Operation.Divide, a.Right!, b.Right)
            : null;
    }

    // A sign moves into a constant factor, or else outwards, where a sum can absorb it.
    private Node? SimplifyFactors(Operation operation, Node a, Node b) =>
        b.Is(1) ? a
        : b.Is(-1) ? Negate(a)
        : (IsNegation(a) && b.IsConstant) || (a.IsConstant && IsNegation(b)) ? Apply(operation, Negate(a), Negate(b))
        : IsNegation(a) ? Negate(Apply(operation, a.Left!, b))
        : IsNegation(b) ? Negate(Apply(operation, a, b.Left))
        : null;

    private Node Intern(Node candidate)
    {
        for (var graph = this; graph is not null; graph = graph.parent)
        {
            if (graph.nodes.TryGetValue(candidate, out var known))
            {
                return known;
            }
        }

        nodes.Add(candidate);
        Count++;
        return candidate;
    }

    private sealed class SameExpression : IEqualityComparer<Node>
    {
        public bool Equals(Node? x, Node? y) =>
            x!.Operation == y!.Operation && x.Left == y.Left && x.Right == y.Right && x.Reads == y.Reads && x.Index == y.Index
            && BitConverter.DoubleToInt64Bits(x.Value) == BitConverter.DoubleToInt64Bits(y.Value);

        public int GetHashCode(Node node) => node.Operation is { } operation
            ? (((operation.GetHashCode() * 31) + node.Left!.Id) * 486_187_739) + (node.Right?.Id ?? 0)
            : node.Value.GetHashCode() + (node.Index * 64) + (int)node.Reads;
    }
}
