namespace Tori.Solvers.Studies;

/// <summary>What has been found of a branch in one direction from its origin.</summary>
internal sealed class HalfBranch
{
    public List<BranchSample> Samples { get; } = [];

    public BranchEnd End { get; set; } = new(EndReason.Cancelled, "was not followed to its end");
}

/// <summary>A branch while it is being followed. It can be shown at any time.</summary>
internal sealed class BranchRecord
{
    public BranchKind Kind { get; set; }

    /// <summary>The point that the branch leaves. If there is none, both halves begin with the same sample.</summary>
    public BranchSample? Origin { get; init; }

    public HalfBranch Forward { get; init; } = new();

    public HalfBranch Backward { get; } = new();

    public bool IsEmpty => Forward.Samples.Count + Backward.Samples.Count == 0;

    public Branch ToBranch()
    {
        List<BranchSample> samples = [.. Backward.Samples.Skip(Origin is null ? 1 : 0).Reverse()];
        if (Origin is not null)
            samples.Add(Origin);
        samples.AddRange(Forward.Samples);
        return new(Kind, samples, Backward.End, Forward.End);
    }
}
