using Tori.Solvers.BeyondTori;
using Tori.Solvers.Bifurcations;
using Tori.Solvers.Continuation;
using Tori.Solvers.InvariantCircles;
using Tori.Solvers.Presenting;
using Tori.Solvers.Searching;

namespace Tori.Solvers.Studies;

/// <summary>Starts branches of tori: at a Neimark-Sacker point, from a simulation, or at a point of other tori.</summary>
internal sealed class TorusBranches(Findings findings)
{
    /// <summary>The operations of a small model's simulation and fit: if it is known to be quasi-periodic, and if not.</summary>
    private const long FittingWork = 4_000_000_000, DoubtfulWork = 1_000_000_000;

    /// <summary>Points of tori within this share of the range, beyond their errors, are the same or mirror images.</summary>
    private const double SamePoint = 1e-6;

    /// <summary>If the first ε is out of reach, smaller ones are tried.</summary>
    private static readonly double[] Shrinkings = [1, 1.0 / 3, 1.0 / 9, 1.0 / 27, 1.0 / 81];

    /// <summary>The weighted distances from a point of tori at which the branch that leaves it is sought.</summary>
    private static readonly double[] Departures = [0.04, 0.015, 0.005];

    private readonly List<Signature> delivered = [];

    public void From(Bifurcation point)
    {
        if (point.IsSwitched)
            return;
        var record = new BranchRecord { Kind = BranchKind.Tori };
        var half = record.Forward;
        record.Backward.End = new(EndReason.Bifurcation, $"starts at {point.Description}");
        half.Samples.Add(Presenter.Sample(point.Solution, point.Crossing.Spectrum));
        findings.Add(record);

        var terms = point.Analysis!.Best!;
        var asked = new AskedTori(findings, delivered);
        var run = new TorusRun(findings, half, asked, point, crossing => Visit(crossing, record, doublings: 0));
        var start = Outcome.First(Shrinkings, shrinking => Outcome.Guarded<Node<CircleProblem>>(() =>
        {
            double eps = shrinking * TorusRun.StartShare * terms.Radius;
            var (problem, result) = CircleGuess.OfNormalForm(terms, eps, TorusRun.StepTolerance).OfSameThickness().Value;
            return Corrector.NodeAt(problem, result.X, problem.ThicknessRow(result.X), result.Last);
        }));
        if (start.Failed)
        {
            half.End = run.Stopped(start.Failure.In("no torus is found beside the point"));
        }
        else
        {
            asked.DeliverNear(terms, start.Value.Value);
            run.Follow(start.Value);
            delivered.AddRange(asked.Delivered);
        }
        Tell(half.End, $"the branch of tori from {point.Description}", half.End.Reason == EndReason.Failed);
    }

    /// <summary>Follows both ways the torus that a simulation is on, if it is on one.</summary>
    public void From(Trial trial)
    {
        string place = findings.Settings.Axis.Describe(trial.Value);
        var orbit = trial.Problem with { Motion = findings.Settings.Field.Forcing is null ? Motion.Autonomous : Motion.Forced };
        bool isSure = trial.Fate.Behaviour == Behaviour.Torus;
        Outcome<Node<CircleProblem>> start = new Failure("it takes more than its share of work");
        Work.Within(Schedule.Scaled(isSure ? FittingWork : DoubtfulWork, orbit.Dimension), () => start = Outcome.Guarded(() =>
        {
            var fit = new TorusFit(orbit, TorusRun.StepTolerance);
            var (problem, result) = fit.From(trial.State, () => findings.Report(() => $"fitting a torus at {place}")).Value;
            return Corrector.NodeAt(problem, result.X, Newton.Fixing(CircleProblem.Parameter, result.X), result.Last);
        }));
        if (start.Failed)
        {
            if (isSure)
                findings.Warnings.Add($"the motion at {place} is quasi-periodic, but no torus could be fitted to it: {start.Failure.Reason}");
            return;
        }

        var node = start.Value;
        node.X[CircleProblem.Parameter] = trial.Value;
        var asked = new AskedTori(findings, delivered);
        if ((asked.Values.Length == 0 || asked.Values.Contains(trial.Value)) && !asked.Deliver(node))
            return;
        var record = new BranchRecord { Kind = BranchKind.Tori, IsConnected = false };
        findings.Add(record);
        Follow(record, record.Forward, node, asked, $"the branch of tori through {place}", doublings: 0);
        Follow(record, record.Backward, node.Reversed(), asked, $"the branch of tori through {place}", doublings: 0);
        delivered.AddRange(asked.Delivered);
    }

    private void Follow(BranchRecord record, HalfBranch half, Node<CircleProblem> start, AskedTori asked, string name, int doublings)
    {
        new TorusRun(findings, half, asked, null, crossing => Visit(crossing, record, doublings)).Follow(start);
        Tell(half.End, name, isFailure: false);
    }

    /// <summary>Records a point unless it is known, and plans the branch that leaves it.</summary>
    private void Visit(TorusCrossing crossing, BranchRecord branch, int doublings)
    {
        var point = TorusPointPresenter.Point(crossing);
        bool IsSame(SpecialPoint known) => known.Type == point.Type
            && Math.Abs(known.Value - point.Value) <= SamePoint * findings.Settings.Axis.Width + known.ValueError + point.ValueError;
        if (findings.Points.Exists(IsSame) || !findings.Settings.Axis.Contains(point.Value))
            return;
        findings.Add(point, branch);
        bool doubles = point.Type == PointType.TorusDoubling;
        if (point.Type == PointType.TorusBranch || (doubles && doublings < findings.Settings.Doublings))
        {
            // It goes before the simulations, which may be on the same tori.
            findings.Work.Add(Stage.Tori, $"the tori from the {point}", () => From(crossing, point, branch, doublings + (doubles ? 1 : 0)), rank: -0.25);
        }
    }

    /// <summary>Doubled tori are the same on both sides of their point.</summary>
    private void From(TorusCrossing crossing, SpecialPoint point, BranchRecord parent, int doublings)
    {
        string description = TorusRun.Describe(point);
        string name = $"the branch of tori from {description}";
        var bundle = new NormalBundle(crossing.Torus, crossing.Index);
        var record = new BranchRecord
        {
            Kind = BranchKind.Tori,
            IsConnected = parent.IsConnected,
            Origin = Presenter.Sample(crossing.Torus, point.Value),
        };
        record.Backward.End = new(EndReason.Bifurcation, $"starts at {description}");
        foreach (int side in point.Type == PointType.TorusDoubling ? [1] : (int[])[1, -1])
        {
            var start = Outcome.First(Departures, eps => Outcome.Guarded(() => Depart(bundle, side * eps, point.Value)));
            if (start.Failed)
            {
                findings.Warnings.Add($"{name} could not be started, and is not covered: {start.Failure.Reason}");
                return;
            }
            if (side > 0)
                findings.Add(record);
            var asked = new AskedTori(findings, []);
            Follow(record, side > 0 ? record.Forward : record.Backward, start.Value, asked, name, doublings);
            delivered.AddRange(asked.Delivered);
        }
    }

    private Outcome<Node<CircleProblem>> Depart(NormalBundle bundle, double eps, double origin)
    {
        var (guess, row) = bundle.Leaving(eps, TorusRun.StepTolerance);
        var (problem, result) = Corrector.Resolved(guess.Problem, guess.X, row, guess.Problem.Goal).Value;
        double value = result.X[CircleProblem.Parameter];
        return Array.Exists(findings.Settings.TorusValues, at => (at - origin) * (at - value) < 0)
            ? new Failure("a value that is asked for is too near to its point")
            : Corrector.NodeAt(problem, result.X, problem.Import(guess.Problem, row), result.Last);
    }

    private void Tell(BranchEnd end, string branch, bool isFailure)
    {
        if (isFailure)
            findings.Failures.Add($"{branch} {end.Text}");
        else if (end.Reason is EndReason.Budget or EndReason.Limit or EndReason.Failed)
            findings.Warnings.Add($"{branch} {end.Text}; what lies beyond on it is not covered");
    }
}
