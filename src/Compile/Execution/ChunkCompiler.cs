using System.Linq.Expressions;
using Tori.Symbolic;
using static System.Linq.Expressions.Expression;

namespace Tori.Compile;

/// <summary>Writes one chunk of a tape as an expression tree, a loop over vectors of points, and compiles it.</summary>
internal sealed class ChunkCompiler(VectorExpressions vectors)
{
    private readonly ParameterExpression times = Grid(), states = Grid(), u = Grid(), v = Grid(), w = Grid();
    private readonly ParameterExpression result = Grid(), invariants = Grid(), spill = Grid();
    private readonly ParameterExpression stride = Index(), first = Index(), end = Index(), point = Index();
    private readonly List<ParameterExpression> locals = [];
    private readonly List<Expression> beforeLoop = [];
    private readonly List<Expression> body = [];
    private readonly Dictionary<Instruction, Expression> values = [];

    public Chunk Compile(Tape tape, int from, int to)
    {
        for (int i = from; i < to; i++)
        {
            var instruction = tape.Instructions[i];
            var value = Translate(instruction, Array.ConvertAll(instruction.Operands, ValueOf));
            if (instruction.Opcode == Opcode.Store)
            {
                body.Add(value);
                continue;
            }

            // A comparison that goes straight into a selection can stay in a mask register.
            bool staysInline = instruction.Opcode is Opcode.Less or Opcode.Equal && instruction.LastUse == i + 1 && i + 1 < to;
            values[instruction] = staysInline ? value : Keep(value, body);
            if (instruction.LastUse >= to)
            {
                body.Add(vectors.Store(values[instruction], spill, SpillOffset(instruction)));
            }
        }

        var exit = Label();
        body.Add(AddAssign(point, Constant((long)vectors.Width)));
        body.Add(IfThen(GreaterThanOrEqual(point, end), Break(exit)));
        var code = Block([point, .. locals], [.. beforeLoop, Assign(point, first), Loop(Block(body), exit)]);
        return Lambda<Chunk>(code, times, states, u, v, w, result, invariants, spill, stride, first, end).Compile();
    }

    private static ParameterExpression Grid() => Parameter(typeof(double).MakeByRefType());

    private static ParameterExpression Index() => Parameter(typeof(long));

    private Expression Translate(Instruction instruction, Expression[] operands) => instruction.Opcode switch
    {
        Opcode.Load => vectors.Load(GridOf(instruction.Node!.Reads), RowOffset(instruction)),
        Opcode.Store => vectors.Store(operands[0], result, RowOffset(instruction)),
        _ => vectors.Compute(instruction, operands),
    };

    private Expression ValueOf(Instruction operand)
    {
        if (!values.TryGetValue(operand, out var value))
        {
            values[operand] = value = operand.Opcode != Opcode.Invariant ? Keep(vectors.Load(spill, SpillOffset(operand)), body)
                : operand.Node!.IsConstant ? vectors.Broadcast(Constant(operand.Node.Value))
                : Keep(vectors.Broadcast(VectorExpressions.Element(invariants, operand.Slot)), beforeLoop);
        }

        return value;
    }

    private ParameterExpression Keep(Expression value, List<Expression> code)
    {
        var local = Variable(value.Type);
        locals.Add(local);
        code.Add(Assign(local, value));
        return local;
    }

    private ParameterExpression GridOf(Inputs kind) => kind switch
    {
        Inputs.State => states,
        Inputs.U => u,
        Inputs.V => v,
        Inputs.W => w,
        _ => times,
    };

    private BinaryExpression RowOffset(Instruction instruction) =>
        Add(Multiply(stride, Constant((long)instruction.Immediate)), point);

    private BinaryExpression SpillOffset(Instruction value) =>
        Add(Subtract(point, first), Constant((long)value.Slot * CompiledTape.SlotLength));
}
