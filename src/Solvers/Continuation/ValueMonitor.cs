namespace Tori.Solvers.Continuation;

/// <summary>
/// Hands on the solution wherever the branch passes one of the values of λ that were asked for. It comes after the
/// monitors that find folds, so that λ is monotonic between the places that it looks at.
/// </summary>
internal sealed class ValueMonitor<T>(double[] values, Action<double, Outcome<Node<T>>> keep) : Monitor<T>
    where T : class, IProblem<T>
{
    public override void Find(Scanner<T> scan)
    {
        if (values.Length == 0)
            return;
        foreach (var interval in scan.IntervalsBetweenEvents())
        {
            foreach (double value in values)
            {
                if (Math.Sign(value - interval.A.Value) * Math.Sign(value - interval.B.Value) > 0)
                    continue;
                double share = (value - interval.A.Value) / (interval.B.Value - interval.A.Value);
                double about = interval.A.U + (double.IsFinite(share) ? share : 0) * interval.Width;
                scan.Add(interval.A with { U = about }, () =>
                {
                    keep(value, scan.Locator.AtValue(interval, value));
                    return null;
                });
            }
        }
    }
}
