using System.Linq.Expressions;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Tori.Compile;

/// <summary>
/// The expression for each opcode on vectors of one width. Vector128, Vector256 and Vector512 name their methods alike.
/// </summary>
internal sealed class VectorExpressions
{
    private readonly Type vector;
    private readonly Type functions;
    private readonly Dictionary<string, MethodInfo> methods = [];

    public VectorExpressions(int width)
    {
        Width = width;
        (vector, functions) = width switch
        {
            8 => (typeof(Vector512<double>), typeof(Vector512)),
            4 => (typeof(Vector256<double>), typeof(Vector256)),
            2 => (typeof(Vector128<double>), typeof(Vector128)),
            _ => throw new ArgumentOutOfRangeException(nameof(width)),
        };
    }

    public int Width { get; }

    public static Expression Element(Expression start, int index) =>
        Expression.Call(Helper(nameof(Read)).MakeGenericMethod(typeof(double)), start, Expression.Constant((long)index));

    public Expression Load(Expression start, Expression offset) => CallHelper(nameof(Read), start, offset);

    public Expression Store(Expression value, Expression start, Expression offset) =>
        CallHelper(nameof(Write), start, offset, value);

    public Expression Broadcast(Expression scalar) => Call(functions, nameof(Vector128.Create), scalar);

    public Expression Compute(Instruction instruction, Expression[] operands) => instruction.Opcode switch
    {
        Opcode.Add => Call(vector, "op_Addition", operands),
        Opcode.Subtract => Call(vector, "op_Subtraction", operands),
        Opcode.Multiply => Call(vector, "op_Multiply", operands),
        Opcode.Divide => Call(vector, "op_Division", operands),
        Opcode.And => Call(vector, "op_BitwiseAnd", operands),
        Opcode.Xor => Call(vector, "op_ExclusiveOr", operands),
        Opcode.ShiftLeft => Call(vector, "op_LeftShift", operands[0], Expression.Constant(instruction.Immediate)),
        Opcode.ShiftRight => Call(vector, "op_UnsignedRightShift", operands[0], Expression.Constant(instruction.Immediate)),
        Opcode.Sqrt => Call(functions, nameof(Vector128.Sqrt), operands),
        Opcode.MultiplyAdd => Call(functions, nameof(Vector128.FusedMultiplyAdd), operands),
        Opcode.Less => Call(functions, nameof(Vector128.LessThan), operands),
        Opcode.Equal => Call(functions, nameof(Vector128.Equals), operands),
        Opcode.Select => Call(functions, nameof(Vector128.ConditionalSelect), operands),
        Opcode.Call => CallEach(instruction, operands[0], operands[1]),
        Opcode.SelectOrCall => Expression.Condition(
            Call(functions, nameof(Vector128.AllWhereAllBitsSet), operands[0]),
            operands[1],
            Call(functions, nameof(Vector128.ConditionalSelect), operands[0], operands[1], CallEach(instruction, operands[2], operands[2]))),
        _ => throw new ArgumentOutOfRangeException(nameof(instruction)),
    };

    private static MethodInfo Helper(string name) =>
        typeof(VectorExpressions).GetMethod(name, BindingFlags.NonPublic | BindingFlags.Static)!;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Read<T>(ref double start, long offset) =>
        Unsafe.ReadUnaligned<T>(ref Unsafe.As<double, byte>(ref Unsafe.Add(ref start, (nint)offset)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Write<T>(ref double start, long offset, T value) =>
        Unsafe.WriteUnaligned(ref Unsafe.As<double, byte>(ref Unsafe.Add(ref start, (nint)offset)), value);

    // A lane that repeats the one before it, as padding does, costs no call.
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static T EachLane<T>(Func<double, double, double> function, T left, T right)
        where T : struct
    {
        var a = MemoryMarshal.Cast<T, long>(new ReadOnlySpan<T>(in left));
        var b = MemoryMarshal.Cast<T, long>(new ReadOnlySpan<T>(in right));
        T result = default;
        var lanes = MemoryMarshal.Cast<T, double>(new Span<T>(ref result));
        for (int i = 0; i < lanes.Length; i++)
        {
            lanes[i] = i > 0 && a[i] == a[i - 1] && b[i] == b[i - 1]
                ? lanes[i - 1]
                : function(BitConverter.Int64BitsToDouble(a[i]), BitConverter.Int64BitsToDouble(b[i]));
        }

        return result;
    }

    private MethodCallExpression CallEach(Instruction instruction, Expression left, Expression right) =>
        CallHelper(nameof(EachLane), Expression.Constant(instruction.Function), left, right);

    private MethodCallExpression CallHelper(string name, params Expression[] arguments) =>
        Expression.Call(methods.TryGetValue(name, out var method) ? method : methods[name] = Helper(name).MakeGenericMethod(vector), arguments);

    private MethodCallExpression Call(Type owner, string name, params Expression[] arguments)
    {
        if (!methods.TryGetValue(name, out var method))
        {
            var types = Array.ConvertAll(arguments, argument => argument.Type);
            methods[name] = method = owner.GetMethod(name, 0, BindingFlags.Public | BindingFlags.Static | BindingFlags.ExactBinding, types)
                ?? owner.GetMethod(name, BindingFlags.Public | BindingFlags.Static)!.MakeGenericMethod(typeof(double));
        }

        return Expression.Call(method, arguments);
    }
}
