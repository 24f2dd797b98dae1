using Tori.Solvers.Bifurcations;
using Tori.Solvers.Continuation;
using Tori.Solvers.Endings;
using Tori.Solvers.NormalForms;
using Tori.Solvers.Presenting;
using Tori.Solvers.Searching;
using Tori.Solvers.Starting;
using Tori.Solvers.Switching;

namespace Tori.Solvers.Studies;

/// <summary>
/// Follows the branch through a start, every branch that leaves a point found on the way, and those that the search
/// seeds.
/// </summary>
internal sealed class BranchStudy(Findings findings)
{
    private const int MostBranches = 200;

    /// <summary>So many of the branches that are not started are named.</summary>
    private const int MostNamed = 3;

    private const double FirstStep = 0.02;

    /// <summary>The closest that a branch is started to its point, as a share of the usual distance.</summary>
    private const double ClosestShare = 2e-4;

    private readonly StudySettings settings = findings.Settings;
    private readonly List<BaseSolution> kept = [];
    private readonly LooseEnds looseEnds = new();
    private Origin? origin;
    private AttractorSearch? search;
    private Failure? failedStart;
    private int unstarted;

    public Schedule Schedule { get; } = new(findings);

    public Trail<BaseProblem> Trail { get; } = new();

    /// <summary>The search's simulations so far.</summary>
    public IReadOnlyList<Trial> Trials => search?.Trials ?? [];

    /// <summary>How far branches are followed.</summary>
    public (double Low, double High) Window { get; private set; } = findings.Settings.Window;

    /// <summary>The whole study, from the model's own values.</summary>
    public void Run()
    {
        Follow();
        ReportSearch();
    }

    /// <summary>Says what the diagram, as it now stands, lacks: its start, or what the simulations showed.</summary>
    public void ReportSearch()
    {
        if (failedStart is not null)
            (findings.Branches.Count > 0 ? findings.Warnings : findings.Failures).Add(failedStart.Reason);
        if (!findings.IsDone)
            search?.Report();
    }

    /// <summary>The study without its report on the search, which waits if tori are still to come.</summary>
    public void Follow()
    {
        origin = new Origin(findings);
        search = settings.Search == Search.Connected ? null : new AttractorSearch(findings, origin, Schedule, Seed);
        var start = Outcome.Guarded(() => Starter.Find(origin, findings));
        Window = OpenEnds.Inside(Window, origin.Problem.At([.. origin.State, settings.StartValue]));

        // The search can stand in for a start that fails, unless that start is what was asked for.
        if (!start.Failed || search is null || settings.FromCycle)
            Begin(new(), start.Value);
        search?.Plan();
        Finish();
        failedStart = start.Failed ? start.Failure : null;
        WarnOfEmptyValues();
    }

    /// <summary>Only what is connected to a start that is given, unless that is known already.</summary>
    public void Run(Node<BaseProblem> start)
    {
        if (Trail.Holds(new(0, start)))
            return;
        Window = OpenEnds.Inside(Window, start.Problem.At(start.X));
        Begin(new(), start);
        Finish();
    }

    /// <summary>After the given starts: what the motion settles on where they led to nothing stable.</summary>
    public void SearchWidestGap()
    {
        new AttractorSearch(findings, new Origin(findings), Schedule, Seed).PlanWidestGap();
        Finish();
    }

    /// <summary>Whether no variable that the model keeps non-negative is negative on a solution.</summary>
    public bool IsPhysical(BaseSolution solution) => origin?.Positivity.Allows(solution) != false;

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
        point.IsConnected = branch.IsConnected;
        if (point.Crossing.Kind == CrossingKind.Oscillation)
            point.Analysis = new OnsetAnalysis(point.Crossing);
        looseEnds.Tie(point);
        if (settings.Axis.Contains(point.Crossing.Value))
            PointPresenter.Add(findings, point, branch);
        if (SwitchingTable.For(point, settings) is { } row)
            findings.Work.Add(row.Stage, $"the branch from {point.Description} could not be started", () => Leave(point, row));

        if (point.IsHalving)
            return new(EndReason.Bifurcation, $"ends at {point.Description}");
        return findings.IsDone ? new(EndReason.Bifurcation, $"stops, as asked, at {point.Description}") : null;
    }

    /// <summary>Notes that cycles have shrunk into no known point. A study that searches follows the equilibria there.</summary>
    public void Vanish(BaseSolution cycle, HalfBranch half)
    {
        looseEnds.Add(cycle, half);
        if (search is null || cycle.Problem is not { Motion: Motion.Autonomous, Drifts: false })
            return;
        findings.Work.Add(Stage.Equilibria, "", () =>
        {
            if (LooseEnds.Centre(origin!, cycle) is { Failed: false } centre)
                Seed(centre.Value);
        });
    }

    /// <summary>Keeps a solution at a value that was asked for, unless it is known.</summary>
    public void Keep(BaseSolution solution)
    {
        // Such solutions are solved to nearly all digits, so two can be told apart more finely than two points.
        const double Same = 1e-7;
        if (kept.Exists(other => other.Signature.Matches(solution.Signature, Same) || Translation.Relates(other, solution)))
            return;
        kept.Add(solution);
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

    /// <summary>Plans to look beyond the range where a branch has left it, and to follow the branch if it comes back.</summary>
    public void LookBeyond(Scanner<BaseProblem> exit, BranchRecord branch)
    {
        var stage = StageOf(exit.End.Node);
        findings.Work.Add(stage, "", () =>
        {
            Node<BaseProblem>? back = null;
            void Report() => findings.Report(() => "looking beyond the range");
            Work.Within(Schedule.ScoutingWork, () => back = Scout.Return(exit, Window, Report));
            if (back is null || Trail.Holds(new(0, back)) || !HasRoomFor($"the branch that comes back at {exit.End.Solution.Place}"))
                return;
            var record = new BranchRecord { IsConnected = branch.IsConnected };
            record.Backward.End = new(EndReason.LeftRange, $"comes back into the range at {settings.Axis.Describe(Math.Clamp(back.Value, settings.Axis.From, settings.Axis.To))}");
            Follow(record, stage, _ => new(back, FirstStep), isTwoSided: false);
        });
    }

    private static Stage StageOf(Node<BaseProblem> node) =>
        node.Problem.Motion == Motion.Steady ? Stage.Equilibria : Stage.Orbits;

    private void Begin(BranchRecord record, Node<BaseProblem> start) =>
        Follow(record, StageOf(start), side => new(side > 0 ? start : start.Reversed(), FirstStep));

    /// <summary>What the search finds is always started, however little work is left.</summary>
    private void Seed(Node<BaseProblem> node)
    {
        var probe = new Probe<BaseProblem>(0, node);
        if (findings.Branches.Count < MostBranches && !Trail.Holds(probe))
            Begin(new() { IsConnected = false }, node);
    }

    private void Finish()
    {
        findings.Work.Run();

        // A study that stops at a point leaves its other runs where they are.
        foreach (var run in Schedule.Paused)
            run.Stop(new(EndReason.Closed, run.Spent == 0 ? "starts where the study did" : "is left, as the study is done"));
    }

    private void WarnOfEmptyValues()
    {
        foreach (double value in settings.At)
        {
            string place = settings.Axis.Describe(value);
            if (settings.WithOrbits && !findings.Orbits.Exists(orbit => orbit.Value == value))
                findings.Warnings.Add($"no periodic orbit was found at {place}");
            if (!settings.WithOrbits && !findings.Equilibria.Exists(equilibrium => equilibrium.Value == value))
                findings.Warnings.Add($"no equilibrium was found at {place}");
        }
    }

    private bool HasRoomFor(string branch)
    {
        if (findings.Branches.Count < MostBranches && !Schedule.IsExhausted)
            return true;
        findings.Warnings.Add(++unstarted <= MostNamed
            ? $"the study's work is used up, so {branch} is not covered"
            : "nor are further branches");
        return false;
    }

    private void Leave(Bifurcation point, Switch row)
    {
        if (point.IsSwitched || !HasRoomFor($"the branch from {point.Description}"))
            return;
        point.IsSwitched = true;
        long before = Work.Done;
        Seed[] seeds = [];
        Work.Within(Schedule.SwitchingWork, () => seeds = row.SeedsAt(point));
        Schedule.Charge(Work.Done - before);
        if (seeds is [{ IsOneOfSeveral: false } only])
        {
            Leave(point, only, row.Stage);
            return;
        }

        string together = $"{point.Crossing.Multiplicity} exponents or pairs cross together at {point.Description}, as a symmetry can make them";
        findings.Warnings.Add(seeds.Length == 0
            ? $"{together}; the branches that leave it were not followed"
            : $"{together}; trials in many directions found {seeds.Length} branches that leave it, and there may be more");
        foreach (var seed in seeds)
            findings.Work.Add(row.Stage, $"a branch from {point.Description} could not be started", () => Leave(point, seed, row.Stage));
    }

    private void Leave(Bifurcation point, Seed seed, Stage stage)
    {
        if (seed.IsOneOfSeveral && !HasRoomFor($"a branch from {point.Description}"))
            return;
        if (seed.IsOneOfSeveral && seed.Leave(1) is { Failed: false } first && Trail.Holds(new(0, first.Value.Node)))
            return;
        var record = new BranchRecord
        {
            Source = point,
            Origin = Presenter.Sample(point.Solution, point.Crossing.Spectrum),
            IsConnected = point.IsConnected,
        };
        if (!seed.IsTwoSided)
            record.Backward.End = new(EndReason.Bifurcation, $"starts at {point.Description}");
        Follow(record, stage, side => Depart(point, seed, side), seed.IsTwoSided);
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
