using Tori.Solvers.Bifurcations;
using Tori.Solvers.Continuation;
using Tori.Solvers.NormalForms;

namespace Tori.Solvers.Studies;

/// <summary>
/// Finds points from which curves start, by studies of one parameter along lines: two through the model's own values, one just inside
/// each edge, which a curve must pass unless it closes or ends, and a grid between, on which no cycles of an autonomous model are followed.
/// </summary>
internal sealed class CurveSearch(Findings findings)
{
    private const double Inset = 0.02, LocalShare = 0.15, PeriodGrowth = 4;
    private const int MostSteps = 500, GridCells = 6;

    private readonly StudySettings settings = findings.Settings;
    private readonly Queue<Line> lines = [];

    public void PlanLines()
    {
        var node = Starter.Find(findings);
        var start = node.System.At(node.X);
        foreach (var axis in settings.Axes)
            Plan(start, axis, start.Parameters[axis.Index]);
        foreach (var axis in settings.Axes)
        {
            if (!axis.Contains(start.Parameters[axis.Index]))
                Plan(start, axis, axis.From + 0.47 * axis.Width);
            Plan(start, axis, axis.From + Inset * axis.Width);
            Plan(start, axis, axis.To - Inset * axis.Width);
        }
        foreach (var axis in settings.Axes)
        {
            for (int k = 1; k < GridCells; k++)
                Plan(start, axis, axis.From + (k + Inset) / GridCells * axis.Width, withCycles: false);
        }
    }

    /// <summary>Adds a short line that passes a known solution at a share of one parameter's range.</summary>
    public void PlanBeside(BaseSolution from, Axis across, double share)
    {
        var along = Other(across);
        double own = from.Parameters[along.Index], value = from.Parameters[across.Index] + share * across.Width;
        if (across.Contains(value))
            lines.Enqueue(new(from, along with { From = Math.Max(along.From, own - LocalShare * along.Width), To = Math.Min(along.To, own + LocalShare * along.Width) }, across, value, true));
    }

    /// <summary>The lines stand in for each other, so a failure on one is a warning, unless it is on all.</summary>
    public IEnumerable<Crossing> Crossings()
    {
        bool anyWhole = false;
        while (lines.TryDequeue(out var next))
        {
            var (from, along, across, value, withCycles) = next;

            // A planar cycle has no Neimark-Sacker point.
            bool withOrbits = !from.IsSteady || (withCycles && from.Dimension - from.Dynamics.Laws.Count > 2);
            var field = settings.Field.With(across.Name, value).With(along.Name, from.Parameters[along.Index]);
            var line = new Findings(settings with { Field = field, Axis = along, Second = across, WithOrbits = withOrbits, Amplitudes = [], Order = 0, StopAt = null });
            var moved = Moved(from, across, value);
            foreach (var start in (BaseSolution?[])[moved, along == Other(across) && moved != from ? Fresh(line.Settings, from.Dynamics, moved) : null])
            {
                line.Attempt("", () =>
                {
                    if (start is not null && Along(start, along) is { } node)
                        new Explorer(line).Run(node);
                });
            }
            anyWhole |= line.Failures.Count == 0 && line.Branches.Count > 0;
            if (line.Failures.Count > 0)
                findings.Warnings.Add($"curves that cross {across.Describe(value)} may be missing: {line.Failures[0]}");
            foreach (var point in line.Landmarks.Where(LiesOnCurve))
            {
                if (point.Crossing.Multiplicity == 1)
                    yield return point.Analysis?.Mode is { } mode ? OnMesh(point.Crossing, mode.Base) : point.Crossing;
                else
                    findings.Warnings.Add($"several exponents or pairs cross together at {point.Crossing.Solution.Describe(settings.Axes)}, so no curve was followed from there");
            }
        }
        if (!anyWhole)
            throw new SolverException("the search for curves failed on every line that it tried");
    }

    /// <summary>The critical mode can need a finer mesh than the orbit.</summary>
    private static Crossing OnMesh(Crossing crossing, BaseSolution finer) => crossing with { Solution = finer, Tangent = finer.Problem.Import(crossing.Solution.Problem, crossing.Tangent) };

    private static bool LiesOnCurve(Landmark point) =>
        point.Type is PointType.Hopf or PointType.Fold
        || (point.BearsTori && point.Analysis!.Omega is > OnsetAnalysis.OnResonance and not (> 0.5 - OnsetAnalysis.OnResonance and <= 0.5))
        || (point.Type == PointType.CycleFold && point.Crossing.Solution.Problem.Motion == Motion.Forced);

    private Axis Other(Axis axis) => axis == settings.Axis ? settings.Second! : settings.Axis;

    private void Plan(BaseSolution from, Axis across, double value, bool withCycles = true) => lines.Enqueue(new(from, Other(across), across, value, withCycles));

    /// <summary>The solution that a study of a line would start from, unless it is the known one: it may lie on another sheet.</summary>
    private static BaseSolution? Fresh(StudySettings line, Dynamics dynamics, BaseSolution? known)
    {
        try
        {
            var (problem, x, _) = Starter.Find(new Findings(line));
            x = [.. dynamics.FromModel(problem.Dynamics.ToModel(x.AsSpan(0, problem.StateSize))), .. x.AsSpan(problem.StateSize)];
            var found = (problem with { Dynamics = dynamics }).Anchored(x).At(x);
            return known is not null && Signature.Of(known).Distance(Signature.Of(found), withDrift: true) < 1e-6 ? null : found;
        }
        catch (Exception failure) when (failure is SolverException or ModelException or ArgumentException)
        {
            return null;
        }
    }

    /// <summary>The same solution, as the start of a branch in the given parameter.</summary>
    private static Node<BaseProblem>? Along(BaseSolution solution, Axis axis)
    {
        double[] x = [.. solution.X.AsSpan(..^solution.Problem.Axes.Length), solution.Parameters[axis.Index]];
        return Corrector.Start(solution.Problem with { Parameters = solution.Parameters, Axes = [axis] }, x, Vectors.Unit(x.Length, x.Length - 1), Follower.Goal);
    }

    /// <summary>The solution carried round any folds to another value of a parameter; null if its branch does not get there.</summary>
    private BaseSolution? Moved(BaseSolution solution, Axis axis, double value)
    {
        double own = solution.Parameters[axis.Index];
        if (own == value)
            return solution;
        if (Along(solution, axis) is not { } node)
            return null;
        double behind = own - Math.Sign(value - own) * axis.Width;
        List<Limit> limits = [new(1, Math.Min(value, behind), Math.Max(value, behind)), .. Ending.PeriodLimit(node.System, node.X.Length, PeriodGrowth * solution.Period)];
        var tracer = new Tracer<BaseProblem>(value > own ? node : node.Reversed(), 0.02, limits, Follower.Goal);
        try
        {
            for (int step = 0; step < MostSteps && tracer.Reached is null && Ending.LongestStep(tracer.Current) > 1e-4; step++)
            {
                findings.Report(() => $"moving the start to {axis.Describe(value)}");
                tracer.Next(Math.Min(0.1, Ending.LongestStep(tracer.Current)));
            }
        }
        catch (SolverException)
        {
            return null;
        }
        return Math.Abs(tracer.Current.X[^1] - value) < 1e-9 * axis.Width ? tracer.Current.System.At(tracer.Current.X) : null;
    }

    private sealed record Line(BaseSolution From, Axis Along, Axis Across, double Value, bool WithCycles);
}
