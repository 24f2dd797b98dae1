namespace Tori.Symbolic;

internal enum TokenKind
{
    Name,
    Number,
    Symbol,
    End,
}

/// <summary>A word of a statement. A symbol's text is its plain spelling: '^' for '**', '-' for '−'.</summary>
internal sealed class Token(TokenKind kind, string text, Position position, bool followsBlank)
{
    public TokenKind Kind => kind;

    public string Text => text;

    public Position Position => position;

    public bool FollowsBlank => followsBlank;

    /// <summary>For a '[', the text up to its ']', unless there are more such brackets inside.</summary>
    public string? Enclosed { get; init; }

    /// <summary>A symbol that was not typed.</summary>
    public static Token Symbol(string text, Position position) =>
        new(TokenKind.Symbol, text, position, followsBlank: false);

    public bool Is(char symbol) => kind == TokenKind.Symbol && text.Length == 1 && text[0] == symbol;

    public bool IsDots => kind == TokenKind.Symbol && text == "..";

    public bool IsWord(string word) => kind == TokenKind.Name && text.Equals(word, StringComparison.OrdinalIgnoreCase);

    public bool StartsWith(string prefix) =>
        kind == TokenKind.Name && text.StartsWith(prefix, StringComparison.OrdinalIgnoreCase);

    /// <summary>The token as a message shows it.</summary>
    public override string ToString() => kind switch
    {
        TokenKind.End => "the end of the statement",
        TokenKind.Symbol when text[0] is < ' ' or > '~' => $"the character U+{(int)text[0]:X4}",
        _ => text.Length > 40 ? $"'{text[..40]}...'" : $"'{text}'",
    };
}
