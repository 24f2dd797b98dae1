using Tori.Solvers.Continuation;

namespace Tori.Solvers.Bifurcations;

/// <summary>Finds every crossing of the imaginary axis on a branch of equilibria, orbits or waves.</summary>
/// <param name="atCrossing">Records a crossing, and returns the branch's end if it ends there.</param>
internal sealed class StabilityMonitor(Func<Crossing, BranchEnd?> atCrossing) : Monitor<BaseProblem>
{
    /// <summary>Crossings can lie within a hair of each other, as doublings do beside a fold.</summary>
    public static ScanLimits Limits { get; } = new(ShortestInterval: 1e-11, Deepest: 60, MostProbes: 300);

    public override bool IsUnclear(Interval<BaseProblem> interval) =>
        new ExponentPaths(interval).AreUnclear(interval.Witness!);

    public override void Find(Scanner<BaseProblem> scan)
    {
        foreach (var (place, crossing) in new CrossingSearch(scan).Run())
            scan.Add(place, () => atCrossing(crossing));
        if (scan.IsExhausted)
        {
            scan.Failures.Add(
                $"the exponents are too erratic to follow near {scan.End.Solution.Place}, so points may be missing there");
        }
    }
}
