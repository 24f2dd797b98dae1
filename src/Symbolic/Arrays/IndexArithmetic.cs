namespace Tori.Symbolic;

/// <summary>Works out the formulas that decide a model's shape, which are needed before there is a graph.</summary>
internal static class IndexArithmetic
{
    /// <summary>The finite value of a formula that has no arrays left in it.</summary>
    public static double Evaluate(Syntax syntax, Func<NameSyntax, double> valueOf, Declarations declarations)
    {
        var operands = new double[syntax.Operands.Length];
        for (int i = 0; i < operands.Length; i++)
        {
            operands[i] = Evaluate(syntax.Operands[i], valueOf, declarations);
        }

        double value = syntax switch
        {
            NumberSyntax number => number.Value,
            NameSyntax name => valueOf(name),
            CallSyntax call => Call(call, operands, declarations),
            ChainSyntax chain => Chain(chain, operands),
            NegationSyntax => -operands[0],
            _ => Math.Pow(operands[0], operands[1]),
        };
        return double.IsFinite(value) ? value : throw new SyntaxException(syntax.Position, "this part of the formula is not a finite number");
    }

    /// <summary>
    /// A value as an integer. A fraction is an error, unless it is to be cut off as in XPPAUT's sums and shifts.
    /// </summary>
    public static int Whole(double value, Position position, bool truncates)
    {
        // 49*(1/49) falls short of 1 by a rounding error.
        double whole = Math.Abs(value - Math.Round(value)) <= 1e-12 * Math.Max(1, Math.Abs(value)) ? Math.Round(value)
            : truncates ? Math.Truncate(value)
            : throw new SyntaxException(position, $"an index or bound must be a whole number, but this one is {Notation.Digits(value)}");
        return Math.Abs(whole) <= Limits.Index
            ? (int)whole
            : throw new SyntaxException(position, $"the index or bound {Notation.Digits(value)} is beyond the limit of {Limits.Index}");
    }

    private static double Chain(ChainSyntax chain, double[] operands)
    {
        double result = operands[0];
        for (int i = 1; i < operands.Length; i++)
        {
            result = GraphBuilder.OperationOf(chain.Operators[i - 1]).Value(result, operands[i]);
        }

        return result;
    }

    private static double Call(CallSyntax call, double[] operands, Declarations declarations)
    {
        if (declarations.Find(call.Name)?.Template.Kind == StatementKind.Function)
        {
            throw new SyntaxException(call.Position, $"an index, a bound or a value cannot call the model's own function '{call.Name}'");
        }

        var graph = new ExpressionGraph();
        var terms = Array.ConvertAll(operands, operand => graph.Term(graph.Constant(operand)));
        return Function.Find(call.Name, operands.Length) is { } function && function.Arity == operands.Length
            ? (function == Function.If ? Function.Choose(terms[0], terms[1], terms[2]) : function.Of(terms[0], terms[^1])).Node.Value
            : throw new SyntaxException(call.Position, $"there is no function '{call.Name}' of {operands.Length} argument{(operands.Length == 1 ? "" : "s")}");
    }
}
