using Tori.Solvers.Bifurcations;
using Tori.Solvers.Continuation;
using Tori.Solvers.NormalForms;
using Tori.Solvers.Presenting;
using Tori.Solvers.Starting;
using Tori.Solvers.Switching;

namespace Tori.Solvers.Studies;

/// <summary>Follows the branch through a start, and then every branch that leaves a point found on the way.</summary>
internal sealed class BranchStudy(Findings findings)
{
    private const int MostBranches = 200;
    private const double FirstStep = 0.02;

    /// <summary>The closest that a branch is started to its point, as a share of the usual distance.</summary>
    private const double ClosestShare = 2e-4;

    private readonly StudySettings settings = findings.Settings;
    private readonly List<Signature> kept = [];

    /// <summary>The whole study, from the model's own values.</summary>
    public void Run()
    {
        Run(Starter.Find(findings));
        foreach (double value in settings.At)
        {
            if (!findings.Orbits.Exists(orbit => orbit.Value == value))
                findings.Warnings.Add($"no periodic orbit was found at {settings.Axis.Describe(value)}");
        }
    }

    public void Run(Node<BaseProblem> start)
    {
        Follow(new(), 0, side => new(side > 0 ? start : start.Reversed(), FirstStep));
        findings.Work.Run();
    }

    /// <summary>Records a point, and plans the branch that leaves it. Returns why its own branch ends, if so.</summary>
    public BranchEnd? Visit(Bifurcation point)
    {
        if (findings.Bifurcations.Find(point.IsSameAs) is { } known)
        {
            bool isNewBranch = !known.IsSwitched && !known.IsAlongSameBranch(point);
            known.IsSwitched |= isNewBranch;
            if (point.IsHalving)
                return new(EndReason.Bifurcation, $"ends at {known.Description}");
            return isNewBranch ? null : new(EndReason.Closed, $"closes at {known.Description}");
        }

        findings.Bifurcations.Add(point);
        point.IsSwitched = point.IsHalving;
        if (point.Crossing.Kind == CrossingKind.Oscillation)
            point.Analysis = new OnsetAnalysis(point.Crossing);
        if (settings.Axis.Contains(point.Crossing.Value))
            PointPresenter.Add(findings, point);
        if (SwitchingTable.For(point, settings) is { } row)
            findings.Work.Add(row.Stage, $"the branch from {point.Description} could not be started", () => Leave(point, row));

        if (point.IsHalving)
            return new(EndReason.Bifurcation, $"ends at {point.Description}");
        return findings.IsDone ? new(EndReason.Bifurcation, $"stops, as asked, at {point.Description}") : null;
    }

    /// <summary>Keeps a solution at a value that was asked for, unless it is known.</summary>
    public void Keep(BaseSolution solution)
    {
        // Such solutions are solved to rounding, so two can be told apart more finely than two points.
        const double Same = 1e-8;
        if (kept.Exists(other => other.Matches(solution.Signature, Same)))
            return;
        kept.Add(solution.Signature);
        if (!solution.IsSteady && solution.IsDrifting)
        {
            findings.Tori.Add(Waves.Torus(solution));
            return;
        }
        var orbit = Presenter.Orbit(solution)!;
        findings.Orbits.Add(orbit);
        findings.Attempt($"the multipliers at {solution.Place}", () => _ = orbit.Exponents);
    }

    private void Leave(Bifurcation point, Switch row)
    {
        if (point.IsSwitched)
            return;
        if (findings.Branches.Count >= MostBranches)
        {
            findings.Failures.Add($"the study stopped after {MostBranches} branches; narrow the range");
            findings.Work.Clear();
            return;
        }

        point.IsSwitched = true;
        if (row.SeedAt(point) is not { } seed)
        {
            findings.Warnings.Add($"{point.Crossing.Multiplicity} exponents or pairs cross together at {point.Description}, "
                + "as a symmetry can make them; the branches that leave it were not followed");
            return;
        }
        var record = new BranchRecord { Origin = Presenter.Sample(point.Solution, point.Crossing.Spectrum) };
        if (!seed.IsTwoSided)
            record.Backward.End = new(EndReason.Bifurcation, $"starts at {point.Description}");
        int doublings = point.Doublings + (point.Type == PointType.PeriodDoubling ? 1 : 0);
        Follow(record, doublings, side => Depart(point, seed, side), seed.IsTwoSided);
    }

    /// <summary>
    /// Comes closer to the point until the first node is sound, and no value that is asked for lies between the two.
    /// Null if the branch is outside the range at once.
    /// </summary>
    private Departure? Depart(Bifurcation point, Seed seed, int side)
    {
        var (low, high) = settings.Window;
        bool IsInside(Departure departure) => departure.Node.Value > low && departure.Node.Value < high;
        bool PassesValue(Node<BaseProblem> node) => Array.Exists(
            settings.ValuesFor(node.Problem), at => (at - point.Crossing.Value) * (at - node.Value) < 0);

        Outcome<Departure> first = seed.Leave(side);
        for (double share = 0.25; share > ClosestShare; share /= 4)
        {
            if (!first.Failed && IsInside(first.Value) && !PassesValue(first.Value.Node))
                break;
            if (seed.Leave(side * share) is { Failed: false } closer)
                first = closer;
        }
        return IsInside(first.Value) ? first.Value : null;
    }

    private void Follow(BranchRecord record, int doublings, Func<int, Departure?> depart, bool isTwoSided = true)
    {
        void FollowHalf(HalfBranch half, int side)
        {
            if (depart(side) is { } departure)
                new BranchRun(findings, this, record, half, doublings).Run(departure);
            else
                half.End = new(EndReason.LeftRange, "leaves the range at once");
        }

        findings.Branches.Add(record);
        FollowHalf(record.Forward, 1);
        if (!isTwoSided)
            return;
        if (record.Forward.End.Reason == EndReason.Closed || findings.IsDone)
            record.Backward.End = new(EndReason.Closed, "starts where the study did");
        else
            FollowHalf(record.Backward, -1);
    }
}
