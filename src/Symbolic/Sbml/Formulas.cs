namespace Tori.Symbolic;

/// <summary>Builds formulas as the parser of the model language would.</summary>
internal static class Formulas
{
    public static CallSyntax Call(Position position, string name, params Syntax[] arguments) =>
        new(position, name, arguments);

    public static Syntax Times(Syntax left, Syntax right) => Joined("*", [left, right]);

    public static Syntax Over(Syntax left, Syntax right) => Joined("/", [left, right]);

    /// <summary>At least one operand. A chain on the left is continued, which keeps the order of evaluation.</summary>
    public static Syntax Joined(string symbol, Syntax[] operands)
    {
        var operators = Enumerable.Repeat(Token.Symbol(symbol, operands[0].Position), operands.Length - 1);
        return operands switch
        {
            [var only] => only,
            [ChainSyntax first, .. var rest] when first.IsSum == (symbol is "+" or "-") =>
                new ChainSyntax([.. first.Operands, .. rest], [.. first.Operators, .. operators]),
            _ => new ChainSyntax(operands, [.. operators]),
        };
    }

    /// <summary>A sum with signs; 0 if it has no terms.</summary>
    public static Syntax Sum(Position position, (bool IsNegative, Syntax Term)[] terms)
    {
        if (terms.Length == 0)
        {
            return new NumberSyntax(position, 0);
        }

        var first = terms[0].IsNegative ? new NegationSyntax(position, terms[0].Term) : terms[0].Term;
        Token[] operators = [.. terms.Skip(1).Select(each => Token.Symbol(each.IsNegative ? "-" : "+", position))];
        return terms.Length == 1 ? first : new ChainSyntax([first, .. terms.Skip(1).Select(each => each.Term)], operators);
    }

    /// <summary>An associative function of two arguments over at least one, as a tree of least depth.</summary>
    public static Syntax Balanced(Position position, string name, Syntax[] operands) => operands.Length == 1
        ? operands[0]
        : Call(position, name, Balanced(position, name, operands[..(operands.Length / 2)]), Balanced(position, name, operands[(operands.Length / 2)..]));
}
