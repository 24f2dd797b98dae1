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

    /// <summary>Null if several exponents cross together, and the declared symmetry does not account for them.</summary>
    public static Seed? At(Landmark point)
    {
        var (crossing, solution) = (point.Crossing, point.Crossing.Solution);
        if (point.Analysis is not null)
            return crossing.Multiplicity > 1 ? null : AtHopf(point);
        if (point.Type == PointType.PeriodDoubling)
            return AtDoubling(point);
        double[]? across = Across(solution, crossing.Tangent);
        if (crossing.Multiplicity == 1)
            return new(point, true, Along(solution, across));

        // A symmetric state loses stability in a plane that the rotation turns. Every direction in it leads to the same circle.
        var problem = solution.Problem;
        if (crossing.Multiplicity > 2 || problem.Drifts || across is null || solution.Dynamics.Rotation?.Moves(across[..problem.StateSize], 1e-3) != true)
            return null;
        return new(point, false, Along((problem with { Drifts = true }).At(problem.WithDrift(solution.X, 0)), problem.WithDrift(across, 0)));
    }

    /// <summary>Gone round twice, the orbit has a branch point here.</summary>
    private static Seed AtDoubling(Landmark point)
    {
        var orbit = point.Crossing.Solution;
        var problem = orbit.Problem with { Mesh = new Mesh(2 * orbit.Mesh.Modes + 1, orbit.Mesh.Map?.Doubled()), Cover = 2 * orbit.Problem.Cover };
        double[] Twice(double[] vector) =>
            [.. Series.Doubled(vector.AsSpan(0, orbit.Problem.StateSize), orbit.Dimension).Resized(problem.StateSize), .. vector.AsSpan(orbit.Problem.StateSize)];
        double[] x = Twice(orbit.X);
        if (problem.Motion == Motion.Autonomous)
            x[problem.StateSize] -= Math.Log(2);
        return new(point, false, Along(problem.At(x), Across(problem.At(x), Twice(point.Crossing.Tangent))));
    }

    /// <summary>The cycle that the expansion predicts, accepted only if it bears the expansion out.</summary>
    private static Seed AtHopf(Landmark point) => new(point, false, share =>
    {
        var analysis = point.Analysis!;
        var mode = analysis.Mode ?? throw new SolverException(analysis.Violation ?? "the critical mode is not known");
        var (origin, n) = (mode.Base, mode.Base.Dimension);
        var terms = analysis.Best ?? new Coefficients(mode, 1, 0, new double[mode.Neutral.Count], new ComplexField?[4]);
        double eps = share * HopfCycles.StartShare * analysis.Radius;

        // If A q = ikq, the cycle is a rotating wave of speed ω/k.
        double harmonic = origin.Problem.Drifts || origin.Dynamics.Rotation is not { } rotation ? 0 : Math.Round(mode.P.Dot(mode.Q.Map(rotation.Apply)).Imaginary);
        var problem = harmonic != 0 ? origin.Problem with { Drifts = true } : origin.Problem with { Motion = Motion.Autonomous, Mesh = new Mesh(BaseProblem.FewestModes) };

        double[] Vector(bool derivative)
        {
            double square = derivative ? 2 * eps : eps * eps, growth = terms.Omega2 / analysis.Omega, omega = mode.Eigenvalue.Imaginary * (1 + growth * eps * eps);
            double[] shift = terms.Lambda2 == 0 ? new double[origin.X.Length] : origin.Slope().Times(terms.Lambda2 * square), moved = derivative ? shift : origin.X.Plus(1, shift);
            Vectors.AddScaled(moved.AsSpan(n), square, terms.SpeedChanges);
            double[] series = Series.OfHarmonics(terms.Harmonics(eps, derivative));
            Vectors.AddScaled(series, 1, moved.AsSpan(0, n));
            return harmonic != 0
                ? [.. Series.Evaluate(series, n, 0), (derivative ? growth * square : 1) * omega / harmonic, .. moved.AsSpan(n)]
                : [.. series.Resized(problem.StateSize), derivative ? growth * square : Math.Log(omega), .. moved.AsSpan(n)];
        }

        double[] guess = Vector(false), direction = Vector(true);
        return Corrector.Start(problem, guess, direction, Follower.Goal) is { } node && (!analysis.IsGeneric || HopfCycles.Explains(analysis, node.System.At(node.X)))
            ? (node, eps * Newton.Length(direction, problem.Weights(guess)))
            : null;
    });

    /// <summary>Just beside a branch point, the equations bordered by the old tangent are nearly singular, so almost any right-hand side gives the direction across it.</summary>
    public static double[]? Across(BaseSolution point, double[] tangent)
    {
        var problem = point.Problem.Anchored(point.X);
        double[] push = Vectors.Generic(problem.StateSize).Resized(point.X.Length);
        return problem.At(point.X.Plus(1e-6, tangent)).Solve([Newton.Row(tangent, problem.Weights(point.X))], push, 1e-7);
    }

    /// <summary>On a plane normal to the direction across, the old branch is far away.</summary>
    public static Func<double, (Node<BaseProblem> Node, double Distance)?> Along(BaseSolution point, double[]? across) => share =>
    {
        if (across is null)
            return null;
        double[] direction = across.Times(Math.Sign(share) / Newton.Length(across, point.Problem.Weights(point.X)));
        double distance = SwitchDistance * Math.Abs(share);
        return Corrector.Start(point.Problem, point.X.Plus(distance, direction), direction, Follower.Goal with { Damped = true, Iterations = 25 }) is { } node
            && Newton.Length(node.X.Minus(node.System.Import(point.Problem, point.X)), node.System.Weights(node.X)) < 30 * distance ? (node, distance) : null;
    };
}
