using Tori.Solvers.Continuation;
using Tori.Solvers.Curves;

namespace Tori.Solvers.Studies;

/// <summary>Follows, once each, the curves through the points that the search finds, and those that cross them at special points.</summary>
internal sealed class CurveExplorer(Findings findings)
{
    private const int MostCurves = 100, MostTongues = 12, MostStepsOutside = 150;

    private readonly Axis[] axes = findings.Settings.Axes;
    private readonly CurveSearch search = new(findings);
    private readonly List<Stretch> followed = [];
    private readonly List<CurvePoint> points = [];
    private readonly Queue<(string Complaint, bool MustExist, Func<Node<CriticalProblem>?> Start)> starts = [];
    private int tongues;

    public void Run()
    {
        search.PlanLines();
        foreach (var crossing in search.Crossings())
        {
            starts.Enqueue(($"the curve through {crossing.Solution.Describe(axes)} could not be started", IsInside(crossing.Solution), () => CurveStart.At(crossing, axes)));
            while (starts.TryDequeue(out var next))
            {
                if (findings.Branches.Count >= MostCurves)
                    throw new SolverException($"the study stopped after {MostCurves} curves; narrow the ranges");
                findings.Attempt(next.Complaint, () =>
                {
                    if (next.Start() is { } node)
                        Follow(node);
                    else
                        (next.MustExist ? findings.Failures : findings.Warnings).Add(next.Complaint);
                });
            }
        }
    }

    /// <summary>A Neimark-Sacker curve that ends at a tongue of resonance often has a sequel on its far side.</summary>
    public void LookBeyond(CurveProbe end)
    {
        // Tongues can pile up without end.
        if (++tongues > MostTongues)
        {
            findings.Warnings.Add($"sequels of Neimark-Sacker curves were sought beyond the first {MostTongues} ends only; narrow the ranges to find more");
            return;
        }
        int k = Math.Abs(end.Heading[0]) > Math.Abs(end.Heading[1]) ? 0 : 1;
        foreach (double share in (double[])[0.02, 0.07, 0.2])
            search.PlanBeside(end.Solution, axes[k], Math.Sign(end.Heading[k]) * share);
    }

    public bool IsInside(BaseSolution solution) => Array.TrueForAll(axes, axis => axis.Contains(solution.Parameters[axis.Index]));

    public void Remember(Stretch stretch) => followed.Add(stretch);

    /// <summary>Records a point, and plans the other curves that pass through it. The neighbour is a regular probe of the same curve.</summary>
    public void Visit(CurvePoint point, CurveProbe neighbour)
    {
        var probe = point.Probe;
        if (!IsInside(probe.Solution) || points.Exists(known => known.Type == point.Type && Stretch.AreSame(known.Probe.Solution, probe.Solution)))
            return;
        points.Add(point);
        findings.Points.Add(new(CurvePresenter.Place(point)));

        // Neimark-Sacker curves start at these points, in directions that a small frame around them catches.
        foreach (var axis in point.Type is PointType.ZeroHopf or PointType.DoubleHopf ? axes : [])
        {
            foreach (double side in (double[])[-0.02, 0.02])
                search.PlanBeside(neighbour.Solution, axis, side + (probe.Solution.Parameters[axis.Index] - neighbour.Solution.Parameters[axis.Index]) / axis.Width);
        }

        string description = CurvePresenter.Describe(point);
        bool fromPair = probe.Node.System.Oscillates, isDoubleZero = point.Type is PointType.BogdanovTakens or PointType.Resonance11;
        if (point.OtherOmega is { } omega)
            Plan($"the Hopf curve through {description} could not be started", () => CurveStart.At(probe, omega));
        else if (fromPair && !point.IsPassed && probe.Solution.Problem.Motion != Motion.Autonomous && (isDoubleZero || point.Type == PointType.ZeroHopf))
            Plan($"no fold curve passes through {description}; a curve of branch points may, but those are not followed", () => CurveStart.At(probe, null));
        else if (!fromPair && isDoubleZero)
            Plan($"the curve that leaves {description} could not be started", () => CurveStart.BesideDoubleZero(probe));
    }

    /// <summary>The recorded point nearest to a place, if it is very near.</summary>
    public CurvePoint? PointBeside(BaseSolution solution) =>
        points.Where(point => point.Type is PointType.ZeroHopf or PointType.DoubleHopf)
            .Select(point => (Point: point, Gap: axes.Max(axis => Math.Abs(point.Probe.Solution.Parameters[axis.Index] - solution.Parameters[axis.Index]) / axis.Width)))
            .Where(each => each.Gap < 5e-3).OrderBy(each => each.Gap).FirstOrDefault().Point;

    private void Plan(string complaint, Func<Node<CriticalProblem>?> start) => starts.Enqueue((complaint, false, start));

    /// <summary>The first node inside the ranges of a curve that starts outside; null if it turns away, ends or fails before that.</summary>
    private Node<CriticalProblem>? Entered(Node<CriticalProblem> node)
    {
        double Gap(Node<CriticalProblem> at)
        {
            double[] values = at.System.BaseAt(at.X).Parameters;
            return axes.Sum(axis => Math.Abs(values[axis.Index] - Math.Clamp(values[axis.Index], axis.From, axis.To)) / axis.Width);
        }
        var tracer = new Tracer<CriticalProblem>(node, 0.01, [], node.System.Goal) { SmallestStep = 1e-5 };
        try
        {
            for (int step = 0; step < MostStepsOutside && Gap(tracer.Current) is > 0 and var gap && gap < Gap(node) + 0.2; step++)
            {
                findings.Report(() => "following a curve into the ranges");
                tracer.Next(0.04);
            }
        }
        catch (SolverException)
        {
            return null;
        }
        return Gap(tracer.Current) == 0 ? tracer.Current : null;
    }

    private void Follow(Node<CriticalProblem> node)
    {
        var start = new CurveProbe(0, node);
        if (!IsInside(start.Solution))
        {
            foreach (var inside in ((Node<CriticalProblem>?[])[Entered(node), Entered(node.Reversed())]).OfType<Node<CriticalProblem>>())
                Follow(inside);
            return;
        }
        var sought = new Stretch.Sought(start);
        if (followed.Exists(stretch => stretch.Find(sought) is not null))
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
