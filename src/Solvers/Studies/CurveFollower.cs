using Tori.Solvers.Continuation;
using Tori.Solvers.Curves;
using Tori.Solvers.NormalForms;

namespace Tori.Solvers.Studies;

/// <summary>Follows a curve in one direction, until it ends.</summary>
internal sealed class CurveFollower(Findings findings, CurveExplorer explorer)
{
    private const int MostSteps = 3000, MostPassings = 16, MostShortSteps = 80;
    private const double FirstStep = 0.01, ShortStep = 1e-3, LongestSteadyStep = 0.04, LongestOrbitStep = 0.06, Vanished = 5e-3;

    private readonly Axis[] axes = findings.Settings.Axes;
    private readonly SwitchWatch switches = new(findings);
    private CurveProbe? here;
    private Approach approach = new();
    private bool hasLeft;

    public List<BranchSample> Samples { get; } = [];

    public BranchEnd End { get; set; } = new(EndReason.Cancelled, "was not followed to its end");

    public void Run(Node<CriticalProblem> start)
    {
        var first = here = new CurveProbe(0, start);
        BranchEnd? end = null;
        for (int passed = 0; end is null; passed++)
        {
            try
            {
                end = passed < MostPassings ? Trace(first) : throw new SolverException($"its pair has met the real axis {MostPassings} times");
            }
            catch (SolverException failure)
            {
                // A model is often undefined just past the end of a range.
                end = approach.Ahead is { } ahead ? Met(ahead) : IsLeaving(here, 1e-6) ? LeftRange(here) : new(EndReason.Failed, $"fails at {here.Solution.Place}: {failure.Message}");
            }
        }
        if ((End = end).Reason == EndReason.Failed)
            findings.Failures.Add($"a curve {End.Text}");
    }

    private static Node<BaseProblem> BaseNode(CurveProbe probe) => new(probe.Solution.Problem, probe.Solution.X, probe.Node.Tangent[..probe.Solution.X.Length]);

    private bool IsLeaving(CurveProbe probe, double margin) => Enumerable.Range(0, 2).Any(k =>
        Math.Abs(probe.Heading[k]) > 1e-9 && Math.Abs(probe.Solution.Parameters[axes[k].Index] - (probe.Heading[k] > 0 ? axes[k].To : axes[k].From)) < margin * axes[k].Width);

    private BranchEnd LeftRange(CurveProbe probe) => new(EndReason.LeftRange,
        "leaves the range at " + string.Join(", ", axes.Reverse().Select(axis => axis.Describe(Math.Clamp(probe.Solution.Parameters[axis.Index], axis.From, axis.To)))));

    /// <summary>Null if the pair has passed through the real axis, and the curve goes on from the other side.</summary>
    private BranchEnd? Trace(CurveProbe first)
    {
        var problem = here!.Node.System;
        int extra = problem.Oscillates ? 1 : 0;
        List<Limit> limits = [.. axes.Select((axis, k) => new Limit(2 - k + extra, axis.From - Axis.Slack * axis.Width / 2, axis.To + Axis.Slack * axis.Width / 2))];
        limits.AddRange(Ending.PeriodLimit(problem.Base, here.Node.X.Length, findings.Settings.LargestPeriod(first.Solution)));
        var tracer = new Tracer<CriticalProblem>(here.Node, FirstStep, limits, problem.Goal) { SmallestStep = 1e-9 };
        Samples.Add(CurvePresenter.Sample(here));
        var origin = new Stretch.Sought(first);
        CurveProbe? behind = null;
        double behindBy = 0;
        for (int step = 0, shortSteps = 0; step < MostSteps; step++)
        {
            var from = here!;
            findings.Report(() => $"a curve at {from.Solution.Place}, {findings.Points.Count} points found");
            var segment = tracer.Next(Math.Min(problem.IsSteady ? LongestSteadyStep : LongestOrbitStep, Ending.LongestStep(BaseNode(from))));
            if ((shortSteps = segment.Length < ShortStep && !problem.IsSteady ? shortSteps + 1 : 0) > MostShortSteps)
                throw new SolverException("rounding keeps its steps too short to get on");
            var (stretch, scanner, end) = (new Stretch(segment), new CurveScanner(segment), new CurveProbe(1, segment.End));
            double? closing = hasLeft ? stretch.Find(origin) : null;
            hasLeft |= stretch.EndsFarFrom(origin);
            from.U = 0;
            behind?.U = -behindBy / segment.Length;
            scanner.Scan(from, end, behind);
            explorer.Remember(stretch);
            Record(scanner, closing ?? 1);
            here = end;
            if (closing is not null)
            {
                Samples.Add(Samples[0]);
                return new(EndReason.Closed, "closes on itself");
            }
            if (tracer.Reached is { } limit)
                return limits.IndexOf(limit) < 2 ? LeftRange(end) : Ending.LargestPeriod(end.Solution);
            if (NaturalEnd(end, first) is { } natural)
                return natural;
            if (approach.Arrives(end.Node))
                return Met(approach.Ahead!);
            behind = scanner.Probes[^2];
            behindBy = (1 - behind.U) * segment.Length;
        }
        throw new SolverException($"it has not ended after {MostSteps} steps");
    }

    private void Record(CurveScanner scanner, double until)
    {
        findings.Failures.AddRange(scanner.Failures);
        var stops = scanner.Probes.Skip(1).Select(probe => (Probe: probe, Point: (CurvePoint?)null)).Concat(scanner.Points.Select(point => (point.Probe, Point: (CurvePoint?)point)));
        foreach (var (probe, point) in stops.Where(stop => stop.Probe.U <= until + 1e-9).OrderBy(stop => stop.Probe.U))
        {
            Samples.Add(CurvePresenter.Sample(probe, point));
            switches.Check(probe.Solution);
            if (point is not null)
                explorer.Visit(point, scanner.Probes.MinBy(other => Math.Abs(Math.Abs(other.U - probe.U) - 0.3))!);
        }
        if (scanner.Probes is [{ Terms: null, Node.System.Oscillates: true }, .., { Terms: null } last] && last.Node.System.Room(last.Omega) > 0.01 * (last.Solution.IsSteady ? last.Solution.Dynamics.SlowRate : 1)
            && Samples.Count(sample => sample.Criticality == Criticality.Unknown) <= scanner.Probes.Count)
            findings.Warnings.Add($"beta could not be computed on the curve near {last.Solution.Place}, so a change of criticality may be missed there");
    }

    private BranchEnd? NaturalEnd(CurveProbe probe, CurveProbe first)
    {
        var solution = probe.Solution;
        if (Ending.IsHuge(solution, first.Solution) && Vectors.Norm(probe.Heading) < 1e-5)
            return Ending.Unbounded(solution);
        if (Ending.Amplitude(BaseNode(probe)) is ( < Vanished, < 0) and var (size, _) && size < 0.3 * Ending.Amplitude(BaseNode(first)).Size)
        {
            return new(EndReason.Bifurcation, explorer.PointBeside(solution) is { } point
                ? $"shrinks into {CurvePresenter.Describe(point)}"
                : $"shrinks into an equilibrium near {solution.Place}");
        }
        return null;
    }

    /// <summary>Null if the curve goes on beyond the meeting.</summary>
    private BranchEnd? Met(Meeting meeting)
    {
        var (probe, last) = (meeting.Probe, here!);
        string description = probe.Solution.Place;
        approach = new();
        if (meeting.Beyond is null || !probe.Solution.IsSteady)
        {
            var type = probe.Solution.IsEquilibrium ? PointType.BogdanovTakens : StrongResonance.Nearest(probe.Omega).Type;
            var point = new CurvePoint(type, probe, meeting.Errors) { IsPassed = meeting.Beyond is not null };
            Samples.Add(CurvePresenter.Sample(probe, point));
            explorer.Visit(point, last);
            description = CurvePresenter.Describe(point);
        }
        if (meeting.Beyond is { } other && !explorer.IsInside(other.Solution))
            return LeftRange(probe);
        if (meeting.Beyond is { } beyond && CurveStart.At(beyond, beyond.Omega) is { } node)
        {
            here = new(0, double.IsFinite(Meeting.DistanceFrom(node)) ? node.Reversed() : node);
            return null;
        }
        if (!probe.Solution.IsSteady)
            explorer.LookBeyond(last);
        return meeting.Beyond is null
            ? new(EndReason.Bifurcation, $"ends at {description}")
            : new(EndReason.Failed, $"fails at {description}: its pair passes through the real axis, and is not found again");
    }
}
