using static Tori.Reports.Html.Markup;

namespace Tori.Reports.Html;

/// <summary>The plots of a time course.</summary>
internal static class CourseFigures
{
    /// <summary>A strip as wide as the page, so that quantities of any sizes line up in time.</summary>
    private const double StripWidth = 900, StripHeight = 190;

    /// <summary>A plot over time keeps the extremes of so many slices, which is two to a pixel.</summary>
    private const int Slices = 1800;

    /// <summary>A portrait shows at most the last so many samples, to keep the page small.</summary>
    private const int MostPortraitPoints = 12_000;

    public static string OverTime(TimeCourse course)
    {
        double[] times = course.Times;
        var strips = course.Names.Take(Wording.ShownVariables).Select((name, k) =>
        {
            var chart = new Chart("t", name) { Width = StripWidth, Height = StripHeight };
            return chart.Line(Envelope(times, course[name]), Chart.Palette[k % Chart.Palette.Length]).Svg();
        });
        string caption = course.Names.Count > Wording.ShownVariables
            ? $"The first {Wording.ShownVariables} of {course.Names.Count} quantities."
            : "";
        return Figures(Figure(string.Concat(strips), caption, wide: true));
    }

    /// <summary>The second and third quantities against the first.</summary>
    public static string Portraits(TimeCourse course) =>
        Figures(course.Names.Skip(1).Take(2).Select(name => Portrait(course, course.Names[0], name)));

    private static string Portrait(TimeCourse course, string across, string up)
    {
        double[] times = course.Times;
        int first = Math.Max(0, times.Length - MostPortraitPoints);
        (double X, double Y)[] points = [.. course[across].Zip(course[up]).Skip(first)];
        int middle = points.Length / 2;
        var chart = new Chart(across, up)
            .Line(points[..(middle + 1)], Chart.Faint, $"from t = {Format.Number(times[first], 3)}")
            .Line(points[middle..], Chart.Palette[0], $"from t = {Format.Number(times[first + middle], 3)}");
        if (double.IsFinite(points[^1].X + points[^1].Y))
            chart.Mark(points[^1].X, points[^1].Y, "end");
        return Figure(chart.Svg(), $"{up} against {across}.");
    }

    /// <summary>
    /// The least and the greatest sample of each slice of time, in their order, so that no spike is lost.
    /// </summary>
    private static IEnumerable<(double X, double Y)> Envelope(double[] times, double[] values)
    {
        double slice = (times[^1] - times[0]) / Slices;
        yield return (times[0], values[0]);
        for (int first = 1, next = 1; first < times.Length; first = next)
        {
            int least = first, greatest = first;
            for (; next < times.Length && times[next] <= times[first] + slice; next++)
            {
                least = values[next] < values[least] ? next : least;
                greatest = values[next] > values[greatest] ? next : greatest;
            }
            foreach (int k in new SortedSet<int> { least, greatest })
                yield return (times[k], values[k]);
        }
    }
}
