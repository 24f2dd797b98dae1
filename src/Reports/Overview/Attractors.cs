namespace Tori.Reports.Overview;

/// <summary>One stable solution, followed for as long as the parameter goes one way.</summary>
/// <param name="Branch">The branch of which it is a part.</param>
/// <param name="Samples">In order of the parameter.</param>
internal sealed record Attractor(Branch Branch, List<BranchSample> Samples)
{
    /// <summary>
    /// A doubled branch begins and ends with its parent's orbit, whose period is less by more than this factor.
    /// </summary>
    private const double Doubled = 1.5;

    public BranchKind Kind => Branch.Kind;

    public Stretch Stretch => new(Samples[0].Value, Samples[^1].Value);

    public double? PeriodOf(BranchSample sample)
    {
        var all = Branch.Samples;
        var (end, neighbour) = sample == all[0] ? (Branch.Start, all[1]) : sample == all[^1] ? (Branch.End, all[^2]) : (null, sample);
        return end?.Reason == EndReason.Bifurcation && neighbour.Period > Doubled * sample.Period ? 2 * sample.Period : sample.Period;
    }

    /// <summary>The values that a quantity takes at the samples of a stretch, and at its ends.</summary>
    public IEnumerable<double> Over(Stretch stretch, Func<BranchSample, double?> quantity)
    {
        double? At(double value)
        {
            int above = Math.Max(1, Samples.FindIndex(sample => sample.Value >= Math.Min(value, Stretch.To)));
            var (low, high) = (Samples[above - 1], Samples[above]);
            double share = Math.Clamp((value - low.Value) / (high.Value - low.Value), 0, 1);
            return quantity(low) + share * (quantity(high) - quantity(low)) ?? quantity(low) ?? quantity(high);
        }
        double?[] inside = [.. Samples.Where(sample => stretch.Holds(sample.Value)).Select(quantity)];
        return inside.Append(At(stretch.From)).Append(At(stretch.To)).OfType<double>();
    }
}

/// <summary>Cuts the range of a diagram into stretches, over each of which the same solutions are stable.</summary>
internal static class Attractors
{
    /// <summary>
    /// A stretch narrower than this share of the parameter's size, and of the range, is within a cluster of points.
    /// </summary>
    private const double Narrowest = 1e-5;

    public static List<(Stretch Stretch, List<Attractor> Stable)> ByStretch(Diagram diagram)
    {
        var range = new Stretch(diagram.Varied.From, diagram.Varied.To);
        var special = diagram.Points.Select(point => point.Value).ToHashSet();
        List<Attractor> all = [.. diagram.Branches.SelectMany(branch => Of(branch, special))];
        var ends = all.SelectMany(each => (double[])[each.Stretch.From, each.Stretch.To]).Where(range.Holds);
        double[] cuts = [range.From, .. ends.Order(), range.To];

        List<(Stretch Stretch, List<Attractor> Stable)> stretches = [];
        foreach (var (from, to) in cuts.Zip(cuts.Skip(1)).Where(pair => IsWide(pair.First, pair.Second, range)))
        {
            var stable = all.FindAll(each => each.Stretch.Holds((from + to) / 2));
            if (stretches is [.., var last] && last.Stable.SequenceEqual(stable))
                stretches[^1] = (last.Stretch with { To = to }, stable);
            else
                stretches.Add((new(stretches is [.., var before] ? before.Stretch.To : range.From, to), stable));
        }
        return stretches;
    }

    private static bool IsWide(double from, double to, Stretch range)
    {
        double width = range.To - range.From;
        return to - from > Narrowest * Math.Clamp(Math.Abs(from) + Math.Abs(to), Narrowest * width, width);
    }

    private static IEnumerable<Attractor> Of(Branch branch, HashSet<double> special)
    {
        // A special point is neutral, so a step from it has the stability of its other end.
        bool Admits(BranchSample end, BranchSample other) =>
            end.IsStable || (special.Contains(end.Value) && !special.Contains(other.Value));
        int Direction(BranchSample a, BranchSample b) =>
            Admits(a, b) && Admits(b, a) ? Math.Sign(b.Value - a.Value) : 0;
        return Runs.Of(FromATurn(branch), Direction)
            .Where(run => run.Key != 0)
            .Select(run => new Attractor(branch, [.. run.Items.OrderBy(sample => sample.Value)]));
    }

    /// <summary>The samples with no repeats. A closed branch is opened where it turns, and not where it was started.</summary>
    private static List<BranchSample> FromATurn(Branch branch)
    {
        List<BranchSample> samples = [.. branch.Samples];
        if (branch is { Start.Reason: EndReason.Closed, End.Reason: EndReason.Closed, Samples.Count: > 2 })
        {
            // The last step may pass the start.
            samples.RemoveAt(samples.Count - 1);
            int turn = samples.IndexOf(samples.MinBy(sample => sample.Value)!);
            samples = [.. samples[turn..], .. samples[..(turn + 1)]];
        }
        bool Repeats(int k) =>
            k > 0 && samples[k].Value == samples[k - 1].Value && samples[k].IsStable == samples[k - 1].IsStable;
        return [.. samples.Where((_, k) => !Repeats(k))];
    }
}
