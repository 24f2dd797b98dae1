using Tori.Solvers.BeyondTori;
using Tori.Solvers.Bifurcations;
using Tori.Solvers.Continuation;
using Tori.Solvers.Endings;
using Tori.Solvers.InvariantCircles;
using Tori.Solvers.Presenting;

namespace Tori.Solvers.Studies;

/// <summary>A branch of tori, followed in one direction.</summary>
/// <param name="findings">Those of the study.</param>
/// <param name="half">Takes the samples and the end.</param>
/// <param name="asked">The values to meet.</param>
/// <param name="source">
/// The point of the tori's birth; the branch stops once it has met every value. With none, it goes on while it is cheap.
/// </param>
/// <param name="visit">Records a point of the branch.</param>
internal sealed class TorusRun(Findings findings, HalfBranch half, AskedTori asked, Bifurcation? source, Action<TorusCrossing> visit)
{
    /// <summary>Between the values asked for, a torus need only be good enough to step from.</summary>
    public const double StepTolerance = 1e-6;

    /// <summary>The first ε of a branch, as a share of the normal form's radius.</summary>
    public const double StartShare = 0.15;

    private const int MostSteps = 300;
    private const int MostModes = 255;
    private const double LongestStep = 0.15;

    // The operations of a small model: for one step with its retries; for the way to the values; beyond them; and for a
    // branch that is followed for its own sake.
    private const long StepWork = 3_000_000_000;
    private const long BranchWork = 20_000_000_000;
    private const long SpareWork = 800_000_000;
    private const long UnaskedWork = 3_000_000_000;

    /// <summary>A step passes a value that is asked for by no more than this share of the longest.</summary>
    private const double Overshoot = 0.05;

    /// <summary>The tube has vanished once it is this share of its largest thickness.</summary>
    private const double Vanished = 0.03;

    /// <summary>An interpolated turn of the branch is good to this share of the range.</summary>
    private const double NearTurn = 1e-4;

    private static readonly Failure TooCostly = new("the next step takes more than its share of work") { IsLimit = true };

    private readonly Axis axis = findings.Settings.Axis;
    private readonly Smoothness smoothness = new(findings.Settings.Axis);
    private bool hasMetAnother;

    public void Follow(Node<CircleProblem> node)
    {
        var start = new Probe<CircleProblem>(0, node with { Problem = node.Problem with { MostModes = MostModes } });
        if (IsDone(start) is { } done)
        {
            Record(start);
            half.End = done;
            return;
        }

        var runner = new Runner<CircleProblem>(start, Steps(node), Monitors()) { Rebase = probe => Straightening.Of(probe.Node, probe.Torus) };
        long Allowed(long operations) => Schedule.Scaled(operations, node.Problem.Dimension);
        long before = Work.Done;
        while (runner.End is null)
        {
            long left = Allowed(Budget(runner.Current)) - (Work.Done - before);
            if (left > 0 && Work.Within(Math.Min(left, Allowed(StepWork)), () => runner.Run(1)))
                continue;
            runner.Stop(left < Allowed(StepWork) ? new(EndReason.Budget, $"uses up its share of work at {runner.Current.Solution.Place}") : Stopped(TooCostly));
        }
        half.End = runner.End;
    }

    /// <summary>The end of a branch whose next torus cannot be had.</summary>
    public BranchEnd Stopped(Failure failure)
    {
        string after = $"after {axis.Describe(half.Samples[^1].Value)}";
        if (smoothness.Evidence() is { } evidence)
            return new(EndReason.LostSmoothness, $"loses smoothness {after}: {evidence}");
        return failure.IsLimit
            ? new(EndReason.Limit, $"stops {after}: {failure.Reason}")
            : new(EndReason.Failed, $"fails {after}: {failure.Reason}");
    }

    /// <summary>A point of tori, as the end of a branch names it.</summary>
    public static string Describe(SpecialPoint point) => $"the {Names.Of(point.Type)} point at {point.Place.Describe(8)}";

    private static double Heading(Probe<CircleProblem> probe) => probe.Node.Tangent[CircleProblem.Parameter];

    private static Amplitude Thickness(Node<CircleProblem> node) =>
        Amplitude.Of(node.Problem.Tube(node.X, node.X), node.Problem.Tube(node.X, node.Tangent), node.Weights);

    /// <summary>
    /// Tori are costly, so places inside a step are interpolated, and only those that are asked for are solved.
    /// </summary>
    private static StepControl Steps(Node<CircleProblem> start)
    {
        double thickness = Thickness(start).Size;
        return new(First: thickness / 2, LongestStep, start.Problem.Goal)
        {
            Shortest = 1e-3 * thickness,
            InnerGoal = null,
            MostSteps = MostSteps,
        };
    }

    /// <summary>Whether a point is where the tori foresee it, and its normal form reaches to this value.</summary>
    private static bool IsInReach(Bifurcation? other, double value, double foreseen)
    {
        const double Misfit = 0.2;
        if (other?.Analysis is not { IsGeneric: true, Best: { } terms })
            return false;
        double way = value - other.Crossing.Value;
        return Math.Abs(foreseen - other.Crossing.Value) < Misfit * Math.Abs(way)
            && Math.Sqrt(way / terms.Lambda2) < StartShare * terms.Radius;
    }

    private List<Monitor<CircleProblem>> Monitors() =>
    [
        new Observer<CircleProblem>(Record),
        new TorusEvents(findings, half, visit),

        // Where the tori turn back, a value on either side is met twice.
        new ZeroMonitor<CircleProblem>(probe => new(Heading(probe) / axis.Width, StepTolerance), turn => Undoubled(turn.Probe)),
        new ValueMonitor<CircleProblem>(asked.Values, Meet),
        new EndMonitor<CircleProblem>(scan => IsDone(scan.End)),
        Ends.Range<CircleProblem>(axis, CircleProblem.Parameter, axis.Window),
        new ShrinkMonitor<CircleProblem>(Thickness, Shrunk),
        new TubeMonitor(this, asked),
    ];

    private long Budget(Probe<CircleProblem> probe)
    {
        bool isAwaited = Array.Exists(asked.Unmet, value => (value - probe.Value) * Heading(probe) > 0);
        if (source is not null || isAwaited || findings.Settings.Field.Original is not null)
            return BranchWork;
        return asked.Values.Length > 0 ? SpareWork : UnaskedWork;
    }

    private BranchEnd? IsDone(Probe<CircleProblem> probe)
    {
        if (hasMetAnother)
            return new(EndReason.Closed, $"runs into another branch before {probe.Solution.Place}");
        return source is not null && asked.Unmet.Length == 0 ? Ends.LastValue(axis, probe.Value) : null;
    }

    /// <summary>A branch that starts at a value has met it there.</summary>
    private void Meet(double value, Outcome<Node<CircleProblem>> guess)
    {
        if (source is not null || half.Samples.Count > 1 || value != half.Samples[0].Value)
            hasMetAnother |= !asked.Deliver(guess.Value);
    }

    private void Record(Probe<CircleProblem> probe)
    {
        var laps = probe.Node.Problem.Laps;
        findings.Report(() => $"tori at {probe.Solution.Place}, {laps.Modes} modes in φ and {laps.Steps} steps in θ");
        if (findings.Settings.Field.Kernels.SwitchPlaces.Count > 0)
            new SwitchWarning(findings).Check(probe.Torus.SwitchSides(), probe.Value);
        half.Samples.Add(Presenter.Sample(probe.Torus));
        smoothness.Add(probe.Torus);
    }

    /// <summary>
    /// The tube closes on an orbit at another Neimark-Sacker point, whose own branch is this one. Thin tori are
    /// ill-conditioned, so that point's normal form takes over as near to it as a branch would start.
    /// </summary>
    private BranchEnd? Shrunk(Probe<CircleProblem> probe, double share)
    {
        // λ − λ* goes as the square of the thickness.
        var (size, slope) = Thickness(probe.Node);
        double foreseen = probe.Value - size / slope * Heading(probe) / 2;
        var other = findings.Bifurcations
            .Where(known => known.Type == PointType.NeimarkSacker && known != source)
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
            asked.DeliverNear(terms, probe.Value);
        half.Samples.Add(Presenter.Sample(other.Solution, other.Crossing.Spectrum));
        return new(EndReason.Bifurcation, $"shrinks into {other.Description}");
    }

    /// <summary>Doubled tori turn back at the point of their doubling, and would come back from it as themselves.</summary>
    private BranchEnd? Undoubled(Probe<CircleProblem> turn)
    {
        var point = findings.Points.Find(known =>
            known.Type == PointType.TorusDoubling && Math.Abs(known.Value - turn.Value) < NearTurn * axis.Width + known.ValueError);
        if (point is null)
            return null;
        half.Samples.Add(Presenter.Sample(turn.Torus, point.Value));
        return new(EndReason.Bifurcation, $"shrinks into {Describe(point)}");
    }

    /// <summary>Lets no step more than double the tube or go far past the values asked for, and says why the tori stop.</summary>
    private sealed class TubeMonitor(TorusRun run, AskedTori asked) : Monitor<CircleProblem>
    {
        public override double LongestStep(Probe<CircleProblem> from)
        {
            double longest = Thickness(from.Node) is { Slope: > 0, Size: var size, Slope: var slope } ? size / slope : double.PositiveInfinity;
            foreach (double value in asked.Unmet)
            {
                if ((value - from.Value) / Heading(from) is > 0 and var way)
                    longest = Math.Min(longest, way + Overshoot * Math.Min(longest, TorusRun.LongestStep));
            }
            return longest;
        }

        public override BranchEnd? Explain(Probe<CircleProblem> last, Failure failure) => run.Stopped(failure);
    }
}
