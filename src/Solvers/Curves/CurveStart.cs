using Tori.Solvers.Bifurcations;
using Tori.Solvers.Continuation;

namespace Tori.Solvers.Curves;

/// <summary>The ways onto a curve. Each gives its first node, or null if there is no such curve nearby.</summary>
internal static class CurveStart
{
    private const double Reach = 0.01;

    /// <summary>From a point that a study of one of the two parameters found.</summary>
    public static Node<CriticalProblem>? At(Crossing crossing, Axis[] axes)
    {
        var (found, size) = (crossing.Solution, crossing.Solution.X.Length + 1);
        int own = Array.FindIndex(axes, axis => axis.Index == found.Axis.Index);
        double[] x = [.. found.X.AsSpan(..^1), found.Parameters[axes[0].Index], found.Parameters[axes[1].Index]], along = crossing.Tangent[..^1].Resized(size);
        along[size - 2 + own] = crossing.Tangent[^1];
        var problem = found.Problem with { Axes = axes };
        double[][] plane = [Newton.Row(along, problem.Weights(x)), Vectors.Unit(size, size - 1 - own).Times(1 / axes[1 - own].Width)];
        return Near(problem.At(x), plane, crossing.Kind == CrossingKind.Fold ? null : Math.Abs(crossing.Spectrum.Exponents[crossing.Index].Imaginary));
    }

    /// <summary>From a point of another curve: that of the pair ±iω, or of folds if ω is null.</summary>
    public static Node<CriticalProblem>? At(CurveProbe probe, double? omega) => Near(probe.Solution, probe.Node.System.Plane, omega);

    /// <summary>From a double zero on a fold curve, with the largest ω that keeps the solution close.</summary>
    public static Node<CriticalProblem>? BesideDoubleZero(CurveProbe probe)
    {
        double largest = probe.Solution.IsSteady ? probe.Solution.Dynamics.Rate : 0.1;
        for (double omega = largest; omega > 1e-9 * largest; omega *= 0.4)
        {
            var (problem, x) = CriticalProblem.Near(probe.Solution, probe.Node.System.Plane, omega);
            if (Corrected(problem, x, Vectors.Unit(x.Length, x.Length - 1)) is { } node)
                return node;
        }
        return null;
    }

    private static Node<CriticalProblem>? Near(BaseSolution solution, double[][] plane, double? omega)
    {
        var (problem, x) = CriticalProblem.Near(solution, plane, omega);

        // The curve crosses one of the surface's two coordinates squarely enough.
        var best = problem.Plane.Select(row => (Row: row, Node: Corrector.NodeAt(problem, x, row.Resized(x.Length))))
            .MaxBy(each => each.Node is null ? -1 : Vectors.Dot(each.Row, each.Node.Tangent));
        return best.Node is null ? null : Corrected(problem, x, best.Node.Tangent);
    }

    private static Node<CriticalProblem>? Corrected(CriticalProblem problem, double[] guess, double[] direction) =>
        Corrector.Start(problem, guess, direction, problem.Goal with { LongestStep = 10 * Reach }) is { } node
            && Newton.Length(node.X.Minus(node.System.Import(problem, guess))[..node.System.Base.Size], node.System.Weights(node.X)) < Reach ? node : null;
}
