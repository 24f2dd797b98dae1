using Tori.Solvers.Continuation;
using Tori.Solvers.Curves;
using Tori.Solvers.Endings;
using Tori.Solvers.Floquet;
using Tori.Solvers.NormalForms;
using Tori.Solvers.Presenting;
using Tori.Solvers.Switching;

namespace Tori.Solvers.Studies;

/// <summary>One direction of a curve of critical solutions: its monitors, and what they record.</summary>
internal sealed class CurveRun(CurveStudy study, BranchRecord record, HalfBranch half, Probe<CriticalProblem> first)
    : PlaneRun<CriticalProblem>(study, half, first)
{
    private const int MostPassings = 16;

    // So many steps in a row, all shorter than this, show that rounding holds a curve of orbits back.
    private const int MostShortSteps = 80;
    private const double ShortStep = 1e-3;

    /// <summary>Within this share of the slowest rate from a collision, β is not expected to exist.</summary>
    private const double BesideCollision = 0.01;

    /// <summary>Cycles that pass a saddle at this share of their extent are about its square from a homoclinic orbit.</summary>
    private const double AtSaddle = 1e-3;

    private readonly SwitchWarning switches = new(study.Findings);
    private Node<CriticalProblem>? sequel;
    private SaddlePassage? nearest;
    private int shortSteps;
    private bool hasWarnedOfBeta;

    public static StepControl Steps(CriticalProblem problem) =>
        new(First: 0.01, Longest: problem.IsSteady ? 0.04 : 0.06, problem.Goal) { Shortest = 1e-9, MostSteps = 3000 };

    /// <summary>The ends of solutions that grow without bound, in size or in period.</summary>
    public static IEnumerable<Monitor<CriticalProblem>> Bounds(Probe<CriticalProblem> first, StudySettings settings)
    {
        yield return new UnboundedMonitor<CriticalProblem>(probe => probe.Critical.Base);
        var origin = first.Critical.Base;
        if (origin.Problem.Motion == Motion.Autonomous)
            yield return Ends.Period<CriticalProblem>(first.Node.Problem.LogFrequency, settings.LargestPeriod(origin), probe => probe.Critical.Base);
    }

    /// <summary>Where the pair passes through the real axis, the curve is taken up again on the other side.</summary>
    protected override BranchEnd Follow(Monitor<CriticalProblem> progress)
    {
        var start = First;
        for (int passed = 0; passed < MostPassings; passed++)
        {
            var asked = CurveMonitors.IsOfTorusPoints(start.Node.Problem) ? Study.Resonances.Monitors(Visit) : [];
            var monitors = Monitors([progress, .. CurveMonitors.For(start.Node.Problem, Visit), .. asked], Ending());
            var runner = new Runner<CriticalProblem>(start, Steps(start.Node.Problem), monitors)
            {
                ScanLimits = CurveMonitors.Limits,
                Unsettled = Findings.Failures.Add,
            };
            sequel = null;
            runner.Run();
            if (nearest is not null)
                Study.PlanLoop(nearest);
            if (runner.End!.Reason == EndReason.Failed && runner.Current.Node.Problem.Staleness is { } cause)
                return new(EndReason.Failed, $"{runner.End.Text}; its borders could not be renewed: {cause.Reason}");
            if (sequel is null)
                return runner.End;
            start = new(0, sequel);
        }
        return Failed(start, $"its pair has met the real axis {MostPassings} times");
    }

    protected override BranchSample SampleOf(Probe<CriticalProblem> probe) => CurvePresenter.Sample(probe, null);

    protected override Amplitude AmplitudeOf(Node<CriticalProblem> node) =>
        node.Problem.Base.AmplitudeOf(node.X, node.Tangent);

    protected override void Record(Probe<CriticalProblem> probe, BranchSample sample)
    {
        var solution = probe.Critical;
        base.Record(probe, sample);
        switches.Check(solution.Base);

        // One sample without β may lie on a pole; two in a row leave a part of the curve unwatched.
        if (hasWarnedOfBeta || Half.Samples is not [.., { Criticality: Criticality.Unknown }, { Criticality: Criticality.Unknown }])
            return;
        double unit = solution.Base.IsSteady ? solution.Base.Dynamics.SlowRate : 1;
        if (solution.Problem.Oscillates && solution.Problem.DistanceToCollision(solution.Omega) <= BesideCollision * unit)
            return;
        hasWarnedOfBeta = true;
        Findings.Warnings.Add($"beta could not be computed on the curve near {solution.Place}, "
            + $"so a change of criticality may be missed there: {solution.Growth.Failure.Reason}");
    }

    protected override string? Sensitivity(Probe<CriticalProblem> probe) => Sensitive.Why(probe.Critical.Base);

    private BranchEnd Failed(Probe<CriticalProblem> probe, string reason) =>
        IfBeyondReach(probe, new(reason)) ?? new(EndReason.Failed, $"fails at {probe.Solution.Place}: {reason}");

    private BranchEnd? IfAtSaddle(Scanner<CriticalProblem> scan)
    {
        var cycle = scan.End.Critical.Base;
        if (SaddlePassage.Of(cycle) is not { } passage)
            return null;
        nearest = passage.OrNearer(nearest);
        bool isNear = passage.Distance < AtSaddle && scan.End.Node.Tangent[scan.End.Node.Problem.LogFrequency] < 0;
        return isNear ? new(EndReason.Homoclinic, $"approaches a homoclinic orbit near {cycle.Place}") : null;
    }

    private List<Monitor<CriticalProblem>> Ending()
    {
        var problem = First.Node.Problem;
        List<Monitor<CriticalProblem>> monitors = [new EndMonitor<CriticalProblem>(IfHeldBack), .. Bounds(First, Findings.Settings), Study.Trail];
        if (problem.Oscillates)
            monitors.Add(new CollisionMonitor(Collide));
        if (problem.Base.Motion == Motion.Autonomous)
            monitors.Add(new EndMonitor<CriticalProblem>(IfAtSaddle));
        return monitors;
    }

    private BranchEnd? Visit(CurvePoint point)
    {
        Record(point.Probe, CurvePresenter.Sample(point.Probe, point));
        Study.Visit(point, record);
        return null;
    }

    private BranchEnd? IfHeldBack(Scanner<CriticalProblem> scan)
    {
        shortSteps = scan.Segment.Length < ShortStep && !scan.Segment.Problem.IsSteady ? shortSteps + 1 : 0;
        return shortSteps > MostShortSteps ? throw new SolverException("rounding keeps its steps too short to get on") : null;
    }

    private BranchEnd Collide(Collision collision, Probe<CriticalProblem> last)
    {
        var (probe, beyond) = (collision.Zero.Probe, collision.Beyond);
        var solution = probe.Critical;
        string description = solution.Place;

        // On a tiny curve, noise can make a pair seem to pass. What lies beyond is then the curve itself.
        var again = beyond is null ? CurveStart.NoCurve : CurveStart.OfPair(beyond, beyond.Omega);
        if (!again.Failed && Study.Trail.Holds(new(0, again.Value)))
            beyond = null;
        if (beyond is null || !solution.Base.IsSteady)
        {
            var type = solution.Base.IsEquilibrium ? PointType.BogdanovTakens : StrongResonance.Nearest(solution.Omega).Type;
            var kind = solution.Omega == 0 ? ExponentKind.Real : ExponentKind.Antiperiodic;
            var point = new CurvePoint(type, collision.Zero) { Other = beyond is null ? kind : null };
            Visit(point);
            description = CurvePresenter.Describe(point);
        }
        var end = new BranchEnd(EndReason.Bifurcation, $"ends at {description}");
        if (beyond is null)
            return end;
        if (!Study.IsInside(beyond.Base))
            return LeftRange(probe);
        if (again.Failed)
            return Failed(probe, again.Failure.In("its pair passes through the real axis, and is not found again").Reason);
        sequel = double.IsFinite(Collision.DistanceFrom(again.Value)) ? again.Value.Reversed() : again.Value;
        return end;
    }
}
