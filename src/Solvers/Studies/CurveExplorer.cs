using Tori.Solvers.Continuation;
using Tori.Solvers.Curves;

namespace Tori.Solvers.Studies;

/// <summary>Follows, once each, the curves through the points that the search finds, and those that cross them at special points.</summary>
internal sealed class CurveExplorer(Findings findings)
{
    private const int MostCurves = 100;

    private readonly Axis[] axes = findings.Settings.Axes;
    private readonly List<Stretch> followed = [];
    private readonly List<CurvePoint> points = [];
    private readonly Queue<(string What, bool MustExist, Func<Node<CriticalProblem>?> Start)> starts = [];

    public void Run()
    {
        foreach (var crossing in new CurveSearch(findings).Crossings())
        {
            starts.Enqueue(($"the curve through {crossing.Solution.Describe(axes)}", true, () => CurveStart.At(crossing, axes)));
            while (starts.TryDequeue(out var next))
            {
                if (findings.Branches.Count >= MostCurves)
                    throw new SolverException($"the study stopped after {MostCurves} curves; narrow the ranges");
                findings.Attempt(next.What, () =>
                {
                    if (next.Start() is { } node)
                        Follow(node);
                    else
                        (next.MustExist ? findings.Failures : findings.Warnings).Add($"{next.What} could not be started");
                });
            }
        }
    }

    public void Remember(Stretch stretch) => followed.Add(stretch);

    /// <summary>Records a point, and plans the other curve that passes through it. Gives its description.</summary>
    public string Visit(CurvePoint point)
    {
        var probe = point.Probe;
        var place = CurvePresenter.Place(point);
        string description = $"the {Names.Of(point.Type)} point at {place.Describe(8)}";
        if (!IsInside(probe) || points.Exists(known => known.Type == point.Type && Stretch.AreSame(known.Probe.Solution, probe.Solution)))
            return description;
        points.Add(point);
        findings.Points.Add(new(place));

        bool fromPair = probe.Node.System.Oscillates, isDoubleZero = point.Type is PointType.BogdanovTakens or PointType.Resonance11;
        if (point.OtherOmega is { } omega)
            Plan($"the Hopf curve through {description}", () => CurveStart.At(probe, omega));
        else if (fromPair && !point.IsPassed && probe.Solution.Problem.Motion != Motion.Autonomous && (isDoubleZero || point.Type == PointType.ZeroHopf))
            Plan($"a fold curve through {description}", () => CurveStart.At(probe, null));
        else if (!fromPair && isDoubleZero)
            Plan($"the curve that leaves {description}", () => CurveStart.BesideDoubleZero(probe));
        return description;
    }

    public void Plan(string what, Func<Node<CriticalProblem>?> start) => starts.Enqueue((what, false, start));

    /// <summary>The recorded point nearest to a place, if it is very near.</summary>
    public CurvePoint? PointBeside(BaseSolution solution) =>
        points.Where(point => point.Type is PointType.ZeroHopf or PointType.DoubleHopf)
            .Select(point => (Point: point, Gap: axes.Max(axis => Math.Abs(point.Probe.Solution.Parameters[axis.Index] - solution.Parameters[axis.Index]) / axis.Width)))
            .Where(each => each.Gap < 5e-3).OrderBy(each => each.Gap).FirstOrDefault().Point;

    private bool IsInside(CurveProbe probe) => Array.TrueForAll(axes, axis => axis.Contains(probe.Solution.Parameters[axis.Index]));

    private void Follow(Node<CriticalProblem> node)
    {
        var start = new CurveProbe(0, node);
        if (!IsInside(start) || followed.Exists(stretch => stretch.Find(start) is not null))
            return;
        CurveFollower forward = new(findings, this), backward = new(findings, this);
        try
        {
            forward.Run(node);
            if (forward.End.Reason == EndReason.Closed)
                backward.End = new(EndReason.Closed, $"starts at {start.Solution.Place}");
            else
                backward.Run(node.Reversed());
        }
        finally
        {
            var kind = !node.System.Oscillates ? BranchKind.FoldCurve : start.Solution.IsEquilibrium ? BranchKind.HopfCurve : BranchKind.NeimarkSackerCurve;
            findings.Branches.Add(new(kind, [.. backward.Samples.Skip(1).Reverse(), .. forward.Samples], backward.End, forward.End));
        }
    }
}
