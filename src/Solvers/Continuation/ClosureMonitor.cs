namespace Tori.Solvers.Continuation;

/// <summary>Ends a branch that comes back to the solution from which it started.</summary>
internal sealed class ClosureMonitor<T>(Probe<T> origin, Func<BranchEnd> close) : Monitor<T>
    where T : class, IProblem<T>
{
    /// <summary>The branch has left its origin once it is this far from it.</summary>
    private const double Away = 500 * Signature.Same;

    private readonly Signature signature = origin.Solution.Signature;
    private bool hasLeft;

    public override void Find(Scanner<T> scan)
    {
        if (hasLeft && new FollowedStep<T>(scan.Segment).Find(signature, origin.Value) is { } u)
            scan.Add(origin with { U = u }, close);
    }

    public override BranchEnd? EndAfter(Scanner<T> scan)
    {
        hasLeft = hasLeft || !scan.End.Solution.Signature.Matches(signature, Away);
        return null;
    }
}
