using Tori.Solvers.Bifurcations;
using Tori.Solvers.Continuation;
using Tori.Solvers.Curves;

namespace Tori.Solvers.Switching;

/// <summary>The ways onto a curve. Each gives its first node, or why there is no such curve nearby.</summary>
internal static class CurveStart
{
    /// <summary>A solution further than this weighted distance from its guess lies on some other curve.</summary>
    private const double Reach = 0.01;

    /// <summary>A branch point that nothing makes persist lies on no curve, and that is no fault.</summary>
    public static Failure NoCurve { get; } = new("the point does not persist in two parameters");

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
        return crossing.Kind switch
        {
            CrossingKind.Fold => Near(new(problem, plane, new FoldCondition()), x),
            CrossingKind.Doubling => Near(new(problem, plane, DoublingCondition.Generic(found)), x),
            CrossingKind.Oscillation => Near(new(problem, plane, PairCondition.Generic(found)), [.. x, crossing.Frequency]),
            _ => BranchCondition.ProblemAt(problem.Anchored(x).At(x)) is { } branching ? Near(branching, [.. x, 0]) : NoCurve,
        };
    }

    /// <summary>From a point of another curve, onto that of branch points if they persist, and else onto that of folds.</summary>
    public static Outcome<Node<CriticalProblem>> OfZero(CriticalSolution from) =>
        BranchCondition.ProblemAt(from.Base) is { } branching
            ? Near(branching, [.. from.Base.X, 0])
            : Near(With(from, new FoldCondition()), from.Base.X);

    /// <summary>From a point of another curve, onto that of period doublings.</summary>
    public static Outcome<Node<CriticalProblem>> OfDoublings(CriticalSolution from) =>
        Near(With(from, DoublingCondition.Generic(from.Base)), from.Base.X);

    /// <summary>From a point of another curve, onto that of the pair ±iω.</summary>
    public static Outcome<Node<CriticalProblem>> OfPair(CriticalSolution from, double omega) =>
        Near(With(from, PairCondition.Generic(from.Base)), [.. from.Base.X, omega]);

    /// <summary>From a double multiplier 1 or −1, with ω as far from its limit as keeps the solution close.</summary>
    public static Outcome<Node<CriticalProblem>> BesideCollision(CriticalSolution from)
    {
        const double LargestOrbitOmega = 0.1;
        const double SmallestShare = 1e-9;
        double largest = from.Base.IsSteady ? from.Base.Dynamics.Rate : LargestOrbitOmega;
        for (double offset = largest; ; offset *= 0.4)
        {
            var node = AtFrequency(from, Math.Abs(from.Omega - offset));
            if (!node.Failed || offset < SmallestShare * largest)
                return node;
        }
    }

    /// <summary>The point of a pair's curve that has this frequency.</summary>
    public static Outcome<Node<CriticalProblem>> AtFrequency(CriticalSolution from, double omega, double reach = Reach)
    {
        double[] x = [.. from.Base.X, omega];
        return Corrected(Settled(With(from, PairCondition.Generic(from.Base)), x), x, Newton.Fixing(PairCondition.Omega, x), reach);
    }

    /// <summary>From a small orbit that is near the curve, keeping its size.</summary>
    /// <param name="problem">Its plane's first row measures that size.</param>
    /// <param name="guess">The base problem's unknowns, and then the condition's.</param>
    /// <param name="growth">The direction in which the orbit grows.</param>
    public static Outcome<Node<CriticalProblem>> Growing(CriticalProblem problem, double[] guess, double[] growth)
    {
        double[] near = guess[..problem.Base.Size];
        var orbit = Newton.Solve(problem.Base.Anchored(near), near, problem.Plane, BaseProblem.Goal);
        if (orbit.Failed)
            return orbit.Failure;
        double[] x = [.. orbit.Value.X, .. guess.AsSpan(near.Length)];
        return Corrected(Settled(problem, x), x, growth.Resized(x.Length));
    }

    /// <summary>
    /// On a curve of branch points, the parameters are coordinates of the sheet on which no symmetry is broken.
    /// </summary>
    private static CriticalProblem With(CriticalSolution from, Condition condition) =>
        new(from.Problem.Base, from.Problem.Condition is BranchCondition ? from.Base.FixedParameters() : from.Problem.Plane, condition);

    /// <summary>Two steps of inverse iteration bring generic borders near the null vectors.</summary>
    private static CriticalProblem Settled(CriticalProblem problem, double[] x) => problem.Anchored(x).Anchored(x);

    private static Outcome<Node<CriticalProblem>> Near(CriticalProblem rough, double[] x)
    {
        // The curve crosses one of the surface's two coordinates squarely enough.
        var problem = Settled(rough, x);
        var nodes = Array.ConvertAll(problem.Plane, row => Corrector.NodeAt(problem, x, row.Resized(x.Length)));
        double Squareness(int k) => nodes[k].Failed ? -1 : Vectors.Dot(problem.Plane[k], nodes[k].Value.Tangent);
        var best = nodes[Squareness(1) > Squareness(0) && problem.Condition is not BranchCondition ? 1 : 0];
        return best.Failed ? problem.Staleness ?? best.Failure : Corrected(problem, x, best.Value.Tangent);
    }

    private static Outcome<Node<CriticalProblem>> Corrected(CriticalProblem problem, double[] guess, double[] direction, double reach = Reach)
    {
        var start = Corrector.Start(problem, guess, direction, problem.Goal with { LongestStep = 10 * reach });
        if (start.Failed)
            return start;
        var node = start.Value;
        double[] moved = node.X.Minus(node.Problem.Import(problem, guess))[..node.Problem.Base.Size];
        return Newton.Length(moved, node.Weights) < reach ? node : new Failure("the nearest such solution is far away");
    }
}
