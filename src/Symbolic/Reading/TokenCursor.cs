namespace Tori.Symbolic;

/// <summary>Abandons one statement; reading goes on with the next.</summary>
internal sealed class SyntaxException(Position position, string message) : Exception(message)
{
    public Position Position => position;
}

/// <summary>Steps through the tokens of one statement, and stays on its end token.</summary>
internal sealed class TokenCursor(List<Token> tokens)
{
    public IReadOnlyList<Token> Tokens => tokens;

    /// <summary>Whether the statement follows a ';' on its line.</summary>
    public bool SharesLine { get; init; }

    /// <summary>Whether it only gives numbers to names, as in <c>a = 1, b = 8/3</c>.</summary>
    public bool IsListOfNumbers =>
        Peek(1).Is('=') && Enumerable.Range(0, tokens.Count - 1).All(i => tokens[i].Kind != TokenKind.Name || tokens[i + 1].Is('='));

    public int Index { get; private set; }

    public bool AtEnd => Peek().Kind == TokenKind.End;

    /// <summary>Whether there is an index, a sum or a shift.</summary>
    public bool HasArrays => Enumerable.Range(0, tokens.Count - 1).Any(i =>
        tokens[i].Is('[') || (tokens[i + 1].Is('(') && (tokens[i].IsWord("sum") || tokens[i].IsWord("shift"))));

    public Token Peek(int ahead = 0) => tokens[Math.Clamp(Index + ahead, 0, tokens.Count - 1)];

    public Token Next()
    {
        var token = Peek();
        Index++;
        return token;
    }

    public bool Accept(char symbol)
    {
        bool found = Peek().Is(symbol);
        Index += found ? 1 : 0;
        return found;
    }

    public void Expect(char symbol)
    {
        if (!Accept(symbol))
        {
            throw Unexpected($"'{symbol}'");
        }
    }

    /// <summary>The primes that follow, as they end the name of a derivative.</summary>
    public string AcceptPrimes()
    {
        var first = Peek();
        int count = 0;
        while (Accept('\''))
        {
            count++;
        }

        return count <= Limits.Order
            ? new string('\'', count)
            : throw new SyntaxException(first.Position, $"this derivative is beyond the limit of order {Limits.Order}");
    }

    public Token ExpectName() => Peek().Kind == TokenKind.Name ? Next() : throw Unexpected("a name");

    /// <summary>The error for the present token, naming its likely cause where there is one.</summary>
    public SyntaxException Unexpected(string expected)
    {
        var token = Peek();
        var previous = Peek(-1);
        if (previous.Is(',') && IsDecimalComma(-1))
        {
            return DecimalComma(previous);
        }

        return token.Is(',') && IsDecimalComma(0)
            ? DecimalComma(token)
            : new SyntaxException(token.Position, Unsupported.Symbol(token) ?? $"expected {expected} but found {token}");
    }

    private static SyntaxException DecimalComma(Token comma) =>
        new(comma.Position, "a decimal comma is not read; write the number with a point, as in 0.5");

    private bool IsDecimalComma(int at) =>
        Peek(at - 1).Kind == TokenKind.Number && Peek(at + 1) is { Kind: TokenKind.Number, FollowsBlank: false };
}
