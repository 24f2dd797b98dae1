using Tori.Symbolic;

namespace Tori.Compile;

/// <summary>Appends instructions to a tape.</summary>
internal sealed class TapeWriter(ExpressionGraph graph)
{
    private readonly List<Instruction> instructions = [];
    private readonly Dictionary<Node, Instruction> invariants = [];

    public Operand Invariant(Node node)
    {
        if (!invariants.TryGetValue(node, out var invariant))
        {
            invariants[node] = invariant = new Instruction(Opcode.Invariant) { Node = node };
        }

        return new Operand(this, invariant);
    }

    public Operand Constant(double value) => Invariant(graph.Constant(value));

    public Operand Write(Instruction instruction)
    {
        instructions.Add(instruction);
        return new Operand(this, instruction);
    }

    public Tape Finish(int dimension, int outputs) =>
        new([.. instructions], [.. invariants.Values], dimension, outputs);
}
