using Tori.Solvers.Bifurcations;
using Tori.Solvers.Continuation;
using Tori.Solvers.Curves;
using Tori.Solvers.Endings;
using Tori.Solvers.Loops;
using Tori.Solvers.Presenting;
using Tori.Solvers.Switching;

namespace Tori.Solvers.Studies;

/// <summary>
/// Follows, once each, the curves through the points that the search finds, and those that cross them. A curve of a kind
/// that is not wanted is still followed, unseen, if it may lead to one that is.
/// </summary>
internal sealed class CurveStudy(Findings findings)
{
    private const int MostCurves = 100;

    /// <summary>Near a homoclinic orbit, each curve ends at a resonance on yet another. So many in a row are followed.</summary>
    private const int MostGenerations = 8;

    // A small model's operations for one direction of a curve, and for all curves. Once those are spent, each
    // direction has only the last amount.
    private const long CurveWork = 2_500_000_000;
    private const long StudyWork = 12_000_000_000;
    private const long LastWork = 100_000_000;

    /// <summary>Points of two parameters are located less well than those of one.</summary>
    private const double SamePoint = 5 * Signature.Same;

    /// <summary>As a share of the ranges: how near a known point must be for a curve to shrink into it.</summary>
    private const double Beside = 0.02;

    private readonly StudySettings settings = findings.Settings;
    private readonly Axis[] axes = findings.Settings.Axes;
    private readonly List<(CurvePoint Point, SpecialPoint Shown)> points = [];
    private readonly Dictionary<SpecialPoint, int> generations = [];
    private long spent;
    private int curves;

    /// <summary>How many points on orbits have led to the present curve.</summary>
    private int generation;

    public Findings Findings => findings;

    public Trail<CriticalProblem> Trail { get; } = new();

    public Trail<LoopProblem> LoopTrail { get; } = new();

    /// <summary>The second parameter, and the study's own.</summary>
    public static double[] PlaceOf<T>(Node<T> node)
        where T : class, IPlaneProblem<T> => [node.X[node.Problem.ParameterOf(0)], node.X[node.Problem.ParameterOf(1)]];

    public void Run()
    {
        var search = new CurveSearch(findings, this);
        search.PlanLines();
        findings.Work.Run();
        search.WarnOfGaps();
        if (!search.HasWholeLine)
            throw new SolverException("the search for curves failed on every line that it tried");
    }

    public bool IsInside(BaseSolution solution) =>
        Array.TrueForAll(axes, axis => axis.Contains(solution.Parameters[axis.Index]));

    /// <summary>Does one curve's work within its share. False if it was broken off.</summary>
    public bool Spend(Action work)
    {
        int n = settings.Field.Variables.Count;
        long before = Work.Done;
        bool isWhole = Work.Within(Schedule.Scaled(spent < Schedule.Scaled(StudyWork, n) ? CurveWork : LastWork, n), work);
        spent += Work.Done - before;
        return isWhole;
    }

    /// <summary>Records a point, and plans the other curves that pass through it.</summary>
    public void Visit(CurvePoint point, BranchRecord curve)
    {
        if (!IsInside(point.Solution))
            return;
        int index = points.FindIndex(known => known.Point.Signature.Matches(point.Signature, SamePoint));
        var shown = index >= 0 ? points[index].Shown : new(CurvePresenter.Place(point)) { Surroundings = FormPresenter.Of(point, findings) };
        Show(shown, curve);
        if (index >= 0)
            return;
        points.Add((point, shown));

        generations[shown] = generation + (point.Solution.IsEquilibrium ? 0 : 1);
        if (generations[shown] > MostGenerations && point.Other is not null)
        {
            findings.Warnings.Add($"curves of orbits lead on to ever more; those beyond {CurvePresenter.Describe(point)} are not covered");
            return;
        }

        // An unseen curve of orbits leads only to those that are wanted.
        bool leadsOn = findings.Branches.Contains(curve) || point.Solution.IsEquilibrium;
        string description = CurvePresenter.Describe(point);
        foreach (var row in CurveSwitchingTable.For(point, shown.Surroundings, settings))
        {
            string complaint = $"the curve of {row.Name} through {description} could not be started";
            Plan(complaint, findings.Warnings, () => row.Start(point), start => Follow(start, shown, leadsOn), point.Solution.IsEquilibrium);
        }
        if (point.Type == PointType.BogdanovTakens && settings.Wants(PointType.Homoclinic) && shown.NormalForm?["s"] is not (null or 0))
        {
            string complaint = $"the homoclinic curve from {description} could not be started";
            Plan(complaint, findings.Warnings, () => LoopStart.AtBogdanovTakens(point), start => Follow(start, shown));
        }
    }

    /// <summary>The point of an equilibrium that is nearest to a place, if it is very near and bears a curve of orbits.</summary>
    public CurvePoint? PointBeside(double[] place)
    {
        double Gap(CurvePoint point) => Vectors.Indices(2).Max(k => Math.Abs(PlaceOf(point.Probe.Node)[k] - place[k]) / axes[k].Width);
        return points.Select(known => known.Point)
            .Where(point => point.Solution.IsEquilibrium && point.Type != PointType.Cusp && Gap(point) < Beside)
            .MinBy(Gap);
    }

    private static BranchKind KindOf(CriticalSolution solution) => solution.Type switch
    {
        PointType.Hopf => BranchKind.HopfCurve,
        PointType.NeimarkSacker => BranchKind.NeimarkSackerCurve,
        PointType.PeriodDoubling => BranchKind.PeriodDoublingCurve,
        PointType.Branch or PointType.CycleBranch => BranchKind.BranchCurve,
        PointType.CycleFold when solution.Base.Problem.Motion != Motion.Forced => BranchKind.CycleFoldCurve,
        _ => BranchKind.FoldCurve,
    };

    private void Show(SpecialPoint? point, BranchRecord curve)
    {
        if (point is not null && findings.Branches.Contains(curve) && !findings.Points.Contains(point))
            findings.Add(point, curve);
    }

    /// <summary>A curve through a point inside the ranges must exist, so it is a failure if it cannot be started.</summary>
    public void Plan(Crossing crossing) => Plan(
        $"the curve through {crossing.Solution.Describe(axes)} could not be started",
        IsInside(crossing.Solution) ? findings.Failures : findings.Warnings,
        () => CurveStart.At(crossing.AsSeries(), axes),
        start => Follow(start, null, mayBeUnseen: start.Critical.Base.IsEquilibrium),
        crossing.Solution.IsEquilibrium);

    public void PlanLoop(Loop loop) => Plan(
        $"the homoclinic curve through {loop.Equilibrium.Describe(axes)} could not be started",
        findings.Warnings,
        () => LoopStart.OfCurve(loop, axes),
        start => Follow(start, null));

    /// <summary>Only a trial, which is given little work, and says nothing if it fails.</summary>
    public void PlanLoop(SaddlePassage passage)
    {
        Outcome<Node<LoopProblem>> Trial()
        {
            Outcome<Node<LoopProblem>> found = CurveStart.NoCurve;
            Work.Within(Schedule.Scaled(LastWork, passage.Cycle.Dimension) / 2, () => found = LoopStart.Beside(passage, axes));
            return found;
        }
        if (settings.Wants(PointType.Homoclinic))
            Plan("a homoclinic curve could not be started", findings.Warnings, Trial, start => Follow(start, null));
    }

    /// <summary>Curves of equilibria go first, so that curves of orbits know the points into which they shrink.</summary>
    private void Plan<T>(string complaint, List<string> complaints, Func<Outcome<Node<T>>> start, Action<Probe<T>> follow, bool isFirst = false)
        where T : class, IProblem<T> => findings.Work.Add(Stage.Curves, complaint, rank: isFirst ? 0 : 1, work: () =>
        {
            if (curves >= MostCurves)
            {
                findings.Failures.Add($"the study stopped after {MostCurves} curves; narrow the ranges");
                findings.Work.Clear();
                return;
            }
            Outcome<Node<T>> node = CurveStart.NoCurve;
            if (!Spend(() => node = Outcome.Guarded(start)))
                findings.Warnings.Add($"{complaint} within its share of work, and is not covered");
            else if (!node.Failed)
                follow(new(0, node.Value));
            else if (node.Failure != CurveStart.NoCurve)
                complaints.Add(node.Failure.In(complaint).Reason);
        });

    private void Follow(Probe<CriticalProblem> start, SpecialPoint? source, bool mayBeUnseen)
    {
        var first = start.Critical;
        bool isWanted = settings.Wants(first.Type) || (KindOf(first) == BranchKind.FoldCurve && settings.Wants(PointType.Fold));
        if (isWanted || (mayBeUnseen && (first.Base.IsEquilibrium || settings.WantsCurvesOfOrbits)))
            Follow(start, new(KindOf(first), isWanted, source), Trail, CurveRun.Steps(first.Problem), (record, half, from) => new CurveRun(this, record, half, from));
    }

    private void Follow(Probe<LoopProblem> start, SpecialPoint? source) =>
        Follow(start, new(BranchKind.HomoclinicCurve, IsShown: true, source), LoopTrail, LoopRun.Steps, (_, half, from) => new LoopRun(this, half, from));

    private void Follow<T>(Probe<T> start, Curve curve, Trail<T> trail, StepControl steps, Func<BranchRecord, HalfBranch, Probe<T>, PlaneRun<T>> run)
        where T : class, IPlaneProblem<T>
    {
        var reversed = new Probe<T>(0, start.Node.Reversed());
        if (Gap(start) > Axis.Slack)
        {
            foreach (var inside in ((Probe<T>[])[start, reversed]).Select(from => IntoRanges(from, steps)).OfType<Probe<T>>())
                Follow(inside, curve with { Source = null }, trail, steps, run);
            return;
        }
        if (trail.Holds(start))
            return;

        curves++;
        generation = curve.Source is null ? 0 : generations[curve.Source];
        var record = new BranchRecord { Kind = curve.Kind };
        if (curve.IsShown)
            findings.Add(record);
        Show(curve.Source, record);
        run(record, record.Forward, start).Run();
        if (record.Forward.End.Reason == EndReason.Closed)
            record.Backward.End = new(EndReason.Closed, $"starts at {start.Solution.Place}");
        else
            run(record, record.Backward, reversed).Run();
    }

    /// <summary>How far a probe is outside the ranges, as a share of them.</summary>
    private double Gap<T>(Probe<T> probe)
        where T : class, IPlaneProblem<T> =>
        PlaceOf(probe.Node).Select((value, k) => axes[k].Contains(value) ? 0 : Axis.Slack + Math.Abs(value - Math.Clamp(value, axes[k].From, axes[k].To)) / axes[k].Width).Sum();

    /// <summary>A curve that turns away, ends or fails while it is still outside the ranges is none of the study's.</summary>
    private Probe<T>? IntoRanges<T>(Probe<T> start, StepControl steps)
        where T : class, IPlaneProblem<T>
    {
        // As a share of the ranges: how much further off than its start it may stray.
        const double Stray = 0.2;
        BranchEnd? End(Scanner<T> scan) => Gap(scan.End) == 0 || Gap(scan.End) > Gap(start) + Stray ? new(EndReason.LeftRange, "") : null;

        var progress = new Observer<T>(_ => findings.Report(() => "following a curve into the ranges"));
        var runner = new Runner<T>(start, steps with { Shortest = 1e-5, MostSteps = 150 }, [progress, new EndMonitor<T>(End)]);
        Spend(() => runner.Run());
        return Gap(runner.Current) == 0 ? runner.Current : null;
    }

    /// <summary>What a curve is, and the point of another from which it was started.</summary>
    private sealed record Curve(BranchKind Kind, bool IsShown, SpecialPoint? Source);
}
