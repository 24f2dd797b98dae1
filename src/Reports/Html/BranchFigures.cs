using static Tori.Reports.Html.Markup;

namespace Tori.Reports.Html;

/// <summary>The bifurcation diagram.</summary>
internal static class BranchFigures
{
    public static string Diagram(Diagram diagram)
    {
        var samples = diagram.Branches.SelectMany(branch => branch.Samples).ToList();
        if (samples.Count == 0)
            return "";

        // The second plot is of the variable whose picture differs most from the first.
        int[] lively = Liveliest(samples.SelectMany(sample => (double[][])[sample.Minimum, sample.Maximum]), 4);
        double[] Picture(int variable) => Scale.Covering(samples.Select(sample => sample.MaximumOf(variable)), false) is var scale ? [.. samples.Select(sample => scale.Share(sample.MaximumOf(variable)))] : [];
        int second = lively.MaxBy(variable => Picture(variable).Zip(Picture(lively[0]), (a, b) => Math.Abs(a - b)).Sum());
        return Figures(((int[])[lively[0], second]).Distinct().Select(variable => Figure(Chart(diagram, variable).Svg(),
            $"Solid lines are stable, dashed ones unstable. Orbits and tori are drawn by the least and greatest {diagram.Variables[variable]}.", wide: true)));
    }

    /// <summary>The rotation number along the branches of tori, with their lockings. Empty if there are none.</summary>
    public static string Rotation(Diagram diagram)
    {
        var branches = diagram.Branches.Where(branch => branch.Samples.Count(sample => sample.RotationNumber is not null) > 1).ToList();
        var chart = new Chart(diagram.Varied.Name, "rotation number") { Width = 900, Height = 300 };
        foreach (var branch in branches)
        {
            var tori = branch.Samples.Where(sample => sample.RotationNumber is not null);
            chart.Line(tori.Select(sample => (sample.Value, sample.RotationNumber!.Value)), Html.Chart.Palette[1], dotted: true);
            foreach (var locking in branch.Lockings)
            {
                double level = locking.Ratio.P / (double)locking.Ratio.Q;
                chart.Line([(locking.From, level), (locking.To, level)], Html.Chart.Ink, "locked");
                chart.Mark((locking.From + locking.To) / 2, level, $"{locking.Ratio.P}/{locking.Ratio.Q}");
            }
        }
        return branches.Count == 0 ? "" : Figures(Figure(chart.Svg(), "The rotation number of the tori, and where they lock.", wide: true));
    }

    /// <summary>The variables that vary most against their own size, in the model's order.</summary>
    public static int[] Liveliest(IEnumerable<double[]> states, int count)
    {
        var all = states.ToList();
        double[] spans = [.. Enumerable.Range(0, all[0].Length).Select(i => all.Max(state => state[i]) - all.Min(state => state[i]))];
        return [.. Enumerable.Range(0, spans.Length).OrderByDescending(i => spans.Length <= 4 ? Math.Min(spans[i], 1e-6 * spans.Max()) : spans[i]).Take(count).Order()];
    }

    /// <summary>The label that ties a point in a plot to its row in a table, such as H1.</summary>
    public static string Label(Diagram diagram, SpecialPoint point) =>
        (point.Type switch
        {
            PointType.Bautin => "GH",
            PointType.Chenciner => "CH",
            PointType.Homoclinic => "Hom",
            PointType.FlipNeimarkSacker => "PDNS",
            >= PointType.Resonance11 and <= PointType.Resonance14 => $"R{Names.Of(point.Type)[^1]}.",
            _ => string.Concat(Names.Of(point.Type).Split('-').Select(word => word[..1].ToUpperInvariant())),
        })
        + (MirrorImages.Groups(diagram).FindAll(group => group[0].Type == point.Type).FindIndex(group => group.Contains(point)) + 1);

    /// <summary>Cuts a sequence where the key of its steps changes; neighbouring runs share an item.</summary>
    public static IEnumerable<(TKey Key, List<T> Items)> Runs<T, TKey>(IReadOnlyList<T> items, Func<T, T, TKey> key)
    {
        for (int start = 0, end = 1; end < items.Count; end++)
        {
            var present = key(items[end - 1], items[end]);
            if (end + 1 < items.Count && Equals(key(items[end], items[end + 1]), present))
                continue;
            yield return (present, [.. items.Skip(start).Take(end - start + 1)]);
            start = end;
        }
    }

    private static Chart Chart(Diagram diagram, int variable)
    {
        var chart = new Chart(Wording.Labelled(diagram.Model, diagram.Varied.Name), Wording.Labelled(diagram.Model, diagram.Variables[variable])) { Width = 900, Height = 380 };
        var special = diagram.Points.Select(point => point.Value).ToHashSet();
        foreach (var branch in diagram.Branches)
        {
            string colour = branch.Kind == BranchKind.Equilibria ? Html.Chart.Ink : Html.Chart.Palette[(int)branch.Kind - 1], name = Names.Of(branch.Kind).Replace('-', ' ');
            var inside = branch.Samples.Where(sample => Math.Abs(2 * sample.Value - diagram.Varied.From - diagram.Varied.To) <= 1.1 * (diagram.Varied.To - diagram.Varied.From)).ToHashSet();
            // A special point is neutral, so a step from it has the stability of its other end.
            foreach (var (stable, run) in Runs(branch.Samples, (a, b) => inside.Contains(a) && inside.Contains(b) ? (bool?)(special.Contains(a.Value) ? b : a).IsStable : null).Where(run => run.Key is not null))
            {
                chart.Line(run.Select(sample => (sample.Value, sample.MaximumOf(variable))), colour, name, dashed: stable == false);
                if (branch.Kind != BranchKind.Equilibria)
                    chart.Line(run.Select(sample => (sample.Value, sample.MinimumOf(variable))), colour, dashed: stable == false);
            }
        }
        foreach (var point in diagram.Points)
            chart.Mark(point.Value, point.Place.Orbit?.Curve().Max(sample => sample.State[variable]) ?? point.State[variable], Label(diagram, point));
        return chart;
    }
}
