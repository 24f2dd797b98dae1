namespace Tori.Symbolic;

/// <summary>A line that looks like <c>#include FILE</c>.</summary>
/// <param name="Name">The file's name, without quotes or a comment.</param>
/// <param name="IsExact">Whether the word is in column 1 and in lower case, as XPPAUT demands.</param>
internal sealed record IncludeLine(string Name, bool IsExact)
{
    public const string Word = "#include";

    /// <summary>Null for any other line.</summary>
    public static IncludeLine? Parse(ReadOnlySpan<char> line)
    {
        var text = line.Trim();
        if (!text.StartsWith(Word, StringComparison.OrdinalIgnoreCase) || text[Word.Length..] is not [' ' or '\t', ..])
        {
            return null;
        }

        var name = text[Word.Length..];
        int comment = name.IndexOf(" #", StringComparison.Ordinal);
        name = (comment < 0 ? name : name[..comment]).Trim().Trim('"');
        return name.IsEmpty || name.Contains('\0')
            ? null
            : new(name.ToString(), line.StartsWith(Word, StringComparison.Ordinal));
    }
}
