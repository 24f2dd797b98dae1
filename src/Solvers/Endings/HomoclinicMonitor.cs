using Tori.Solvers.Bifurcations;
using Tori.Solvers.Continuation;
using Tori.Solvers.Floquet;

namespace Tori.Solvers.Endings;

/// <summary>
/// Ends a branch of cycles that closes in on a saddle, or on a fold of equilibria. Each is named only if it has been
/// found, and the period grows as it predicts.
/// </summary>
/// <param name="known">The study's points, among which the folds are.</param>
internal sealed class HomoclinicMonitor(List<Bifurcation> known) : Monitor<BaseProblem>
{
    // Distances from the saddle, as shares of the cycle's extent: to be watched, to be near, and to have arrived.
    private const double Watched = 0.05;
    private const double Near = 0.01;
    private const double Touching = 3e-6;

    /// <summary>A cycle lingers only where it is slower than this share of its greatest speed.</summary>
    private const double Slow = 0.1;

    /// <summary>The rate of approach is measured over a fall of the distance by at least e to this power.</summary>
    private const double LeastFall = 1.5;

    // The rate may be below the prediction if the cycle passes several saddles, or one several times.
    private const double SlowestShare = 1.0 / 6;
    private const double FastestShare = 1.6;

    /// <summary>Near a saddle-focus each fold adds half a turn about it, for ever. So many are followed.</summary>
    private const int FoldsOfSpiral = 4;

    // A fold on the cycle: how near in λ, as a share of its scale, and how well the period must foretell it.
    private const double NearFold = 1e-4;
    private const double FoldMisfit = 0.1;

    private readonly List<Approach> history = [];
    private int folds;
    private BranchEnd? approach;

    /// <summary>The equations become singular at the homoclinic orbit, and may do so before the saddle is touched.</summary>
    public override BranchEnd? Explain(Probe<BaseProblem> last, Failure failure) => approach;

    public override BranchEnd? EndAfter(Scanner<BaseProblem> scan)
    {
        approach = null;
        var (probe, cycle) = (scan.End, scan.End.Base);
        double periodGrowth = -probe.Node.Tangent[cycle.Problem.LogFrequency];
        var speeds = Array.ConvertAll(Dense.Rows(cycle.Sample.Field(), cycle.Dimension), velocity => Vectors.Norm(velocity));
        if (Vectors.Least(speeds) > Slow * Vectors.MaxAbs(speeds))
            return null;

        double[] slowest = cycle.Values.AsSpan(Vectors.PlaceOfLeast(speeds) * cycle.Dimension, cycle.Dimension).ToArray();
        if (periodGrowth > 0 && known.Find(point => IsFoldOnCycle(point, probe, periodGrowth)) is { } fold)
            return End("an orbit homoclinic to the fold (a saddle-node on the cycle)", fold.Solution.Value, cycle);
        if (SaddleNear(cycle, slowest) is not { } saddle || Distance(cycle, saddle) is not (< Watched and var distance))
        {
            history.Clear();
            folds = 0;
            return null;
        }

        folds += scan.Start.ParameterSlope * probe.ParameterSlope < 0 ? 1 : 0;
        history.Add(new(cycle.Period, Math.Log(distance)));
        if (periodGrowth <= 0 || distance > Near || !GrowsAsPredicted(Spectrum.Of(saddle)))
            return null;
        approach = End("a homoclinic orbit", cycle.Value, cycle);
        if (distance < Touching)
            return approach;
        return folds >= FoldsOfSpiral ? End("a homoclinic orbit, through ever more folds,", cycle.Value, cycle) : null;
    }

    private static BranchEnd End(string what, double value, BaseSolution cycle) => new(
        EndReason.Homoclinic,
        $"approaches {what} near {cycle.Axis.Describe(value)}; the period has reached {Format.Number(cycle.Period)}");

    /// <summary>On the way to a fold on the cycle, the period grows as |λ − λ*|^{−1/2}.</summary>
    private static bool IsFoldOnCycle(Bifurcation point, Probe<BaseProblem> probe, double periodGrowth)
    {
        double gap = point.Solution.Value - probe.Value;
        double foreseen = probe.Node.Tangent[BaseProblem.Parameter] / periodGrowth / 2;
        return point.Type == PointType.Fold
            && Math.Abs(gap) < NearFold * probe.Base.Axis.Scale
            && Math.Abs(foreseen / gap - 1) < FoldMisfit
            && Distance(probe.Base, point.Solution) < Near;
    }

    /// <summary>The equilibrium that Newton's method finds from the cycle's slowest point, if there is one.</summary>
    private static BaseSolution? SaddleNear(BaseSolution cycle, double[] slowest)
    {
        var from = cycle.Problem;
        var problem = new BaseProblem(from.Dynamics, Motion.Steady, Mesh.Point, from.Parameters, from.Axes) { Drifts = from.Drifts };
        double[] guess = [.. slowest, .. cycle.X.AsSpan(from.StateSize + 1)];
        var found = problem.Anchored(guess).At(guess).Corrected(guess);
        return found.Failed ? null : found.Value;
    }

    /// <summary>The least distance of a cycle from an equilibrium, over the greatest.</summary>
    private static double Distance(BaseSolution cycle, BaseSolution equilibrium)
    {
        double[] point = cycle.Dynamics.Import(equilibrium.Dynamics, equilibrium.Values);
        double[] weights = Array.ConvertAll(cycle.Problem.Magnitudes(cycle.X, floor: 1), size => 1 / size);
        double[] distances = Array.ConvertAll(Dense.Rows(cycle.Values, cycle.Dimension), state => Newton.Length(state.Minus(point), weights));
        return Vectors.Least(distances) / Vectors.MaxAbs(distances);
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
