namespace Tori.Solvers.Continuation;

/// <summary>
/// Hands on the solution wherever the branch passes one of the values of λ that were asked for. It comes after the
/// monitors that find folds, so that λ is monotonic between the places that it looks at.
/// </summary>
internal sealed class ValueMonitor<T>(double[] values, Action<double, Outcome<Node<T>>> keep) : Monitor<T>
    where T : class, IProblem<T>
{
    /// <summary>
    /// An unknown to watch instead of λ. Nothing finds its turns, so a step is split where one may hide a value.
    /// </summary>
    public Index? Unknown { get; init; }

    public override bool IsUnclear(Interval<T> interval) => Unknown is { } unknown
        && Array.Exists(values, value => interval.MayHideZeros(probe => new(probe.Node.X[unknown] - value, 0)));

    public override void Find(Scanner<T> scan)
    {
        if (values.Length == 0)
            return;
        var unknown = Unknown ?? scan.Segment.Problem.Parameter;
        foreach (var interval in scan.IntervalsBetweenEvents())
        {
            var (first, last) = (interval.A.Node.X[unknown], interval.B.Node.X[unknown]);
            foreach (double value in values)
            {
                if (Math.Sign(value - first) * Math.Sign(value - last) > 0)
                    continue;
                double share = (value - first) / (last - first);
                double about = interval.A.U + (double.IsFinite(share) ? share : 0) * interval.Width;
                scan.Add(interval.A with { U = about }, () =>
                {
                    keep(value, scan.Locator.AtValue(interval, unknown, value));
                    return null;
                });
            }
        }
    }
}
