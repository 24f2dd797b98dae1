using static Tori.Reports.Html.Markup;

namespace Tori.Reports.Html;

/// <summary>The plane of two parameters, with the curves or the points of a sweep.</summary>
internal static class PlaneFigures
{
    public static string Plane(Diagram diagram, Drawing drawing)
    {
        static (double, double) Place(BranchSample sample) => (sample.Value, sample.Second!.Value);
        var chart = Empty(diagram);
        foreach (var outline in drawing.Tongues)
            chart.Area(outline.ConvertAll(Place), Drawing.TongueColour);
        foreach (var (run, colour, name, isDashed) in drawing.Strokes)
            chart.Line(run.ConvertAll(Place), colour, name, isDashed);
        foreach (var mark in drawing.Marks)
            chart.Mark(mark.Sample.Value, mark.Sample.Second!.Value, mark.Label);
        string caption = "The onset is soft (supercritical) across solid curves, and hard (subcritical) across dashed ones."
            + (drawing.Tongues.Count > 0 ? " In the shaded tongues the two frequencies lock." : "");
        return drawing.Strokes.Count == 0 ? "" : Explorer(chart.Svg(), caption, ExplorerData.Of(diagram, drawing));
    }

    public static string Sweep(Diagram diagram)
    {
        var chart = Empty(diagram);
        foreach (var points in diagram.Points.GroupBy(point => (point.Type, (point as Onset)?.Criticality)))
        {
            var (type, criticality) = points.Key;
            string colour = criticality == Criticality.Subcritical ? Chart.Palette[type == PointType.Hopf ? 5 : 1] : Drawing.Colour(type, criticality);
            chart.Dots(points.Select(point => (point.Value, point.Second!.Value)), colour, Drawing.Name(type, criticality));
        }
        return Figures(Figure(chart.Svg(), $"The points that the study found at each value of {diagram.Second!.Name}.", wide: true));
    }

    /// <summary>ω and βR along one curve, against the parameter that changes most.</summary>
    public static string Along(Diagram diagram, Branch curve)
    {
        var samples = curve.Samples.Where(sample => sample.Beta is not null).ToList();
        if (samples.Count < 2)
            return "";
        double Span(Func<BranchSample, double> place, ParameterRange range) =>
            (samples.Max(place) - samples.Min(place)) / (range.To - range.From);
        bool byFirst = Span(sample => sample.Value, diagram.Varied) >= Span(sample => sample.Second!.Value, diagram.Second!);
        double Place(BranchSample sample) => byFirst ? sample.Value : sample.Second!.Value;
        string name = (byFirst ? diagram.Varied : diagram.Second!).Name;

        // β has poles, so what is far above its usual size is left out.
        double largest = 5 * samples.Select(sample => Math.Abs(sample.Beta!.Value.Real)).Order().ElementAt(samples.Count / 2);
        bool IsShown(BranchSample sample) => Math.Abs(sample.Beta?.Real ?? double.NaN) <= largest;
        var growth = new Chart(name, "βR").Line([(samples.Min(Place), 0), (samples.Max(Place), 0)], Chart.Faint, dashed: true);
        foreach (var (_, run) in Runs.Of(curve.Samples, (a, b) => IsShown(a) && IsShown(b)).Where(run => run.Key))
            growth.Line(run.Select(sample => (Place(sample), sample.Beta!.Value.Real)), Chart.Palette[1]);
        return Figures(
            Figure(new Chart(name, "ω").Line(curve.Samples.Select(sample => (Place(sample), sample.Omega!.Value)), Chart.Palette[0]).Svg(), "The new frequency along the curve."),
            Figure(growth.Svg(), "The real part of β, away from its poles. The onset is soft where it is negative."));
    }

    private static Chart Empty(Diagram diagram)
    {
        var (across, up) = (diagram.Varied, diagram.Second!);
        return new(across.Name, up.Name) { Width = 900, Height = 560, Frame = [(across.From, up.From), (across.To, up.To)] };
    }
}
