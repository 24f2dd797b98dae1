namespace Tori.Symbolic;

/// <summary>A place in a text, counted from 1.</summary>
internal sealed class Position(int line, int column)
{
    public static readonly Position Start = new(1, 1);

    public int Line { get; } = line;

    public int Column => column;

    /// <summary>The file of the line; null in a model that is a single text.</summary>
    public string? Source { get; init; }

    /// <summary>The line once included files are written out, which orders places in different files.</summary>
    public int Order { get; init; } = line;
}
