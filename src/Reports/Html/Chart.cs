using System.Text;

namespace Tori.Reports.Html;

/// <summary>A plot of lines and marks, drawn as SVG.</summary>
internal sealed class Chart(string xLabel, string yLabel)
{
    public const string Ink = "#222", Faint = "#aaa";

    // The margins round the frame. Each row of the legend adds to the top one.
    private const double Left = 68, Right = 12, Top = 10, Bottom = 44;
    private const double LegendRow = 17, LegendKey = 30;

    /// <summary>A line of more points than this has small dots.</summary>
    private const int FewDots = 20;

    private readonly List<Trace> traces = [];
    private readonly List<(double X, double Y, string Label)> marks = [];
    private readonly StringBuilder svg = new();

    private enum Look
    {
        Solid,
        Dashed,
        Dotted,
        Filled,
    }

    /// <summary>Okabe and Ito's colours, which colour-blind readers can tell apart.</summary>
    public static string[] Palette { get; } = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];

    public double Width { get; init; } = 440;

    public double Height { get; init; } = 320;

    public bool LogX { get; init; }

    public bool LogY { get; init; }

    /// <summary>Whether a unit is as long on both axes.</summary>
    public bool Square { get; init; }

    /// <summary>Points that the axes must cover.</summary>
    public (double X, double Y)[] Frame { get; init; } = [];

    public Chart Dots(IEnumerable<(double X, double Y)> points, string colour, string name)
    {
        foreach (var point in points)
            Line([point], colour, name, dotted: true);
        return this;
    }

    public Chart Line(
        IEnumerable<(double X, double Y)> points, string colour, string? name = null, bool dashed = false, bool dotted = false) =>
        Add(points, colour, name, dashed ? Look.Dashed : dotted ? Look.Dotted : Look.Solid);

    /// <summary>Shades the inside of a polygon.</summary>
    public Chart Area(IEnumerable<(double X, double Y)> points, string colour) =>
        Add(points, colour, null, Look.Filled);

    public Chart Mark(double x, double y, string label = "")
    {
        marks.Add((x, y, label));
        return this;
    }

    public string Svg()
    {
        svg.Clear();
        Write($"<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {Width} {Height}\" role=\"img\" ");
        Write($"aria-label=\"{Markup.Text($"{yLabel} against {xLabel}")}\" font-size=\"12\" font-family=\"sans-serif\" fill=\"{Ink}\">");
        Write($"<rect width=\"{Width}\" height=\"{Height}\" fill=\"#fff\"/>");
        double top = DrawLegend();
        var frame = new Box(Left, top, Width - Left - Right, Height - top - Bottom);

        (double X, double Y)[] all = [.. traces.SelectMany(trace => trace.Points), .. marks.Select(mark => (mark.X, mark.Y)), .. Frame];
        var across = Scale.Covering(all.Select(point => point.X), LogX);
        var up = Scale.Covering(all.Select(point => point.Y), LogY);
        double perPixel = Math.Max(across.Width / frame.Width, up.Width / frame.Height);
        if (Square)
            (across, up) = (across.Widened(perPixel * frame.Width), up.Widened(perPixel * frame.Height));
        (double X, double Y) Pixel((double X, double Y) point) =>
            (frame.Left + across.Share(point.X) * frame.Width, frame.Bottom - up.Share(point.Y) * frame.Height);

        DrawAxes(frame, across, up);
        foreach (var trace in traces)
            Draw(trace, trace.Points.ConvertAll(Pixel));
        DrawMarks(frame, marks.ConvertAll(mark => Pixel((mark.X, mark.Y))));
        return svg.Append("</svg>").ToString();
    }

    private static string Dashes(Look look) => look == Look.Dashed ? " stroke-dasharray=\"5 3\"" : "";

    private Chart Add(IEnumerable<(double X, double Y)> points, string colour, string? name, Look look)
    {
        var plotted = points.Select(point => (X: LogX ? Math.Log10(point.X) : point.X, Y: LogY ? Math.Log10(point.Y) : point.Y));
        traces.Add(new([.. plotted.Where(point => double.IsFinite(point.X + point.Y))], colour, name, look));
        return this;
    }

    private void Write(FormattableString element) => svg.Append(FormattableString.Invariant(element));

    private void Text(double x, double y, string text, string anchor, string more = "") =>
        Write($"<text x=\"{x:F1}\" y=\"{y:F1}\" text-anchor=\"{anchor}\" {more}>{Markup.Text(text)}</text>");

    /// <summary>In as many rows as it takes. Gives the height below them.</summary>
    private double DrawLegend()
    {
        var (x, y) = (double.PositiveInfinity, Top);
        foreach (var entry in traces.Where(trace => trace.Name is not null).GroupBy(trace => (trace.Name, trace.Colour)))
        {
            double width = LegendKey + Labels.CharacterWidth * entry.Key.Name!.Length;
            if (x + width > Width)
                (x, y) = (Left, y + LegendRow);
            Write($"<path d=\"M{x:F1} {y - 13}h18\" stroke=\"{entry.Key.Colour}\" stroke-width=\"2.5\"{Dashes(entry.Min(trace => trace.Look))}/>");
            Text(x + 22, y - 9, entry.Key.Name, "start");
            x += width;
        }
        return y;
    }

    private void DrawAxes(Box frame, Scale across, Scale up)
    {
        Write($"<rect x=\"{frame.Left}\" y=\"{frame.Top}\" width=\"{frame.Width}\" height=\"{frame.Height}\" ");
        Write($"fill=\"#fff\" stroke=\"{Ink}\" stroke-width=\"0.8\"/>");
        foreach (var (value, text) in across.Ticks())
        {
            double x = frame.Left + across.Share(value) * frame.Width;
            Write($"<path d=\"M{x:F1} {frame.Bottom}v-5\" stroke=\"{Ink}\"/>");
            Text(x, frame.Bottom + 16, text, "middle");
        }
        foreach (var (value, text) in up.Ticks())
        {
            double y = frame.Bottom - up.Share(value) * frame.Height;
            Write($"<path d=\"M{frame.Left} {y:F1}h5\" stroke=\"{Ink}\"/>");
            Text(frame.Left - 6, y + 4, text, "end");
        }
        Text(frame.Left + frame.Width / 2, Height - 8, xLabel, "middle", "font-size=\"14\"");
        Text(-(frame.Top + frame.Height / 2), 14, yLabel, "middle", "font-size=\"14\" transform=\"rotate(-90)\"");
    }

    private void Draw(Trace trace, List<(double X, double Y)> pixels)
    {
        var corners = pixels.Select(pixel => FormattableString.Invariant($"{pixel.X:F1},{pixel.Y:F1}")).ToList();
        string path = string.Join(" ", corners.Where((corner, k) => k == 0 || corner != corners[k - 1]));
        if (trace.Look == Look.Filled)
        {
            Write($"<polygon points=\"{path}\" fill=\"{trace.Colour}\" fill-opacity=\"0.25\"/>");
            return;
        }
        Write($"<polyline points=\"{path}\" fill=\"none\" stroke=\"{trace.Colour}\" ");
        Write($"stroke-width=\"{(trace.Look == Look.Solid ? 1.8 : 1.2)}\" stroke-linejoin=\"round\"{Dashes(trace.Look)}/>");
        foreach (var (x, y) in trace.Look == Look.Dotted ? pixels : [])
            Write($"<circle cx=\"{x:F1}\" cy=\"{y:F1}\" r=\"{(pixels.Count > FewDots ? 1.5 : 3)}\" fill=\"{trace.Colour}\"/>");
    }

    private void DrawMarks(Box frame, List<(double X, double Y)> pixels)
    {
        static (double, double, string) Spot(((double X, double Y) At, string Text) mark) =>
            (Math.Round(mark.At.X), Math.Round(mark.At.Y), mark.Text);
        var labels = new Labels(frame, pixels);
        foreach (var ((x, y), text) in pixels.Zip(marks.Select(mark => mark.Label)).DistinctBy(Spot))
        {
            Write($"<circle cx=\"{x:F1}\" cy=\"{y:F1}\" r=\"3.5\" fill=\"#fff\" stroke=\"{Ink}\" stroke-width=\"1.4\"/>");
            if (text.Length > 0 && labels.Place(x, y, text) is { } box)
                Text(box.Left, box.Bottom - 3, text, "start", "class=\"label\" stroke=\"#fff\" stroke-width=\"3\" paint-order=\"stroke\"");
        }
    }

    private sealed record Trace(List<(double X, double Y)> Points, string Colour, string? Name, Look Look);
}
