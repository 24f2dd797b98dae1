using Tori.Solvers.BeyondTori;
using Tori.Solvers.Continuation;
using Tori.Solvers.InvariantCircles;
using Tori.Solvers.Presenting;

namespace Tori.Solvers.Studies;

/// <summary>A curve of tori with one rotation number, from its Neimark-Sacker point outwards.</summary>
internal sealed class RotationRun(CurveStudy study, HalfBranch half, Probe<RotationProblem> first)
    : PlaneRun<RotationProblem>(study, half, first)
{
    /// <summary>The Fourier tail of its tori. The parameters are about as accurate.</summary>
    public const double Tolerance = 1e-8;

    private const int MostModes = 255;

    private readonly Smoothness smoothness = new(study.Findings.Settings.Axis);

    protected override string Core => "an orbit";

    protected override bool IsAskedFor => true;

    /// <summary>From the guess of a thin torus, keeping its thickness.</summary>
    public static Outcome<Node<RotationProblem>> Start(CircleGuess guess, Axis second, double rotation)
    {
        var problem = new RotationProblem(guess.Problem with { IsRigid = true, MostModes = MostModes }, second, rotation);
        double[] x = RotationProblem.With(guess.X, guess.Problem.Orbit.Parameters[second.Index]);
        return Corrector.Start(problem, x, guess.Problem.Tube(guess.X, guess.X).Resized(x.Length), guess.Problem.Goal);
    }

    protected override BranchEnd Follow(Monitor<RotationProblem> progress)
    {
        double thickness = AmplitudeOf(First.Node).Size;
        var steps = new StepControl(First: thickness / 2, Longest: 0.1, First.Node.Problem.Circle.Goal) { Shortest = 1e-3 * thickness, MostSteps = 300 };
        var breakdown = new EndMonitor<RotationProblem>(_ => null) { AtFailure = IfBreakingUp };
        var runner = new Runner<RotationProblem>(First, steps, Monitors([progress], [breakdown])) { ScanLimits = Curves.CurveMonitors.Limits };
        runner.Run();
        return runner.End!;
    }

    protected override BranchSample SampleOf(Probe<RotationProblem> probe)
    {
        var (problem, x, _) = probe.Node;
        var torus = problem.TorusAt(x);
        smoothness.Add(torus);
        var sample = Presenter.Sample(torus);
        (sample.Second, sample.RotationNumber) = (x[problem.ParameterOf(0)], problem.Rotation);
        return sample;
    }

    protected override Amplitude AmplitudeOf(Node<RotationProblem> node)
    {
        var (circle, x) = (node.Problem.Circle, RotationProblem.OfCircle(node.X));
        return Amplitude.Of(circle.Tube(x, x), circle.Tube(x, RotationProblem.OfCircle(node.Tangent)), node.Weights);
    }

    private BranchEnd? IfBreakingUp(Probe<RotationProblem> last, Failure failure) => smoothness.Evidence() is { } evidence
        ? new(EndReason.LostSmoothness, $"loses smoothness after {last.Solution.Place}: {evidence}")
        : null;
}
