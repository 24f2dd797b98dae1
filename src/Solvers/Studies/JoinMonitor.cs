using Tori.Solvers.Continuation;

namespace Tori.Solvers.Studies;

/// <summary>
/// Branches take turns, so one may be followed from both of its ends. This ends a run that comes to where a paused one
/// stands, and makes one branch of the two.
/// </summary>
internal sealed class JoinMonitor(BranchRun run, Schedule schedule) : Monitor<BaseProblem>
{
    private int steps;

    public override void Find(Scanner<BaseProblem> scan)
    {
        // The other half of its own branch may stand at the very start, facing away.
        steps++;
        foreach (var other in schedule.Paused)
        {
            var head = other.Head;
            if (other == run || head.Base.Problem.Motion != scan.End.Base.Problem.Motion)
                continue;
            if (other.Record == run.Record && steps <= 2)
                continue;
            if (new FollowedStep<BaseProblem>(scan.Segment).Find(head.Base.Signature, head.Value) is { } u)
                scan.Add(head with { U = u }, () => Join(other));
        }
    }

    private BranchEnd Join(BranchRun other)
    {
        other.Stop(new(EndReason.Closed, "starts where the study did"));
        if (other.Record != run.Record)
            return run.Record.Absorb(run.Half, other.Record, other.Half);
        run.Half.Samples.Add(other.Half.Samples.Count > 0 ? other.Half.Samples[^1] : run.Half.Samples[0]);
        return new(EndReason.Closed, "closes on itself");
    }
}
