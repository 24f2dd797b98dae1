using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Tori.Symbolic;

namespace Tori.Compile;

/// <summary>Runs each instruction over a block of points before the next, so that the cost of dispatch is shared.</summary>
internal sealed class Interpreter : TapeRunner
{
    private const int Block = 128;

    // One line more than a block, so that slots fall into different cache sets.
    private const int SlotLength = Block + Scratch.Line;

    private readonly Step[] steps;

    // Working memory holds one vector for each invariant, then the slots.
    public Interpreter(Tape tape)
    {
        int firstSlot = tape.Invariants.Size * Vector<double>.Count;
        WorkLength = checked(firstSlot + (tape.Slots * SlotLength));
        steps = new Step[tape.Instructions.Length];
        for (int i = 0; i < steps.Length; i++)
        {
            steps[i] = new Step(tape.Instructions[i], firstSlot);
        }
    }

    public override void Run(in KernelArguments arguments, ReadOnlySpan<double> invariants, Span<double> work)
    {
        ref double memory = ref MemoryMarshal.GetReference(work);
        for (int i = 0; i < invariants.Length; i++)
        {
            At(ref memory, i * Vector<double>.Count) = new Vector<double>(invariants[i]);
        }

        int count = arguments.Count;
        for (int first = 0; first < count; first += Block)
        {
            int points = Math.Min(Block, count - first);
            foreach (var step in steps)
            {
                // Each constant opcode gets a loop of its own when Compute is inlined.
                switch (step.Opcode)
                {
                    case Opcode.Load: Load(arguments.Input(step.Input).Slice((step.Immediate * count) + first, points), ref work[step.Target]); break;
                    case Opcode.Store: Store(step, work, arguments.Result.Slice((step.Immediate * count) + first, points)); break;
                    case Opcode.Add: Compute(Opcode.Add, step, ref memory, points); break;
                    case Opcode.Subtract: Compute(Opcode.Subtract, step, ref memory, points); break;
                    case Opcode.Multiply: Compute(Opcode.Multiply, step, ref memory, points); break;
                    case Opcode.Divide: Compute(Opcode.Divide, step, ref memory, points); break;
                    case Opcode.Sqrt: Compute(Opcode.Sqrt, step, ref memory, points); break;
                    case Opcode.MultiplyAdd: Compute(Opcode.MultiplyAdd, step, ref memory, points); break;
                    case Opcode.Less: Compute(Opcode.Less, step, ref memory, points); break;
                    case Opcode.Equal: Compute(Opcode.Equal, step, ref memory, points); break;
                    case Opcode.Select: Compute(Opcode.Select, step, ref memory, points); break;
                    case Opcode.And: Compute(Opcode.And, step, ref memory, points); break;
                    case Opcode.Xor: Compute(Opcode.Xor, step, ref memory, points); break;
                    case Opcode.ShiftLeft: Compute(Opcode.ShiftLeft, step, ref memory, points); break;
                    case Opcode.ShiftRight: Compute(Opcode.ShiftRight, step, ref memory, points); break;
                    default: Call(step, ref memory, points); break;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref Vector<double> At(ref double memory, nint index) =>
        ref Unsafe.As<double, Vector<double>>(ref Unsafe.Add(ref memory, index));

    // The lanes past the last point are given its value, since stale ones could be subnormal and slow.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Load(ReadOnlySpan<double> row, ref double slot)
    {
        At(ref slot, (row.Length - 1) & -Vector<double>.Count) = new Vector<double>(row[^1]);
        if (row.Length > 1)
        {
            row.CopyTo(MemoryMarshal.CreateSpan(ref slot, row.Length));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Step step, Span<double> work, Span<double> row)
    {
        if (step.MaskA != 0 && row.Length > 1)
        {
            work.Slice(step.A, row.Length).CopyTo(row);
            return;
        }

        foreach (ref double value in row)
        {
            value = work[step.A];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Compute(Opcode opcode, Step step, ref double memory, nint points)
    {
        nint target = step.Target, first = step.A, second = step.B, third = step.C;
        nint maskA = step.MaskA, maskB = step.MaskB, maskC = step.MaskC;
        for (nint i = 0; i < points; i += Vector<double>.Count)
        {
            var a = At(ref memory, first + (i & maskA));
            var b = At(ref memory, second + (i & maskB));
            var c = At(ref memory, third + (i & maskC));
            At(ref memory, target + i) = opcode switch
            {
                Opcode.Add => a + b,
                Opcode.Subtract => a - b,
                Opcode.Multiply => a * b,
                Opcode.Divide => a / b,
                Opcode.Sqrt => Vector.SquareRoot(a),
                Opcode.MultiplyAdd => Vector.FusedMultiplyAdd(a, b, c),
                Opcode.Less => Vector.LessThan<double>(a, b),
                Opcode.Equal => Vector.Equals<double>(a, b),
                Opcode.Select => Vector.ConditionalSelect(a, b, c),
                Opcode.And => a & b,
                Opcode.Xor => a ^ b,
                Opcode.ShiftLeft => a << step.Immediate,
                _ => a >>> step.Immediate,
            };
        }
    }

    private static void Call(Step step, ref double memory, nint points)
    {
        for (nint i = 0; i < points; i++)
        {
            double a = Unsafe.Add(ref memory, step.A + (i & step.MaskA));
            double b = Unsafe.Add(ref memory, step.B + (i & step.MaskB));
            Unsafe.Add(ref memory, step.Target + i) = step.Opcode == Opcode.Call ? step.Function!(a, b)
                : a != 0 ? b
                : step.Function!(Unsafe.Add(ref memory, step.C + (i & step.MaskC)), 0);
        }
    }

    /// <summary>
    /// An instruction with its operands as offsets. A mask of 0 holds an invariant's index still, and −1 lets it run.
    /// </summary>
    private sealed class Step
    {
        public readonly Opcode Opcode;
        public readonly Inputs Input;
        public readonly int Immediate;
        public readonly int Target;
        public readonly int A, B, C;
        public readonly int MaskA, MaskB, MaskC;
        public readonly Func<double, double, double>? Function;

        public Step(Instruction instruction, int firstSlot)
        {
            Opcode = instruction.Opcode;
            Input = instruction.Node?.Reads ?? Inputs.None;
            Immediate = instruction.Immediate;
            Function = instruction.Function;
            Target = firstSlot + (instruction.Slot * SlotLength);
            A = Locate(instruction, 0, firstSlot, out MaskA);
            B = Locate(instruction, 1, firstSlot, out MaskB);
            C = Locate(instruction, 2, firstSlot, out MaskC);
        }

        private static int Locate(Instruction instruction, int position, int firstSlot, out int mask)
        {
            var operand = position < instruction.Operands.Length ? instruction.Operands[position] : null;
            mask = operand is null || operand.Opcode == Opcode.Invariant ? 0 : -1;
            return operand is null ? 0 : mask == 0 ? operand.Slot * Vector<double>.Count : firstSlot + (operand.Slot * SlotLength);
        }
    }
}
