using static Tori.Reports.Html.Markup;

namespace Tori.Reports.Html;

/// <summary>The plane of two parameters, with the curves or the points of a sweep.</summary>
internal static class PlaneFigures
{
    public static string Plane(Diagram diagram)
    {
        var (across, up) = (diagram.Varied, diagram.Second!);
        var chart = new Chart(across.Name, up.Name) { Width = 900, Height = 560, Frame = [(across.From, up.From), (across.To, up.To)] };
        if (diagram.IsSweep)
        {
            foreach (var group in diagram.Points.GroupBy(point => (point.Type, (point as Onset)?.Criticality)))
                chart.Dots(group.Select(point => (point.Value, point.Second!.Value)), Colour(group.Key.Type, group.Key.Criticality), Name(group.Key.Type, group.Key.Criticality));
            return Figures(Figure(chart.Svg(), $"The points that the study found at each value of {up.Name}.", wide: true));
        }
        foreach (var curve in diagram.Branches)
        {
            var type = curve.Kind switch
            {
                BranchKind.HopfCurve => PointType.Hopf,
                BranchKind.FoldCurve => PointType.Fold,
                BranchKind.PeriodDoublingCurve => PointType.PeriodDoubling,
                BranchKind.CycleFoldCurve => PointType.CycleFold,
                BranchKind.BranchCurve => PointType.Branch,
                BranchKind.HomoclinicCurve => PointType.Homoclinic,
                _ => PointType.NeimarkSacker,
            };
            foreach (var (criticality, run) in BranchFigures.Runs(curve.Samples, (a, b) => IsDecided(a.Criticality) ? a.Criticality : b.Criticality))
                chart.Line(run.Select(sample => (sample.Value, sample.Second!.Value)), Colour(type, criticality), criticality is null || IsDecided(criticality) ? Name(type, criticality) : null,
                    dashed: criticality == Criticality.Subcritical);
        }
        foreach (var point in diagram.Points)
            chart.Mark(point.Value, point.Second!.Value, BranchFigures.Label(diagram, point));
        return Figures(Figure(chart.Svg(), "The onset is soft (supercritical) across solid curves, and hard (subcritical) across dashed ones.", wide: true));
    }

    /// <summary>ω and βR along one curve, against the parameter that changes most.</summary>
    public static string Along(Diagram diagram, Branch curve)
    {
        var samples = curve.Samples.Where(sample => sample.Beta is not null).ToList();
        if (samples.Count < 2)
            return "";
        double Span(Func<BranchSample, double> place, ParameterRange range) => (samples.Max(place) - samples.Min(place)) / (range.To - range.From);
        bool byFirst = Span(sample => sample.Value, diagram.Varied) >= Span(sample => sample.Second!.Value, diagram.Second!);
        double Place(BranchSample sample) => byFirst ? sample.Value : sample.Second!.Value;
        string name = (byFirst ? diagram.Varied : diagram.Second!).Name;

        // β has poles, so what is far above its usual size is left out.
        double largest = 5 * samples.Select(sample => Math.Abs(sample.Beta!.Value.Real)).Order().ElementAt(samples.Count / 2);
        bool IsShown(BranchSample sample) => Math.Abs(sample.Beta?.Real ?? double.NaN) <= largest;
        var growth = new Chart(name, "βR").Line([(samples.Min(Place), 0), (samples.Max(Place), 0)], Chart.Faint, dashed: true);
        foreach (var (_, run) in BranchFigures.Runs(curve.Samples, (a, b) => IsShown(a) && IsShown(b)).Where(run => run.Key))
            growth.Line(run.Select(sample => (Place(sample), sample.Beta!.Value.Real)), Chart.Palette[1]);
        return Figures(
            Figure(new Chart(name, "ω").Line(curve.Samples.Select(sample => (Place(sample), sample.Omega!.Value)), Chart.Palette[0]).Svg(), "The new frequency along the curve."),
            Figure(growth.Svg(), "The real part of β, away from its poles. The onset is soft where it is negative."));
    }

    private static bool IsDecided(Criticality? criticality) => criticality is Criticality.Supercritical or Criticality.Subcritical;

    private static string Name(PointType type, Criticality? criticality) =>
        (type == PointType.NeimarkSacker ? "NS" : type == PointType.Hopf ? "Hopf" : Names.Of(type)) + (criticality is { } known ? $", {Names.Of(known)}" : "");

    /// <summary>Each type has a colour of its own. A hard onset is dashed instead.</summary>
    private static string Colour(PointType type, Criticality? criticality) => type switch
    {
        _ when criticality is not null && !IsDecided(criticality) => Chart.Faint,
        PointType.Hopf => Chart.Palette[0],
        PointType.Homoclinic => Chart.Palette[1],
        PointType.NeimarkSacker => Chart.Palette[2],
        PointType.CycleFold => Chart.Palette[3],
        PointType.PeriodDoubling => Chart.Palette[4],
        PointType.Fold => Chart.Ink,
        _ => Chart.Palette[5],
    };
}
