using System.Text;

namespace Tori.Reports.Html;

/// <summary>A plot of lines and marks, drawn as SVG.</summary>
internal sealed class Chart(string xLabel, string yLabel)
{
    private const double Left = 68, Right = 12, Top = 26, Bottom = 44;

    private readonly List<(List<(double X, double Y)> Points, string Colour, bool Dashed, bool Dotted)> lines = [];
    private readonly List<(double X, double Y, string Label)> marks = [];
    private readonly List<(string Name, string Colour)> legend = [];

    /// <summary>Okabe and Ito's colours, which colour-blind readers can tell apart.</summary>
    public static string[] Palette { get; } = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];

    public const string Ink = "#222", Faint = "#aaa";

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

    public Chart Line(IEnumerable<(double X, double Y)> points, string colour, string? name = null, bool dashed = false, bool dotted = false)
    {
        lines.Add(([.. points.Select(point => (X: LogX ? Math.Log10(point.X) : point.X, Y: LogY ? Math.Log10(point.Y) : point.Y)).Where(point => double.IsFinite(point.X + point.Y))], colour, dashed, dotted));
        if (name is not null && !legend.Contains((name, colour)))
            legend.Add((name, colour));
        return this;
    }

    public Chart Mark(double x, double y, string label = "")
    {
        marks.Add((x, y, label));
        return this;
    }

    public string Svg()
    {
        var all = lines.SelectMany(line => line.Points).Concat(marks.Select(mark => (mark.X, mark.Y))).Concat(Frame).ToList();
        var (across, up) = (Scale.Covering(all.Select(point => point.X), LogX), Scale.Covering(all.Select(point => point.Y), LogY));
        double wide = Width - Left - Right, high = Height - Top - Bottom, perPixel = Math.Max(across.Width / wide, up.Width / high);
        if (Square)
            (across, up) = (across.Widened(perPixel * wide), up.Widened(perPixel * high));
        double X(double x) => Left + across.Share(x) * wide;
        double Y(double y) => Top + (1 - up.Share(y)) * high;

        var svg = new StringBuilder();
        void Add(FormattableString element) => svg.Append(FormattableString.Invariant(element));
        void Label(double x, double y, string text, string anchor, string more = "") => Add($"<text x=\"{x:F1}\" y=\"{y:F1}\" text-anchor=\"{anchor}\" {more}>{Markup.Text(text)}</text>");
        Add($"<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {Width} {Height}\" role=\"img\" font-size=\"12\" font-family=\"sans-serif\" fill=\"{Ink}\">");
        Add($"<rect x=\"{Left}\" y=\"{Top}\" width=\"{wide}\" height=\"{high}\" fill=\"#fff\" stroke=\"{Ink}\" stroke-width=\"0.8\"/>");
        foreach (var (value, text) in across.Ticks())
        {
            Add($"<path d=\"M{X(value):F1} {Top + high}v-5\" stroke=\"{Ink}\"/>");
            Label(X(value), Top + high + 16, text, "middle");
        }
        foreach (var (value, text) in up.Ticks())
        {
            Add($"<path d=\"M{Left} {Y(value):F1}h5\" stroke=\"{Ink}\"/>");
            Label(Left - 6, Y(value) + 4, text, "end");
        }
        Label(Left + wide / 2, Height - 8, xLabel, "middle", "font-size=\"14\"");
        Label(-(Top + high / 2), 14, yLabel, "middle", "font-size=\"14\" transform=\"rotate(-90)\"");

        foreach (var (points, colour, dashed, dotted) in lines)
        {
            string path = string.Join(" ", points.Select(point => FormattableString.Invariant($"{X(point.X):F1},{Y(point.Y):F1}")));
            Add($"<polyline points=\"{path}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"{(dashed || dotted ? 1.2 : 1.8)}\" stroke-linejoin=\"round\"{(dashed ? " stroke-dasharray=\"5 3\"" : "")}/>");
            foreach (var point in dotted ? points : [])
                Add($"<circle cx=\"{X(point.X):F1}\" cy=\"{Y(point.Y):F1}\" r=\"{(points.Count > 20 ? 1.5 : 3)}\" fill=\"{colour}\"/>");
        }

        List<(double X, double Y)> labelled = [];
        foreach (var (x, y, text) in marks)
        {
            Add($"<circle cx=\"{X(x):F1}\" cy=\"{Y(y):F1}\" r=\"3.5\" fill=\"#fff\" stroke=\"{Ink}\" stroke-width=\"1.4\"/>");
            // A label moves inwards until it is clear of those before it.
            (double X, double Y) place = (Math.Min(X(x) + 6, Width - Right - 7.5 * text.Length), Y(y) - 7);
            while (labelled.Exists(other => Math.Abs(other.X - place.X) < 30 && Math.Abs(other.Y - place.Y) < 12))
                place.Y += Y(y) < Top + high / 3 ? 4 : -4;
            labelled.Add(place);
            Label(place.X, place.Y, text, "start", "stroke=\"#fff\" stroke-width=\"3\" paint-order=\"stroke\"");
        }

        double at = Left, squeeze = Math.Min(1, wide / legend.Sum(entry => 28 + 6.6 * entry.Name.Length));
        foreach (var (name, colour) in legend)
        {
            Add($"<path d=\"M{at:F1} 13h14\" stroke=\"{colour}\" stroke-width=\"2.5\"/>");
            Label(at + 18, 17, name, "start", FormattableString.Invariant($"font-size=\"{12 * squeeze * squeeze:F1}\""));
            at += (28 + 6.6 * name.Length) * squeeze;
        }
        return svg.Append("</svg>").ToString();
    }
}
