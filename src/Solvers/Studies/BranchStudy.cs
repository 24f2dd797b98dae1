using Tori.Solvers.Bifurcations;
using Tori.Solvers.Continuation;
using Tori.Solvers.Endings;
using Tori.Solvers.NormalForms;
using Tori.Solvers.Presenting;
using Tori.Solvers.Starting;
using Tori.Solvers.Switching;

namespace Tori.Solvers.Studies;

/// <summary>Follows the branch through a start, and then every branch that leaves a point found on the way.</summary>
internal sealed class BranchStudy(Findings findings)
{
    private const int MostBranches = 200;

    /// <summary>So many of the branches that are not started are named.</summary>
    private const int MostNamed = 3;

    private const double FirstStep = 0.02;

    /// <summary>The closest that a branch is started to its point, as a share of the usual distance.</summary>
    private const double ClosestShare = 2e-4;

    private readonly StudySettings settings = findings.Settings;
    private readonly List<Signature> kept = [];
    private int unstarted;

    public Schedule Schedule { get; } = new(findings);

    public Trail<BaseProblem> Trail { get; } = new();

    /// <summary>How far branches are followed.</summary>
    public (double Low, double High) Window { get; private set; } = findings.Settings.Window;

    /// <summary>The whole study, from the model's own values.</summary>
    public void Run()
    {
        Run(Starter.Find(findings));
        foreach (double value in settings.At)
        {
            string place = settings.Axis.Describe(value);
            if (settings.WithOrbits && !findings.Orbits.Exists(orbit => orbit.Value == value))
                findings.Warnings.Add($"no periodic orbit was found at {place}");
            if (!settings.WithOrbits && !findings.Equilibria.Exists(equilibrium => equilibrium.Value == value))
                findings.Warnings.Add($"no equilibrium was found at {place}");
        }
    }

    public void Run(Node<BaseProblem> start)
    {
        Window = OpenEnds.Inside(Window, start.Problem.At(start.X));
        var stage = start.Problem.Motion == Motion.Steady ? Stage.Equilibria : Stage.Orbits;
        Follow(new(), stage, side => new(side > 0 ? start : start.Reversed(), FirstStep));
        findings.Work.Run();

        // A study that stops at a point leaves its other runs where they are.
        foreach (var run in Schedule.Paused)
            run.Stop(new(EndReason.Closed, run.Spent == 0 ? "starts where the study did" : "is left, as the study is done"));
    }

    /// <summary>Records a point, and plans the branch that leaves it. Returns why its own branch ends, if so.</summary>
    public BranchEnd? Visit(Bifurcation point, BranchRecord branch)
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
            PointPresenter.Add(findings, point, branch);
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
        if (solution.IsEquilibrium)
        {
            findings.Equilibria.Add(Presenter.Equilibrium(solution));
            return;
        }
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
        if (findings.Branches.Count >= MostBranches || Schedule.IsExhausted)
        {
            if (++unstarted <= MostNamed)
                findings.Warnings.Add($"the study's work is used up, so the branch from {point.Description} is not covered");
            else
                findings.Warnings.Add("nor are the branches from further points");
            return;
        }

        point.IsSwitched = true;
        if (row.SeedAt(point) is not { } seed)
        {
            findings.Warnings.Add($"{point.Crossing.Multiplicity} exponents or pairs cross together at {point.Description}, "
                + "as a symmetry can make them; the branches that leave it were not followed");
            return;
        }
        var record = new BranchRecord { Source = point, Origin = Presenter.Sample(point.Solution, point.Crossing.Spectrum) };
        if (!seed.IsTwoSided)
            record.Backward.End = new(EndReason.Bifurcation, $"starts at {point.Description}");
        Follow(record, row.Stage, side => Depart(point, seed, side), seed.IsTwoSided);
    }

    /// <summary>
    /// Comes closer to the point until the first node is sound, and no value that is asked for lies between the two.
    /// Null if the branch is outside the range at once.
    /// </summary>
    private Departure? Depart(Bifurcation point, Seed seed, int side)
    {
        var (low, high) = Window;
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

    private void Follow(BranchRecord record, Stage stage, Func<int, Departure?> depart, bool isTwoSided = true)
    {
        void Plan(HalfBranch half, int side)
        {
            long before = Work.Done;
            if (depart(side) is { } departure)
                Schedule.Add(new BranchRun(findings, this, record, half, departure), stage);
            else
                half.End = new(EndReason.LeftRange, "leaves the range at once");
            Schedule.Charge(Work.Done - before);
        }

        findings.Add(record);
        Plan(record.Forward, 1);
        if (isTwoSided)
            Plan(record.Backward, -1);
    }
}
