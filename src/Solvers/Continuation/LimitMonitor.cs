namespace Tori.Solvers.Continuation;

/// <summary>Ends a branch where an unknown reaches a bound, such as the end of a range or the largest period.</summary>
internal sealed class LimitMonitor<T>(Limit limit, Func<Probe<T>, BranchEnd> end) : Monitor<T>
    where T : class, IProblem<T>
{
    public override Limit Limit => limit;

    /// <summary>
    /// A branch that cannot go on, this near to a bound that it is heading for, has reached it. A model is often
    /// undefined just past its range, as with the square root of a parameter.
    /// </summary>
    public Func<double, double> Margin { get; init; } = _ => 0;

    public override BranchEnd? EndAfter(Scanner<T> scan) => ReferenceEquals(scan.Reached, limit) ? end(scan.End) : null;

    public override BranchEnd? Explain(Probe<T> last, Failure failure)
    {
        double bound = last.Node.Tangent[limit.Unknown] > 0 ? limit.High : limit.Low;
        return Math.Abs(last.Node.X[limit.Unknown] - bound) < Margin(bound) ? end(last) : null;
    }
}
