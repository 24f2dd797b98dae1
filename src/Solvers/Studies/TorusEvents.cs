using Tori.Solvers.BeyondTori;
using Tori.Solvers.Continuation;
using Tori.Solvers.InvariantCircles;
using Tori.Solvers.Presenting;

namespace Tori.Solvers.Studies;

/// <summary>
/// Notes the steps of a branch of tori in which stability changes or a tongue is crossed. They are looked into once the
/// branch has ended, so that their cost and their failures are no part of its own.
/// </summary>
/// <param name="findings">Those of the study.</param>
/// <param name="half">The branch.</param>
/// <param name="visit">Records a point.</param>
internal sealed class TorusEvents(Findings findings, HalfBranch half, Action<TorusCrossing> visit) : Monitor<CircleProblem>
{
    // The operations of a small model: for one point, and for all the lockings of a branch.
    private const long PointWork = 10_000_000_000;
    private const long LockingWork = 4_000_000_000;

    private readonly LockingSearch lockings = new();
    private bool isFirst = true;

    /// <summary>It comes before any monitor that ends the branch, so that it sees the last step too.</summary>
    public override BranchEnd? EndAfter(Scanner<CircleProblem> scan)
    {
        var (step, start, end) = (scan.Segment.Bare(), scan.Start.Torus, scan.End.Torus);
        bool hadLockings = !lockings.IsEmpty;
        lockings.Add(step, new(step.Problem, step.Start.X), end, isFirst);
        isFirst = false;
        if (!hadLockings && !lockings.IsEmpty)
            Plan($"the lockings of the tori from {start.Place} on", LockingWork, () => lockings.Locate(half.Lockings));

        if (start.Exponents.Unstable != end.Exponents.Unstable)
        {
            var next = half.Samples[^1];
            Plan($"the change of stability of the tori between {start.Place} and {end.Place}", PointWork, () => Locate(step, start, end, next));
        }
        return null;
    }

    private void Locate(Segment<CircleProblem> step, CircleSolution start, CircleSolution end, BranchSample next)
    {
        int[] counts = [start.Exponents.Unstable, end.Exponents.Unstable];
        for (int index = counts.Min(); index < counts.Max(); index++)
        {
            var crossing = new TorusCrossingSearch(step, index).Run(start, end);
            if (!crossing.IsBlurred)
                half.Samples.Insert(half.Samples.IndexOf(next), Presenter.Sample(crossing.Torus, crossing.Value.Value));
            visit(crossing);
            index += crossing.Type == PointType.TorusHopf ? 1 : 0;
        }
    }

    private void Plan(string what, long operations, Action work) => findings.Work.Add(Stage.Tori, what, rank: -0.5, work: () =>
    {
        findings.Report(() => $"locating {what}");
        bool isWhole = false;
        var done = Outcome.Of(() =>
        {
            isWhole = Work.Within(Schedule.Scaled(operations, findings.Settings.Field.Variables.Count), work);
            return what;
        });
        if (!isWhole)
            findings.Warnings.Add($"{what} could not be located: {(done.Failed ? done.Failure.Reason : "that takes more than its share of work")}");
    });
}
