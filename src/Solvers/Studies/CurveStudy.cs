using Tori.Solvers.Bifurcations;
using Tori.Solvers.Continuation;
using Tori.Solvers.Curves;
using Tori.Solvers.Presenting;
using Tori.Solvers.Switching;

namespace Tori.Solvers.Studies;

/// <summary>Follows, once each, the curves through the points that the search finds, and those that cross them.</summary>
internal sealed class CurveStudy
{
    private const int MostCurves = 100;

    /// <summary>Points of two parameters are located less well than those of one.</summary>
    private const double SamePoint = 5 * Signature.Same;

    /// <summary>As a share of the ranges: how near a known point must be for a curve to shrink into it.</summary>
    private const double Beside = 5e-3;

    private readonly Findings findings;
    private readonly Axis[] axes;
    private readonly List<CurvePoint> points = [];

    public CurveStudy(Findings findings)
    {
        this.findings = findings;
        axes = findings.Settings.Axes;
        Search = new(findings, Plan);
    }

    public CurveSearch Search { get; }

    public Trail<CriticalProblem> Trail { get; } = new();

    public void Run()
    {
        Search.PlanLines();
        findings.Work.Run();
        Search.WarnOfUnfollowedPoints();
        if (!Search.HasWholeLine)
            throw new SolverException("the search for curves failed on every line that it tried");
    }

    public bool IsInside(BaseSolution solution) =>
        Array.TrueForAll(axes, axis => axis.Contains(solution.Parameters[axis.Index]));

    /// <summary>Records a point, and plans the other curves that pass through it.</summary>
    public void Visit(CurvePoint point, BranchRecord curve)
    {
        if (!IsInside(point.Solution) || points.Exists(known => known.Signature.Matches(point.Signature, SamePoint)))
            return;
        points.Add(point);
        findings.Add(new SpecialPoint(CurvePresenter.Place(point)), curve);
        if (point.Type is PointType.ZeroHopf or PointType.DoubleHopf)
            Search.PlanAround(point.Solution, point.Neighbour!);
        if (CurveSwitchingTable.For(point) is { } row)
            Plan(row.Complaint(CurvePresenter.Describe(point)), findings.Warnings, () => row.Start(point));
    }

    /// <summary>The zero-Hopf or double Hopf point nearest to a place, if it is very near.</summary>
    public CurvePoint? PointBeside(BaseSolution solution)
    {
        double Gap(CurvePoint point) =>
            axes.Max(axis => Math.Abs(point.Solution.Parameters[axis.Index] - solution.Parameters[axis.Index]) / axis.Width);
        return points.Where(point => point.Type is PointType.ZeroHopf or PointType.DoubleHopf && Gap(point) < Beside).MinBy(Gap);
    }

    /// <summary>A curve through a point inside the ranges must exist, so it is a failure if it cannot be started.</summary>
    private void Plan(Crossing crossing) => Plan(
        $"the curve through {crossing.Solution.Describe(axes)} could not be started",
        IsInside(crossing.Solution) ? findings.Failures : findings.Warnings,
        () => CurveStart.At(crossing, axes));

    private void Plan(string complaint, List<string> complaints, Func<Outcome<Node<CriticalProblem>>> start) =>
        findings.Work.Add(Stage.Curves, complaint, () =>
        {
            if (findings.Branches.Count >= MostCurves)
            {
                findings.Failures.Add($"the study stopped after {MostCurves} curves; narrow the ranges");
                findings.Work.Clear();
                return;
            }
            var node = start();
            if (node.Failed)
                complaints.Add(node.Failure.In(complaint).Reason);
            else
                Follow(new(0, node.Value));
        });

    private void Follow(Probe<CriticalProblem> start)
    {
        var reversed = new Probe<CriticalProblem>(0, start.Node.Reversed());
        var first = start.Critical;
        if (!IsInside(first.Base))
        {
            FollowIntoRanges(start);
            FollowIntoRanges(reversed);
            return;
        }
        if (Trail.Holds(start))
            return;

        var ofPairs = first.Base.IsEquilibrium ? BranchKind.HopfCurve : BranchKind.NeimarkSackerCurve;
        var record = new BranchRecord { Kind = first.Problem.Oscillates ? ofPairs : BranchKind.FoldCurve };
        findings.Add(record);
        new CurveRun(findings, this, record, record.Forward, start).Run();
        if (record.Forward.End.Reason == EndReason.Closed)
            record.Backward.End = new(EndReason.Closed, $"starts at {first.Place}");
        else
            new CurveRun(findings, this, record, record.Backward, reversed).Run();
    }

    /// <summary>A curve that turns away, ends or fails while it is still outside the ranges is none of the study's.</summary>
    private void FollowIntoRanges(Probe<CriticalProblem> start)
    {
        // As a share of the ranges: how much further off than its start it may stray.
        const double Stray = 0.2;
        double Gap(Probe<CriticalProblem> probe) => axes.Sum(axis =>
        {
            double value = probe.Critical.Base.Parameters[axis.Index];
            return Math.Abs(value - Math.Clamp(value, axis.From, axis.To)) / axis.Width;
        });
        BranchEnd? End(Scanner<CriticalProblem> scan) =>
            Gap(scan.End) == 0 || Gap(scan.End) > Gap(start) + Stray ? new(EndReason.LeftRange, "") : null;

        var steps = CurveRun.Steps(start.Node.Problem) with { Shortest = 1e-5, MostSteps = 150 };
        var progress = new Observer<CriticalProblem>(_ => findings.Report(() => "following a curve into the ranges"));
        var runner = new Runner<CriticalProblem>(start, steps, [progress, new EndMonitor<CriticalProblem>(End)]);
        runner.Run();
        if (Gap(runner.Current) == 0)
            Follow(runner.Current);
    }
}
