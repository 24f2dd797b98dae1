namespace Tori.Symbolic;

/// <summary>Cuts a text into statements of tokens, leaving out comments and joining continued lines.</summary>
internal sealed class Lexer(SourceText source, Diagnostics diagnostics)
{
    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
    private const string LineEnds = "\n\r\u2028\u2029";

    private readonly string text = source.Text;
    private int offset = source.Text.StartsWith('\uFEFF') ? 1 : 0;
    private int line = 1;
    private int lineStart;
    private bool sharesLine;

    public bool AtEnd => offset >= text.Length;

    /// <summary>Whether a '%' closes a block, and is not just a comment.</summary>
    public bool InBlock { get; set; }

    /// <summary>Where the next statement starts.</summary>
    public int Offset => offset;

    public int Line => line;

    /// <summary>The line that the next statement starts; empty if it follows a ';'.</summary>
    public ReadOnlySpan<char> LineAhead
    {
        get
        {
            var rest = sharesLine ? [] : text.AsSpan(offset);
            int end = rest.IndexOfAny(LineEnds);
            return end < 0 ? rest : rest[..end];
        }
    }

    private Position Here => source.Locate(line, offset - lineStart + 1);

    public static int CountLineEnds(ReadOnlySpan<char> text)
    {
        int count = -text.Count("\r\n");
        foreach (char letter in text)
        {
            count += IsLineEnd(letter) ? 1 : 0;
        }

        return count;
    }

    /// <summary>The tokens up to the next semicolon or line end, closed by an end token.</summary>
    public TokenCursor NextStatement()
    {
        var tokens = new List<Token>();
        bool followsBlank = true;
        while (!AtEnd && Peek() != ';' && !IsLineEnd(Peek()))
        {
            char next = Peek();
            bool isBlank = true;
            if (char.IsWhiteSpace(next) || next is '\u200B' or '\uFEFF' or '\u001A')
            {
                offset++;
            }
            else if (next == '#' || (tokens.Count == 0 && (next == '"' || (next == '%' && Peek(1) != '[' && !InBlock))))
            {
                SkipComment();
            }
            else if (next == '\\' && IsLastOnLine())
            {
                SkipToLineEnd();
                SkipSeparator();
            }
            else if (next is '″' or '"' or '”' or '‴' && !followsBlank && (tokens[^1].Kind == TokenKind.Name || tokens[^1].Is(']')))
            {
                tokens.AddRange(Enumerable.Repeat(Token.Symbol("'", Here), next == '‴' ? 3 : 2));
                offset++;
                isBlank = false;
            }
            else if (Superscripts.Contains(next, StringComparison.Ordinal))
            {
                AddSuperscript(tokens);
                isBlank = false;
            }
            else
            {
                tokens.Add(NextToken(followsBlank));
                isBlank = false;
            }

            followsBlank = isBlank;
        }

        tokens.Add(new Token(TokenKind.End, "", Here, followsBlank));
        var cursor = new TokenCursor(tokens) { SharesLine = sharesLine };
        sharesLine = Peek() == ';';
        SkipSeparator();
        return cursor;
    }

    private static bool IsLineEnd(char c) => c is '\n' or '\r' or '\u2028' or '\u2029';

    private static bool IsNamePart(char c) => char.IsLetter(c) || char.IsAsciiDigit(c) || c == '_';

    private char Peek(int ahead = 0) => offset + ahead < text.Length ? text[offset + ahead] : '\n';

    private Token NextToken(bool followsBlank)
    {
        var position = Here;
        int start = offset;
        char first = Peek();
        if (char.IsAsciiDigit(first) || (first == '.' && char.IsAsciiDigit(Peek(1))))
        {
            SkipNumber();
            return new Token(TokenKind.Number, text[start..offset].Replace('−', '-'), position, followsBlank);
        }

        if (IsNamePart(first))
        {
            while (IsNamePart(Peek()))
            {
                offset++;
            }

            return offset - start <= Limits.NameLength
                ? new Token(TokenKind.Name, text[start..offset], position, followsBlank)
                : throw diagnostics.Fatal(position, $"this name is longer than the limit of {Limits.NameLength} characters");
        }

        if (first == '.' && Peek(1) == '.')
        {
            offset += Peek(2) == '.' ? 3 : 2;
            return new Token(TokenKind.Symbol, "..", position, followsBlank);
        }

        if ((first is '<' or '>' or '=' or '!' && Peek(1) == '=') || first is '≤' or '≥' or '≠')
        {
            offset += char.IsAscii(first) ? 2 : 1;
            return new Token(TokenKind.Symbol, first switch { '≤' => "<=", '≥' => ">=", '≠' => "!=", _ => $"{first}=" }, position, followsBlank);
        }

        bool isPower = first == '*' && Peek(1) == '*';
        offset += isPower || (first is '&' or '|' && Peek(1) == first) ? 2 : 1;
        char symbol = first switch
        {
            '*' when isPower => '^',
            '−' or '–' => '-',
            '·' or '⋅' or '×' or '∗' => '*',
            '÷' => '/',
            '′' or '’' => '\'',
            _ => first,
        };
        return new Token(TokenKind.Symbol, symbol.ToString(), position, followsBlank)
        {
            Enclosed = symbol == '[' ? Enclosed() : null,
        };
    }

    private string? Enclosed()
    {
        var rest = text.AsSpan(offset);
        int end = rest.IndexOfAny("[]" + LineEnds);
        return end is >= 0 and <= Limits.NameLength && rest[end] == ']' ? rest[..end].ToString() : null;
    }

    /// <summary>x⁻² becomes x ^ - 2.</summary>
    private void AddSuperscript(List<Token> tokens)
    {
        var position = Here;
        tokens.Add(new Token(TokenKind.Symbol, "^", position, followsBlank: false));
        if (Peek() == '⁻')
        {
            tokens.Add(new Token(TokenKind.Symbol, "-", position, followsBlank: false));
            offset++;
        }

        int start = offset;
        while (Superscripts.IndexOf(Peek(), StringComparison.Ordinal) is >= 0 and < 10)
        {
            offset++;
        }

        if (offset > start)
        {
            tokens.Add(new Token(TokenKind.Number, string.Concat(text[start..offset].Select(digit => Superscripts.IndexOf(digit, StringComparison.Ordinal))), position, followsBlank: false));
        }
    }

    private void SkipNumber()
    {
        SkipDigits();
        if (Peek() == '.' && Peek(1) != '.')
        {
            offset++;
            SkipDigits();
        }

        int exponent = Peek(1) is '+' or '-' or '−' ? 2 : 1;
        if (Peek() is 'e' or 'E' && char.IsAsciiDigit(Peek(exponent)))
        {
            offset += exponent;
            SkipDigits();
        }
    }

    private void SkipDigits()
    {
        while (char.IsAsciiDigit(Peek()))
        {
            offset++;
        }
    }

    private bool IsLastOnLine()
    {
        int ahead = 1;
        while (Peek(ahead) is ' ' or '\t')
        {
            ahead++;
        }

        return IsLineEnd(Peek(ahead)) || Peek(ahead) == '#';
    }

    private void SkipComment()
    {
        var position = Here;
        SkipToLineEnd();
        if (text[offset - 1] == '\\')
        {
            diagnostics.Warn(position, "this comment ends in a backslash; the next line is read as usual, whereas XPPAUT drops it");
        }
    }

    private void SkipToLineEnd()
    {
        while (!IsLineEnd(Peek()))
        {
            offset++;
        }
    }

    private void SkipSeparator()
    {
        char separator = Peek();
        offset += separator == '\r' && Peek(1) == '\n' ? 2 : 1;
        if (separator != ';')
        {
            line++;
            lineStart = offset;
        }
    }
}
