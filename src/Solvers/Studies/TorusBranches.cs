using Tori.Solvers.Bifurcations;
using Tori.Solvers.Continuation;
using Tori.Solvers.InvariantCircles;
using Tori.Solvers.Presenting;
using Tori.Solvers.Searching;

namespace Tori.Solvers.Studies;

/// <summary>Starts branches of tori: at a Neimark-Sacker point, or from a simulation.</summary>
internal sealed class TorusBranches(Findings findings)
{
    /// <summary>The operations of a small model's simulation and fit: if it is known to be quasi-periodic, and if not.</summary>
    private const long FittingWork = 4_000_000_000, DoubtfulWork = 1_000_000_000;

    /// <summary>If the first ε is out of reach, smaller ones are tried.</summary>
    private static readonly double[] Shrinkings = [1, 1.0 / 3, 1.0 / 9, 1.0 / 27, 1.0 / 81];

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
        var run = new TorusRun(findings, half, asked, point);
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
        new TorusRun(findings, record.Forward, asked, null).Follow(node);
        new TorusRun(findings, record.Backward, asked, null).Follow(node.Reversed());
        delivered.AddRange(asked.Delivered);
        foreach (var half in (HalfBranch[])[record.Backward, record.Forward])
            Tell(half.End, $"the branch of tori through {place}", isFailure: false);
    }

    private void Tell(BranchEnd end, string branch, bool isFailure)
    {
        if (isFailure)
            findings.Failures.Add($"{branch} {end.Text}");
        else if (end.Reason is EndReason.Budget or EndReason.Limit or EndReason.Failed)
            findings.Warnings.Add($"{branch} {end.Text}; what lies beyond on it is not covered");
    }
}
