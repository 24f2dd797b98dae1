using static Tori.Reports.Html.Markup;

namespace Tori.Reports.Html;

/// <summary>The bifurcation diagram.</summary>
internal static class BranchFigures
{
    public static string Diagram(Diagram diagram, Drawing drawing)
    {
        List<BranchSample> samples = [.. diagram.Branches.SelectMany(branch => branch.Samples)];
        if (samples.Count == 0)
            return "";

        int variable = Liveliest.Of(samples, 1)[0];
        string[] names = [.. ((string[])[diagram.Varied.Name, diagram.Variables[variable]]).Select(name => Wording.Labelled(diagram.Model, name))];
        var chart = new Chart(names[0], names[1]) { Width = 900, Height = 420 };
        foreach (var (run, colour, name, isDashed) in drawing.Strokes)
        {
            chart.Line(run.Select(sample => (sample.Value, sample.MaximumOf(variable))), colour, name, isDashed);
            if (run.Exists(sample => sample.MinimumOf(variable) != sample.MaximumOf(variable)))
                chart.Line(run.Select(sample => (sample.Value, sample.MinimumOf(variable))), colour, dashed: isDashed);
        }
        foreach (var mark in drawing.Marks)
            chart.Mark(mark.Sample.Value, mark.Sample.MaximumOf(variable), mark.Label);
        return Explorer(
            chart.Svg(),
            "Solid lines are stable, dashed ones unstable. Orbits and tori are drawn by their least and greatest values.",
            ExplorerData.Of(diagram, drawing));
    }

    /// <summary>The rotation number along the branches of tori, with their lockings. Empty if there are none.</summary>
    public static string Rotation(Diagram diagram)
    {
        var branches = diagram.Branches.Where(branch => branch.Samples.Count(sample => sample.RotationNumber is not null) > 1).ToList();
        var chart = new Chart(diagram.Varied.Name, "rotation number");
        foreach (var branch in branches)
        {
            var tori = branch.Samples.Where(sample => sample.RotationNumber is not null);
            chart.Line(tori.Select(sample => (sample.Value, sample.RotationNumber!.Value)), Chart.Palette[1], dotted: true);
            foreach (var locking in branch.Lockings)
            {
                double level = locking.Ratio.P / (double)locking.Ratio.Q;
                chart.Line([(locking.From, level), (locking.To, level)], Chart.Ink, "locked");
                chart.Mark((locking.From + locking.To) / 2, level, $"{locking.Ratio.P}/{locking.Ratio.Q}");
            }
        }
        return branches.Count == 0 ? "" : Figures(Figure(chart.Svg(), "The rotation number of the tori, and where they lock."));
    }
}
