using Tori.Solvers.Bifurcations;
using Tori.Solvers.Continuation;
using Tori.Solvers.Endings;
using Tori.Solvers.NormalForms;
using Tori.Solvers.Starting;
using Tori.Solvers.Switching;

namespace Tori.Solvers.Studies;

/// <summary>
/// Finds points from which curves start, by studies of one parameter along lines: two through the model's own values;
/// one just inside each edge, which a curve must pass unless it closes or ends; and a grid between, on which no cycles
/// of an autonomous model are followed.
/// </summary>
/// <param name="findings">Those of the study of curves.</param>
/// <param name="study">Takes each point that lies on a curve.</param>
internal sealed class CurveSearch(Findings findings, CurveStudy study)
{
    /// <summary>The distance of a line from an edge, as a share of the range.</summary>
    private const double Inset = 0.02;

    /// <summary>Near the middle of a range, but not on it, where models tend to be degenerate.</summary>
    private const double Middle = 0.47;

    private const int GridCells = 6;

    // A small model's operations for a fresh start, and by how much less it has if the line has a start already.
    private const long FreshWork = 200_000_000;
    private const int SpareShare = 4;

    /// <summary>A cycle that is carried to another line is given up at this many times its period.</summary>
    private const double PeriodGrowth = 4;

    /// <summary>It is also given up when it is about to vanish, at this share of its size.</summary>
    private const double Vanished = 1e-3;

    private readonly StudySettings settings = findings.Settings;
    private readonly List<Bifurcation> unfollowed = [];
    private readonly List<string> emptyLines = [];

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

    /// <summary>Names the lines on which nothing was found to start from, and the points whose curves are not followed.</summary>
    public void WarnOfGaps()
    {
        if (emptyLines.Count > 0)
            findings.Warnings.Add($"no solution was found along {string.Join(" or ", emptyLines)}, so curves there may be missing");
        foreach (var point in unfollowed.DistinctBy(point => point.Type))
        {
            findings.Warnings.Add($"no curve was followed from the {Names.Of(point.Type)} point at {point.Solution.Describe(settings.Axes)}, "
                + "or from others like it: it is resonant or conservative, or an angle goes round");
        }
    }

    /// <summary>
    /// A doubled orbit meets its doubling as a branch point, and a pair on the real axis has no curve of its own.
    /// </summary>
    private static bool LiesOnCurve(Bifurcation point) => point.Type switch
    {
        PointType.Hopf or PointType.Fold => true,
        PointType.NeimarkSacker => point.BearsTori && !point.Solution.Rotates
            && point.Analysis!.Omega is > OnsetAnalysis.OnResonance and not (> 0.5 - OnsetAnalysis.OnResonance and <= 0.5),
        _ => !point.Solution.Rotates && !point.Crossing.IsConservative,
    };

    /// <summary>Curves of equilibria are cheap, and lead to the others.</summary>
    private bool IsWanted(Bifurcation point) => !point.IsHalving
        && (point.Solution.IsEquilibrium || settings.Wants(point.Type) || (point.Type == PointType.CycleFold && settings.Wants(PointType.Fold)));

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

    private Findings Study(Line line)
    {
        var (from, along, across, value, withCycles) = line;
        var results = new Findings(settings with
        {
            Field = settings.Field.With(across.Name, value).With(along.Name, from.Parameters[along.Index]),
            Axis = along,
            Second = across,
            WithOrbits = !from.IsSteady || (withCycles && settings.WantsCurvesOfOrbits),
            Amplitudes = [],
            Order = 0,
            StopAt = null,
            Progress = null,
        });
        var branches = new BranchStudy(results);
        foreach (var start in Starts(line, results.Settings))
            results.Attempt("", () => branches.Run(Along(start, along).Value));
        if (withCycles && results.Settings.WithOrbits)
            results.Attempt("", branches.SearchWidestGap);
        return results;
    }

    private void Hear(Line line, Findings results)
    {
        var (_, along, across, value, _) = line;
        HasWholeLine |= results.Failures.Count == 0 && results.Branches.Count > 0;
        if (results.Branches.Count == 0 && results.Failures.Count == 0)
            emptyLines.Add(across.Describe(value));
        if (results.Failures.Count > 0)
            findings.Warnings.Add($"curves that cross {across.Describe(value)} may be missing: {results.Failures[0]}");
        var wanted = results.Bifurcations.FindAll(IsWanted);
        unfollowed.AddRange(wanted.Where(point => !LiesOnCurve(point) && along.Contains(point.Crossing.Value)));
        if (settings.Wants(PointType.Homoclinic))
            results.Loops.ForEach(study.PlanLoop);
        results.Passages.ForEach(study.PlanLoop);
        foreach (var point in wanted.Where(LiesOnCurve))
        {
            if (point.Crossing.Multiplicity == 1)
            {
                study.Plan(OnMeshOfMode(point));
                continue;
            }
            findings.Warnings.Add($"several exponents or pairs cross together at {point.Solution.Describe(settings.Axes)}, "
                + "so no curve was followed from there");
        }
    }

    /// <summary>The known solution carried to the line, and fresh ones at its own place and near both ends.</summary>
    private static IEnumerable<BaseSolution> Starts(Line line, StudySettings settings)
    {
        var (from, along, across, value, _) = line;
        var moved = from.Parameters[across.Index] == value ? from : Moved(from, across, value);
        if (!moved.Failed)
            yield return moved.Value;
        double[] places = [from.Parameters[along.Index], along.From + Inset * along.Width, along.To - Inset * along.Width];
        foreach (double place in places)
        {
            Outcome<BaseSolution> fresh = CurveStart.NoCurve;
            long budget = Schedule.Scaled(moved.Failed ? FreshWork : FreshWork / SpareShare, from.Dimension);
            Work.Within(budget, () => fresh = Fresh(settings with { Field = settings.Field.With(along.Name, place) }));
            if (!fresh.Failed)
                yield return fresh.Value;
        }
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
    private sealed record Line(BaseSolution From, Axis Along, Axis Across, double Value, bool WithCycles);
}
