using Tori.Symbolic;

namespace Tori.Compile;

/// <summary>
/// What a tape can do to each point. Every opcode is exact or correctly rounded, or calls one scalar function,
/// so its result is the same at any vector width and in either back end.
/// </summary>
internal enum Opcode
{
    /// <summary>A value that is the same at all points. It is an operand only, and never on the tape.</summary>
    Invariant,
    Load,
    Store,
    Add,
    Subtract,
    Multiply,
    Divide,
    Sqrt,

    /// <summary>a·b + c with one rounding.</summary>
    MultiplyAdd,

    /// <summary>A mask: all bits set where a &lt; b.</summary>
    Less,
    Equal,

    /// <summary>b where the mask a is set, and c elsewhere.</summary>
    Select,
    And,
    Xor,
    ShiftLeft,
    ShiftRight,

    /// <summary>function(a, b), one point at a time.</summary>
    Call,

    /// <summary>b where the mask a is set, and function(c) elsewhere.</summary>
    SelectOrCall,
}

/// <summary>One step of a tape, which also stands for the value that it makes.</summary>
internal sealed class Instruction(Opcode opcode, params Instruction[] operands)
{
    public Opcode Opcode => opcode;

    public Instruction[] Operands => operands;

    /// <summary>The input of a load, or the expression of an invariant.</summary>
    public Node? Node { get; init; }

    /// <summary>The row of a load or store, or the bits of a shift.</summary>
    public int Immediate { get; init; }

    public Func<double, double, double>? Function { get; init; }

    /// <summary>Where the value is kept: a slot of the tape, or for an invariant its index in the scalar program.</summary>
    public int Slot { get; set; }

    /// <summary>The position on the tape of the last instruction that reads the value.</summary>
    public int LastUse { get; set; }
}
