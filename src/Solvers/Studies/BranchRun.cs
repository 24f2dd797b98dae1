using Tori.Solvers.Bifurcations;
using Tori.Solvers.Continuation;
using Tori.Solvers.Endings;
using Tori.Solvers.Presenting;
using Tori.Solvers.Switching;

namespace Tori.Solvers.Studies;

/// <summary>One direction of a branch of equilibria, orbits or waves: its monitors, and what they record.</summary>
internal sealed class BranchRun(Findings findings, BranchStudy study, BranchRecord record, HalfBranch half, int doublings)
{
    // Equilibria are cheap, and short steps make a smooth plot of them.
    private const double LongestSteadyStep = 0.05;
    private const double LongestOrbitStep = 0.2;

    /// <summary>A point that is seen again within so many samples is a touch of the axis, not a closed branch.</summary>
    private const int SamplesOfTouch = 4;

    private readonly StudySettings settings = findings.Settings;
    private readonly SwitchWarning switches = new(findings);
    private readonly HashSet<double> met = [];
    private Bifurcation? lastPoint;
    private int lastPointSample;

    private string Noun => Names.Of(record.Kind).Replace('-', ' ');

    public void Run(Departure departure)
    {
        var start = new Probe<BaseProblem>(0, departure.Node);
        if (record.IsEmpty)
            record.Kind = KindOf(start.Base);
        if (start.Base.Problem.Motion == Motion.Autonomous && start.Base.Period > settings.LargestPeriod(start.Base))
        {
            Record(start.Base, start.Spectrum);
            half.End = Ends.LargestPeriod(start.Base);
            return;
        }

        var runner = new Runner<BaseProblem>(start, Steps(start.Base, departure.Step), Monitors(start.Base))
        {
            ScanLimits = StabilityMonitor.Limits,
            Unsettled = findings.Failures.Add,
        };
        runner.Run();
        half.End = runner.End!;
        if (half.End.Reason != EndReason.Failed)
            return;
        switches.Check(runner.Current.Base, SwitchWarning.AtFailure);
        findings.Failures.Add($"a branch of {Noun} {half.End.Text}");
    }

    private static BranchKind KindOf(BaseSolution solution) => (solution.IsSteady, solution.IsDrifting) switch
    {
        (true, false) => BranchKind.Equilibria,
        (true, true) => BranchKind.RotatingWaves,
        (false, false) => BranchKind.Orbits,
        (false, true) => BranchKind.Tori,
    };

    /// <summary>Inside a step, orbits are solved to nearly all digits, since points are located from them.</summary>
    private static StepControl Steps(BaseSolution first, double firstStep) => first.IsSteady
        ? new(firstStep, LongestSteadyStep, Newton.Exact)
        : new(firstStep, LongestOrbitStep, BaseProblem.Goal) { InnerGoal = BaseProblem.Goal with { Tolerance = 1e-13 } };

    private List<Monitor<BaseProblem>> Monitors(BaseSolution first)
    {
        double[] values = record.Kind == BranchKind.Equilibria ? [] : settings.ValuesFor(first.Problem);
        List<Monitor<BaseProblem>> monitors =
        [
            new Observer<BaseProblem>(probe => Record(probe.Base, probe.Spectrum)),
            new StabilityMonitor(Visit),
            new ValueMonitor<BaseProblem>(values, Keep),
            new EndMonitor<BaseProblem>(scan => HasMetAllTori ? Ends.LastValue(settings.Axis, scan.End.Value) : null),
            Ends.Range<BaseProblem>(settings.Axis, BaseProblem.Parameter, settings.Window),
            new EndMonitor<BaseProblem>(scan => Ends.IfUnbounded(scan.End.Base, first, scan.End.ParameterSlope)),
        ];
        if (first.Problem.Motion == Motion.Autonomous)
        {
            monitors.Add(Ends.Period<BaseProblem>(first.Problem.LogFrequency, settings.LargestPeriod(first), probe => probe.Base));
            monitors.Add(new EndMonitor<BaseProblem>(scan => Homoclinic.EndAt(scan.End, findings.Bifurcations)));
            monitors.Add(new SnakingMonitor(settings.Patience));
        }
        monitors.Add(new ShrinkMonitor<BaseProblem>(node => node.Problem.AmplitudeOf(node.X, node.Tangent), Shrunk));
        return monitors;
    }

    private bool HasMetAllTori => record.Kind == BranchKind.Tori && met.Count > 0 && met.Count == settings.TorusValues.Length;

    private void Record(BaseSolution solution, Floquet.Spectrum spectrum)
    {
        half.Samples.Add(Presenter.Sample(solution, spectrum));
        findings.Report(() => $"{Noun} at {solution.Place}, {findings.Points.Count} points found");
        switches.Check(solution);
    }

    private BranchEnd? Visit(Crossing crossing)
    {
        Record(crossing.Solution, crossing.Spectrum);
        var point = new Bifurcation(crossing, doublings);
        bool repeats = half.Samples.Count - lastPointSample < SamplesOfTouch && lastPoint?.IsSameAs(point) == true;
        lastPoint = point;
        lastPointSample = half.Samples.Count;
        return repeats ? null : study.Visit(point);
    }

    private void Keep(double value, Outcome<Node<BaseProblem>> found)
    {
        met.Add(value);
        findings.Attempt($"the solution at {settings.Axis.Describe(value)}", () =>
        {
            // At a fold λ cannot be held fixed, and the solution stands as it was located.
            var (problem, x, _) = found.Value;
            if (problem.At(x).Corrected(x) is { Failed: false } polished)
                x = [.. polished.Value.X];
            x[BaseProblem.Parameter] = value;
            study.Keep(problem.At(x));
        });
    }

    private BranchEnd? Shrunk(Probe<BaseProblem> probe, double share)
    {
        var (end, hopf) = Vanishing.At(probe.Base, share, findings.Bifurcations, settings.ValuesFor(probe.Node.Problem));
        if (hopf is not null)
        {
            hopf.IsSwitched = true;
            half.Samples.Add(Presenter.Sample(hopf.Solution, hopf.Crossing.Spectrum));
        }
        return end;
    }
}
