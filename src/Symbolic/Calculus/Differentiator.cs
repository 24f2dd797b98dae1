namespace Tori.Symbolic;

/// <summary>An entry of the Jacobian that is not identically zero.</summary>
internal sealed class JacobianEntry(int row, int column, Node value)
{
    public int Row => row;

    public int Column => column;

    public Node Value => value;
}

/// <summary>Forward-mode differentiation. Each pass adds a bounded number of nodes for each node that it visits.</summary>
internal static class Differentiator
{
    /// <summary>DF·direction, where the direction is another input as long as the state.</summary>
    public static Node[] Along(ExpressionGraph graph, Node[] roots, Inputs direction) =>
        Differentiate(graph, roots, input => input.Reads == Inputs.State ? graph.Input(direction, input.Index) : null);

    /// <summary>DF·direction, where the direction is a formula for each variable.</summary>
    public static Node[] Along(ExpressionGraph graph, Node[] roots, Node[] direction) =>
        Differentiate(graph, roots, input => input.Reads == Inputs.State && !direction[input.Index].Is(0) ? direction[input.Index] : null);

    /// <summary>The partial derivatives by one input.</summary>
    public static Node[] By(ExpressionGraph graph, Node[] roots, Node variable) =>
        Differentiate(graph, roots, input => input == variable ? graph.Constant(1) : null);

    /// <summary>
    /// The Jacobian by the state, sorted by row and then column. A column visits only the nodes that read its variable.
    /// </summary>
    public static JacobianEntry[] Jacobian(ExpressionGraph graph, Node[] roots)
    {
        var users = new List<Node>?[graph.Count];
        foreach (var node in Node.InOrder(roots))
        {
            foreach (var operand in new[] { node.Left, node.Right })
            {
                if (operand is not null)
                {
                    (users[operand.Id] ??= []).Add(node);
                }
            }
        }

        var rowsOf = new List<int>?[graph.Count];
        var rows = new List<JacobianEntry>[roots.Length];
        for (int row = 0; row < roots.Length; row++)
        {
            (rowsOf[roots[row].Id] ??= []).Add(row);
            rows[row] = [];
        }

        var tangents = new Node?[graph.Count];
        var seen = new bool[graph.Count];
        for (int column = 0; column < roots.Length; column++)
        {
            var readers = Readers(graph.Input(Inputs.State, column), users, seen);
            foreach (var node in readers)
            {
                var tangent = tangents[node.Id] = node.Operation is null ? graph.Constant(1) : Tangent(graph, node, tangents);
                if (tangent is not null && rowsOf[node.Id] is { } outputs)
                {
                    foreach (int row in outputs)
                    {
                        rows[row].Add(new JacobianEntry(row, column, tangent));
                    }
                }
            }

            foreach (var node in readers)
            {
                tangents[node.Id] = null;
                seen[node.Id] = false;
            }
        }

        return [.. rows.SelectMany(row => row)];
    }

    /// <summary>The variable and all that depends on it, operands first.</summary>
    private static List<Node> Readers(Node variable, List<Node>?[] users, bool[] seen)
    {
        List<Node> readers = variable.Id < users.Length ? [variable] : [];
        for (int i = 0; i < readers.Count; i++)
        {
            foreach (var user in users[readers[i].Id] ?? [])
            {
                if (!seen[user.Id])
                {
                    seen[user.Id] = true;
                    readers.Add(user);
                }
            }
        }

        readers.Sort((a, b) => a.Id - b.Id);
        return readers;
    }

    private static Node[] Differentiate(ExpressionGraph graph, Node[] roots, Func<Node, Node?> seed)
    {
        var tangents = new Node?[graph.Count];
        foreach (var node in Node.InOrder(roots))
        {
            tangents[node.Id] = node.Operation is null ? seed(node) : Tangent(graph, node, tangents);
        }

        return Array.ConvertAll(roots, root => tangents[root.Id] ?? graph.Constant(0));
    }

    // df = (∂f/∂a) da + (∂f/∂b) db. Null is an identical zero, which is never multiplied by a slope that may be infinite.
    private static Node? Tangent(ExpressionGraph graph, Node node, Node?[] tangents)
    {
        Node? Part(TangentRule? rule, Node? operand) => operand is not null && tangents[operand.Id] is { } change
            ? rule!(graph.Term(node), graph.Term(node.Left!), graph.Term(node.Right ?? operand), graph.Term(change)).Node
            : null;

        var left = Part(node.Operation!.ByLeft, node.Left);
        var right = Part(node.Operation.ByRight, node.Right);
        var sum = left is null || right is null ? left ?? right : graph.Apply(Operation.Add, left, right);
        return sum is null || sum.Is(0) ? null : sum;
    }
}
