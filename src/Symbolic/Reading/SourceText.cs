namespace Tori.Symbolic;

/// <summary>A model's text with its included files written out in it, and where each part came from.</summary>
/// <param name="Text">The whole text.</param>
/// <param name="Files">The full paths of the files that were read.</param>
/// <param name="Parts">The place at which each part starts, in order; none if the text is in one piece.</param>
internal sealed record SourceText(string Text, IReadOnlyList<string> Files, Position[] Parts)
{
    public static SourceText Plain(string text) => new(text, [], []);

    public SourceText WithinLimit(Diagnostics diagnostics) => Text.Length <= Limits.TextLength
        ? this
        : throw diagnostics.Fatal(Position.Start, $"the text is longer than the limit of {Limits.TextLength} characters");

    /// <summary>The place in its own file of a place in the whole text.</summary>
    public Position Locate(int line, int column)
    {
        if (Parts.Length == 0)
        {
            return new(line, column);
        }

        // The last part that starts at or above the line.
        int low = 0, high = Parts.Length - 1;
        while (low < high)
        {
            int middle = (low + high + 1) / 2;
            (low, high) = Parts[middle].Order <= line ? (middle, high) : (low, middle - 1);
        }

        var part = Parts[low];
        return new(part.Line + line - part.Order, column) { Source = part.Source, Order = line };
    }
}
