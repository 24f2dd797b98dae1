namespace Tori.Symbolic;

/// <summary>The kinds of input that an expression reads. U, V and W are the directions of derivatives.</summary>
[Flags]
internal enum Inputs
{
    None = 0,
    Parameter = 1,
    Time = 2,
    State = 4,
    U = 8,
    V = 16,
    W = 32,
}

/// <summary>
/// A constant, an input or an operation on earlier nodes. Within a graph, equal expressions are the same object.
/// </summary>
internal sealed class Node
{
    public Node(int id, double value)
    {
        Id = id;
        Value = value;
    }

    public Node(int id, Inputs kind, int index)
    {
        Id = id;
        Reads = kind;
        Index = index;
    }

    public Node(int id, Operation operation, Node left, Node? right)
    {
        Id = id;
        Operation = operation;
        Left = left;
        Right = right;
        Reads = left.Reads | (right?.Reads ?? Inputs.None);
    }

    /// <summary>Greater than the ids of the operands.</summary>
    public int Id { get; }

    /// <summary>Null for a constant or an input.</summary>
    public Operation? Operation { get; }

    public Node? Left { get; }

    public Node? Right { get; }

    public Inputs Reads { get; }

    public double Value { get; }

    /// <summary>Which parameter or component an input is.</summary>
    public int Index { get; }

    public bool IsConstant => Reads == Inputs.None;

    /// <summary>Whether the value is the same at every time and state.</summary>
    public bool IsInvariant => Reads is Inputs.None or Inputs.Parameter;

    /// <summary>Every node that the roots need, once each and after its operands, depth first.</summary>
    public static List<Node> InOrder(IEnumerable<Node> roots)
    {
        var order = new List<Node>();
        var listed = new HashSet<Node>();
        var path = new Stack<Node>();
        foreach (var root in roots)
        {
            if (!listed.Contains(root))
            {
                path.Push(root);
            }

            while (path.TryPeek(out var node))
            {
                if (node.Left is { } left && !listed.Contains(left))
                {
                    path.Push(left);
                }
                else if (node.Right is { } right && !listed.Contains(right))
                {
                    path.Push(right);
                }
                else
                {
                    listed.Add(node);
                    order.Add(path.Pop());
                }
            }
        }

        return order;
    }

    public bool Is(double value) => IsConstant && Value == value;
}
