using System.Runtime.CompilerServices;
using Tori.Symbolic;

namespace Tori.Compile;

/// <summary>Evaluates expressions of the parameters alone, once for a whole grid.</summary>
internal sealed class ScalarProgram
{
    private readonly Dictionary<Node, int> indices = [];
    private readonly double[] constants;
    private readonly Step[] steps;

    public ScalarProgram(IEnumerable<Node> roots)
    {
        var nodes = Node.InOrder(roots);
        var constantNodes = nodes.FindAll(node => node.IsConstant);
        constants = new double[constantNodes.Count];
        foreach (var node in constantNodes)
        {
            constants[indices.Count] = node.Value;
            indices.Add(node, indices.Count);
        }

        steps = new Step[nodes.Count - constants.Length];
        foreach (var node in nodes.FindAll(node => !node.IsConstant))
        {
            steps[indices.Count - constants.Length] = node.Operation is null
                ? new Step(null, node.Index, 0)
                : new Step(node.Operation.Value, indices[node.Left!], indices[node.Right ?? node.Left!]);
            indices.Add(node, indices.Count);
        }
    }

    /// <summary>How many values <see cref="Evaluate"/> writes.</summary>
    public int Size => constants.Length + steps.Length;

    public int IndexOf(Node node) => indices[node];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Evaluate(ReadOnlySpan<double> parameters, Span<double> values)
    {
        constants.CopyTo(values);
        int next = constants.Length;
        foreach (var step in steps)
        {
            values[next++] = step.Function is null ? parameters[step.Left] : step.Function(values[step.Left], values[step.Right]);
        }
    }

    /// <summary>A function of two earlier values or, with no function, the parameter whose index is on the left.</summary>
    private readonly struct Step(Func<double, double, double>? function, int left, int right)
    {
        public readonly Func<double, double, double>? Function = function;
        public readonly int Left = left;
        public readonly int Right = right;
    }
}
