using Tori.Solvers.BeyondTori;
using Tori.Solvers.Continuation;
using Tori.Solvers.Curves;
using Tori.Solvers.Presenting;

namespace Tori.Solvers.Studies;

/// <summary>Follows what was asked for from the Neimark-Sacker curves: Arnold tongues, and tori of one rotation number.</summary>
internal sealed class ResonanceStudy(CurveStudy study)
{
    /// <summary>The first amplitudes that are tried, against the variables' sizes.</summary>
    private static readonly double[] Sizes = [0.02, 0.006, 0.002];

    private readonly StudySettings settings = study.Findings.Settings;
    private readonly HashSet<double> met = [];

    /// <summary>Those that find, on a Neimark-Sacker curve, the weak resonances and the rotation numbers.</summary>
    public IEnumerable<Monitor<CriticalProblem>> Monitors(Func<CurvePoint, BranchEnd?> visit) =>
    [
        .. settings.Tongues.Where(ratio => ratio.Q > NormalForms.StrongResonance.All.Length)
            .Select(ratio => CurveMonitors.AtOmega(ratio.Value, zero => visit(new(PointType.TongueTip, zero)))),
        .. settings.Rotations.Select(rotation => CurveMonitors.AtOmega(rotation, zero =>
        {
            if (study.IsInside(zero.Probe.Critical.Base))
                Plan($"the curve of tori from {zero.Probe.Solution.Place}", rotation, () => FollowTori(zero.Probe, rotation));
            return null;
        })),
    ];

    public void Visit(CurvePoint point)
    {
        if (point.Ratio is { } ratio && settings.Tongues.Contains(ratio))
            Plan($"the tongue {ratio} from {CurvePresenter.Describe(point)}", ratio.Value, () => FollowTongue(point, new(ratio)));
    }

    public void WarnOfGaps()
    {
        const string None = "no Neimark-Sacker curve in the ranges has";
        var missing = settings.Tongues.Where(ratio => !met.Contains(ratio.Value)).ToList();
        if (missing.Count > 0 && (settings.NamesTongues || missing.Count == settings.Tongues.Length))
            study.Findings.Warnings.Add($"{None} a tip of the tongues {(settings.NamesTongues ? string.Join(", ", missing) : "asked for")}");
        foreach (double rotation in settings.Rotations.Where(rotation => !met.Contains(rotation)))
            study.Findings.Warnings.Add($"{None} the rotation number {Format.Number(rotation, 10)}");
    }

    /// <summary>They go before the curves that the lines find, which may be the same folds.</summary>
    private void Plan(string what, double rotation, Action work)
    {
        met.Add(rotation);
        study.Findings.Work.Add(Stage.Curves, $"{what} could not be started", rank: 1, work: () =>
        {
            if (!study.SpendAsked(work))
                study.Findings.Warnings.Add($"{what} could not be started within its share of work, and is not covered");
        });
    }

    /// <summary>The first node that has no value that is asked for between itself and its point.</summary>
    private Probe<T> Beside<T>(Probe<CriticalProblem> point, Func<double, Outcome<Node<T>>> start)
        where T : class, IPlaneProblem<T>
    {
        double own = CurveStudy.PlaceOf(point.Node)[0];
        bool Passes(Node<T> node) =>
            Array.Exists(settings.SecondValues, at => (at - own) * (at - CurveStudy.PlaceOf(node)[0]) < 0);
        var first = Outcome.First(Sizes, size => Outcome.Guarded(() =>
            start(size) is var node && !node.Failed && Passes(node.Value) && size > Sizes[^1] ? new Failure("it is too far") : node));
        return new(0, first.Value);
    }

    /// <summary>A curve that begins with its point's orbit, gone round so many times.</summary>
    private BranchRecord From(Probe<CriticalProblem> point, BaseSolution orbit, BranchKind kind, double rotation)
    {
        var origin = Presenter.Sample(orbit, point.Spectrum);
        (origin.Second, origin.RotationNumber) = (CurveStudy.PlaceOf(point.Node)[0], rotation);
        var record = new BranchRecord { Kind = kind, Origin = origin };
        record.Backward.End = new(EndReason.Bifurcation, $"starts on the Neimark-Sacker curve at {point.Solution.Place}");
        study.Findings.Add(record);
        return record;
    }

    private void Run(Action run) => study.Findings.Work.Add(Stage.Curves, "", run, rank: 0.5);

    private void FollowTori(Probe<CriticalProblem> point, double rotation)
    {
        var thin = new ThinTorus(point.Critical);
        var start = Beside(point, size => RotationRun.Start(thin.Torus(size, RotationRun.Tolerance), settings.Second!, rotation));
        Run(new RotationRun(study, From(point, point.Critical.Base, BranchKind.TorusCurve, rotation).Forward, start).Run);
    }

    private void FollowTongue(CurvePoint tip, Tongue tongue)
    {
        var thin = new ThinTorus(tip.Probe.Critical);
        var start = Beside(tip.Probe, size => tongue.Start(thin.Locked(tongue.Ratio.Q, size)));
        var folds = tongue.Firmness(start.Node) > EdgeRun.Firm ? tongue.Folds(start.Node) : null;
        if (folds?.Count < 2)
        {
            FollowDetached(start, tongue);
            return;
        }
        foreach (var side in (Index[])[0, ^1])
        {
            var record = From(tip.Probe, thin.Locked(tongue.Ratio.Q, 0), BranchKind.TongueEdge, tongue.Ratio.Value);
            Run(new EdgeRun(study, record.Forward, folds is null ? start : new(0, folds[side]), tongue, side).Run);
        }
    }

    /// <summary>At 1:3, and at some 1:4 points, locked saddles surround the point. Their folds begin further out.</summary>
    private void FollowDetached(Probe<CriticalProblem> start, Tongue tongue)
    {
        List<Node<CriticalProblem>> folds = [];
        BranchEnd? End(Scanner<CriticalProblem> scan)
        {
            folds = tongue.Folds(scan.End.Node);
            return folds.Count > 0 || !study.IsInside(scan.End.Critical.Base) ? new(EndReason.Closed, "leaves the ranges") : null;
        }
        var runner = new Runner<CriticalProblem>(start, EdgeRun.Steps with { Longest = Sizes[0] }, [new EndMonitor<CriticalProblem>(End)]);
        runner.Run();
        var inside = folds.FindAll(fold => study.IsInside(fold.Problem.BaseAt(fold.X)));
        if (inside.Count == 0)
            study.Findings.Warnings.Add($"no edge of the tongue {tongue.Ratio} was found: a curve of its orbits has no fold beside it, and {runner.End!.Text}");
        foreach (var fold in inside)
        {
            Run(() =>
            {
                if (study.Trail.Holds(new(0, fold)))
                    return;
                var record = new BranchRecord { Kind = BranchKind.TongueEdge };
                study.Findings.Add(record);
                Index side = fold == folds[0] ? 0 : ^1;
                new EdgeRun(study, record.Forward, new(0, fold), tongue, side).Run();
                if (record.Forward.End.Reason == EndReason.Closed)
                    record.Backward.End = new(EndReason.Closed, $"starts at {fold.Problem.BaseAt(fold.X).Place}");
                else
                    new EdgeRun(study, record.Backward, new(0, fold.Reversed()), tongue, side.IsFromEnd ? ^1 : 0).Run();
            });
        }
    }
}
