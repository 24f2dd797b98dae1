using System.Globalization;

namespace Tori.Symbolic;

/// <summary>
/// Tokens to a syntax tree:
/// <code>
/// sum     = product {("+" | "-") product}
/// product = signed {("*" | "/") signed}
/// signed  = ("+" | "-") signed | atom ["^" {"+" | "-"} atom]
/// atom    = number | name | name "(" sum {"," sum} ")" | "(" sum ")" | "[" sum "]" | "i'"
///         | "sum" "(" sum "," sum ")" "of" "(" sum ")" | "if" "(" sum ")" "then" "(" sum ")" "else" "(" sum ")"
/// name    = word {"[" sum "]" [word]}
/// </code>
/// A whole formula, and what stands in round brackets, may also be a condition; see <see cref="ConditionParser"/>.
/// </summary>
internal sealed class FormulaParser(TokenCursor tokens)
{
    private int depth;
    private int openIndices;
    private ConditionParser? conditions;

    private ConditionParser Conditions => conditions ??= new ConditionParser(tokens, Sum);

    /// <summary>A formula that fills the rest of its statement.</summary>
    public Syntax ParseToEnd()
    {
        var formula = Conditions.Parse();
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

    /// <summary>The indices that follow a word, if any. Only a name that is being declared may have a range among them.</summary>
    public IndexedSyntax? ParseIndices(Token word, bool allowsRange)
    {
        if (!tokens.Peek().Is('[') || (allowsRange && tokens.Peek().FollowsBlank))
        {
            return null;
        }

        List<string> parts = [word.Text];
        List<Syntax> indices = [];
        do
        {
            indices.Add(ParseIndex(allowsRange));
            allowsRange &= indices[^1] is not RangeSyntax;
            var next = tokens.Peek();
            parts.Add(!next.FollowsBlank && (next.Kind == TokenKind.Name || (next.Kind == TokenKind.Number && next.Text.All(char.IsAsciiDigit))) ? tokens.Next().Text : "");
        }
        while (tokens.Peek().Is('[') && parts[^1].Length > 0);

        // x[1][11] and x[11][1] would be one name.
        return tokens.Peek().Is('[')
            ? throw new SyntaxException(tokens.Peek().Position, "two indices need a letter or '_' between them, as in x[j]_[2]")
            : new IndexedSyntax(word.Position, [.. parts], [.. indices]);
    }

    /// <summary>What stands in square brackets: a formula in which j is the index, or a range.</summary>
    public Syntax ParseIndex(bool allowsRange)
    {
        var opening = tokens.Next();
        openIndices++;
        var index = Sum();
        if (tokens.Peek().IsDots)
        {
            var dots = tokens.Next();
            index = allowsRange
                ? new RangeSyntax(opening.Position, index, Sum())
                : throw new SyntaxException(dots.Position, "a range can stand only once, in the name that is declared; use [j] here");
        }

        Close(opening);
        openIndices--;
        index.Enclosed = opening.Enclosed;
        return index;
    }

    private static NumberSyntax Number(Token token)
    {
        double value = double.Parse(token.Text, NumberStyles.Float, CultureInfo.InvariantCulture);
        bool underflows = value == 0 && token.Text.TrimStart('0', '.') is [>= '1' and <= '9', ..];
        return double.IsFinite(value) && !underflows
            ? new NumberSyntax(token.Position, value)
            : throw new SyntaxException(token.Position, $"the number {token} is outside the range of double precision");
    }

    private static SyntaxException Derivative(Token prime) =>
        new(prime.Position, "a derivative cannot stand in a formula; each equation needs its own line, or a ';' before it");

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
            var inner = Conditions.Parse();
            Conditions.MarkBracketed(inner);
            Close(token);
            return inner;
        }

        if (token.Is('['))
        {
            return new BracketSyntax(token.Position, ParseIndex(allowsRange: false));
        }

        if (token.Kind != TokenKind.Name)
        {
            throw tokens.Unexpected("a number, a name or '('");
        }

        tokens.Next();
        if (token.IsWord("i") && tokens.Accept('\''))
        {
            return tokens.Peek().Is('=') ? throw Derivative(tokens.Peek(-1)) : new CounterSyntax(token.Position);
        }

        var indexed = ParseIndices(token, allowsRange: false);
        if (!tokens.Peek().Is('('))
        {
            return indexed ?? (Syntax)(openIndices > 0 && token.IsWord("j") ? new IndexSyntax(token.Position) : new NameSyntax(token.Position, token.Text));
        }

        var before = tokens.Peek(-2);
        var arguments = Arguments();

        // In XPPAUT 'not' is an operator on the level of '*'.
        if (token.IsWord("not") && (before.Is('*') || before.Is('/') || before.Is('&') || tokens.Peek().Is('^') || ConditionParser.IsComparison(tokens.Peek())))
        {
            throw ConditionParser.NeedsBrackets(token);
        }

        return indexed is not null ? new IndexedCallSyntax(indexed, arguments)
            : token.IsWord("if") ? Choice(token, arguments)
            : token.IsWord("sum") ? Summation(token, arguments)
            : new CallSyntax(token.Position, token.Text, arguments);
    }

    private CallSyntax Choice(Token word, Syntax[] first)
    {
        Syntax? Part(string keyword) => tokens.Next().IsWord(keyword) && tokens.Peek().Is('(') && Arguments() is [var part] ? part : null;
        return first is [var condition] && Part("then") is { } then && Part("else") is { } otherwise
            ? new CallSyntax(word.Position, "if", [condition, then, otherwise])
            : throw new SyntaxException(word.Position, "an 'if' is written if(condition)then(value)else(value), with all its brackets");
    }

    private SumSyntax Summation(Token word, Syntax[] bounds) =>
        bounds is [var first, var last] && tokens.Next().IsWord("of") && tokens.Peek().Is('(') && Arguments() is [var term]
            ? new SumSyntax(word.Position, first, last, term)
            : throw new SyntaxException(word.Position, "a 'sum' is written sum(first, last)of(term), with i' as its counter");

    private Syntax[] Arguments()
    {
        var bracket = tokens.Next();
        List<Syntax> arguments = [Conditions.Parse()];
        while (tokens.Accept(','))
        {
            arguments.Add(Conditions.Parse());
        }

        Close(bracket);
        return [.. arguments];
    }

    private void Close(Token opening)
    {
        char closing = opening.Is('[') ? ']' : ')';
        if (!tokens.Accept(closing))
        {
            throw tokens.AtEnd ? new SyntaxException(opening.Position, "this bracket is never closed") : Leftover($"'{closing}'");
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

        return token.Is(')') && openIndices == 0 ? new SyntaxException(token.Position, "this bracket was never opened")
            : token.Is('\'') ? Derivative(token)
            : tokens.Unexpected(expected);
    }
}
