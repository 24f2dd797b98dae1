namespace Tori.Reports.Html;

/// <summary>Places the labels of a chart's marks so that none covers another, or a mark, or leaves the frame.</summary>
internal sealed class Labels(Box frame, IEnumerable<(double X, double Y)> marks)
{
    /// <summary>The room that a character takes at the charts' font size, erring on the wide side.</summary>
    public const double CharacterWidth = 7.4, LineHeight = 14;

    private const double MarkRadius = 4.5;

    /// <summary>A label is tried so many lines above and below its mark, and is left out if it fits nowhere.</summary>
    private const int MostLines = 4;

    private readonly List<Box> taken =
        [.. marks.Select(mark => new Box(mark.X - MarkRadius, mark.Y - MarkRadius, 2 * MarkRadius, 2 * MarkRadius))];

    public Box? Place(double x, double y, string text)
    {
        double width = CharacterWidth * text.Length;
        for (int line = 0; line < MostLines; line++)
        {
            foreach (double top in (double[])[y - (line + 1) * LineHeight, y + line * LineHeight + 1])
            {
                foreach (double left in (double[])[x + MarkRadius + 1, x - MarkRadius - 1 - width])
                {
                    var box = new Box(left, top, width, LineHeight);
                    if (!frame.Holds(box) || taken.Exists(box.Meets))
                        continue;
                    taken.Add(box);
                    return box;
                }
            }
        }
        return null;
    }
}

/// <summary>A rectangle in a chart, with y downwards.</summary>
internal sealed record Box(double Left, double Top, double Width, double Height)
{
    public double Right => Left + Width;

    public double Bottom => Top + Height;

    public bool Holds(Box other) =>
        other.Left >= Left && other.Right <= Right && other.Top >= Top && other.Bottom <= Bottom;

    public bool Meets(Box other) =>
        other.Left < Right && other.Right > Left && other.Top < Bottom && other.Bottom > Top;
}
