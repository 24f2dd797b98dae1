using Tori.Symbolic;

namespace Tori.Compile;

/// <summary>Replaces powers and divisions by cheaper operations, where that costs no more than a rounding each.</summary>
internal static class StrengthReduction
{
    /// <summary>Products lose up to half a unit in the last place for each unit of the exponent.</summary>
    private const int GreatestExponent = 16;

    public static Node[] Apply(ExpressionGraph graph, Node[] roots)
    {
        var nodes = Node.InOrder(roots);

        // x·(1/c) can miss 1 at x = c, which 1 − x/c or sqrt would magnify. An exponential or a result does not mind.
        var needsExactValue = new bool[graph.Count];
        foreach (var node in nodes)
        {
            if (node.Operation is not null && node.Operation != Function.Exp.Operation)
            {
                needsExactValue[node.Left!.Id] = needsExactValue[(node.Right ?? node.Left).Id] = true;
            }
        }

        var reduced = new Node[graph.Count];
        foreach (var node in nodes)
        {
            reduced[node.Id] = node.Operation is null ? node
                : node.Right is null ? graph.Apply(node.Operation, reduced[node.Left!.Id])
                : Reduce(node.Operation, graph.Term(reduced[node.Left!.Id]), graph.Term(reduced[node.Right.Id]), needsExactValue[node.Id]).Node;
        }

        return Array.ConvertAll(roots, root => reduced[root.Id]);
    }

    private static Term Reduce(Operation operation, Term a, Term b, bool needsExactValue)
    {
        double constant = b.Node.IsConstant ? b.Node.Value : double.NaN;
        if (operation == Operation.Power && double.IsInteger(constant) && Math.Abs(constant) is >= 1 and <= GreatestExponent)
        {
            return constant > 0 ? WholePower(a, (int)constant) : 1 / WholePower(a, (int)-constant);
        }

        if (operation == Operation.Power && constant == 0.5)
        {
            return Function.Sqrt.Of(a);
        }

        bool hasReciprocal = b.Node.IsConstant ? double.IsNormal(1 / constant) : b.Node.IsInvariant;
        return operation == Operation.Divide && !a.Node.IsInvariant && hasReciprocal && (!needsExactValue || double.IsPow2(Math.Abs(constant)))
            ? a * (1 / b)
            : a.Apply(operation, b);
    }

    private static Term WholePower(Term x, int exponent) =>
        exponent == 1 ? x : exponent % 2 == 0 ? WholePower(x, exponent / 2).Squared() : WholePower(x, exponent - 1) * x;
}
