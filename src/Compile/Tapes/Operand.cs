namespace Tori.Compile;

/// <summary>A value on a tape that is being written. Each operation on it appends one instruction.</summary>
internal sealed class Operand(TapeWriter writer, Instruction instruction)
{
    private Instruction Instruction => instruction;

    public static Operand operator +(Operand a, Operand b) => a.Apply(Opcode.Add, b);

    public static Operand operator -(Operand a, Operand b) => a.Apply(Opcode.Subtract, b);

    public static Operand operator *(Operand a, Operand b) => a.Apply(Opcode.Multiply, b);

    public static Operand operator /(Operand a, Operand b) => a.Apply(Opcode.Divide, b);

    public static Operand operator &(Operand a, Operand b) => a.Apply(Opcode.And, b);

    public static Operand operator ^(Operand a, Operand b) => a.Apply(Opcode.Xor, b);

    public static Operand operator +(Operand a, double b) => a + a.Constant(b);

    public static Operand operator -(Operand a, double b) => a - a.Constant(b);

    public static Operand operator &(Operand a, double b) => a & a.Constant(b);

    public static Operand operator ^(Operand a, double b) => a ^ a.Constant(b);

    public static Operand operator <<(Operand a, int bits) => a.WithImmediate(Opcode.ShiftLeft, bits);

    public static Operand operator >>>(Operand a, int bits) => a.WithImmediate(Opcode.ShiftRight, bits);

    public Operand Constant(double value) => writer.Constant(value);

    public Operand Below(double bound) => Apply(Opcode.Less, Constant(bound));

    public Operand Above(double bound) => Constant(bound).Apply(Opcode.Less, this);

    public Operand MultiplyAdd(Operand factor, Operand addend) => Apply(Opcode.MultiplyAdd, factor, addend);

    public Operand MultiplyAdd(double factor, Operand addend) => MultiplyAdd(Constant(factor), addend);

    public Operand Select(Operand whereSet, Operand elsewhere) => Apply(Opcode.Select, whereSet, elsewhere);

    public Operand Apply(Opcode opcode, params Operand[] others) => Call(opcode, null, others);

    public Operand Call(Opcode opcode, Func<double, double, double>? function, params Operand[] others) =>
        writer.Write(new Instruction(opcode, [instruction, .. Array.ConvertAll(others, other => other.Instruction)]) { Function = function });

    public void Store(int row) => WithImmediate(Opcode.Store, row);

    private Operand WithImmediate(Opcode opcode, int immediate) =>
        writer.Write(new Instruction(opcode, instruction) { Immediate = immediate });
}
