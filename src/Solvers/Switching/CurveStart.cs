using Tori.Solvers.Bifurcations;
using Tori.Solvers.Continuation;
using Tori.Solvers.Curves;

namespace Tori.Solvers.Switching;

/// <summary>The ways onto a curve. Each gives its first node, or why there is no such curve nearby.</summary>
internal static class CurveStart
{
    /// <summary>A solution further than this weighted distance from its guess lies on some other curve.</summary>
    private const double Reach = 0.01;

    /// <summary>From a point that a study of one of the two parameters found.</summary>
    public static Outcome<Node<CriticalProblem>> At(Crossing crossing, Axis[] axes)
    {
        var found = crossing.Solution;
        var problem = found.Problem with { Axes = axes };
        int own = Array.FindIndex(axes, axis => axis.Index == found.Axis.Index);
        int rest = found.X.Length - 1;
        double[] x = [.. found.X.AsSpan(0, rest), found.Parameters[axes[0].Index], found.Parameters[axes[1].Index]];

        // The surface's coordinates are the distance along the branch, and the other parameter.
        double[] along = crossing.Tangent[..rest].Resized(x.Length);
        along[problem.ParameterOf(own)] = crossing.Tangent[BaseProblem.Parameter];
        double[] across = Newton.Fixing(problem.ParameterOf(1 - own), x).Times(1 / axes[1 - own].Scale);
        double[][] plane = [Newton.Row(along, problem.Weights(x)), across];
        return crossing.Kind == CrossingKind.Fold
            ? Near(new(problem, plane, new FoldCondition()), x)
            : Near(new(problem, plane, PairCondition.Generic(found)), [.. x, crossing.Frequency]);
    }

    /// <summary>From a point of another curve, onto that of folds.</summary>
    public static Outcome<Node<CriticalProblem>> OfFolds(CriticalSolution from) =>
        Near(from.Problem with { Condition = new FoldCondition() }, from.Base.X);

    /// <summary>From a point of another curve, onto that of the pair ±iω.</summary>
    public static Outcome<Node<CriticalProblem>> OfPair(CriticalSolution from, double omega) =>
        Near(from.Problem with { Condition = PairCondition.Generic(from.Base) }, [.. from.Base.X, omega]);

    /// <summary>From a double zero on a fold curve, with the largest ω that keeps the solution close.</summary>
    public static Outcome<Node<CriticalProblem>> BesideDoubleZero(CriticalSolution from)
    {
        const double LargestOrbitOmega = 0.1;
        const double SmallestShare = 1e-9;
        double largest = from.Base.IsSteady ? from.Base.Dynamics.Rate : LargestOrbitOmega;
        var problem = from.Problem with { Condition = PairCondition.Generic(from.Base) };
        for (double omega = largest; ; omega *= 0.4)
        {
            double[] x = [.. from.Base.X, omega];
            var node = Corrected(Settled(problem, x), x, Newton.Fixing(PairCondition.Omega, x));
            if (!node.Failed || omega < SmallestShare * largest)
                return node;
        }
    }

    /// <summary>Two steps of inverse iteration bring generic borders near the null vectors.</summary>
    private static CriticalProblem Settled(CriticalProblem problem, double[] x) => problem.Anchored(x).Anchored(x);

    private static Outcome<Node<CriticalProblem>> Near(CriticalProblem rough, double[] x)
    {
        // The curve crosses one of the surface's two coordinates squarely enough.
        var problem = Settled(rough, x);
        var nodes = Array.ConvertAll(problem.Plane, row => Corrector.NodeAt(problem, x, row.Resized(x.Length)));
        double Squareness(int k) => nodes[k].Failed ? -1 : Vectors.Dot(problem.Plane[k], nodes[k].Value.Tangent);
        var best = nodes[Squareness(1) > Squareness(0) ? 1 : 0];
        return best.Failed ? problem.Staleness ?? best.Failure : Corrected(problem, x, best.Value.Tangent);
    }

    private static Outcome<Node<CriticalProblem>> Corrected(CriticalProblem problem, double[] guess, double[] direction)
    {
        var start = Corrector.Start(problem, guess, direction, problem.Goal with { LongestStep = 10 * Reach });
        if (start.Failed)
            return start;
        var node = start.Value;
        double[] moved = node.X.Minus(node.Problem.Import(problem, guess))[..node.Problem.Base.Size];
        return Newton.Length(moved, node.Weights) < Reach ? node : new Failure("the nearest such solution is far away");
    }
}
