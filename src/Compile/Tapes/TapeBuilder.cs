using Tori.Symbolic;

namespace Tori.Compile;

/// <summary>Flattens a graph into a tape, one output after another, with each shared node computed once.</summary>
internal sealed class TapeBuilder
{
    private readonly TapeWriter writer;
    private readonly Operand?[] values;
    private readonly Dictionary<Operand, VectorMath.Angle> angles = [];
    private readonly Dictionary<Operand, Operand> exponentials = [];

    private TapeBuilder(ExpressionGraph graph)
    {
        writer = new TapeWriter(graph);
        values = new Operand?[graph.Count];
    }

    /// <summary>The tape of the outputs. Nodes are added to the graph, so it must not be a shared one.</summary>
    public static Tape Build(ExpressionGraph graph, Node[] outputs, int dimension)
    {
        outputs = StrengthReduction.Apply(graph, outputs);
        var builder = new TapeBuilder(graph);
        var order = Node.InOrder(outputs);
        int next = 0;
        for (int row = 0; row < outputs.Length; row++)
        {
            while (!outputs[row].IsInvariant && builder.values[outputs[row].Id] is null)
            {
                var node = order[next++];
                builder.values[node.Id] = node.IsInvariant ? null : builder.Write(node);
            }

            builder.ValueOf(outputs[row]).Store(row);
        }

        return builder.writer.Finish(dimension, outputs.Length);
    }

    private Operand ValueOf(Node node) => values[node.Id] ?? writer.Invariant(node);

    private Operand Write(Node node)
    {
        if (node.Operation is not { } operation)
        {
            return writer.Write(new Instruction(Opcode.Load) { Node = node, Immediate = node.Index });
        }

        var a = ValueOf(node.Left!);
        var b = ValueOf(node.Right ?? node.Left!);
        if (operation == Quotient.Exponential.Operation && VectorMath.IsSupported && node.Right!.Value <= VectorMath.HighestQuotient)
        {
            return VectorMath.ExponentialQuotient(a, (int)node.Right.Value, ExpOf(a));
        }

        return Arithmetic(operation, a, b)
            ?? (VectorMath.IsSupported ? Elementary(operation, a) : null)
            ?? a.Call(Opcode.Call, operation.Value, b);
    }

    private Operand? Arithmetic(Operation operation, Operand a, Operand b) =>
        operation == Operation.Add ? a + b
        : operation == Operation.Subtract ? a - b
        : operation == Operation.Multiply ? a * b
        : operation == Operation.Divide ? a / b
        : operation == Operation.Negate ? a ^ -0.0
        : operation == Operation.GuardedProduct ? GuardedProduct(a, b)
        : operation == Function.Sqrt.Operation ? a.Apply(Opcode.Sqrt)
        : null;

    private Operand GuardedProduct(Operand a, Operand b)
    {
        var product = a * b;
        return a.Apply(Opcode.Equal, writer.Constant(0)).Select(writer.Constant(0), product);
    }

    private Operand? Elementary(Operation operation, Operand x) =>
        operation == Function.Exp.Operation ? ExpOf(x)
        : operation == Function.Log.Operation ? VectorMath.Log(x)
        : operation == Function.Sin.Operation ? AngleOf(x).Sin()
        : operation == Function.Cos.Operation ? AngleOf(x).Cos()
        : null;

    private Operand ExpOf(Operand x) =>
        exponentials.TryGetValue(x, out var value) ? value : exponentials[x] = VectorMath.Exp(x);

    private VectorMath.Angle AngleOf(Operand x) =>
        angles.TryGetValue(x, out var angle) ? angle : angles[x] = new VectorMath.Angle(x);
}
