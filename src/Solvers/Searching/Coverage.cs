using Tori.Solvers.Studies;

namespace Tori.Solvers.Searching;

/// <summary>Where a diagram has nothing stable.</summary>
internal static class Coverage
{
    /// <summary>A stretch narrower than this share of the parameter's scale lies within a cluster of points.</summary>
    private const double Narrowest = 1e-5;

    /// <summary>The stretches between stable samples, which may overlap.</summary>
    public static List<Stretch> Stable(List<BranchRecord> branches)
    {
        List<Stretch> stable = [];
        foreach (var record in branches.FindAll(record => record.Whole == record))
            AddStable(stable, record.ToBranch().Samples);
        return stable;
    }

    public static List<Stretch> Gaps(List<BranchRecord> branches, Axis axis)
    {
        var stable = Stable(branches);
        stable.Sort((a, b) => a.From.CompareTo(b.From));
        stable.Add(new(axis.To, axis.To));

        List<Stretch> gaps = [];
        double reached = axis.From;
        foreach (var (from, to) in stable)
        {
            double end = Math.Min(from, axis.To);
            if (end - reached > Narrowest * Math.Max(axis.ScaleOfEnd(reached), axis.ScaleOfEnd(end)))
                gaps.Add(new(reached, end));
            reached = Math.Max(reached, to);
        }
        return gaps;
    }

    private static void AddStable(List<Stretch> stable, IReadOnlyList<BranchSample> samples)
    {
        BranchSample? before = null;
        foreach (var sample in samples)
        {
            if (before is { IsStable: true } && sample.IsStable)
                stable.Add(new(Math.Min(before.Value, sample.Value), Math.Max(before.Value, sample.Value)));
            before = sample;
        }
    }
}
