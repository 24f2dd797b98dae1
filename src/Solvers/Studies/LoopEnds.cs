using Tori.Solvers.Bifurcations;
using Tori.Solvers.Endings;
using Tori.Solvers.Loops;
using Tori.Solvers.Presenting;

namespace Tori.Solvers.Studies;

/// <summary>Locates and records the orbit of infinite period in which a branch of cycles ends.</summary>
/// <param name="findings">Those of the study.</param>
/// <param name="branch">The branch.</param>
/// <param name="isConservative">Whether the cycles are a family at one value, where no parameter is to be solved for.</param>
internal sealed class LoopEnds(Findings findings, BranchRecord branch, bool isConservative)
{
    /// <summary>The operations in which a small model's loop must be found.</summary>
    private const long LocatingWork = 400_000_000;

    /// <summary>The cycles have come within this share of its scale of the λ of their loop.</summary>
    private const double Reach = 0.02;

    public static BranchEnd Heteroclinic(BaseSolution cycle) => End("a heteroclinic cycle near", cycle.Value, cycle);

    public BranchEnd OnFold(BaseSolution cycle, Bifurcation fold)
    {
        var place = Presenter.Place(PointType.SaddleNodeLoop, fold.Solution, fold.Crossing.ValueError);
        Add(new(place) { Surroundings = new(new Surroundings("the period grows as the inverse root of the distance from the fold")) });
        return End("an orbit homoclinic to the fold (a saddle-node on the cycle) near", fold.Solution.Value, cycle);
    }

    public BranchEnd AtSaddle(SaddlePassage passage, string manner)
    {
        var cycle = passage.Cycle;
        var near = End($"a homoclinic orbit{manner} near", cycle.Value, cycle);
        if (isConservative || cycle.Problem.Drifts)
            return near;
        var found = Work.Bounded(Schedule.Scaled(LocatingWork, cycle.Dimension), () => LoopStart.FromCycle(passage), Work.Cancellation);
        if (found.Failed && found.Failure == LoopStart.Heteroclinic)
            return Heteroclinic(cycle);
        if (found.Failed || Math.Abs(found.Value.Loop.Equilibrium.Value - cycle.Value) > Reach * cycle.Axis.Scale)
        {
            string reason = found.Failed ? found.Failure.Reason : "the nearest that was found is far from the cycles";
            findings.Warnings.Add($"the homoclinic orbit near {cycle.Place} could not be located: {reason}");
            return near;
        }

        var loop = found.Value.Loop;
        if (!findings.Loops.Exists(known => known.Signature.Matches(loop.Signature)))
        {
            findings.Loops.Add(loop);
            Add(LoopPresenter.Point(found.Value));
        }
        return End($"a homoclinic orbit{manner} at", loop.Equilibrium.Value, cycle);
    }

    private static BranchEnd End(string what, double value, BaseSolution cycle) =>
        new(EndReason.Homoclinic, $"approaches {what} {cycle.Axis.Describe(value)}; the period has reached {Format.Number(cycle.Period)}");

    private void Add(SpecialPoint point)
    {
        if (findings.Settings.Axis.Contains(point.Value))
            findings.Add(point, branch);
    }
}
