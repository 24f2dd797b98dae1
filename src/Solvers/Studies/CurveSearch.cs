using Tori.Solvers.Bifurcations;
using Tori.Solvers.Continuation;
using Tori.Solvers.Curves;
using Tori.Solvers.Endings;
using Tori.Solvers.NormalForms;
using Tori.Solvers.Starting;

namespace Tori.Solvers.Studies;

/// <summary>
/// Finds points from which curves start, by studies of one parameter along lines: two through the model's own values;
/// one just inside each edge, which a curve must pass unless it closes or ends; and a grid between, on which no cycles
/// of an autonomous model are followed.
/// </summary>
/// <param name="findings">Those of the study of curves.</param>
/// <param name="found">Takes each point that lies on a curve.</param>
internal sealed class CurveSearch(Findings findings, Action<Crossing> found)
{
    // Shares of a range: the distance of a line from an edge or a point, and half the length of a short line.
    private const double Inset = 0.02;
    private const double ShortLine = 0.15;

    /// <summary>Near the middle of a range, but not on it, where models tend to be degenerate.</summary>
    private const double Middle = 0.47;

    private const int GridCells = 6;

    /// <summary>Tongues of resonance can pile up without end.</summary>
    private const int MostTongues = 12;

    /// <summary>A cycle that is carried to another line is given up at this many times its period.</summary>
    private const double PeriodGrowth = 4;

    /// <summary>It is also given up when it is about to vanish, at this share of its size.</summary>
    private const double Vanished = 1e-3;

    /// <summary>The widths of tongue, as shares of a range, beyond which a sequel is looked for.</summary>
    private static readonly double[] TongueWidths = [0.02, 0.07, 0.2];

    private readonly StudySettings settings = findings.Settings;
    private readonly List<Bifurcation> unfollowed = [];
    private int tongues;

    /// <summary>The lines stand in for each other, so a failure on one is a warning, unless it is on all.</summary>
    public bool HasWholeLine { get; private set; }

    public void PlanLines()
    {
        var node = Starter.Find(findings);
        var start = node.Problem.At(node.X);
        void PlanAt(Axis across, double share, bool withCycles = true) =>
            Plan(new(start, Other(across), across, across.From + share * across.Width, withCycles));

        foreach (var axis in settings.Axes)
            Plan(new(start, Other(axis), axis, start.Parameters[axis.Index], WithCycles: true));
        foreach (var axis in settings.Axes)
        {
            if (!axis.Contains(start.Parameters[axis.Index]))
                PlanAt(axis, Middle);
            PlanAt(axis, Inset);
            PlanAt(axis, 1 - Inset);
        }
        foreach (var axis in settings.Axes)
        {
            for (int k = 1; k < GridCells; k++)
                PlanAt(axis, (k + Inset) / GridCells, withCycles: false);
        }
    }

    /// <summary>Neimark-Sacker curves leave some points, in directions that a small frame around them catches.</summary>
    public void PlanAround(BaseSolution point, BaseSolution neighbour)
    {
        foreach (var axis in settings.Axes)
        {
            double offset = (point.Parameters[axis.Index] - neighbour.Parameters[axis.Index]) / axis.Width;
            PlanBeside(neighbour, axis, offset - Inset);
            PlanBeside(neighbour, axis, offset + Inset);
        }
    }

    /// <summary>A Neimark-Sacker curve that ends at a tongue of resonance often has a sequel on its far side.</summary>
    public void PlanBeyond(Probe<CriticalProblem> end)
    {
        if (++tongues > MostTongues)
        {
            findings.Warnings.Add($"sequels of Neimark-Sacker curves were sought beyond the first {MostTongues} ends only; "
                + "narrow the ranges to find more");
            return;
        }
        int k = Math.Abs(end.Direction[0]) > Math.Abs(end.Direction[1]) ? 0 : 1;
        foreach (double share in TongueWidths)
            PlanBeside(end.Critical.Base, settings.Axes[k], Math.Sign(end.Direction[k]) * share);
    }

    /// <summary>Names each type of point that the lines met, and whose curves are not followed.</summary>
    public void WarnOfUnfollowedPoints()
    {
        foreach (var point in unfollowed.DistinctBy(point => point.Type))
        {
            findings.Warnings.Add($"curves of {Names.Of(point.Type)} points are not followed; "
                + $"one passes through {point.Solution.Describe(settings.Axes)}");
        }
    }

    private static bool LiesOnCurve(Bifurcation point) => point.Type switch
    {
        PointType.Hopf or PointType.Fold => true,
        PointType.CycleFold => point.Solution.Problem.Motion == Motion.Forced,
        _ => point.BearsTori
            && point.Analysis!.Omega is > OnsetAnalysis.OnResonance and not (> 0.5 - OnsetAnalysis.OnResonance and <= 0.5),
    };

    /// <summary>The critical mode can need a finer mesh than the orbit.</summary>
    private static Crossing OnMeshOfMode(Bifurcation point) => point.Analysis?.Mode?.Base is { } finer
        ? point.Crossing with { Solution = finer, Tangent = finer.Problem.Import(point.Solution.Problem, point.Crossing.Tangent) }
        : point.Crossing;

    /// <summary>The solution that a study of the line would start from by itself. It may lie on another sheet.</summary>
    private static Outcome<BaseSolution> Fresh(StudySettings line)
    {
        try
        {
            var (problem, x, _) = Starter.Find(new Findings(line));
            return problem.At(x);
        }
        catch (Exception failure) when (failure is SolverException or ModelException or ArgumentException)
        {
            // What is bad input at the model's own values is only a failed start on another line.
            return new Failure(failure.Message);
        }
    }

    /// <summary>The same solution, as the start of a branch in the given parameter.</summary>
    private static Outcome<Node<BaseProblem>> Along(BaseSolution solution, Axis axis)
    {
        double[] x = [.. solution.X.AsSpan(..^solution.Problem.Axes.Length), solution.Parameters[axis.Index]];
        var problem = solution.Problem with { Parameters = solution.Parameters, Axes = [axis] };
        return Corrector.Start(problem, x, Newton.Fixing(BaseProblem.Parameter, x), BaseProblem.Goal);
    }

    private Axis Other(Axis axis) => axis.Index == settings.Axis.Index ? settings.Second! : settings.Axis;

    /// <summary>The lines are independent, so they are studied ahead, and only heard in order.</summary>
    private void Plan(Line line)
    {
        var results = new Ahead<Findings>(() => Study(line));
        findings.Work.Add(Stage.Search, "", () =>
        {
            findings.Report(() => $"looking for curves along {line.Across.Describe(line.Value)}");
            Hear(line, results.Take());
        });
    }

    /// <summary>Adds a short line that passes a known solution at a share of one parameter's range.</summary>
    private void PlanBeside(BaseSolution from, Axis across, double share)
    {
        var along = Other(across);
        double own = from.Parameters[along.Index];
        double value = from.Parameters[across.Index] + share * across.Width;
        double reach = ShortLine * along.Width;
        var part = along with { From = Math.Max(along.From, own - reach), To = Math.Min(along.To, own + reach) };
        if (across.Contains(value))
            Plan(new(from, part, across, value, WithCycles: true) { IsShort = true });
    }

    private Findings Study(Line line)
    {
        var (from, along, across, value, withCycles) = line;

        // A planar cycle has no Neimark-Sacker point.
        var results = new Findings(settings with
        {
            Field = settings.Field.With(across.Name, value).With(along.Name, from.Parameters[along.Index]),
            Axis = along,
            Second = across,
            WithOrbits = !from.IsSteady || (withCycles && from.Dimension - from.Dynamics.Laws.Count > 2),
            Amplitudes = [],
            Order = 0,
            StopAt = null,
            Progress = null,
        });
        foreach (var start in Starts(line, results))
            results.Attempt("", () => new BranchStudy(results).Run(Along(start, along).Value));
        return results;
    }

    private void Hear(Line line, Findings results)
    {
        var (_, along, across, value, _) = line;
        HasWholeLine |= results.Failures.Count == 0 && results.Branches.Count > 0;
        if (results.Failures.Count > 0)
            findings.Warnings.Add($"curves that cross {across.Describe(value)} may be missing: {results.Failures[0]}");
        unfollowed.AddRange(results.Bifurcations.Where(point => !LiesOnCurve(point) && along.Contains(point.Crossing.Value)));
        foreach (var point in results.Bifurcations.Where(LiesOnCurve))
        {
            if (point.Crossing.Multiplicity == 1)
            {
                found(OnMeshOfMode(point));
                continue;
            }
            findings.Warnings.Add($"several exponents or pairs cross together at {point.Solution.Describe(settings.Axes)}, "
                + "so no curve was followed from there");
        }
    }

    /// <summary>The known solution carried to the line, and on a whole line a fresh one too.</summary>
    private static List<BaseSolution> Starts(Line line, Findings results)
    {
        if (line.From.Parameters[line.Across.Index] == line.Value)
            return [line.From];
        var moved = Moved(line.From, line.Across, line.Value);
        List<BaseSolution> starts = moved.Failed ? [] : [moved.Value];
        if (line.IsShort)
            return starts;

        var fresh = Fresh(results.Settings);
        if (fresh.Failed && moved.Failed)
            results.Failures.Add($"the model's own solution {moved.Failure.Reason}, and {fresh.Failure.Reason}");
        else if (!fresh.Failed && (moved.Failed || moved.Value.Signature.StateDistance(fresh.Value.Signature) > Signature.Same))
            starts.Add(fresh.Value);
        return starts;
    }

    /// <summary>The solution carried round any folds to another value of a parameter.</summary>
    private static Outcome<BaseSolution> Moved(BaseSolution solution, Axis axis, double value)
    {
        var start = Along(solution, axis);
        if (start.Failed)
            return start.Failure.In("cannot be continued");

        double own = solution.Parameters[axis.Index];
        double behind = own - Math.Sign(value - own) * axis.Width;
        List<Monitor<BaseProblem>> monitors =
        [
            Ends.Range<BaseProblem>(axis, BaseProblem.Parameter, (Math.Min(value, behind), Math.Max(value, behind))),
            new ShrinkMonitor<BaseProblem>(
                node => node.Problem.AmplitudeOf(node.X, node.Tangent),
                (probe, share) => share < Vanished ? new(EndReason.Bifurcation, $"vanishes at {probe.Solution.Place}") : null),
        ];
        if (solution.Problem.Motion == Motion.Autonomous)
            monitors.Add(Ends.Period<BaseProblem>(start.Value.Problem.LogFrequency, PeriodGrowth * solution.Period, probe => probe.Base));

        var steps = new StepControl(First: 0.02, Longest: 0.1, BaseProblem.Goal) { MostSteps = 500 };
        var runner = new Runner<BaseProblem>(new(0, value > own ? start.Value : start.Value.Reversed()), steps, monitors);
        runner.Run();
        return Math.Abs(runner.Current.Value - value) < Axis.Slack * axis.Scale ? runner.Current.Base : new Failure(runner.End!.Text);
    }

    /// <summary>A study along one parameter, with the one across at a value, started from a known solution.</summary>
    private sealed record Line(BaseSolution From, Axis Along, Axis Across, double Value, bool WithCycles)
    {
        public bool IsShort { get; init; }
    }
}
