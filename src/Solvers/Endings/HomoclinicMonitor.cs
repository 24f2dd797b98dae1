using Tori.Solvers.Bifurcations;
using Tori.Solvers.Continuation;
using Tori.Solvers.Floquet;
using Tori.Solvers.Studies;

namespace Tori.Solvers.Endings;

/// <summary>
/// Ends a branch of cycles that closes in on a saddle, or on a fold of equilibria. Each is named only if it has been
/// found, and the period grows as it predicts.
/// </summary>
/// <param name="known">The study's points, among which the folds are.</param>
/// <param name="ends">Locates and records the end.</param>
internal sealed class HomoclinicMonitor(List<Bifurcation> known, LoopEnds ends) : Monitor<BaseProblem>
{
    // Distances from the saddle, as shares of the cycle's extent: to be watched, to be near, and to have arrived.
    private const double Watched = 0.05;
    private const double Near = 0.01;
    private const double Touching = 3e-6;

    /// <summary>The rate of approach is measured over a fall of the distance by at least e to this power.</summary>
    private const double LeastFall = 1.5;

    // The rate may be below the prediction if the cycle passes several saddles, or one several times.
    private const double SlowestShare = 1.0 / 6;
    private const double FastestShare = 1.6;

    /// <summary>Near a saddle-focus each fold adds half a turn about it, for ever. So many are followed.</summary>
    private const int FoldsOfSpiral = 4;

    /// <summary>
    /// Cycles of populations can pass a saddle ever closer while λ moves on. They end only where dλ/d(log T) is below
    /// this share of its scale.
    /// </summary>
    private const double Settled = 1e-5;

    // A fold on the cycle: how near in λ, as a share of its scale, and how well the period must foretell it.
    private const double NearFold = 1e-4;
    private const double FoldMisfit = 0.1;

    private readonly List<Approach> history = [];
    private int folds;

    /// <summary>The last cycle and its saddle, if the period grows as that saddle predicts.</summary>
    private SaddlePassage? approach;

    /// <summary>Where the branch has come nearest to an equilibrium, if near at all.</summary>
    public SaddlePassage? Nearest { get; private set; }

    /// <summary>Whether the branch ends as soon as its approach is clear.</summary>
    public bool IsHasty { get; init; }

    /// <summary>The equations become singular at the homoclinic orbit, and may do so before the saddle is touched.</summary>
    public override BranchEnd? Explain(Probe<BaseProblem> last, Failure failure) => Arrive("");

    public override BranchEnd? EndAfter(Scanner<BaseProblem> scan)
    {
        approach = null;
        var (probe, cycle) = (scan.End, scan.End.Base);
        double periodGrowth = -probe.Node.Tangent[cycle.Problem.LogFrequency];
        if (SaddlePassage.SlowPoint(cycle) is not { } slowest)
            return null;
        if (periodGrowth > 0 && known.Find(point => IsFoldOnCycle(point, probe, periodGrowth)) is { } fold)
            return ends.OnFold(cycle, fold);
        var passage = SaddlePassage.Near(cycle, slowest);
        bool isOnBoundary = passage?.IsOnBoundary == true;
        if (!isOnBoundary)
            Nearest = passage?.OrNearer(Nearest) ?? Nearest;
        if (passage is not { Distance: < Watched and var distance })
        {
            history.Clear();
            folds = 0;
            return null;
        }

        folds += scan.Start.ParameterSlope * probe.ParameterSlope < 0 ? 1 : 0;
        history.Add(new(cycle.Period, Math.Log(distance)));
        if (periodGrowth <= 0 || distance > Near || !GrowsAsPredicted(Spectrum.Of(passage.Saddle)))
            return null;
        if (isOnBoundary)
        {
            bool hasSettled = Math.Abs(probe.Node.Tangent[BaseProblem.Parameter]) < Settled * cycle.Axis.Scale * periodGrowth;
            return hasSettled ? LoopEnds.Heteroclinic(cycle) : null;
        }
        approach = passage;
        if (distance < (IsHasty ? Near / 10 : Touching))
            return Arrive("");
        return folds >= FoldsOfSpiral ? Arrive(", through ever more folds,") : null;
    }

    private BranchEnd? Arrive(string manner) => approach is null ? null : ends.AtSaddle(approach, manner);

    /// <summary>On the way to a fold on the cycle, the period grows as |λ − λ*|^{−1/2}.</summary>
    private static bool IsFoldOnCycle(Bifurcation point, Probe<BaseProblem> probe, double periodGrowth)
    {
        double gap = point.Solution.Value - probe.Value;
        double foreseen = probe.Node.Tangent[BaseProblem.Parameter] / periodGrowth / 2;
        return point.Type == PointType.Fold
            && Math.Abs(gap) < NearFold * probe.Base.Axis.Scale
            && Math.Abs(foreseen / gap - 1) < FoldMisfit
            && SaddlePassage.Of(probe.Base, point.Solution).Distance < Near;
    }

    /// <summary>
    /// With the rates s and u of leaving and nearing a saddle, the least distance falls as exp(−T su/(s + u)). As a
    /// rule they are the leading ones, but an invariant plane can make them any others.
    /// </summary>
    private bool GrowsAsPredicted(Spectrum saddle)
    {
        var now = history[^1];
        if (history.FindLast(before => before.LogDistance > now.LogDistance + LeastFall) is not { } then)
            return false;
        double rate = (then.LogDistance - now.LogDistance) / (now.Period - then.Period);
        foreach (var unstable in saddle.Exponents.AsSpan(0, saddle.Unstable))
        {
            foreach (var stable in saddle.Exponents.AsSpan(saddle.CountAbove(-saddle.Noise)))
            {
                if (rate * (1 / unstable.Real - 1 / stable.Real) is > SlowestShare and < FastestShare)
                    return true;
            }
        }
        return false;
    }

    private sealed record Approach(double Period, double LogDistance);
}
