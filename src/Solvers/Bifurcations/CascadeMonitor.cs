using Tori.Solvers.Continuation;
using Tori.Solvers.Floquet;
using Tori.Solvers.Studies;

namespace Tori.Solvers.Bifurcations;

/// <summary>
/// Where each pair of folds adds a spike to a burst, or a loop to a cycle, there is no last one. After the first few,
/// this only counts them, and the monitors that locate points rest until the cascade is over.
/// </summary>
/// <param name="patience">How many folds are listed, and how many are followed.</param>
/// <param name="locating">The monitors that rest.</param>
/// <param name="resume">Tells them that they have missed a stretch.</param>
/// <param name="warn">Takes the line that sums a cascade up.</param>
internal sealed class CascadeMonitor(Patience patience, Monitor<BaseProblem>[] locating, Action resume, Action<string> warn)
    : Monitor<BaseProblem>
{
    /// <summary>Over the folds that are listed, the period of a cascade changes by at least this factor.</summary>
    private const double Growth = 1.2;

    /// <summary>Or they all lie within this share of λ's scale, where no diagram could tell them apart.</summary>
    private const double SamePlace = 1e-4;

    /// <summary>
    /// A cascade pauses once λ has moved this many times its stride, and this share of its scale, with no fold.
    /// </summary>
    private const double Strides = 4;
    private const double ShortestPause = 1e-3;

    /// <summary>Cycles snake in one place if so many folds advance by less than this share of their swing.</summary>
    private const int SnakingFolds = 12;
    private const double SnakingAdvance = 0.1;

    private readonly List<Fold> folds = [];
    private int direction;
    private bool wasOdd;
    private int? firstUnlisted;
    private int listedUpTo;
    private int unlisted;
    private Fold? start;
    private Fold? end;

    public override bool IsUnclear(Interval<BaseProblem> interval) =>
        firstUnlisted is null && Array.Exists(locating, monitor => monitor.IsUnclear(interval));

    public override void Find(Scanner<BaseProblem> scan)
    {
        if (firstUnlisted is null)
        {
            Array.ForEach(locating, monitor => monitor.Find(scan));
            return;
        }

        // A probe near the turn lets values on either side of it be found.
        var (before, after) = (scan.Start.ParameterSlope, scan.End.ParameterSlope);
        if (before * after < 0 && ExponentPaths.ParameterSlope(scan.Start).HasSign)
            scan.Insert(before / (before - after));
    }

    public override void Pass(Probe<BaseProblem> probe)
    {
        if (firstUnlisted is null)
            Array.ForEach(locating, monitor => monitor.Pass(probe));

        // Where λ stands still, a fold shows only as a real multiplier that passes 1.
        var slope = ExponentPaths.ParameterSlope(probe);
        bool isOdd = probe.Spectrum.Parity(ExponentKind.Real);
        int now = isOdd == wasOdd ? direction : -direction;
        if (slope.HasSign)
            now = Math.Sign(slope.Value);
        if (now * direction < 0)
            folds.Add(new(probe.Value, probe.Base.Period));
        direction = now;
        wasOdd = isOdd;
    }

    public override BranchEnd? EndAfter(Scanner<BaseProblem> scan)
    {
        var cycle = scan.End.Base;
        if (firstUnlisted is null)
        {
            Array.ForEach(locating, monitor => monitor.EndAfter(scan));

            // A cascade that has paused is taken up again at its next fold.
            bool resumes = start is not null && folds.Count > listedUpTo;
            if (resumes || (start is null && folds.Count >= patience.Folds && IsCascade(folds[^patience.Folds..], cycle.Axis)))
            {
                firstUnlisted = folds.Count;
                start ??= folds[^1];
            }
            return null;
        }

        end = new(cycle.Value, cycle.Period);
        if (Math.Abs(cycle.Value - folds[^1].Value) > Math.Max(Strides * Swing(folds[^4..]), ShortestPause * cycle.Axis.Scale))
            Pause();
        else if (!patience.FollowsCascades || Snakes())
            return new(EndReason.Budget, $"snakes through ever more folds near {cycle.Place}, and is left with the period {Format.Number(cycle.Period)}");
        return null;
    }

    /// <summary>Sums up the branch's cascade, if it has one.</summary>
    public void Finish(Axis axis)
    {
        Pause();
        if (start is null || end is null)
            return;
        warn($"the cycles pass through a cascade of folds, as when spikes are added to a burst: from {axis.Describe(start.Value)} "
            + $"to {axis.Describe(end.Value)}, where the period goes from {Format.Number(start.Period)} to "
            + $"{Format.Number(end.Period)}, points were not looked for, and {unlisted} folds are not listed");
        start = null;
    }

    private void Pause()
    {
        unlisted += folds.Count - (firstUnlisted ?? folds.Count);
        firstUnlisted = null;
        listedUpTo = folds.Count;
        resume();
    }

    private static bool IsCascade(List<Fold> some, Axis axis) =>
        Math.Abs(Math.Log(some[^1].Period / some[0].Period)) > Math.Log(Growth) || Swing(some) < SamePlace * axis.Scale;

    private static double Swing(List<Fold> some) => some.Max(fold => fold.Value) - some.Min(fold => fold.Value);

    private bool Snakes() => folds.Count - firstUnlisted >= SnakingFolds
        && Math.Abs(folds[^1].Value - folds[^(SnakingFolds + 1)].Value) < SnakingAdvance * Swing(folds[^SnakingFolds..]);

    private sealed record Fold(double Value, double Period);
}
