namespace Tori.Solvers.Studies;

/// <summary>
/// Gives the branches of a study turns, so that a hard one cannot starve the others, and ends those that are left when
/// the study's budget of <see cref="Work"/> is spent. Stable branches, and those that have had little, go first.
/// </summary>
internal sealed class Schedule(Findings findings)
{
    /// <summary>The operations of one turn, in which most branches end.</summary>
    public const long Turn = 250_000_000;

    /// <summary>So many variables make a small model. A larger one has a budget in proportion.</summary>
    private const int SmallModel = 12;

    /// <summary>A turn that overruns the budget is broken off, but not before it has taken so many.</summary>
    private const int LongestTurns = 4;

    /// <summary>A branch with a negative concentration has only this share of one turn.</summary>
    private const double UnphysicalShare = 0.25;

    /// <summary>An unstable branch waits as if it had used this many times its work.</summary>
    private const double UnstableFactor = 4;

    private readonly List<BranchRun> paused = [];
    private readonly double size = SizeOf(findings.Settings.Field.Variables.Count);
    private long spent;

    /// <summary>The runs that have not ended.</summary>
    public IEnumerable<BranchRun> Paused => paused.Where(run => !run.HasEnded);

    /// <summary>Whether even the first turns of further branches are beyond the budget, by half of it.</summary>
    public bool IsExhausted => spent > 1.5 * Budget;

    /// <summary>Whether half of the budget is left.</summary>
    public bool HasWorkToSpare => spent < Budget / 2;

    private double Budget => findings.Settings.Patience.Turns * Turn * size;

    /// <summary>The most that a look beyond the range may take.</summary>
    public long ScoutingWork => (long)(Turn * size / 4);

    /// <summary>The most that finding the ways onto a point's branches may take.</summary>
    public long SwitchingWork => (long)(LongestTurns * Turn * size);

    /// <summary>A small model's budget, for a model of this many variables.</summary>
    public static long Scaled(long operations, int dimension) => (long)(operations * SizeOf(dimension));

    public void Add(BranchRun run, Stage stage)
    {
        paused.Add(run);
        Plan(run, stage);
    }

    /// <summary>Counts work that was done for the branches outside their turns.</summary>
    public void Charge(long operations) => spent += operations;

    private static double SizeOf(int dimension) => Math.Max(1, dimension / (double)SmallModel);

    /// <summary>A branch that has been started has its first turn before any other is started.</summary>
    private static double Rank(BranchRun run, bool isStable) =>
        run.Spent == 0 ? -1 : run.Spent * (isStable ? 1 : UnstableFactor);

    private void Plan(BranchRun run, Stage stage)
    {
        bool isStable = run.Half.Samples.Count == 0 || run.Half.Samples[^1].IsStable;
        findings.Work.Add(stage, "", () => GiveTurn(run, stage), Rank(run, isStable));
    }

    private void GiveTurn(BranchRun run, Stage stage)
    {
        bool isWanted = run.IsPhysical;
        if (!run.HasEnded && run.Spent > 0 && (spent > Budget || !isWanted))
        {
            run.StopForBudget();
        }
        else if (!run.HasEnded || run.Half.End.Reason == EndReason.Cancelled)
        {
            long before = run.Spent;

            // A single step can be endless too, where every one of its probes is hard.
            run.Run((long)(Turn * size * (isWanted ? 1 : UnphysicalShare)), (long)Math.Max(Budget - spent, LongestTurns * Turn * size));
            spent += run.Spent - before;
        }

        if (run.HasEnded)
            paused.Remove(run);
        else
            Plan(run, stage);
    }
}
