namespace Tori.Symbolic;

/// <summary>
/// Cancels the 0/0 in products such as a(v − c)/(exp((v − c)/k) − 1). Each factor that vanishes with some u is written u·Q(u),
/// with a regular <see cref="Quotient"/> Q, and a u above the line is cancelled against a proportional one below it.
/// </summary>
internal sealed class RemovableSingularities(ExpressionGraph graph)
{
    private const int MostFactors = 24, DeepestLinearForm = 12;

    /// <summary>The products that have a vanishing function among their factors.</summary>
    private readonly HashSet<Node> candidates = [];

    /// <summary>The same product or quotient, regular wherever that can be seen to be possible.</summary>
    public Node Regular(Node product)
    {
        if (product.IsInvariant || !HasCandidate(product))
        {
            return product;
        }

        candidates.Add(product);
        List<Factor> factors = [];
        if (!Collect(product, isAbove: true, factors))
        {
            return product;
        }

        bool changed = false;
        foreach (var above in factors.Where(factor => factor.IsAbove))
        {
            foreach (var below in factors.Where(factor => !factor.IsAbove))
            {
                while (above.Zeros > 0 && below.Zeros > 0 && (above.IsFunction || below.IsFunction) && Ratio(above.Root.Node, below.Root.Node) is { } ratio)
                {
                    (above.Zeros, below.Zeros, above.Rest, changed) = (above.Zeros - 1, below.Zeros - 1, above.Rest * ratio, true);
                    above.IsChanged = below.IsChanged = true;
                }
            }
        }

        var result = changed ? factors.Aggregate(One, (total, factor) => factor.IsAbove ? total * factor.Value : total / factor.Value).Node : product;
        candidates.Add(result);
        return result;
    }

    private Term One => graph.Term(graph.Constant(1));

    private static bool IsProduct(Node node) =>
        node.Operation == Operation.Multiply || node.Operation == Operation.Divide;

    private static bool IsSmallPower(Node node) =>
        node.Operation == Operation.Power && node.Right!.IsConstant && double.IsInteger(node.Right.Value) && Math.Abs(node.Right.Value) <= 4;

    private static bool IsPartOfProduct(Node node) =>
        !node.IsInvariant && (IsProduct(node) || IsSmallPower(node) || node.Operation == Operation.Negate);

    /// <summary>An invariant at parameter values in no special relation to one another.</summary>
    private static double Sample(Node node, int trial)
    {
        var values = new Dictionary<Node, double>();
        foreach (var part in Node.InOrder([node]))
        {
            values[part] = part.Operation?.Value(values[part.Left!], values[part.Right ?? part.Left!]) ?? (part.IsConstant ? part.Value : 1.3 + (0.6 * Math.Sin((7.1 * part.Index) + trial)));
        }

        return values[node];
    }

    /// <summary>
    /// Looks a few levels down, since a sign or a function such as coth puts products between those that the text has.
    /// </summary>
    private bool HasCandidate(Node node, int levels = 3)
    {
        bool IsCandidate(Node factor) =>
            candidates.Contains(factor) || Vanishing(factor, build: false) is not null || HasCandidate(factor, levels - 1);
        return levels > 0 && IsPartOfProduct(node) && (IsCandidate(node.Left!) || (IsProduct(node) && IsCandidate(node.Right!)));
    }

    private bool Collect(Node node, bool isAbove, List<Factor> factors, int depth = 0)
    {
        if (factors.Count > MostFactors || depth > MostFactors)
        {
            return false;
        }

        if (!IsPartOfProduct(node))
        {
            var (root, zeros, rest) = Vanishing(node, build: true) ?? (graph.Term(node), node.IsInvariant ? 0 : 1, One);
            factors.Add(new Factor(graph.Term(node), isAbove, root) { Zeros = zeros, Rest = rest });
            return true;
        }

        return node.Operation == Operation.Negate ? Collect(graph.Constant(-1), isAbove, factors) && Collect(node.Left!, isAbove, factors, depth + 1)
            : IsSmallPower(node) ? Enumerable.Range(0, (int)Math.Abs(node.Right!.Value)).All(_ => Collect(node.Left!, isAbove == node.Right.Value > 0, factors, depth + 1))
            : Collect(node.Left!, isAbove, factors, depth + 1) && Collect(node.Right!, isAbove == (node.Operation == Operation.Multiply), factors, depth + 1);
    }

    /// <summary>A function that vanishes with u, as u, the order of the zero, and the regular rest.</summary>
    private (Term Root, int Zeros, Term Regular)? Vanishing(Node node, bool build)
    {
        if (node.IsInvariant || node.Operation is not { } operation)
        {
            return null;
        }

        (Term, int, Term) Form(Node argument, int zeros, Func<Term, Term> rest) => (graph.Term(argument), zeros, build ? rest(graph.Term(argument)) : One);
        static Term Sinh(Term u) => 0.5 * (Quotient.Exponential.Of(u) + Quotient.Exponential.Of(-u));

        // f − 1, 1 − f and −1 + f
        var (other, sign) = operation == Operation.Subtract && node.Right!.Is(1) ? (node.Left, 1)
            : operation == Operation.Subtract && node.Left!.Is(1) ? (node.Right, -1)
            : operation == Operation.Add && (node.Left!.Is(-1) || node.Right!.Is(-1)) ? (node.Left.Is(-1) ? node.Right : node.Left, 1)
            : (null, 0);
        var inner = node.Left!;
        return other?.Operation == Function.Exp.Operation ? Form(other!.Left!, 1, u => sign * Quotient.Exponential.Of(u))
            : other?.Operation == Function.Cos.Operation ? Form(other!.Left!, 2, u => -0.5 * sign * Quotient.Sine.Of(0.5 * u).Squared())
            : other?.Operation == Function.Cosh.Operation ? Form(other!.Left!, 2, u => 0.5 * sign * Sinh(0.5 * u).Squared())
            : operation == Function.Sin.Operation ? Form(inner, 1, Quotient.Sine.Of)
            : operation == Function.Tan.Operation ? Form(inner, 1, u => Quotient.Sine.Of(u) / Function.Cos.Of(u))
            : operation == Function.Sinh.Operation ? Form(inner, 1, Sinh)
            : operation == Function.Tanh.Operation ? Form(inner, 1, u => Sinh(u) / Function.Cosh.Of(u))
            : operation == Function.Log.Operation && inner.Operation == Operation.Add && (inner.Left!.Is(1) || inner.Right!.Is(1))
                ? Form(inner.Left.Is(1) ? inner.Right! : inner.Left, 1, Quotient.Logarithm.Of)
            : null;
    }

    /// <summary>a/b, if that is the same at every state.</summary>
    private Term? Ratio(Node a, Node b)
    {
        var (first, second) = (Linear(a, 0), Linear(b, 0));
        bool Agrees(int trial) => Sample((first.Offset * second.Slope).Node, trial) is var left && Sample((second.Offset * first.Slope).Node, trial) is var right
            && Math.Abs(left - right) <= 1e-15 * Math.Abs(left);
        return first.Atom == second.Atom && Agrees(1) && Agrees(2) ? first.Slope / second.Slope : null;
    }

    /// <summary>The node as slope·atom + offset, with an invariant slope and offset.</summary>
    private (Node Atom, Term Slope, Term Offset) Linear(Node node, int depth)
    {
        if (node.Operation is not { } operation || depth > DeepestLinearForm || (node.Right is { IsInvariant: false } && !node.Left!.IsInvariant))
        {
            return (node, One, One - 1);
        }

        bool variesLeft = !node.Left!.IsInvariant;
        var (atom, slope, offset) = Linear(variesLeft ? node.Left : node.Right!, depth + 1);
        var other = graph.Term(variesLeft ? node.Right ?? node.Left : node.Left);
        return operation == Operation.Negate ? (atom, -slope, -offset)
            : operation == Operation.Add ? (atom, slope, offset + other)
            : operation == Operation.Subtract ? (variesLeft ? (atom, slope, offset - other) : (atom, -slope, other - offset))
            : operation == Operation.Multiply ? (atom, slope * other, offset * other)
            : operation == Operation.Divide && variesLeft ? (atom, slope / other, offset / other)
            : (node, One, One - 1);
    }

    /// <summary>Root^Zeros · Rest.</summary>
    private sealed record Factor(Term Whole, bool IsAbove, Term Root)
    {
        public int Zeros { get; set; }

        public Term Rest { get; set; }

        public bool IsChanged { get; set; }

        public bool IsFunction => Root.Node != Whole.Node;

        public Term Value =>
            IsChanged ? Enumerable.Repeat(Root, Zeros).Aggregate(Rest, (total, root) => total * root) : Whole;
    }
}
