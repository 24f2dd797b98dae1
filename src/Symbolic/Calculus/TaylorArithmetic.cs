namespace Tori.Symbolic;

/// <summary>
/// Formulas for the Taylor coefficients of expressions whose state and one parameter are series in ε.
/// Coefficient k ≥ 1 of variable i is the state input k(n + 1) + i, and the parameter counts as variable n.
/// Every function is served by its own derivative rule: f′ = S a′ gives k f_k = Σ j a_j S_{k−j}.
/// </summary>
internal sealed class TaylorArithmetic
{
    private readonly ExpressionGraph graph;
    private readonly int dimension;

    // Only nodes that change with ε are listed. A null coefficient is an identical zero.
    private readonly Dictionary<Node, Node?[]> series = [];
    private readonly Dictionary<Node, (Node? ByLeft, Node? ByRight)> slopes = [];

    private TaylorArithmetic(ExpressionGraph graph, int dimension) => (this.graph, this.dimension) = (graph, dimension);

    /// <summary>The coefficients 1 to <paramref name="order"/> of the roots, one order after another.</summary>
    public static Node[] Expand(ExpressionGraph graph, Node[] roots, int dimension, int parameter, int order)
    {
        var taylor = new TaylorArithmetic(graph, dimension);
        var nodes = taylor.Collect(roots, graph.Input(Inputs.Parameter, parameter), order);
        List<Node> coefficients = [];
        for (int k = 1; k <= order; k++)
        {
            foreach (var node in nodes.Where(node => k < taylor.series[node].Length))
                taylor.series[node][k] = taylor.Next(node, k);
            coefficients.AddRange(roots.Select(root => taylor.Coefficient(root, k) ?? graph.Constant(0)));
        }
        return [.. coefficients];
    }

    /// <summary>
    /// The nodes that change, operands first. Slopes bring in further nodes, which are needed to one order less.
    /// </summary>
    private List<Node> Collect(IEnumerable<Node> roots, Node parameter, int order)
    {
        List<Node> nodes = [];
        for (; order > 0; order--)
        {
            List<Node> newSlopes = [];
            foreach (var node in Node.InOrder(roots))
            {
                bool changes = node.Operation is null ? node == parameter || node.Reads == Inputs.State : Changes(node.Left) || Changes(node.Right);
                if (!changes || !series.TryAdd(node, new Node?[order + 1]))
                    continue;
                nodes.Add(node);
                if (node.Operation is not { } operation)
                    continue;
                var (left, right) = slopes[node] = (Slope(node, operation.ByLeft, node.Left), Slope(node, operation.ByRight, node.Right));
                newSlopes.AddRange(((Node?[])[left, right]).OfType<Node>());
            }
            roots = newSlopes;
        }
        return nodes;
    }

    private bool Changes(Node? node) => node is not null && series.ContainsKey(node);

    private Node? Slope(Node node, TangentRule? rule, Node? operand) =>
        Changes(operand) ? rule!(graph.Term(node), graph.Term(node.Left!), graph.Term(node.Right ?? operand!), graph.Term(graph.Constant(1))).Node : null;

    private Node? Coefficient(Node node, int k) => k == 0 ? node : series.GetValueOrDefault(node)?[k];

    private Node? Next(Node node, int k)
    {
        if (node.Operation is null)
            return graph.Input(Inputs.State, k * (dimension + 1) + (node.Reads == Inputs.State ? node.Index : dimension));
        Node? sum = null;
        void Add(Operation product, double weight, Node? a, Node? b)
        {
            if (a is not null && b is not null && (weight * graph.Term(graph.Apply(product, a, b))).Node is var term && !term.Is(0))
                sum = sum is null ? term : graph.Apply(Operation.Add, sum, term);
        }

        if (node.Operation == Operation.Multiply)
        {
            for (int j = 0; j <= k; j++)
                Add(Operation.Multiply, 1, Coefficient(node.Left!, j), Coefficient(node.Right!, k - j));
            return sum;
        }

        // The guard keeps out a branch that is not taken and may be undefined.
        foreach (var (slope, operand) in ((Node?, Node?)[])[(slopes[node].ByLeft, node.Left), (slopes[node].ByRight, node.Right)])
        {
            for (int j = 1; slope is not null && j <= k; j++)
                Add(Operation.GuardedProduct, (double)j / k, Coefficient(slope, k - j), Coefficient(operand!, j));
        }
        return sum;
    }
}
