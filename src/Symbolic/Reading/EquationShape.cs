using System.Globalization;

namespace Tori.Symbolic;

/// <summary>Tells from a statement's tokens whether it is an equation with terms on both sides.</summary>
internal static class EquationShape
{
    /// <summary>Whether it has a derivative, and its left side is more than a name that it defines.</summary>
    public static bool IsRelation(TokenCursor tokens) =>
        !tokens.Peek(HeadLength(tokens)).Is('=')
        && tokens.Tokens.Any(token => token.Is('='))
        && tokens.Tokens.Any(token => token.Is('\''));

    /// <summary>
    /// The statement with dx/dt, d2x/dt2 and d^2x/dt^2 as primes. A definition or an equation x′ = … stays as it is,
    /// since dx/dt there may be the quotient of two names.
    /// </summary>
    public static TokenCursor WithPrimes(TokenCursor tokens)
    {
        int head = HeadLength(tokens);
        bool isHigher = tokens.Peek(head - 1).Is('\'') && tokens.Peek(head - 2).Is('\'');
        if (tokens.Peek(head).Is('=') && !isHigher)
        {
            return tokens;
        }

        List<Token> result = [];
        for (int at = 0; at < tokens.Tokens.Count;)
        {
            var token = tokens.Peek(at);
            if (Quotient(tokens, at) is var (name, order, length))
            {
                result.Add(new(TokenKind.Name, name, token.Position, token.FollowsBlank));
                result.AddRange(Enumerable.Repeat(Token.Symbol("'", token.Position), Math.Min(order, Limits.Order + 1)));
                at += length;
            }
            else
            {
                result.Add(token);
                at++;
            }
        }

        return new(result) { SharesLine = tokens.SharesLine };
    }

    /// <summary>The number of tokens in a leading x, x[j]'', dx/dt, x'(0) or f(u, v).</summary>
    private static int HeadLength(TokenCursor tokens)
    {
        if (tokens.Peek().Kind != TokenKind.Name)
        {
            return 0;
        }

        int at = 1;
        while (tokens.Peek(at).Is('['))
        {
            at = AfterIndex(tokens, at);
        }

        if (tokens.Peek(at).Is('/') && tokens.Peek(at + 1).IsWord("dt") && tokens.Peek().StartsWith("d"))
        {
            return at + 2;
        }

        while (tokens.Peek(at).Is('\''))
        {
            at++;
        }

        int end = at + 1;
        while (tokens.Peek(end) is { Kind: TokenKind.Name } or { Text: "0" or "," })
        {
            end++;
        }

        return tokens.Peek(at).Is('(') && tokens.Peek(end).Is(')') ? end + 1 : at;
    }

    /// <summary>Past the closing bracket, and any part of the name that follows it.</summary>
    private static int AfterIndex(TokenCursor tokens, int at)
    {
        int open = 0;
        do
        {
            open += tokens.Peek(at).Is('[') ? 1 : tokens.Peek(at).Is(']') ? -1 : 0;
            at++;
        }
        while (open > 0 && at < tokens.Tokens.Count);
        return tokens.Peek(at) is { Kind: TokenKind.Name or TokenKind.Number, FollowsBlank: false } ? at + 1 : at;
    }

    /// <summary>A derivative written as a quotient, and how many tokens it takes.</summary>
    private static (string Name, int Order, int Length)? Quotient(TokenCursor tokens, int at)
    {
        var first = tokens.Peek(at);
        bool hasCaret = first.IsWord("d") && tokens.Peek(at + 1).Is('^') && tokens.Peek(at + 3).Kind == TokenKind.Name;
        int slash = at + (hasCaret ? 4 : 1);
        if (!first.StartsWith("d") || !tokens.Peek(slash).Is('/') || !tokens.Peek(slash + 1).StartsWith("dt"))
        {
            return null;
        }

        string top = hasCaret ? tokens.Peek(at + 2).Text + tokens.Peek(at + 3).Text : first.Text[1..];
        bool isPower = tokens.Peek(slash + 1).IsWord("dt") && tokens.Peek(slash + 2).Is('^');
        string digits = isPower ? tokens.Peek(slash + 3).Text : tokens.Peek(slash + 1).Text[2..];
        int order = 1;
        bool isOrder = digits.Length == 0 || int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out order);
        string name = top.StartsWith(digits, StringComparison.Ordinal) ? top[digits.Length..] : "";
        return isOrder && order > 0 && name is [not (>= '0' and <= '9'), ..]
            ? (name, order, slash + (isPower ? 4 : 2) - at)
            : null;
    }
}
