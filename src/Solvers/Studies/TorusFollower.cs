using Tori.Solvers.Continuation;
using Tori.Solvers.InvariantTori;

namespace Tori.Solvers.Studies;

/// <summary>Follows the tori of one Neimark-Sacker point until it has met every value asked for, or the branch ends.</summary>
internal sealed class TorusFollower(Findings findings, Landmark point, double[] values)
{
    private const int MostSteps = 300, MostModes = 170;

    /// <summary>Between the values asked for, a torus need only be good enough to step from.</summary>
    private const double StepTolerance = 1e-6;

    private const double StartShare = 0.15, LongestStep = 0.15, Vanished = 0.03;

    private readonly Axis axis = findings.Settings.Axis;
    private readonly List<BranchSample> samples = [Presenter.Sample(point.Crossing.Solution, point.Crossing.Spectrum)];
    private readonly HashSet<double> met = [];

    public void Run()
    {
        BranchEnd end = new(EndReason.Cancelled, "was not followed to its end");
        try
        {
            end = Trace();
        }
        catch (SolverException failure)
        {
            bool natural = failure is ResolutionException;
            end = new(natural ? EndReason.LostSmoothness : EndReason.Failed, $"{(natural ? "stops" : "fails")} after {axis.Describe(samples[^1].Value)}: {failure.Message}");
            if (!natural)
                findings.Failures.Add($"the branch of tori from {point.Description} {end.Text}");
        }
        finally
        {
            findings.Branches.Add(new(BranchKind.Tori, samples, new(EndReason.Bifurcation, $"starts at {point.Description}"), end));
        }
    }

    private static double Thickness(Node<TorusProblem> node) => Newton.Length(node.System.Tube(node.X), node.System.Weights(node.X));

    private BranchEnd Trace()
    {
        var node = Start();
        var tracer = new Tracer<TorusProblem>(node, 0.5 * Thickness(node), [new(1, axis.From - Axis.Slack * axis.Width, axis.To + Axis.Slack * axis.Width)], node.System.Goal)
        {
            SmallestStep = 1e-3 * Thickness(node),
        };
        for (double thickest = 0; samples.Count < MostSteps;)
        {
            tracer.Replace(node = Rebased(tracer.Current));
            findings.Report(() => $"tori at {axis.Describe(node.X[^1])}, {node.System.Grid.Theta.Modes} × {node.System.Grid.PhiModes} modes");
            if (met.Count == values.Length)
                return Ending.LastValue(axis, node.X[^1]);
            if (tracer.Reached is not null || !axis.Contains(node.X[^1]))
                return new(EndReason.LeftRange, $"leaves the range at {axis.Describe(Math.Clamp(node.X[^1], axis.From, axis.To))}");

            double thickness = Thickness(node), slope = Vectors.Dot(Newton.Row(node.System.Tube(node.X), node.System.Weights(node.X)), node.Tangent) / thickness;
            thickest = Math.Max(thickest, thickness);
            if (slope < 0 && thickness < Vanished * thickest)
                return Shrunk(node.X[^1] - thickness / slope * node.Tangent[^1] / 2, node.X[^1]);
            Deliver(tracer.Next(Math.Min(LongestStep, slope < 0 ? -0.5 * thickness / slope : thickness)));
        }
        throw new SolverException($"it has not ended after {MostSteps} steps");
    }

    /// <summary>The first node, from the normal form. Values that lie nearer the point than it does are solved for there too.</summary>
    private Node<TorusProblem> Start()
    {
        var terms = point.Analysis!.Best!;
        for (double share = StartShare; share > StartShare / 100; share /= 3)
        {
            if (NearTorus.Find(terms, share * point.Analysis.Radius, StepTolerance) is not var (near, x))
                continue;
            DeliverNear(point, x[^1]);
            var problem = (near with { Chart = null, MostModes = MostModes }).Anchored(x);
            return Corrector.NodeAt(problem, x, Newton.Row(problem.Tube(x), problem.Weights(x))) ?? throw new SolverException("the branch has no direction at its first torus");
        }
        throw new SolverException("Newton's method finds no torus beside the point");
    }

    private void DeliverNear(Landmark origin, double upTo)
    {
        var terms = origin.Analysis!.Best!;
        foreach (double value in values.Where(value => (value - origin.Crossing.Value) * (value - upTo) < 0 || value == upTo))
        {
            Deliver(value, () => NearTorus.Find(terms, Math.Sqrt(Math.Abs((value - origin.Crossing.Value) / terms.Lambda2)), TorusFinisher.FirstTolerance, value)
                ?? throw new SolverException("Newton's method fails this close to the point"));
        }
    }

    private void Deliver(Segment<TorusProblem> segment)
    {
        double from = segment.Start.X[^1], to = segment.End.X[^1];
        foreach (double value in values.Where(value => (value - from) * (value - to) < 0 || value == to).OrderBy(value => Math.Abs(value - from)))
            Deliver(value, () => (segment.System, [.. segment.Guess(Roots.Bracketed(u => segment.Guess(u)[^1] - value, 0, from - value, 1, to - value, 1e-12))[..^1], value]));
    }

    private void Deliver(double value, Func<(TorusProblem Problem, double[] X)> guess)
    {
        met.Add(value);
        findings.Attempt($"the torus at {axis.Describe(value)}", () =>
        {
            var (problem, x) = guess();
            findings.Tori.Add(TorusFinisher.Finish(problem, x, Vectors.Unit(x.Length, x.Length - 1), null).WithValue(value));
        });
    }

    /// <summary>Records a node, and makes it the base of the next step: its parametrisation is slid back towards a rigid rotation.</summary>
    private Node<TorusProblem> Rebased(Node<TorusProblem> node)
    {
        var surface = new Surface(node.System, node.X);
        new SwitchWatch(findings).Check(surface.Sample.SwitchSides(), node.X[^1]);
        var flow = new TorusFlow(surface, 1e-4);
        var exponents = NormalExponents.Of(flow, 0, 0.3, 128).OrExpecting(node.System.Contraction, Math.Abs(node.System.Contraction));
        var (minimum, maximum) = Presenter.Extremes(node.System.Orbit.Dynamics.ToModel(surface.States), node.System.Dimension);
        samples.Add(new()
        {
            Value = node.X[^1],
            State = node.System.Orbit.Dynamics.ToModel(surface.States.AsSpan(0, node.System.Dimension)),
            Minimum = minimum,
            Maximum = maximum,
            Period = Math.Tau / surface.MeanRates().ThetaRate,
            RotationNumber = Math.Abs(flow.Rotation - Math.Round(flow.Rotation)),
            Unstable = exponents.Unstable,
            Exponents = Array.ConvertAll(exponents.Values, value => new Complex(value, 0)),
        });

        var problem = node.System with { Contraction = exponents.Slowest };
        double[] row = Newton.Row(node.Tangent, problem.Weights(node.X));
        return met.Count < values.Length && Newton.Solve(problem with { Straightens = true }, node.X, [row], problem.Goal) is { } straight
            && Corrector.NodeAt(problem.Anchored(straight.X), straight.X, row, straight.Last, 1e-3) is { } rebased ? rebased : node with { System = problem };
    }

    /// <summary>The tube has closed on an orbit: another Neimark-Sacker point, whose own branch is this one.</summary>
    private BranchEnd Shrunk(double foreseen, double last)
    {
        var other = findings.Landmarks.Where(landmark => landmark.Type == PointType.NeimarkSacker && landmark != point && Math.Abs(landmark.Crossing.Value - foreseen) <= Math.Abs(last - foreseen))
            .MinBy(landmark => Math.Abs(landmark.Crossing.Value - foreseen));
        if (other is null)
            return new(EndReason.Bifurcation, $"shrinks into a Neimark-Sacker point near {axis.Describe(foreseen)}, on orbits that this study did not follow");
        other.IsSwitched = true;
        if (other.Analysis!.IsGeneric)
            DeliverNear(other, last);
        samples.Add(Presenter.Sample(other.Crossing.Solution, other.Crossing.Spectrum));
        return new(EndReason.Bifurcation, $"shrinks into {other.Description}");
    }
}
