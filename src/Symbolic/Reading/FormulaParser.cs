using System.Globalization;

namespace Tori.Symbolic;

/// <summary>
/// Tokens to a syntax tree:
/// <code>
/// sum     = product {("+" | "-") product}
/// product = signed {("*" | "/") signed}
/// signed  = ("+" | "-") signed | atom ["^" {"+" | "-"} atom]
/// atom    = number | name | name "(" sum {"," sum} ")" | "(" sum ")"
/// </code>
/// </summary>
internal sealed class FormulaParser(TokenCursor tokens)
{
    private int depth;

    /// <summary>A formula that fills the rest of its statement.</summary>
    public Syntax ParseToEnd()
    {
        var formula = Sum();
        return tokens.AtEnd ? formula : throw Leftover("an operator");
    }

    /// <summary>A formula in a list, which ends at a comma or at a blank before the next name.</summary>
    public Syntax ParseListValue()
    {
        var formula = Sum();
        return tokens.AtEnd || tokens.Peek().Is(',') || tokens.Peek() is { Kind: TokenKind.Name, FollowsBlank: true }
            ? formula
            : throw Leftover("a comma");
    }

    private static NumberSyntax Number(Token token)
    {
        double value = double.Parse(token.Text, NumberStyles.Float, CultureInfo.InvariantCulture);
        bool underflows = value == 0 && token.Text.TrimStart('0', '.') is [>= '1' and <= '9', ..];
        return double.IsFinite(value) && !underflows
            ? new NumberSyntax(token.Position, value)
            : throw new SyntaxException(token.Position, $"the number {token} is outside the range of double precision");
    }

    private Syntax Sum() => Chain(isSum: true);

    private Syntax Chain(bool isSum)
    {
        Syntax Operand() => isSum ? Chain(isSum: false) : Signed(isExponent: false);
        bool AtOperator() => tokens.Peek().Is(isSum ? '+' : '*') || tokens.Peek().Is(isSum ? '-' : '/');

        var first = Operand();
        if (!AtOperator())
        {
            return first;
        }

        List<Syntax> operands = [first];
        List<Token> operators = [];
        while (AtOperator())
        {
            operators.Add(tokens.Next());
            operands.Add(Operand());
        }

        return new ChainSyntax([.. operands], [.. operators]);
    }

    private Syntax Signed(bool isExponent)
    {
        var start = tokens.Peek().Position;
        if (++depth > Limits.Nesting)
        {
            throw new SyntaxException(start, $"this formula is nested deeper than the limit of {Limits.Nesting}; give a part of it a name");
        }

        var result = tokens.Accept('-') ? new NegationSyntax(start, Signed(isExponent))
            : tokens.Accept('+') ? Signed(isExponent)
            : Power(isExponent);
        depth--;
        return result;
    }

    private Syntax Power(bool isExponent)
    {
        var basis = Atom();
        var caret = tokens.Peek();
        if (!tokens.Accept('^'))
        {
            return basis;
        }

        // XPPAUT takes a^b^c from the left, and mathematics from the right.
        return isExponent
            ? throw new SyntaxException(caret.Position, "a power of a power needs brackets: write (a^b)^c or a^(b^c)")
            : new PowerSyntax(caret.Position, basis, Signed(isExponent: true));
    }

    private Syntax Atom()
    {
        var token = tokens.Peek();
        if (token.Kind == TokenKind.Number)
        {
            return Number(tokens.Next());
        }

        if (tokens.Accept('('))
        {
            var inner = Sum();
            Close(token);
            return inner;
        }

        if (token.Kind != TokenKind.Name)
        {
            throw tokens.Unexpected("a number, a name or '('");
        }

        tokens.Next();
        var bracket = tokens.Peek();
        if (!tokens.Accept('('))
        {
            return new NameSyntax(token.Position, token.Text);
        }

        // These two have a syntax of their own, so they are refused before their arguments are read.
        if (token.IsWord("if") || token.IsWord("sum"))
        {
            throw new SyntaxException(token.Position, Unsupported.Function(token.Text)!);
        }

        List<Syntax> arguments = [Sum()];
        while (tokens.Accept(','))
        {
            arguments.Add(Sum());
        }

        Close(bracket);
        return new CallSyntax(token.Position, token.Text, [.. arguments]);
    }

    private void Close(Token opening)
    {
        if (!tokens.Accept(')'))
        {
            throw tokens.AtEnd ? new SyntaxException(opening.Position, "this bracket is never closed") : Leftover("')'");
        }
    }

    /// <summary>The error for a token that follows a complete formula.</summary>
    private SyntaxException Leftover(string expected)
    {
        var token = tokens.Peek();
        if (token.Kind is TokenKind.Name or TokenKind.Number || token.Is('('))
        {
            return new SyntaxException(token.Position, $"an operator is missing between {tokens.Peek(-1)} and {token}; multiplication is written with '*'");
        }

        return token.Is(')') ? new SyntaxException(token.Position, "this bracket was never opened")
            : token.Is('\'') ? new SyntaxException(token.Position, "a derivative cannot stand in a formula; each equation needs its own line, or a ';' before it")
            : tokens.Unexpected(expected);
    }
}
