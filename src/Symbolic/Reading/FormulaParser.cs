using System.Globalization;

namespace Tori.Symbolic;

/// <summary>
/// Tokens to a syntax tree:
/// <code>
/// sum     = product {("+" | "-") product}
/// product = signed {("*" | "/") signed}
/// signed  = ("+" | "-") signed | atom ["^" {"+" | "-"} atom]
/// atom    = number | name {"'"} | name "(" sum {"," sum} ")" | "(" sum ")" | "[" sum "]" | "i'"
///         | "sum" "(" sum "," sum ")" "of" "(" sum ")" | "if" "(" sum ")" "then" "(" sum ")" "else" "(" sum ")"
/// name    = word {"[" sum "]" [word]}
/// </code>
/// A whole formula, and what stands in round brackets, may also be a condition; see <see cref="ConditionParser"/>.
/// </summary>
internal sealed class FormulaParser(TokenCursor tokens)
{
    private readonly int start = tokens.Index;
    private int depth;
    private int openIndices;
    private int openSums;
    private ConditionParser? conditions;

    /// <summary>Whether it reads the left side of a relation, which ends at the '=' and may have a range.</summary>
    public bool IsLeftSide { get; init; }

    /// <summary>The name on the left side that has the range.</summary>
    public IndexedSyntax? Repeated { get; private set; }

    public bool HasDerivatives { get; private set; }

    private ConditionParser Conditions => conditions ??= new ConditionParser(tokens, Sum);

    /// <summary>A formula that fills the rest of its statement.</summary>
    public Syntax ParseToEnd()
    {
        var formula = Conditions.Parse();
        return (IsLeftSide ? tokens.Accept('=') : tokens.AtEnd) ? formula : throw Leftover("an operator");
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

    private static SyntaxException SecondEquation(Token token) =>
        new(token.Position, "each equation needs its own line, or a ';' before it");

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
        var position = tokens.Peek().Position;
        if (++depth > Limits.Nesting)
        {
            throw new SyntaxException(position, $"this formula is nested deeper than the limit of {Limits.Nesting}; give a part of it a name");
        }

        var result = tokens.Accept('-') ? new NegationSyntax(position, Signed(isExponent))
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
        if (token.IsWord("i") && (openSums > 0 || openIndices > 0) && tokens.Accept('\''))
        {
            return new CounterSyntax(token.Position);
        }

        var indexed = ParseIndices(token, allowsRange: IsLeftSide && Repeated is null && !tokens.Peek().FollowsBlank);
        if (indexed is not null && Array.Exists(indexed.Operands, index => index is RangeSyntax))
        {
            Repeated = indexed;
        }

        if (tokens.AcceptPrimes() is { Length: > 0 } primes)
        {
            return Derivative(token, indexed, primes);
        }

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

    private Syntax Derivative(Token word, IndexedSyntax? indexed, string primes)
    {
        if (tokens.Peek().Is('=') && !IsLeftSide)
        {
            throw SecondEquation(tokens.Peek(-1));
        }

        if (tokens.Peek().Is('(') && tokens.Peek(1).IsWord("t") && tokens.Peek(2).Is(')'))
        {
            throw new SyntaxException(word.Position, $"variables and their derivatives are written without '(t)', as {word.Text}{primes}");
        }

        HasDerivatives = true;
        return indexed?.Ending(primes) ?? (Syntax)new NameSyntax(word.Position, word.Text + primes);
    }

    private CallSyntax Choice(Token word, Syntax[] first)
    {
        Syntax? Part(string keyword) =>
            tokens.Next().IsWord(keyword) && tokens.Peek().Is('(') && Arguments() is [var part] ? part : null;
        return first is [var condition] && Part("then") is { } then && Part("else") is { } otherwise
            ? new CallSyntax(word.Position, "if", [condition, then, otherwise])
            : throw new SyntaxException(word.Position, "an 'if' is written if(condition)then(value)else(value), with all its brackets");
    }

    private SumSyntax Summation(Token word, Syntax[] bounds) =>
        bounds is [var first, var last] && tokens.Next().IsWord("of") && tokens.Peek().Is('(') && Term() is [var term]
            ? new SumSyntax(word.Position, first, last, term)
            : throw new SyntaxException(word.Position, "a 'sum' is written sum(first, last)of(term), with i' as its counter");

    private Syntax[] Term()
    {
        openSums++;
        var arguments = Arguments();
        openSums--;
        return arguments;
    }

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
            string advice = !IsLeftSide && tokens.Tokens.Skip(tokens.Index).Any(later => later.Is('='))
                ? "multiplication is written with '*', and a new statement needs a ';' or a line of its own"
                : MissingProducts.Advice(tokens, start);
            return new SyntaxException(token.Position, $"an operator is missing between {tokens.Peek(-1)} and {token}; {advice}");
        }

        return token.Is(')') && openIndices == 0 ? new SyntaxException(token.Position, "this bracket was never opened")
            : token.Is('\'') ? new SyntaxException(token.Position, "only a variable's name can take a prime; write the derivative out")
            : tokens.Unexpected(expected);
    }
}
