using Tori.Solvers.Continuation;
using Tori.Solvers.Curves;

namespace Tori.Solvers.Studies;

/// <summary>Follows a curve in one direction, until it ends.</summary>
internal sealed class CurveFollower(Findings findings, CurveExplorer explorer)
{
    private const int MostSteps = 3000;
    private const double FirstStep = 0.01, LongestSteadyStep = 0.04, LongestOrbitStep = 0.06, DefaultPeriodGrowth = 30, Vanished = 5e-3;

    /// <summary>The distances at which a meeting of the pair is extrapolated, and at which one that it passes through is accepted.</summary>
    private const double NearSteadyMeeting = 1e-5, NearOrbitMeeting = 2e-4, AtMeeting = 1e-6;

    private readonly Axis[] axes = findings.Settings.Axes;
    private readonly SwitchWatch switches = new(findings);
    private CurveProbe? here;
    private Meeting? ahead;

    public List<BranchSample> Samples { get; } = [];

    public BranchEnd End { get; set; } = new(EndReason.Cancelled, "was not followed to its end");

    public void Run(Node<CriticalProblem> start)
    {
        here = new CurveProbe(0, start);
        try
        {
            End = Trace(here);
        }
        catch (SolverException failure)
        {
            // A model is often undefined just past the end of a range.
            End = ahead is not null ? Met(ahead) : IsLeaving(here, 1e-6) ? LeftRange(here) : new(EndReason.Failed, $"fails at {here.Solution.Place}: {failure.Message}");
            if (End.Reason == EndReason.Failed)
                findings.Failures.Add($"a curve {End.Text}");
        }
    }

    private static Node<BaseProblem> BaseNode(CurveProbe probe) => new(probe.Solution.Problem, probe.Solution.X, probe.Node.Tangent[..probe.Solution.X.Length]);

    private bool IsLeaving(CurveProbe probe, double margin) => Enumerable.Range(0, 2).Any(k =>
        Math.Abs(probe.Heading[k]) > 1e-9 && Math.Abs(probe.Solution.Parameters[axes[k].Index] - (probe.Heading[k] > 0 ? axes[k].To : axes[k].From)) < margin * axes[k].Width);

    private BranchEnd LeftRange(CurveProbe probe) => new(EndReason.LeftRange,
        "leaves the range at " + string.Join(", ", axes.Reverse().Select(axis => axis.Describe(Math.Clamp(probe.Solution.Parameters[axis.Index], axis.From, axis.To)))));

    private BranchEnd Trace(CurveProbe first)
    {
        var problem = first.Node.System;
        int extra = problem.Oscillates ? 1 : 0;
        List<Limit> limits = [.. axes.Select((axis, k) => new Limit(2 - k + extra, axis.From - Axis.Slack * axis.Width / 2, axis.To + Axis.Slack * axis.Width / 2))];
        if (problem.Base.Motion == Motion.Autonomous)
            limits.Add(new(first.Node.X.Length - problem.Base.StateSize, Math.Log(Math.Tau / (findings.Settings.MaxPeriod ?? DefaultPeriodGrowth * first.Solution.Period)), double.MaxValue));
        var tracer = new Tracer<CriticalProblem>(first.Node, FirstStep, limits, problem.Goal) { SmallestStep = 1e-9 };
        Samples.Add(CurvePresenter.Sample(first));
        CurveProbe? behind = null;
        double behindBy = 0;
        for (int step = 0; step < MostSteps; step++)
        {
            var from = here!;
            findings.Report(() => $"a curve at {from.Solution.Place}, {findings.Points.Count} points found");
            var segment = tracer.Next(Math.Min(problem.IsSteady ? LongestSteadyStep : LongestOrbitStep, Ending.LongestStep(BaseNode(from))));
            var (stretch, scanner, end) = (new Stretch(segment), new CurveScanner(segment), new CurveProbe(1, segment.End));
            double? closing = step > 2 ? stretch.Find(first) : null;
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
                return limits.IndexOf(limit) < 2 ? LeftRange(end) : new(EndReason.LargestPeriod, $"reaches the largest period, {Format.Number(end.Solution.Period)}, at {end.Solution.Place}");
            if (NaturalEnd(end, first) is { } natural)
                return natural;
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
                explorer.Visit(point);
        }
        if (scanner.Probes is [{ Terms: null, Node.System.Oscillates: true }, .., { Terms: null } last] && Samples.Count(sample => sample.Criticality == Criticality.Unknown) <= scanner.Probes.Count)
            findings.Warnings.Add($"beta could not be computed on the curve near {last.Solution.Place}, so a change of criticality may be missed there");
    }

    private BranchEnd? NaturalEnd(CurveProbe probe, CurveProbe first)
    {
        var solution = probe.Solution;
        if (Ending.IsHuge(solution, first.Solution) && Vectors.Norm(probe.Heading) < 1e-5)
            return new(EndReason.Unbounded, $"grows without bound as it nears {solution.Place}");
        if (Ending.Amplitude(BaseNode(probe)) is ( < Vanished, < 0) and var (size, _) && size < 0.3 * Ending.Amplitude(BaseNode(first)).Size)
        {
            return new(EndReason.Bifurcation, explorer.PointBeside(solution) is { } point
                ? $"shrinks into {explorer.Visit(point)}"
                : $"shrinks into an equilibrium near {solution.Place}");
        }
        double distance = Meeting.DistanceFrom(probe.Node);
        ahead = distance < (solution.IsSteady ? NearSteadyMeeting : NearOrbitMeeting) ? Meeting.Near(probe.Node) ?? ahead : null;
        return ahead is not null && (ahead.Beyond is null || distance < AtMeeting) ? Met(ahead) : null;
    }

    private BranchEnd Met(Meeting meeting)
    {
        var (probe, passes) = (meeting.Probe, meeting.Beyond is not null);
        if (meeting.Beyond is { } beyond)
            explorer.Plan($"the curve beyond {probe.Solution.Place}", () => CurveStart.At(beyond, beyond.Omega));
        if (passes && probe.Solution.IsSteady)
            return new(EndReason.Bifurcation, $"its frequency passes through zero at {probe.Solution.Place}");
        var point = new CurvePoint(probe.Solution.IsEquilibrium ? PointType.BogdanovTakens : probe.Omega == 0 ? PointType.Resonance11 : PointType.Resonance12, probe, meeting.Errors) { IsPassed = passes };
        Samples.Add(CurvePresenter.Sample(probe, point));
        return new(EndReason.Bifurcation, $"{(passes ? "goes on as another curve" : "ends")} at {explorer.Visit(point)}");
    }
}
