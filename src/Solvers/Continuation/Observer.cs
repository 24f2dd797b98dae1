namespace Tori.Solvers.Continuation;

/// <summary>Does something with each probe that a branch passes, such as recording it or reporting progress.</summary>
internal sealed class Observer<T>(Action<Probe<T>> observe) : Monitor<T>
    where T : class, IProblem<T>
{
    public override void Pass(Probe<T> probe) => observe(probe);
}

/// <summary>Ends a branch after the first step for which a rule gives an end.</summary>
internal sealed class EndMonitor<T>(Func<Scanner<T>, BranchEnd?> rule) : Monitor<T>
    where T : class, IProblem<T>
{
    /// <summary>The end, if it is natural that no step can be taken.</summary>
    public Func<Probe<T>, Failure, BranchEnd?> AtFailure { get; init; } = (_, _) => null;

    public override BranchEnd? EndAfter(Scanner<T> scan) => rule(scan);

    public override BranchEnd? Explain(Probe<T> last, Failure failure) => AtFailure(last, failure);
}
