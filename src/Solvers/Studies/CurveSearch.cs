using Tori.Solvers.Bifurcations;
using Tori.Solvers.Continuation;

namespace Tori.Solvers.Studies;

/// <summary>
/// Finds points from which curves start, by studies of one parameter along lines: two that cross inside the ranges, and one just inside
/// each edge, which a curve must pass unless it closes or ends. Cycles of an autonomous model are followed on the first two only.
/// </summary>
internal sealed class CurveSearch(Findings findings)
{
    private const double Inset = 0.02;
    private const int MostSteps = 500;

    private readonly StudySettings settings = findings.Settings;

    public IEnumerable<Crossing> Crossings()
    {
        var start = Starter.Find(findings);
        var (first, second) = (settings.Axis, settings.Second!);
        double Inner(Axis axis) => settings.Field.ParameterValues[axis.Index] is var own && axis.Contains(own) ? own : axis.From + 0.47 * axis.Width;
        List<(Axis Along, Axis Across, double Value)> lines = [(first, second, Inner(second)), (second, first, Inner(first))];
        foreach (double share in (double[])[Inset, 1 - Inset])
            lines.AddRange([(first, second, second.From + share * second.Width), (second, first, first.From + share * first.Width)]);

        foreach (var (k, (along, across, value)) in lines.Index())
        {
            // A planar cycle has no Neimark-Sacker point.
            bool withOrbits = start.System.Motion != Motion.Steady || (k < 2 && start.System.Dimension - start.System.Dynamics.Laws.Count > 2);
            var line = new Findings(settings with { Field = settings.Field.With(across.Name, value), Axis = along, Second = across, WithOrbits = withOrbits, Amplitudes = [], Order = 0, StopAt = null });
            line.Attempt("", () =>
            {
                if (Moved(start.System.At(start.X), across, value) is { } moved && Along(moved, along) is { } node)
                    new Explorer(line).Run(node);
                else if (k == 0)
                    throw new SolverException("the model's own solution does not continue that far; start inside the range");
            });
            (k == 0 ? findings.Failures : findings.Warnings).AddRange(line.Failures.Select(failure => $"curves that cross {across.Describe(value)} may be missing: {failure}"));
            foreach (var point in line.Landmarks.Where(point => along.Contains(point.Crossing.Value) && LiesOnCurve(point)))
            {
                if (point.Crossing.Multiplicity == 1)
                    yield return point.Crossing;
                else
                    findings.Warnings.Add($"several exponents or pairs cross together at {point.Crossing.Solution.Describe(settings.Axes)}, so no curve was followed from there");
            }
        }
    }

    private static bool LiesOnCurve(Landmark point) =>
        point.Type is PointType.Hopf or PointType.Fold || point.BearsTori || (point.Type == PointType.CycleFold && point.Crossing.Solution.Problem.Motion == Motion.Forced);

    /// <summary>The same solution, as the start of a branch in the given parameter.</summary>
    private static Node<BaseProblem>? Along(BaseSolution solution, Axis axis)
    {
        double[] x = [.. solution.X.AsSpan(..^1), solution.Parameters[axis.Index]];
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
        var tracer = new Tracer<BaseProblem>(value > own ? node : node.Reversed(), 0.02, [new(1, Math.Min(value, behind), Math.Max(value, behind))], Follower.Goal);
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
}
