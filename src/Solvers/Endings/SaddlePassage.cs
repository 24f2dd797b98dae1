using Tori.Solvers.Continuation;

namespace Tori.Solvers.Endings;

/// <summary>An equilibrium at which a cycle lingers.</summary>
/// <param name="Cycle">The cycle.</param>
/// <param name="Saddle">The equilibrium.</param>
/// <param name="Distance">The cycle's least distance from it, over the greatest.</param>
internal sealed record SaddlePassage(BaseSolution Cycle, BaseSolution Saddle, double Distance)
{
    /// <summary>A cycle lingers only where it is slower than this share of its greatest speed.</summary>
    private const double Slow = 0.1;

    /// <summary>From so near, as a share of the cycle's extent, Newton's method may reach a homoclinic orbit.</summary>
    private const double Promising = 0.1;

    /// <summary>A cycle that nears an equilibrium without some population takes it below this share of its peak.</summary>
    private const double Scarce = 0.1;

    /// <summary>Newton's method leaves no more than this of a variable that is zero at an equilibrium.</summary>
    private const double Zero = 1e-12;

    /// <summary>
    /// Whether a population of the cycle is absent at the equilibrium. Its stable or its unstable manifold then lies in
    /// the plane without that population, so the cycles near no homoclinic orbit.
    /// </summary>
    public bool IsOnBoundary =>
        Array.Exists(Trough.Below(Scarce, Cycle.Problem, Cycle.Values), i => Math.Abs(Saddle.Values[i]) < Zero);

    /// <summary>Of this passage and another, the better one from which to look for a homoclinic orbit.</summary>
    public SaddlePassage? OrNearer(SaddlePassage? other) => Distance < (other?.Distance ?? Promising) ? this : other;

    /// <summary>The cycle's slowest point, if it lingers there.</summary>
    public static double[]? SlowPoint(BaseSolution cycle)
    {
        var speeds = Array.ConvertAll(Dense.Rows(cycle.Sample.Field(), cycle.Dimension), velocity => Vectors.Norm(velocity));
        return Vectors.Least(speeds) > Slow * Vectors.MaxAbs(speeds)
            ? null
            : cycle.Values.AsSpan(Vectors.PlaceOfLeast(speeds) * cycle.Dimension, cycle.Dimension).ToArray();
    }

    /// <summary>The equilibrium that Newton's method finds from that point, if there is one.</summary>
    public static SaddlePassage? Near(BaseSolution cycle, double[] slowest)
    {
        var from = cycle.Problem;
        var problem = new BaseProblem(from.Dynamics, Motion.Steady, Mesh.Point, from.Parameters, from.Axes) { Drifts = from.Drifts };
        double[] guess = [.. slowest, .. cycle.X.AsSpan(from.StateSize + 1)];
        var found = problem.Anchored(guess).At(guess).Corrected(guess);
        return found.Failed ? null : Of(cycle, found.Value);
    }

    public static SaddlePassage? Of(BaseSolution cycle) =>
        SlowPoint(cycle) is { } slowest ? Near(cycle, slowest) : null;

    public static SaddlePassage Of(BaseSolution cycle, BaseSolution equilibrium)
    {
        double[] distances = Distances(cycle, equilibrium);
        return new(cycle, equilibrium, Vectors.Least(distances) / Vectors.MaxAbs(distances));
    }

    /// <summary>The weighted distance of each point of the cycle's grid.</summary>
    public static double[] Distances(BaseSolution cycle, BaseSolution equilibrium)
    {
        double[] point = cycle.Dynamics.Import(equilibrium.Dynamics, equilibrium.Values);
        double[] weights = Array.ConvertAll(cycle.Problem.Magnitudes(cycle.X, floor: 1), size => 1 / size);
        return Array.ConvertAll(Dense.Rows(cycle.Values, cycle.Dimension), state => Newton.Length(state.Minus(point), weights));
    }
}
