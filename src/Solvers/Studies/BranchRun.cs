using Tori.Solvers.Bifurcations;
using Tori.Solvers.Collocation;
using Tori.Solvers.Continuation;
using Tori.Solvers.Endings;
using Tori.Solvers.Floquet;
using Tori.Solvers.Presenting;
using Tori.Solvers.Switching;

namespace Tori.Solvers.Studies;

/// <summary>One direction of a branch of equilibria, orbits or waves: its monitors, and what they record.</summary>
internal sealed class BranchRun
{
    // Equilibria are cheap, and short steps make a smooth plot of them.
    private const double LongestSteadyStep = 0.05;
    private const double LongestOrbitStep = 0.2;

    /// <summary>A point that is seen again within so many samples is a touch of the axis, not a closed branch.</summary>
    private const int SamplesOfTouch = 4;

    private readonly Findings findings;
    private readonly BranchStudy study;
    private readonly StudySettings settings;
    private readonly Runner<BaseProblem> runner;
    private readonly SwitchWarning switches;
    private readonly StabilityAudit<BaseProblem> audit;
    private readonly HashSet<double> met = [];
    private readonly bool isConservative;
    private CascadeMonitor? cascade;
    private ExplosionMonitor? explosions;
    private HomoclinicMonitor? loops;
    private Scanner<BaseProblem>? lastScan;
    private Bifurcation? lastPoint;
    private int lastPointSample;

    public BranchRun(Findings findings, BranchStudy study, BranchRecord record, HalfBranch half, Departure departure)
    {
        this.findings = findings;
        this.study = study;
        settings = findings.Settings;
        Record = record;
        Half = half;
        switches = new(findings);
        audit = new(SpectrumOf, findings.Warnings.Add);

        var start = new Probe<BaseProblem>(0, departure.Node);
        if (record.IsEmpty)
            record.Kind = KindOf(start.Base);
        isConservative = record.Source?.Crossing.IsConservative == true || ConservativeMonitor.IsConservative(start);
        runner = new(start, Steps(start.Base, departure.Step), Monitors(start.Base))
        {
            ScanLimits = StabilityMonitor.Limits,
            Unsettled = failure => (IsPhysical ? findings.Failures : findings.Warnings).Add(failure),
        };
        if (start.Base.Problem.Motion == Motion.Autonomous && start.Base.Period > settings.LargestPeriod(start.Base))
        {
            Add(start.Base, start.Spectrum);
            runner.Stop(Ends.LargestPeriod(start.Base));
        }
    }

    public BranchRecord Record { get; }

    public HalfBranch Half { get; }

    /// <summary>How far the branch has come.</summary>
    public Probe<BaseProblem> Head => runner.Current;

    public bool IsPhysical => study.IsPhysical(Head.Base);

    public bool HasEnded => runner.End is not null;

    /// <summary>The operations that it has used.</summary>
    public long Spent { get; private set; }

    public string Noun => Names.Of(Record.Kind).Replace('-', ' ');

    /// <summary>
    /// Takes steps until the branch ends, or has used about so many more operations. A step that passes the most
    /// allowed is broken off, and the branch with it.
    /// </summary>
    public void Run(long operations, long most)
    {
        long start = Work.Done;
        bool isWhole = Work.Within(most, () =>
        {
            while (!HasEnded && Work.Done - start < operations)
                runner.Run(steps: 1);
        });
        Spent += Work.Done - start;
        if (runner.End is { } end)
            Stop(end);
        else if (!isWhole)
            StopForBudget();
    }

    public void StopForBudget()
    {
        string period = Head.Base.IsSteady ? "" : $", with the period {Format.Number(Head.Base.Period)}";
        Stop(new(EndReason.Budget, $"uses up its share of work at {Head.Solution.Place}{period}"));
    }

    public void Stop(BranchEnd end)
    {
        // Where concentrations are negative, rates have poles, and a failure takes nothing from the diagram.
        if (end.Reason == EndReason.Failed && !IsPhysical)
            end = new(EndReason.Budget, $"is left where a variable that cannot be negative is so, and {end.Text}");
        if (end.Reason == EndReason.Failed && Trough.End(Head.Base) is { } lost)
            end = lost;
        runner.Stop(end);
        Half.End = end;
        if (end.Reason == EndReason.LeftRange && lastScan is { Reached: not null } exit && settings.Patience.LooksBeyondRange)
            study.LookBeyond(exit, Record);
        lastScan = null;
        if (end.Reason != EndReason.Homoclinic && !isConservative && loops?.Nearest is { } passage)
            findings.Passages.Add(passage);
        cascade?.Finish(Head.Base.Axis);
        if (end.Reason == EndReason.Closed)
            explosions?.Finish();
        if (end.Reason is EndReason.Budget or EndReason.Limit)
            findings.Warnings.Add($"a branch of {Noun} {end.Text}; what lies beyond on it is not covered");
        if (end.Reason != EndReason.Failed)
            return;
        switches.Check(Head.Base, SwitchWarning.AtFailure);
        findings.Failures.Add($"a branch of {Noun} {end.Text}");
    }

    private static BranchKind KindOf(BaseSolution solution) => (solution.IsSteady, solution.IsDrifting) switch
    {
        (true, false) => BranchKind.Equilibria,
        (true, true) => BranchKind.RotatingWaves,
        (false, false) => BranchKind.Orbits,
        (false, true) => BranchKind.Tori,
    };

    /// <summary>
    /// Inside a step, orbits are solved to nearly all digits, since points are located from them. The study's budget
    /// bounds the number of steps.
    /// </summary>
    private static StepControl Steps(BaseSolution first, double firstStep) => first.IsSteady
        ? new(firstStep, LongestSteadyStep, Newton.Exact) { MostSteps = int.MaxValue }
        : new(firstStep, LongestOrbitStep, BaseProblem.Goal)
        {
            InnerGoal = BaseProblem.Goal with { Tolerance = 1e-13 },
            MostSteps = int.MaxValue,
        };

    private List<Monitor<BaseProblem>> Monitors(BaseSolution first)
    {
        double[] values = settings.ValuesFor(first.Problem);
        if (isConservative && Array.Exists(values, value => Math.Abs(value - first.Value) < Axis.Slack * first.Axis.Scale))
            findings.Warnings.Add($"at {first.Place} there is a whole family of cycles, of which no single one is given");

        List<Monitor<BaseProblem>> monitors =
        [
            new Observer<BaseProblem>(probe => Add(probe.Base, SpectrumOf(probe))),
            .. Locating(first),
            new ValueMonitor<BaseProblem>(isConservative ? [] : values, Keep),
            new EndMonitor<BaseProblem>(AfterStep),
            Ends.Range<BaseProblem>(settings.Axis, BaseProblem.Parameter, study.Window),
            new UnboundedMonitor<BaseProblem>(probe => probe.Base),
        ];
        if (first.Problem.Motion == Motion.Autonomous)
        {
            monitors.Add(Ends.Period<BaseProblem>(first.Problem.LogFrequency, settings.LargestPeriod(first), probe => probe.Base));
            loops = new(findings.Bifurcations, new(findings, Record, isConservative)) { IsHasty = !settings.Patience.FollowsCascades };
            monitors.Add(loops);
        }
        monitors.Add(new ShrinkMonitor<BaseProblem>(node => node.Problem.AmplitudeOf(node.X, node.Tangent), Shrunk));
        if (first.IsSteady)
            monitors.Add(new ArrivalMonitor(findings.Bifurcations, point => Add(point.Solution, point.Crossing.Spectrum)));
        monitors.Add(new JoinMonitor(this, study.Schedule));
        monitors.Add(study.Trail);
        return monitors;
    }

    /// <summary>The monitors that find points.</summary>
    private Monitor<BaseProblem>[] Locating(BaseSolution first)
    {
        if (isConservative)
            return [new ConservativeMonitor(Visit, findings.Warnings.Add), audit];
        if (first.Problem.Motion != Motion.Autonomous)
            return [new StabilityMonitor(Visit), audit];
        explosions = new(Explode);
        cascade = new(settings.Patience, [new StabilityMonitor(Visit), audit, explosions], audit.Excuse, findings.Warnings.Add);
        return [cascade];
    }

    private void Explode(BaseSolution cycle, double error)
    {
        bool IsSame(SpecialPoint known) =>
            known.Type == PointType.CanardExplosion && Math.Abs(known.Value - cycle.Value) <= known.ValueError + error;
        if (settings.Axis.Contains(cycle.Value) && !findings.Points.Exists(IsSame))
            findings.Add(new SpecialPoint(Presenter.Place(PointType.CanardExplosion, cycle, error)), Record);
    }

    private Spectrum SpectrumOf(Probe<BaseProblem> probe) =>
        isConservative ? ConservativeMonitor.Tolerant(probe.Spectrum) : probe.Spectrum;

    /// <summary>Cycles end in too deep a trough, and modulated waves once they have met every value that was asked for.</summary>
    private BranchEnd? AfterStep(Scanner<BaseProblem> scan)
    {
        lastScan = scan;
        if (scan.End.Base is PiecewiseOrbit orbit && Trough.End(orbit) is { } lost)
            return lost;
        bool isDone = Record.Kind == BranchKind.Tori && met.Count > 0 && met.Count == settings.TorusValues.Length;
        return isDone ? Ends.LastValue(settings.Axis, scan.End.Value) : null;
    }

    private void Add(BaseSolution solution, Spectrum spectrum)
    {
        Half.Samples.Add(Presenter.Sample(solution, spectrum));
        findings.Report(() => $"{Noun} at {solution.Place}, {findings.Points.Count} points found");
        switches.Check(solution);
    }

    private BranchEnd? Visit(Crossing crossing)
    {
        Add(crossing.Solution, isConservative ? ConservativeMonitor.Tolerant(crossing.Spectrum) : crossing.Spectrum);
        var point = new Bifurcation(crossing.Kind == CrossingKind.Oscillation ? crossing.AsSeries() : crossing, Record.Doublings);
        bool repeats = Half.Samples.Count - lastPointSample < SamplesOfTouch && lastPoint?.IsSameAs(point) == true;
        lastPoint = point;
        lastPointSample = Half.Samples.Count;
        return repeats ? null : study.Visit(point, Record);
    }

    private void Keep(double value, Outcome<Node<BaseProblem>> found)
    {
        met.Add(value);
        findings.Attempt($"the solution at {settings.Axis.Describe(value)}", () =>
        {
            // At a fold λ cannot be held fixed, and the solution stands as it was located.
            var (problem, x, _) = found.Value;
            if (problem.At(x).Corrected(x, longestStep: 1e-4) is { Failed: false } polished)
                x = [.. polished.Value.X];
            x[BaseProblem.Parameter] = value;
            var solution = problem.At(x);
            if (solution is not PiecewiseOrbit && Trough.Loss(solution) is { } loss)
                findings.Warnings.Add($"the orbit at {solution.Place} may be less accurate than its residual, since {loss}");
            study.Keep(solution is PiecewiseOrbit orbit ? Settled(orbit) : solution);
        });
    }

    /// <summary>An orbit in pieces is cut finer until its period stands.</summary>
    private PiecewiseOrbit Settled(PiecewiseOrbit orbit)
    {
        const int FewestLevels = 2;
        const int MostLevels = 4;
        double goal = 10 * settings.Tolerance;
        double change = 1;
        for (int level = 0; level < FewestLevels || (level < MostLevels && change > goal); level++)
        {
            var finer = (PiecewiseOrbit)orbit.Finer();
            change = Math.Abs(finer.Period / orbit.Period - 1);
            orbit = finer;
        }
        if (change > goal)
            findings.Warnings.Add($"the period of the orbit at {orbit.Place} has settled only to {Format.Number(change, 1)} of itself");
        orbit.FinishSeries();
        return orbit;
    }

    private BranchEnd? Shrunk(Probe<BaseProblem> probe, double share)
    {
        var (end, hopf) = Vanishing.At(probe.Base, share, findings.Bifurcations, settings.ValuesFor(probe.Node.Problem));
        if (hopf is not null)
        {
            hopf.IsSwitched = true;
            Half.Samples.Add(Presenter.Sample(hopf.Solution, hopf.Crossing.Spectrum));
        }
        else if (end is not null)
        {
            study.Vanish(probe.Base, Half);
        }
        return end;
    }
}
