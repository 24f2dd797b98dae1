namespace Tori.Solvers.Continuation;

/// <summary>All the steps that a study has taken on one kind of problem.</summary>
internal sealed class Trail<T> : Monitor<T>
    where T : class, IProblem<T>
{
    private readonly List<FollowedStep<T>> steps = [];

    public bool Holds(Probe<T> probe)
    {
        var wanted = probe.Solution.Signature;
        return steps.Exists(step => step.Find(wanted, probe.Value) is not null);
    }

    public override void Find(Scanner<T> scan)
    {
        if (!scan.HasJumped)
            steps.Add(new(scan.Segment));
    }
}
