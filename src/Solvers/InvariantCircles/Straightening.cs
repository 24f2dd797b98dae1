using Tori.Solvers.Continuation;

namespace Tori.Solvers.InvariantCircles;

/// <summary>Slides a circle's angle and section between steps, to the description that has the shortest series.</summary>
internal static class Straightening
{
    /// <summary>A tangent that only predicts needs few digits.</summary>
    private const double TangentAccuracy = 1e-3;

    /// <summary>Below this share of the tangent, λ is too weak a hold on the branch.</summary>
    private const double NearFold = 0.05;

    /// <summary>A curve with fewer modes has little to gain.</summary>
    private const int FewestModes = 16;

    /// <summary>A curve that would need this many times the modes keeps the return map that it has.</summary>
    private const double Worse = 1.15;

    /// <summary>The same torus, with its map as rigid as pays. Where that fails, the next step starts from it as it is.</summary>
    public static Node<CircleProblem> Of(Node<CircleProblem> node, CircleSolution torus)
    {
        var problem = node.Problem with { Contraction = torus.Exponents.Slowest };
        node = node with { Problem = problem };

        // A slide must not move the torus along the branch, so what is held is not the tangent but λ, or near a fold the thickness.
        double slope = node.Tangent[CircleProblem.Parameter];
        double[] row = Math.Abs(slope) > NearFold * problem.Orbit.Axis.Scale
            ? Newton.Fixing(CircleProblem.Parameter, node.X)
            : problem.ThicknessRow(node.X);
        if (Straight(problem, node.X, row) is not { } straight)
            return node;
        var rebased = Corrector.NodeAt(problem, straight.X, row.Times(Math.Sign(Vectors.Dot(row, node.Tangent))), straight.Last, TangentAccuracy);
        return rebased.Failed ? node : rebased.Value;
    }

    /// <summary>Null if its series is short already, or would be wrinkled by it, as in a strong locking.</summary>
    public static NewtonResult? Straight(CircleProblem problem, double[] x, double[] row)
    {
        if (Modes(problem, x) < FewestModes)
            return null;
        var straight = Newton.Solve(problem with { Straightens = true }, x, [row], problem.Goal);
        return !straight.Failed && Modes(problem, straight.Value.X) <= Worse * Modes(problem, x) ? straight.Value : null;
    }

    private static int Modes(CircleProblem problem, double[] x) =>
        CircleResolution.CurveModes(problem, x, problem.Tolerance);
}
