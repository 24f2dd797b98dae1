using Tori.Solvers.BeyondTori;
using Tori.Solvers.Continuation;
using Tori.Solvers.Curves;
using Tori.Solvers.Endings;
using Tori.Solvers.Presenting;

namespace Tori.Solvers.Studies;

/// <summary>One edge of a tongue: folds of its orbits where it is wide, and an orbit of held phase where it is narrow.</summary>
/// <param name="study">That of the curves.</param>
/// <param name="half">Takes the samples and the end.</param>
/// <param name="first">Of either kind.</param>
/// <param name="tongue">The tongue.</param>
/// <param name="side">Which of the folds it takes where the tongue widens.</param>
internal sealed class EdgeRun(CurveStudy study, HalfBranch half, Probe<CriticalProblem> first, Tongue tongue, Index side)
    : PlaneRun<CriticalProblem>(study, half, first)
{
    /// <summary>
    /// Above this <see cref="Tongue.Firmness"/>, rounding leaves the phase of a fold well within Newton's floor.
    /// </summary>
    public const double Firm = 1e-5;

    /// <summary>A fold is given up at this share of that, so that the two kinds do not flicker.</summary>
    private const double Loose = 0.2;

    private const int MostChanges = 20;

    private static readonly BranchEnd Change = new(EndReason.Closed, "");

    public static StepControl Steps { get; } = new(First: 0.01, Longest: 0.06, Tongue.Goal) { Shortest = 1e-7, MostSteps = 1000 };

    protected override string Core => "an orbit of shorter period";

    protected override bool IsAskedFor => true;

    protected override BranchEnd Follow(Monitor<CriticalProblem> progress)
    {
        var start = First;
        for (int changes = 0; changes < MostChanges; changes++)
        {
            var runner = new Runner<CriticalProblem>(start, Steps, Monitors([progress], Ending(start))) { ScanLimits = CurveMonitors.Limits };
            runner.Run();
            if (runner.End != Change)
                return runner.End!;
            var node = runner.Current.Node;
            var next = Outcome.Guarded(() => node.Problem.Condition is HeldPhase ? Widened(node) : tongue.Held(node));
            if (next.Failed)
                return new(EndReason.Failed, $"fails at {runner.Current.Solution.Place}: {next.Failure.Reason}");
            start = new(0, next.Value);
        }
        return new(EndReason.Limit, $"stops at {start.Solution.Place}, where its width stays at the level of rounding");
    }

    protected override BranchSample SampleOf(Probe<CriticalProblem> probe)
    {
        var sample = CurvePresenter.Sample(probe, null);
        sample.RotationNumber = tongue.Ratio.Value;
        return sample;
    }

    protected override Amplitude AmplitudeOf(Node<CriticalProblem> node) =>
        Amplitude.Of(tongue.Subharmonic(node.Problem.Base, node.X), tongue.Subharmonic(node.Problem.Base, node.Tangent), node.Weights);

    protected override string? Sensitivity(Probe<CriticalProblem> probe) => Sensitive.Why(probe.Critical.Base);

    private Outcome<Node<CriticalProblem>> Widened(Node<CriticalProblem> node) =>
        tongue.Folds(node) is [_, _, ..] folds ? folds[side] : new Failure("the locked orbits have no folds beside it");

    private List<Monitor<CriticalProblem>> Ending(Probe<CriticalProblem> start)
    {
        bool isHeld = start.Node.Problem.Condition is HeldPhase;
        bool Changes(double firmness) => isHeld ? firmness > Firm : firmness < Loose * Firm;
        return
        [
            .. CurveRun.Bounds(First, Findings.Settings),
            Study.Trail,
            new EndMonitor<CriticalProblem>(scan => Changes(tongue.Firmness(scan.End.Node)) ? Change : null),
        ];
    }
}
