namespace Tori.Symbolic;

/// <summary>Σ a_k u_k + b, where the u_k are the inputs <see cref="Inputs.U"/>, and no a_k or b reads them.</summary>
internal sealed class LinearForm(SortedDictionary<int, Term> coefficients, Term rest)
{
    /// <summary>The a_k that are not missing by the form of the expression.</summary>
    public SortedDictionary<int, Term> Coefficients => coefficients;

    public Term Rest => rest;

    /// <summary>Null for a root that is not linear in the unknowns as it is written.</summary>
    /// <param name="graph">Gets the new nodes.</param>
    /// <param name="roots">The expressions.</param>
    /// <param name="count">Is told the number of operations as they are done.</param>
    public static LinearForm?[] Of(ExpressionGraph graph, Node[] roots, Action<int> count)
    {
        var forms = new Dictionary<Node, LinearForm?>();
        LinearForm? FormOf(Node node) => HasUnknowns(node) ? forms[node] : new([], graph.Term(node));
        foreach (var node in Node.InOrder(roots).Where(HasUnknowns))
        {
            forms[node] = node.Operation is null
                ? new(new() { [node.Index] = graph.Term(graph.Constant(1)) }, graph.Term(graph.Constant(0)))
                : Combine(node.Operation, FormOf(node.Left!), FormOf(node.Right ?? node.Left!));
            count(forms[node]?.Coefficients.Count ?? 0);
        }

        return Array.ConvertAll(roots, FormOf);
    }

    private static bool HasUnknowns(Node node) => (node.Reads & Inputs.U) != 0;

    private static LinearForm? Combine(Operation operation, LinearForm? left, LinearForm? right)
    {
        if (left is null || right is null)
        {
            return null;
        }

        if (operation == Operation.Add || operation == Operation.Subtract)
        {
            return left.Plus(operation == Operation.Add ? right : right.Map(term => -term));
        }

        if (operation == Operation.Negate)
        {
            return left.Map(term => -term);
        }

        if (left.Coefficients.Count == 0 && (operation == Operation.Multiply || operation == Operation.GuardedProduct))
        {
            return right.Map(term => left.Rest.Apply(operation, term));
        }

        return right.Coefficients.Count == 0 && (operation == Operation.Multiply || operation == Operation.Divide)
            ? left.Map(term => term.Apply(operation, right.Rest))
            : null;
    }

    /// <summary>A linear map of every part. A rest of 0 stays 0, since the graph would keep 0·a.</summary>
    private LinearForm Map(Func<Term, Term> map) =>
        new(new(coefficients.ToDictionary(pair => pair.Key, pair => map(pair.Value))), rest.Node.Is(0) ? rest : map(rest));

    private LinearForm Plus(LinearForm other)
    {
        var sum = new SortedDictionary<int, Term>(coefficients);
        foreach (var (unknown, term) in other.Coefficients)
        {
            sum[unknown] = sum.TryGetValue(unknown, out var own) ? own + term : term;
        }

        return new(sum, rest + other.Rest);
    }
}
