using Tori.Solvers.Bifurcations;
using Tori.Solvers.Continuation;
using Tori.Solvers.Endings;
using Tori.Solvers.InvariantTori;
using Tori.Solvers.NormalForms;
using Tori.Solvers.Presenting;

namespace Tori.Solvers.Studies;

/// <summary>The tori of one Neimark-Sacker point, followed until they have met every value asked for, or end.</summary>
internal sealed class TorusRun(Findings findings, Bifurcation point)
{
    private const int MostSteps = 300;
    private const int MostModes = 170;
    private const double LongestStep = 0.15;

    /// <summary>Between the values asked for, a torus need only be good enough to step from.</summary>
    private const double StepTolerance = 1e-6;

    /// <summary>The tube has vanished once it is this share of its largest thickness.</summary>
    private const double Vanished = 0.03;

    /// <summary>The first ε, and smaller ones if it is out of reach, as shares of the normal form's radius.</summary>
    private static readonly double[] StartShares = [0.15, 0.15 / 3, 0.15 / 9, 0.15 / 27, 0.15 / 81];

    private readonly Axis axis = findings.Settings.Axis;
    private readonly double[] values = findings.Settings.TorusValues;
    private readonly HashSet<double> met = [];
    private readonly HalfBranch half = new();

    public void Run()
    {
        if (point.IsSwitched)
            return;
        var record = new BranchRecord { Kind = BranchKind.Tori, Forward = half };
        record.Backward.End = new(EndReason.Bifurcation, $"starts at {point.Description}");
        half.Samples.Add(Presenter.Sample(point.Solution, point.Crossing.Spectrum));
        findings.Add(record);

        var start = Outcome.First(StartShares, Start);
        half.End = start.Failed ? Stopped(start.Failure.In("no torus is found beside the point")) : Follow(new(0, start.Value));
        if (half.End.Reason == EndReason.Failed)
            findings.Failures.Add($"the branch of tori from {point.Description} {half.End.Text}");
    }

    private static Amplitude Thickness(Node<TorusProblem> node) =>
        Amplitude.Of(node.Problem.Tube(node.X), node.Tangent, node.Weights);

    /// <summary>Whether a point is where the tori foresee it, and its normal form reaches to this value.</summary>
    private static bool IsInReach(Bifurcation? other, double value, double foreseen)
    {
        const double Misfit = 0.2;
        if (other?.Analysis is not { IsGeneric: true, Best: { } terms })
            return false;
        double way = value - other.Crossing.Value;
        return Math.Abs(foreseen - other.Crossing.Value) < Misfit * Math.Abs(way)
            && Math.Sqrt(way / terms.Lambda2) < StartShares[0] * terms.Radius;
    }

    private BranchEnd Follow(Probe<TorusProblem> start)
    {
        if (met.Count == values.Length)
        {
            Record(start);
            return Ends.LastValue(axis, start.Value);
        }

        // Tori are costly, so places inside a step are interpolated, and only those that are asked for are solved.
        double thickness = Thickness(start.Node).Size;
        var steps = new StepControl(First: thickness / 2, LongestStep, start.Node.Problem.Goal)
        {
            Shortest = 1e-3 * thickness,
            InnerGoal = null,
            MostSteps = MostSteps,
        };
        List<Monitor<TorusProblem>> monitors =
        [
            new Observer<TorusProblem>(Record),
            new StabilityAudit<TorusProblem>(probe => probe.Spectrum, warning => findings.Warnings.Add($"on the tori, {warning}")),
            new ZeroMonitor<TorusProblem>(ParameterSlope, _ => null),
            new ValueMonitor<TorusProblem>(values, (value, guess) => Deliver(value, () => (guess.Value.Problem, guess.Value.X))),
            new EndMonitor<TorusProblem>(scan => met.Count == values.Length ? Ends.LastValue(axis, scan.End.Value) : null),
            Ends.Range<TorusProblem>(axis, TorusProblem.Parameter, axis.Window),
            new ShrinkMonitor<TorusProblem>(Thickness, Shrunk),
            new TubeMonitor(this),
        ];
        var runner = new Runner<TorusProblem>(start, steps, monitors) { Rebase = Straightened };
        runner.Run();
        return runner.End!;
    }

    /// <summary>It is zero where the tori turn back, and a value on either side of that is met twice.</summary>
    private Estimate ParameterSlope(Probe<TorusProblem> probe) =>
        new(probe.Node.Tangent[TorusProblem.Parameter] / axis.Width, StepTolerance);

    private BranchEnd Stopped(Failure failure)
    {
        string text = $"after {axis.Describe(half.Samples[^1].Value)}: {failure.Reason}";
        return failure.IsLimit ? new(EndReason.LostSmoothness, $"stops {text}") : new(EndReason.Failed, $"fails {text}");
    }

    /// <summary>The first node, from the normal form. Values nearer the point than it is are solved for there too.</summary>
    private Outcome<Node<TorusProblem>> Start(double share)
    {
        var terms = point.Analysis!.Best!;
        var near = NearTorus.Find(terms, share * terms.Radius, StepTolerance);
        if (near.Failed)
            return near.Failure;
        double[] x = near.Value.X;
        DeliverNear(terms, x[TorusProblem.Parameter]);
        var problem = (near.Value.Problem with { Chart = null, MostModes = MostModes }).Anchored(x);
        return Outcome.Guarded(() => Corrector.NodeAt(problem, x, Newton.Row(problem.Tube(x), problem.Weights(x))));
    }

    private void DeliverNear(Coefficients terms, double upTo)
    {
        double origin = terms.Frame.Base.Value;
        foreach (double value in values.Where(value => (value - origin) * (value - upTo) < 0 || value == upTo))
        {
            Deliver(value, () =>
            {
                double eps = Math.Sqrt(Math.Abs((value - origin) / terms.Lambda2));
                var near = NearTorus.Find(terms, eps, TorusFinisher.FirstTolerance, value).In("this close to the point").Value;
                return (near.Problem, near.X);
            });
        }
    }

    private void Deliver(double value, Func<(TorusProblem Problem, double[] X)> guess)
    {
        met.Add(value);
        findings.Attempt($"the torus at {axis.Describe(value)}", () =>
        {
            var (problem, x) = guess();
            findings.Tori.Add(TorusFinisher.Finish(problem, x, Newton.Fixing(TorusProblem.Parameter, x), null).WithValue(value));
        });
    }

    private void Record(Probe<TorusProblem> probe)
    {
        var grid = probe.Node.Problem.Grid;
        findings.Report(() => $"tori at {probe.Solution.Place}, {grid.Theta.Modes} × {grid.PhiModes} modes");
        new SwitchWarning(findings).Check(probe.Torus.Surface.Sample.SwitchSides(), probe.Value);
        half.Samples.Add(Presenter.Sample(probe.Torus));
    }

    /// <summary>
    /// The same torus, with its parametrisation slid back towards a rigid rotation. That only saves modes, so where it
    /// fails the next step starts from the torus as it is.
    /// </summary>
    private static Node<TorusProblem> Straightened(Probe<TorusProblem> probe)
    {
        const double TangentAccuracy = 1e-3;
        var node = probe.Node with { Problem = probe.Node.Problem with { Contraction = probe.Torus.Exponents.Slowest } };
        double[] row = Newton.Row(node.Tangent, node.Weights);
        var straight = Newton.Solve(node.Problem with { Straightens = true }, node.X, [row], node.Problem.Goal);
        if (straight.Failed)
            return node;
        double[] x = straight.Value.X;
        var rebased = Corrector.NodeAt(node.Problem.Anchored(x), x, row, straight.Value.Last, TangentAccuracy);
        return rebased.Failed ? node : rebased.Value;
    }

    /// <summary>
    /// The tube closes on an orbit at another Neimark-Sacker point, whose own branch is this one. Thin tori are
    /// ill-conditioned, so that point's normal form takes over as near to it as a branch would start.
    /// </summary>
    private BranchEnd? Shrunk(Probe<TorusProblem> probe, double share)
    {
        // λ − λ* goes as the square of the thickness.
        var (size, slope) = Thickness(probe.Node);
        double foreseen = probe.Value - size / slope * probe.Node.Tangent[TorusProblem.Parameter] / 2;
        var other = findings.Bifurcations
            .Where(known => known.Type == PointType.NeimarkSacker && known != point)
            .Where(known => Math.Abs(known.Crossing.Value - foreseen) <= Math.Abs(probe.Value - foreseen))
            .MinBy(known => known.Signature.StateDistance(probe.Solution.Signature));
        if (share >= Vanished && !IsInReach(other, probe.Value, foreseen))
            return null;
        if (other is null)
        {
            return new(EndReason.Bifurcation, $"shrinks into a Neimark-Sacker point near {axis.Describe(foreseen)}, "
                + "on orbits that this study did not follow");
        }

        other.IsSwitched = true;
        if (other.Analysis is { IsGeneric: true, Best: { } terms })
            DeliverNear(terms, probe.Value);
        half.Samples.Add(Presenter.Sample(other.Solution, other.Crossing.Spectrum));
        return new(EndReason.Bifurcation, $"shrinks into {other.Description}");
    }

    /// <summary>Keeps steps within the tube's thickness, and names the limit at which the tori stop.</summary>
    private sealed class TubeMonitor(TorusRun run) : Monitor<TorusProblem>
    {
        public override double LongestStep(Probe<TorusProblem> from) =>
            Thickness(from.Node) is { Slope: >= 0, Size: var size } ? size : double.PositiveInfinity;

        public override BranchEnd? Explain(Probe<TorusProblem> last, Failure failure) => run.Stopped(failure);
    }
}
