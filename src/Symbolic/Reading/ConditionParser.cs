namespace Tori.Symbolic;

/// <summary>
/// Conditions, as calls whose names are their operators:
/// <code>
/// condition  = all {"|" all}
/// all        = comparison {"&amp;" comparison}
/// comparison = sum [("&lt;" | "&gt;" | "&lt;=" | "&gt;=" | "==" | "!=") sum]
/// </code>
/// XPPAUT binds a comparison as tightly as '^', '&amp;' as '*' and '|' as '+'. Where that gives another meaning, brackets are asked for.
/// </summary>
internal sealed class ConditionParser(TokenCursor tokens, Func<Syntax> sum)
{
    private readonly HashSet<Syntax> bracketed = [];

    public static bool IsComparison(Token token) =>
        token.Kind == TokenKind.Symbol && token.Text is "<" or ">" or "<=" or ">=" or "==" or "!=";

    public void MarkBracketed(Syntax syntax) => bracketed.Add(syntax);

    public Syntax Parse() => Joined('|');

    private Syntax Joined(char symbol)
    {
        Syntax Operand() => symbol == '|' ? Joined('&') : Comparison();
        var result = Operand();
        for (int count = 1; tokens.Peek().Is(symbol); count++)
        {
            var joint = tokens.Next();
            var next = Operand();
            bool IsLoose(Syntax operand) =>
                !bracketed.Contains(operand) && (operand is ChainSyntax { IsSum: true } || (symbol == '&' && operand is ChainSyntax));
            result = count > Limits.Nesting ? throw new SyntaxException(joint.Position, $"more than {Limits.Nesting} conditions are joined here; give a part of them a name")
                : IsLoose(result) || IsLoose(next) ? throw NeedsBrackets(joint)
                : new CallSyntax(joint.Position, joint.Text, [result, next]);
        }

        return result;
    }

    private Syntax Comparison()
    {
        var left = sum();
        if (!IsComparison(tokens.Peek()))
        {
            return left;
        }

        var symbol = tokens.Next();
        var right = sum();
        bool IsAtom(Syntax side) =>
            bracketed.Contains(side) || side is not (ChainSyntax or NegationSyntax or PowerSyntax);
        return (IsAtom(left) || left is PowerSyntax) && (IsAtom(right) || (right is NegationSyntax && IsAtom(right.Operands[0]))) && !IsComparison(tokens.Peek())
            ? new CallSyntax(symbol.Position, symbol.Text, [left, right])
            : throw NeedsBrackets(symbol);
    }

    public static SyntaxException NeedsBrackets(Token symbol) =>
        new(symbol.Position, $"XPPAUT and ordinary mathematics group this {symbol} differently; add brackets, as in (a + 1) < b or 2*(a < b)");
}
