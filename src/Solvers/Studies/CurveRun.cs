using Tori.Solvers.Continuation;
using Tori.Solvers.Curves;
using Tori.Solvers.Endings;
using Tori.Solvers.NormalForms;
using Tori.Solvers.Presenting;
using Tori.Solvers.Switching;

namespace Tori.Solvers.Studies;

/// <summary>One direction of a curve: its monitors, and what they record.</summary>
internal sealed class CurveRun(Findings findings, CurveStudy study, BranchRecord record, HalfBranch half, Probe<CriticalProblem> first)
{
    private const int MostPassings = 16;

    // So many steps in a row, all shorter than this, show that rounding holds a curve of orbits back.
    private const int MostShortSteps = 80;
    private const double ShortStep = 1e-3;

    // Cycles have vanished below this weighted size, if that is also below this share of their first size.
    private const double VanishedSize = 5e-3;
    private const double VanishedShare = 0.3;

    /// <summary>Within this share of the slowest rate from a collision, β is not expected to exist.</summary>
    private const double BesideCollision = 0.01;

    private readonly Axis[] axes = findings.Settings.Axes;
    private readonly SwitchWarning switches = new(findings);
    private Node<CriticalProblem>? sequel;
    private int shortSteps;
    private bool hasWarnedOfBeta;

    public static StepControl Steps(CriticalProblem problem) =>
        new(First: 0.01, Longest: problem.IsSteady ? 0.04 : 0.06, problem.Goal) { Shortest = 1e-9, MostSteps = 3000 };

    /// <summary>Where the pair passes through the real axis, the curve is taken up again on the other side.</summary>
    public void Run()
    {
        var start = first;
        for (int passed = 0; passed < MostPassings; passed++)
        {
            var runner = new Runner<CriticalProblem>(start, Steps(start.Node.Problem), Monitors())
            {
                ScanLimits = CurveMonitors.Limits,
                Unsettled = findings.Failures.Add,
            };
            sequel = null;
            runner.Run();
            half.End = runner.End!;
            if (half.End.Reason == EndReason.Failed && runner.Current.Node.Problem.Staleness is { } cause)
                half.End = new(EndReason.Failed, $"{half.End.Text}; its borders could not be renewed: {cause.Reason}");
            if (sequel is null)
                break;
            start = new(0, sequel);
        }
        if (sequel is not null)
            half.End = Failed(start, $"its pair has met the real axis {MostPassings} times");
        if (half.End.Reason == EndReason.Failed)
            findings.Failures.Add($"a curve {half.End.Text}");
    }

    private static BranchEnd Failed(Probe<CriticalProblem> probe, string reason) =>
        new(EndReason.Failed, $"fails at {probe.Solution.Place}: {reason}");

    private static Amplitude AmplitudeOf(Node<CriticalProblem> node) => node.Problem.Base.AmplitudeOf(node.X, node.Tangent);

    private List<Monitor<CriticalProblem>> Monitors()
    {
        var (problem, origin) = (first.Node.Problem, first.Critical.Base);
        List<Monitor<CriticalProblem>> monitors =
        [
            new Observer<CriticalProblem>(probe => Record(probe, null)),
            .. CurveMonitors.For(problem, Visit),
            new ClosureMonitor<CriticalProblem>(first, Close),
            new EndMonitor<CriticalProblem>(IfHeldBack),
            new UnboundedMonitor<CriticalProblem>(probe => probe.Critical.Base),
            new ShrinkMonitor<CriticalProblem>(AmplitudeOf, (probe, _) => IfVanished(probe)),
            study.Trail,
        ];
        if (problem.Oscillates)
            monitors.Add(new CollisionMonitor(Collide));
        for (int k = 0; k < axes.Length; k++)
        {
            // Half the slack, so that the last sample counts as inside.
            var (low, high) = axes[k].Window;
            var limit = new Limit(problem.ParameterOf(k), (low + axes[k].From) / 2, (high + axes[k].To) / 2);
            double margin = Ends.AtEndOfRange * axes[k].Width;
            monitors.Add(new LimitMonitor<CriticalProblem>(limit, LeftRange) { Margin = _ => margin });
        }
        if (origin.Problem.Motion == Motion.Autonomous)
        {
            double largest = findings.Settings.LargestPeriod(origin);
            monitors.Add(Ends.Period<CriticalProblem>(problem.LogFrequency, largest, probe => probe.Critical.Base));
        }
        return monitors;
    }

    private void Record(Probe<CriticalProblem> probe, CurvePoint? point)
    {
        var solution = probe.Critical;
        findings.Report(() => $"a curve at {solution.Place}, {findings.Points.Count} points found");
        half.Samples.Add(CurvePresenter.Sample(probe, point));
        switches.Check(solution.Base);

        // One sample without β may lie on a pole; two in a row leave a part of the curve unwatched.
        if (hasWarnedOfBeta || half.Samples is not [.., { Criticality: Criticality.Unknown }, { Criticality: Criticality.Unknown }])
            return;
        double unit = solution.Base.IsSteady ? solution.Base.Dynamics.SlowRate : 1;
        if (solution.Problem.DistanceToCollision(solution.Omega) <= BesideCollision * unit)
            return;
        hasWarnedOfBeta = true;
        findings.Warnings.Add($"beta could not be computed on the curve near {solution.Place}, "
            + $"so a change of criticality may be missed there: {solution.Expansion.Failure.Reason}");
    }

    private BranchEnd? Visit(CurvePoint point)
    {
        Record(point.Probe, point);
        study.Visit(point, record);
        return null;
    }

    private BranchEnd Close()
    {
        half.Samples.Add(half.Samples[0]);
        return new(EndReason.Closed, "closes on itself");
    }

    private BranchEnd LeftRange(Probe<CriticalProblem> probe)
    {
        string Describe(Axis axis) => axis.Describe(Math.Clamp(probe.Critical.Base.Parameters[axis.Index], axis.From, axis.To));
        return new(EndReason.LeftRange, $"leaves the range at {Describe(axes[1])}, {Describe(axes[0])}");
    }

    private BranchEnd? IfHeldBack(Scanner<CriticalProblem> scan)
    {
        shortSteps = scan.Segment.Length < ShortStep && !scan.Segment.Problem.IsSteady ? shortSteps + 1 : 0;
        return shortSteps > MostShortSteps ? throw new SolverException("rounding keeps its steps too short to get on") : null;
    }

    private BranchEnd? IfVanished(Probe<CriticalProblem> probe)
    {
        if (AmplitudeOf(probe.Node).Size >= Math.Min(VanishedSize, VanishedShare * AmplitudeOf(first.Node).Size))
            return null;
        return new(EndReason.Bifurcation, study.PointBeside(probe.Critical.Base) is { } point
            ? $"shrinks into {CurvePresenter.Describe(point)}"
            : $"shrinks into an equilibrium near {probe.Solution.Place}");
    }

    private BranchEnd Collide(Collision collision, Probe<CriticalProblem> last)
    {
        var (probe, beyond) = (collision.Zero.Probe, collision.Beyond);
        var solution = probe.Critical;
        string description = solution.Place;
        if (beyond is null || !solution.Base.IsSteady)
        {
            var type = solution.Base.IsEquilibrium ? PointType.BogdanovTakens : StrongResonance.Nearest(solution.Omega).Type;
            var point = new CurvePoint(type, collision.Zero) { IsPassed = beyond is not null };
            Visit(point);
            description = CurvePresenter.Describe(point);
        }
        if (beyond is not null && !study.IsInside(beyond.Base))
            return LeftRange(probe);

        var end = new BranchEnd(EndReason.Bifurcation, $"ends at {description}");
        if (beyond is not null)
        {
            var again = CurveStart.OfPair(beyond, beyond.Omega);
            if (!again.Failed)
            {
                sequel = double.IsFinite(Collision.DistanceFrom(again.Value)) ? again.Value.Reversed() : again.Value;
                return end;
            }
            end = Failed(probe, again.Failure.In("its pair passes through the real axis, and is not found again").Reason);
        }
        if (!solution.Base.IsSteady)
            study.Search.PlanBeyond(last);
        return end;
    }
}
