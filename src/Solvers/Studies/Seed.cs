using Tori.Solvers.Continuation;
using Tori.Solvers.NormalForms;

namespace Tori.Solvers.Studies;

/// <summary>The way onto the branch that leaves a special point.</summary>
/// <param name="Origin">The point.</param>
/// <param name="IsTwoSided">Whether the opposite direction leads to different solutions.</param>
/// <param name="Leave">The first node and its distance, for a signed share of the usual distance; null if that fails.</param>
internal sealed record Seed(Landmark Origin, bool IsTwoSided, Func<double, (Node<BaseProblem> Node, double Distance)?> Leave)
{
    private const double SwitchDistance = 0.004;

    public static Seed AtBranchPoint(Landmark point) => new(point, true, Across(point.Crossing.Solution, point.Crossing.Tangent));

    /// <summary>Gone round twice, the orbit has a branch point here.</summary>
    public static Seed AtDoubling(Landmark point)
    {
        var orbit = point.Crossing.Solution;
        var problem = orbit.Problem with { Mesh = new Mesh(2 * orbit.Mesh.Modes + 1, orbit.Mesh.Map?.Doubled()), Cover = 2 * orbit.Problem.Cover };
        double[] Twice(double[] vector) =>
            [.. Series.Doubled(vector.AsSpan(0, orbit.Problem.StateSize), orbit.Dimension).Resized(problem.StateSize), .. vector.AsSpan(orbit.Problem.StateSize)];
        double[] x = Twice(orbit.X);
        if (problem.Motion == Motion.Autonomous)
            x[problem.StateSize] -= Math.Log(2);
        return new(point, false, Across(problem.Anchored(x).At(x), Twice(point.Crossing.Tangent)));
    }

    /// <summary>The cycle that the expansion predicts, accepted only if it bears the expansion out.</summary>
    public static Seed AtHopf(Landmark point) => new(point, false, share =>
    {
        var analysis = point.Analysis!;
        var mode = analysis.Mode ?? throw new SolverException(analysis.Violation ?? "the critical mode is not known");
        var terms = analysis.Best ?? new Coefficients(mode, 1, 0, [], new ComplexField?[4]);
        double eps = share * HopfCycles.StartShare * analysis.Radius;
        var problem = mode.Base.Problem with { Motion = Motion.Autonomous, Mesh = new Mesh(BaseProblem.FewestModes) };

        double[] Vector(bool derivative)
        {
            var harmonics = terms.Harmonics(eps, derivative);
            double square = derivative ? 2 * eps : eps * eps, omega = analysis.Omega + terms.Omega2 * eps * eps;
            double[] series = [.. harmonics[0].Real, .. harmonics[1..].SelectMany(harmonic => (double[])[.. harmonic.Real, .. harmonic.Imaginary.Times(-1)])];
            double[] shift = terms.Lambda2 == 0 ? new double[mode.Base.X.Length] : mode.Base.Slope().Times(terms.Lambda2 * square);
            double[] origin = derivative ? shift : mode.Base.X.Plus(1, shift);
            Vectors.AddScaled(series, 1, origin.AsSpan(0, problem.Dimension));
            return [.. series.Resized(problem.StateSize), derivative ? terms.Omega2 * square / omega : Math.Log(omega), .. origin.AsSpan(problem.Dimension)];
        }

        double[] guess = Vector(false), direction = Vector(true);
        return Corrector.Start(problem, guess, direction, Follower.Goal) is { } node && (!analysis.IsGeneric || HopfCycles.Explains(analysis, node.System.At(node.X)))
            ? (node, eps * Newton.Length(direction, problem.Weights(guess)))
            : null;
    });

    /// <summary>
    /// Just beside a branch point, the equations bordered by the old tangent are nearly singular, so almost any right-hand
    /// side gives the direction across it. On a plane normal to that direction the old branch is far away.
    /// </summary>
    private static Func<double, (Node<BaseProblem>, double)?> Across(BaseSolution point, double[] tangent) => share =>
    {
        var problem = point.Problem.Anchored(point.X);
        double[] weights = problem.Weights(point.X), push = Vectors.Generic(point.X.Length);
        Vectors.Scale(push.AsSpan(0, problem.StateSize), point.IsSteady ? problem.Dynamics.Rate : point.Frequency);
        push[^1] = 0;
        if (problem.At(point.X.Plus(1e-6, tangent)).Solve([Newton.Row(tangent, weights)], push, 1e-7) is not { } across)
            return null;
        double[] direction = across.Times(Math.Sign(share) / Newton.Length(across, weights));
        double distance = SwitchDistance * Math.Abs(share);
        return Corrector.Start(problem, point.X.Plus(distance, direction), direction, Follower.Goal with { Damped = true, Iterations = 25 }) is { } node
            && Newton.Length(node.X.Minus(node.System.Import(problem, point.X)), node.System.Weights(node.X)) < 30 * distance ? (node, distance) : null;
    };
}
