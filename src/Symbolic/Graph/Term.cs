namespace Tori.Symbolic;

/// <summary>A node together with its graph, so that rules can be written as formulas.</summary>
internal readonly struct Term(ExpressionGraph graph, Node node)
{
    public Node Node => node;

    public static Term operator -(Term a) => a.Apply(Operation.Negate);

    public static Term operator +(Term a, Term b) => a.Apply(Operation.Add, b);

    public static Term operator -(Term a, Term b) => a.Apply(Operation.Subtract, b);

    public static Term operator *(Term a, Term b) => a.Apply(Operation.Multiply, b);

    public static Term operator /(Term a, Term b) => a.Apply(Operation.Divide, b);

    public static Term operator +(double a, Term b) => b.Constant(a) + b;

    public static Term operator -(double a, Term b) => b.Constant(a) - b;

    public static Term operator -(Term a, double b) => a - a.Constant(b);

    public static Term operator *(double a, Term b) => b.Constant(a) * b;

    public static Term operator /(double a, Term b) => b.Constant(a) / b;

    public Term Apply(Operation operation) => new(graph, graph.Apply(operation, node));

    public Term Apply(Operation operation, Term right) => new(graph, graph.Apply(operation, node, right.Node));

    public Term Squared() => this * this;

    /// <summary>This times the other, or 0 where this is 0 even if the other is not finite.</summary>
    public Term Guarding(Term other) => Apply(Operation.GuardedProduct, other);

    public Term Constant(double value) => new(graph, graph.Constant(value));
}
