using Tori.Symbolic;

namespace Tori.Compile;

/// <summary>A kernel as straight-line code for one point, after a scalar program for what all points share.</summary>
internal sealed class Tape
{
    public Tape(Instruction[] instructions, List<Instruction> invariants, int dimension, int outputs)
    {
        Instructions = instructions;
        Dimension = dimension;
        Outputs = outputs;
        Invariants = new ScalarProgram(invariants.ConvertAll(invariant => invariant.Node!));
        foreach (var invariant in invariants)
        {
            invariant.Slot = Invariants.IndexOf(invariant.Node!);
        }

        for (int i = 0; i < instructions.Length; i++)
        {
            Reads |= instructions[i].Node?.Reads ?? Inputs.None;
            foreach (var operand in instructions[i].Operands)
            {
                operand.LastUse = i;
            }
        }

        Slots = AssignSlots(instructions);
    }

    public Instruction[] Instructions { get; }

    public ScalarProgram Invariants { get; }

    /// <summary>Rows of the state and of each direction.</summary>
    public int Dimension { get; }

    /// <summary>Rows of the result.</summary>
    public int Outputs { get; }

    /// <summary>The inputs that are loaded for each point.</summary>
    public Inputs Reads { get; }

    /// <summary>The most values that are alive at once.</summary>
    public int Slots { get; }

    // A slot is free again after its last use, so the working set stays in cache however long the tape is.
    private static int AssignSlots(Instruction[] instructions)
    {
        var free = new Stack<Instruction>();
        int slots = 0;
        for (int i = 0; i < instructions.Length; i++)
        {
            var operands = instructions[i].Operands;
            for (int k = 0; k < operands.Length; k++)
            {
                if (operands[k].LastUse == i && operands[k].Opcode != Opcode.Invariant && Array.IndexOf(operands, operands[k]) == k)
                {
                    free.Push(operands[k]);
                }
            }

            if (instructions[i].Opcode != Opcode.Store)
            {
                instructions[i].Slot = free.TryPop(out var dead) ? dead.Slot : slots++;
            }
        }

        return slots;
    }
}
