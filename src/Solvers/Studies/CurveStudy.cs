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

    // A small model's operations for one direction of a curve, and for all curves. Once those are spent, a start has
    // only the last amount, which tells whether its curve is known.
    private const long CurveWork = 2_500_000_000;
    private const long StudyWork = 12_000_000_000;
    private const long LastWork = 100_000_000;

    /// <summary>The same for each edge of a tongue, and each curve of tori.</summary>
    private const long AskedWork = 12_000_000_000;

    /// <summary>A warning names so many of the curves that were left.</summary>
    private const int MostNamed = 5;

    /// <summary>The rank of curves of orbits that go before all others of orbits.</summary>
    private const double Soon = double.Epsilon;

    /// <summary>Points of two parameters are located less well than those of one.</summary>
    private const double SamePoint = 5 * Signature.Same;

    /// <summary>As a share of the ranges: how near a known point must be for a curve to shrink into it.</summary>
    private const double Beside = 0.02;

    // Over more than a few steps, a curve moves by more than this share of the ranges, which is the noise of a delegate.
    private const int FewSamples = 5;
    private const double Motionless = 1e-7;

    private readonly StudySettings settings = findings.Settings;
    private readonly Axis[] axes = findings.Settings.Axes;
    private readonly List<(CurvePoint Point, SpecialPoint Shown)> points = [];
    private readonly Dictionary<SpecialPoint, int> generations = [];
    private readonly List<(CurvePoint Point, string Warning)> unstarted = [];
    private readonly List<CurvePoint> arrivals = [];
    private readonly List<string> left = [];
    private long spent;
    private int curves;

    /// <summary>How many points on orbits have led to the present curve.</summary>
    private int generation;

    public Findings Findings => findings;

    private bool IsSpent => spent > Scaled(StudyWork) || curves >= MostCurves;

    public Trail<CriticalProblem> Trail { get; } = new();

    public ResonanceStudy Resonances => field ??= new(this);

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
        WarnOfGaps();
        Resonances.WarnOfGaps();
        if (!search.HasWholeLine)
            throw new SolverException("the search for curves failed on every line that it tried");
    }

    public bool IsInside(BaseSolution solution) =>
        Array.TrueForAll(axes, axis => axis.Contains(solution.Parameters[axis.Index]));

    /// <summary>Does one curve's work within its share. False if it was broken off.</summary>
    public bool Spend(Action work)
    {
        long before = Work.Done;
        bool isWhole = Work.Within(Scaled(IsSpent ? LastWork : CurveWork), work);
        spent += Work.Done - before;
        return isWhole;
    }

    public bool SpendAsked(Action work) => Work.Within(Scaled(AskedWork), work);

    /// <summary>Notes that a curve has shrunk into a point, so that it need not be started from there.</summary>
    public void Arrive(CurvePoint point) => arrivals.Add(point);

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
        Resonances.Visit(point);

        generations[shown] = generation + (point.Solution.IsEquilibrium ? 0 : 1);
        string description = CurvePresenter.Describe(point);
        if (generations[shown] > MostGenerations && point.Other is not null)
        {
            left.Add(description);
            return;
        }

        // An unseen curve of orbits leads only to those that are wanted.
        bool leadsOn = findings.Branches.Contains(curve) || point.Solution.IsEquilibrium;
        double rank = RankOf(point.Solution) * (1 + generations[shown]);
        void Complain(string warning) => unstarted.Add((point, warning));
        foreach (var row in CurveSwitchingTable.For(point, shown.Surroundings, settings))
        {
            string name = $"the curve of {row.Name} through {description}";
            Job job = row.IsOfOrbits ? new(name, Soon, Complain) : new(name, rank, findings.Warnings.Add);
            Plan(job, () => row.Start(point), start => Follow(start, shown, leadsOn));
        }
        if (point.Type == PointType.BogdanovTakens && settings.Wants(PointType.Homoclinic) && shown.NormalForm?["s"] is not (null or 0))
        {
            var job = new Job($"the homoclinic curve from {description}", Soon, Complain);
            Plan(job, () => LoopStart.AtBogdanovTakens(point), start => Follow(start, shown));
        }
    }

    /// <summary>The point of an equilibrium that is nearest to a place, if it is very near and bears a curve of orbits.</summary>
    public CurvePoint? PointBeside(double[] place)
    {
        double Gap(CurvePoint point) =>
            Vectors.Indices(2).Max(k => Math.Abs(PlaceOf(point.Probe.Node)[k] - place[k]) / axes[k].Width);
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

    /// <summary>
    /// A curve through a point inside the ranges must exist, so it is a failure if it cannot be started. But rounding
    /// alone can fold a branch of cycles on which the parameter all but stands still.
    /// </summary>
    public void Plan(Crossing crossing)
    {
        var found = crossing.Solution;
        bool isSure = IsInside(found) && (crossing.Kind != CrossingKind.Fold || found.Problem.Motion != Motion.Autonomous);
        void Complain(string text) =>
            (isSure && Sensitive.Why(found) is null ? findings.Failures : findings.Warnings).Add(text);
        Plan(
            new($"the curve through {found.Describe(axes)}", RankOf(found), Complain),
            () => CurveStart.At(crossing.AsSeries(), axes),
            start => Follow(start, null, mayBeUnseen: start.Critical.Base.IsEquilibrium));
    }

    public void PlanLoop(Loop loop) => Plan(
        new($"the homoclinic curve through {loop.Equilibrium.Describe(axes)}", Soon, findings.Warnings.Add),
        () => LoopStart.OfCurve(loop, axes),
        start => Follow(start, null));

    /// <summary>Only a trial, which is given little work, and says nothing if it fails.</summary>
    public void PlanLoop(SaddlePassage passage)
    {
        Outcome<Node<LoopProblem>> Trial()
        {
            Outcome<Node<LoopProblem>> found = CurveStart.NoCurve;
            Work.Within(Scaled(LastWork) / 2, () => found = LoopStart.Beside(passage, axes));
            return found;
        }
        if (settings.Wants(PointType.Homoclinic))
            Plan(new("a homoclinic curve", Soon, findings.Warnings.Add), Trial, start => Follow(start, null));
    }

    /// <summary>Short orbits go before long ones, which come in endless cascades.</summary>
    private static double RankOf(BaseSolution solution) => solution.IsSteady ? 0 : solution.Period;

    private long Scaled(long operations) => Schedule.Scaled(operations, settings.Field.Variables.Count);

    private void WarnOfGaps()
    {
        findings.Warnings.AddRange(unstarted.Where(each => !IsReached(each.Point)).Select(each => each.Warning));
        string[] places = [.. left.Distinct()];
        if (places.Length == 0)
            return;
        string others = places.Length > MostNamed ? $"; and {places.Length - MostNamed} more places" : "";
        findings.Warnings.Add("the study's work ran out among ever more curves, so narrow the ranges or name the --kinds. "
            + $"Not covered are those through {string.Join("; ", places.Take(MostNamed))}{others}");
    }

    /// <summary>Whether the one curve of orbits that leaves a point was followed into it.</summary>
    private bool IsReached(CurvePoint point) => point.Type != PointType.DoubleHopf && arrivals.Contains(point);

    /// <summary>
    /// Curves of equilibria go first, so that curves of orbits know the points into which they shrink. Those wait until
    /// all lines are searched.
    /// </summary>
    private void Plan<T>(Job job, Func<Outcome<Node<T>>> start, Action<Probe<T>> follow)
        where T : class, IProblem<T>
    {
        string complaint = $"{job.Curve} could not be started";
        findings.Work.Add(job.Rank == 0 ? Stage.Curves : Stage.Search, complaint, rank: job.Rank, work: () =>
        {
            Outcome<Node<T>> node = CurveStart.NoCurve;
            if (!Spend(() => node = Outcome.Guarded(start)))
                findings.Warnings.Add($"{complaint} within its share of work, and is not covered");
            else if (!node.Failed)
                follow(new(0, node.Value));
            else if (node.Failure != CurveStart.NoCurve)
                job.Complain(node.Failure.In(complaint).Reason);
        });
    }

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
        if (IsSpent)
        {
            left.Add(start.Solution.Place);
            return;
        }

        curves++;
        generation = curve.Source is null ? 0 : generations[curve.Source];
        var record = new BranchRecord { Kind = curve.Kind };
        if (curve.IsShown)
            findings.Add(record);
        Show(curve.Source, record);
        int failures = findings.Failures.Count;
        run(record, record.Forward, start).Run();
        if (record.Forward.End.Reason == EndReason.Closed)
            record.Backward.End = new(EndReason.Closed, $"starts at {start.Solution.Place}");
        else
            run(record, record.Backward, reversed).Run();
        if (!StandsStill(record.ToBranch()))
            return;
        findings.Remove(record);
        findings.Failures.RemoveRange(failures, findings.Failures.Count - failures);
        findings.Warnings.Add($"a whole family of neutral solutions lies at {start.Solution.Place}, and is not drawn");
    }

    /// <summary>
    /// Neutral solutions at one place, such as those round a centre, pass the test of a fold but make no curve.
    /// </summary>
    private bool StandsStill(Branch curve)
    {
        bool IsFixed(Func<BranchSample, double> place, Axis axis) =>
            curve.Samples.Max(place) - curve.Samples.Min(place) < Motionless * axis.Width;
        return curve is { Kind: BranchKind.CycleFoldCurve or BranchKind.FoldCurve, Samples.Count: > FewSamples }
            && IsFixed(sample => sample.Value, settings.Axis)
            && IsFixed(sample => sample.Second!.Value, settings.Second!);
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
        BranchEnd? End(Scanner<T> scan) =>
            Gap(scan.End) == 0 || Gap(scan.End) > Gap(start) + Stray ? new(EndReason.LeftRange, "") : null;

        var progress = new Observer<T>(_ => findings.Report(() => "following a curve into the ranges"));
        var runner = new Runner<T>(start, steps with { Shortest = 1e-5, MostSteps = 150 }, [progress, new EndMonitor<T>(End)]);
        Spend(() => runner.Run());
        return Gap(runner.Current) == 0 ? runner.Current : null;
    }

    /// <summary>A curve that waits to be started: its name, its place in the queue, and who hears if it cannot be.</summary>
    private sealed record Job(string Curve, double Rank, Action<string> Complain);

    /// <summary>What a curve is, and the point of another from which it was started.</summary>
    private sealed record Curve(BranchKind Kind, bool IsShown, SpecialPoint? Source);
}
