using System.Globalization;

namespace Tori;

/// <summary>One fault in a model's text, with its place.</summary>
public sealed class ModelError
{
    internal ModelError(string source, int line, int column, string message)
    {
        Source = source;
        Line = line;
        Column = column;
        Message = message;
    }

    /// <summary>The file's path, or the label that was given to the text.</summary>
    public string Source { get; }

    /// <summary>The line, counted from 1.</summary>
    public int Line { get; }

    /// <summary>The character in that line, counted from 1.</summary>
    public int Column { get; }

    /// <summary>What is wrong. Names are in single quotes.</summary>
    public string Message { get; }

    /// <inheritdoc cref="Symbolic.Position.Order"/>
    internal int Order { get; init; }

    /// <summary>The error as <c>FILE:LINE:COLUMN: message</c>.</summary>
    public override string ToString() =>
        string.Create(CultureInfo.InvariantCulture, $"{Source}:{Line}:{Column}: {Message}");
}
