namespace Tori.Solvers.Continuation;

/// <summary>Something that happens at a place on a branch.</summary>
/// <param name="Probe">The place.</param>
/// <param name="Act">Records it, and returns the branch's end if it ends there.</param>
internal sealed record Event<T>(Probe<T> Probe, Func<BranchEnd?> Act)
    where T : class, IProblem<T>;

/// <summary>Watches a branch as the <see cref="Runner{T}"/> follows it. The members are in the order of use.</summary>
internal abstract class Monitor<T>
    where T : class, IProblem<T>
{
    /// <summary>Bounds that no step may pass.</summary>
    public virtual Limit? Limit => null;

    /// <summary>The longest step that cannot carry the branch past what is watched for.</summary>
    public virtual double LongestStep(Probe<T> from) => double.PositiveInfinity;

    /// <summary>Whether an interval might hide an event, so that it must be split.</summary>
    public virtual bool IsUnclear(Interval<T> interval) => false;

    /// <summary>Adds the events of one step.</summary>
    public virtual void Find(Scanner<T> scan)
    {
    }

    /// <summary>Sees each probe that the branch passes, in order.</summary>
    public virtual void Pass(Probe<T> probe)
    {
    }

    /// <summary>The end of the branch, if it has come with this step.</summary>
    public virtual BranchEnd? EndAfter(Scanner<T> scan) => null;

    /// <summary>The end of the branch, if it is natural that no step can be taken from here.</summary>
    public virtual BranchEnd? Explain(Probe<T> last, Failure failure) => null;
}
