using Tori.Solvers.Bifurcations;

namespace Tori.Solvers.Studies;

/// <summary>What has been found of a branch in one direction from its origin.</summary>
internal sealed class HalfBranch
{
    public List<BranchSample> Samples { get; } = [];

    public List<Locking> Lockings { get; } = [];

    public BranchEnd End { get; set; } = new(EndReason.Cancelled, "was not followed to its end");

    /// <summary>If it ran into another branch: that one, and its half that goes on from there.</summary>
    public (BranchRecord Record, HalfBranch Met)? Sequel { get; set; }
}

/// <summary>A branch while it is being followed. It can be shown at any time.</summary>
internal sealed class BranchRecord
{
    private const string StartsAt = "starts at ";

    private BranchRecord? absorbedBy;

    public BranchKind Kind { get; set; }

    /// <summary>The point that the branch leaves, if any.</summary>
    public Bifurcation? Source { get; init; }

    /// <summary>The sample at that point. If there is none, both halves begin with the same sample.</summary>
    public BranchSample? Origin { get; init; }

    /// <summary>How many doublings led to it.</summary>
    public int Doublings => (Source?.Doublings ?? 0) + (Source?.Type == PointType.PeriodDoubling ? 1 : 0);

    public HalfBranch Forward { get; init; } = new();

    public HalfBranch Backward { get; } = new();

    public bool IsEmpty => Forward.Samples.Count + Backward.Samples.Count == 0;

    /// <summary>The record under which it is shown: the earliest that it has been joined with.</summary>
    public BranchRecord Whole => absorbedBy?.Whole ?? this;

    /// <summary>False if only a search has reached it.</summary>
    public bool IsConnected { get; set; } = true;

    /// <summary>Its place among the study's records.</summary>
    public int Number { get; set; }

    /// <summary>Joins one of its halves to a half of another branch, head to head.</summary>
    public BranchEnd Absorb(HalfBranch own, BranchRecord other, HalfBranch met)
    {
        if (other.Whole == Whole)
            return new(EndReason.Closed, "closes on itself");
        own.Sequel = (other, met);
        met.Sequel = (this, own);
        var (first, second) = Whole.Number < other.Whole.Number ? (Whole, other.Whole) : (other.Whole, Whole);
        second.absorbedBy = first;
        first.IsConnected |= second.IsConnected;
        return new(EndReason.Closed, "runs into another branch");
    }

    public Branch ToBranch()
    {
        List<BranchSample> samples = [];
        var start = Outward(Backward, samples, skipsFirst: Origin is null && Forward.Samples.Count > 0);
        samples.Reverse();
        if (Origin is not null)
            samples.Add(Origin);
        var end = Outward(Forward, samples, skipsFirst: false);
        if (Forward.Sequel is not null && end.Text.StartsWith(StartsAt, StringComparison.Ordinal))
            end = new(end.Reason, $"ends at {end.Text[StartsAt.Length..]}");
        return new(Kind, samples, start, end) { Lockings = [.. Enumerable.Reverse(Backward.Lockings), .. Forward.Lockings] };
    }

    /// <summary>Appends the samples of a half and of all that it runs into, and gives the far end.</summary>
    private static BranchEnd Outward(HalfBranch half, List<BranchSample> samples, bool skipsFirst)
    {
        samples.AddRange(half.Samples.Skip(skipsFirst ? 1 : 0));
        if (half.Sequel is not var (record, met))
            return half.End;
        samples.AddRange(Enumerable.Reverse(met.Samples));
        if (record.Origin is not null)
            samples.Add(record.Origin);
        var rest = met == record.Forward ? record.Backward : record.Forward;
        return Outward(rest, samples, skipsFirst: record.Origin is null && met.Samples.Count > 0);
    }
}
