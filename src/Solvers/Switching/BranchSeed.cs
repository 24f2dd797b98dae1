using Tori.Solvers.Bifurcations;
using Tori.Solvers.Continuation;

namespace Tori.Solvers.Switching;

/// <summary>Finds the second branch through a branch point or a period doubling.</summary>
internal static class BranchSeed
{
    /// <summary>The weighted distance of the first node from the point.</summary>
    private const double Distance = 0.004;

    /// <summary>A solution further off than this many such distances belongs to some other branch.</summary>
    private const double Reach = 30;

    /// <summary>The weighted distance from the point at which the equations are nearly singular, but not quite.</summary>
    private const double Beside = 1e-6;

    /// <summary>A share of a vector, or a weighted move, that is clear of the error in the point.</summary>
    private const double Noticeable = 1e-3;

    private static readonly NewtonGoal Goal = BaseProblem.Goal with { Damped = true, Iterations = 25 };

    public static Seed[] AtBranchPoint(Bifurcation point)
    {
        var (crossing, solution, problem) = (point.Crossing, point.Solution, point.Solution.Problem);
        var across = Across(solution, crossing.Tangent);
        if (crossing.Multiplicity == 1)
            return [new(IsTwoSided: true, share => Leave(solution, across, share))];
        if (solution.Dynamics.Rotation is null)
            return MultipleCrossing.Seeds(point, trial => Across(solution, crossing.Tangent, trial), problem, solution.X);

        // A symmetric state loses stability in a plane that the rotation turns. Every direction in it leads to the
        // same circle.
        if (crossing.Multiplicity > 2 || problem.Drifts || across.Failed)
            return [];
        if (solution.Dynamics.Rotation?.Moves(across.Value[..problem.StateSize], Noticeable) != true)
            return [];
        var turning = (problem with { Drifts = true }).At(problem.WithDrift(solution.X, 0));
        return [new(IsTwoSided: false, share => Leave(turning, problem.WithDrift(across.Value, 0), share))];
    }

    /// <summary>Gone round twice, the orbit has a branch point here.</summary>
    public static Seed[] AtDoubling(Bifurcation point)
    {
        var (problem, x, tangent) = point.Solution.Problem.Doubled(point.Solution.X, point.Crossing.Tangent);
        if (point.Crossing.Multiplicity > 1)
            return MultipleCrossing.Seeds(point, trial => Across(problem.At(x), tangent, trial), problem, x);
        var across = Across(problem.At(x), tangent);
        return [new(IsTwoSided: false, share => Leave(problem.At(x), across, share))];
    }

    /// <summary>Whether one of the two branches through a circle of equilibria drifts.</summary>
    public static bool StartsToDrift(Crossing crossing)
    {
        var point = crossing.Solution;
        if (!point.Problem.Drifts)
            return false;
        if (point.Problem.At(point.X.Plus(Noticeable, crossing.Tangent)).IsDrifting)
            return true;
        var other = Leave(point, Across(point, crossing.Tangent), 1);
        return !other.Failed && other.Value.Node.Problem.At(other.Value.Node.X).IsDrifting;
    }

    /// <summary>
    /// Just beside a branch point, the equations bordered by the old tangent are nearly singular, so almost any
    /// right-hand side gives the direction across it.
    /// </summary>
    private static Outcome<double[]> Across(BaseSolution point, double[] tangent, int seed = 0)
    {
        const double Tolerance = 1e-7;
        var problem = point.Problem.Anchored(point.X);
        double[] push = Vectors.Generic(problem.StateSize, seed).Resized(point.X.Length);
        double[] row = Newton.Row(tangent, problem.Weights(point.X));
        return problem.At(point.X.Plus(Beside, tangent)).Solve([row], push, Tolerance) is { } across
            ? across
            : new Failure("the direction across the branch is not determined");
    }

    /// <summary>On a plane normal to the direction across, the old branch is far away.</summary>
    private static Outcome<Departure> Leave(BaseSolution point, Outcome<double[]> across, double share)
    {
        if (across.Failed)
            return across.Failure;
        double length = Newton.Length(across.Value, point.Problem.Weights(point.X));
        double[] direction = across.Value.Times(Math.Sign(share) / length);
        double distance = Distance * Math.Abs(share);
        var start = Corrector.Start(point.Problem, point.X.Plus(distance, direction), direction, Goal);
        if (start.Failed)
            return start.Failure;

        var node = start.Value;
        double reached = Newton.Length(node.X.Minus(node.Problem.Import(point.Problem, point.X)), node.Weights);
        return reached < Reach * distance
            ? new Departure(node, distance)
            : new Failure("Newton's method leads far from the point");
    }
}
