namespace Tori.Solvers.Continuation;

/// <summary>Locates each zero of one test function. Most kinds of point need no more.</summary>
/// <param name="test">The value, with its error.</param>
/// <param name="atZero">Records the zero, and returns the branch's end if it ends there.</param>
internal sealed class ZeroMonitor<T>(TestFunction<T> test, Func<Zero<T>, BranchEnd?> atZero) : Monitor<T>
    where T : class, IProblem<T>
{
    public override bool IsUnclear(Interval<T> interval) => interval.MayHideZeros(test);

    public override void Find(Scanner<T> scan)
    {
        foreach (var interval in scan.Intervals())
        {
            if (scan.ZeroIn(interval, test) is { } zero)
                scan.Add(zero.Probe, () => atZero(zero));
        }
    }
}
