using Tori.Solvers.Continuation;

namespace Tori.Solvers.InvariantTori;

/// <summary>Brings a torus to full accuracy, as judged between its grid points, and measures the motion on it.</summary>
internal static class TorusFinisher
{
    public const double LargestResidual = 1e-8, FirstTolerance = 3e-10;

    /// <summary>The closing row, at the guess's resolution, says what stays fixed.</summary>
    public static Torus Finish(TorusProblem problem, double[] x, double[] row, double? eps)
    {
        for (double tolerance = FirstTolerance, best = double.PositiveInfinity; ;)
        {
            if (problem.Tolerance > tolerance)
            {
                var strict = problem with { Tolerance = tolerance, MostModes = TorusResolution.MostModes, Straightens = false };
                strict = strict.Anchored(x);
                var start = strict.Refined(x) ?? strict;
                var (solved, result) = Corrector.Resolved(start, start.Import(problem, x), start.Import(problem, row), start.Goal) ?? throw new SolverException("Newton's method fails on the finer grid");
                (row, x, problem) = (solved.Import(problem, row), result.X, solved);
            }
            var (uniform, shape) = Uniform(problem, x);
            double residual = Residual(uniform.Orbit, uniform.Grid, shape);
            if (residual <= LargestResidual / 2 || (residual <= LargestResidual && residual > best / 2))
                return Describe(new Surface(problem, x), uniform, shape, residual, eps);
            if (tolerance < 1e-13)
                throw new SolverException($"its residual between the grid points stays at {Format.Number(residual, 2)}");
            (best, tolerance) = (residual, tolerance * Math.Clamp(0.2 * LargestResidual / residual, 0.01, 0.3));
        }
    }

    /// <summary>The largest part of F normal to the surface, midway between the grid points, over the largest |F|; in the model's units.</summary>
    public static double Residual(BaseProblem orbit, TorusGrid grid, double[] x)
    {
        var dynamics = orbit.Dynamics;
        bool forced = orbit.Motion == Motion.Forced;
        int n = orbit.Dimension, free = forced ? 1 : 2;
        double half = grid.Theta.Grid.Angle(1) / 2;
        double[] series = grid.Shifted(x[..^1], half, grid.Phi.Angle(1) / 2), parameters = orbit.ParametersAt(x[^1]);
        double frequency = orbit.ForcedFrequency(parameters);
        double[] field = dynamics.ToModel(dynamics.At(parameters, (PointSet.Of(grid) with { Phases = grid.Theta.Grid.Angles(half) }).Times(frequency), grid.Values(series)).Field());
        double[] byTheta = dynamics.ToModel(grid.Values(grid.ThetaDerivative(series))), byPhi = dynamics.ToModel(grid.Values(grid.PhiDerivative(series)));
        double[] tangents = forced ? byPhi : Dense.SideBySide(byPhi, byTheta, grid.Points), normal = field.Plus(-frequency, byTheta);
        double[] inverseGram = Pointwise.Inverses(Pointwise.Products(tangents, tangents, free, free, n), free);
        Pointwise.AddMix(normal, -1, Pointwise.Mix(inverseGram, Pointwise.Products(tangents, normal, free, 1, n), free, free, 1), tangents, 1, free, n);
        return Math.Sqrt(Vectors.MaxAbs(Pointwise.Products(normal, normal, 1, 1, n)) / Vectors.MaxAbs(Pointwise.Products(field, field, 1, 1, n)));
    }

    /// <summary>The same torus as a series in θ itself, which is what users get.</summary>
    private static (TorusProblem Problem, double[] X) Uniform(TorusProblem problem, double[] x)
    {
        for (var mesh = new Mesh(problem.Grid.Theta.Modes); problem.Grid.Theta.Map is not null; mesh = Resolution.Grown(mesh, 3 * mesh.Modes / 2))
        {
            var uniform = problem with { Grid = TorusResolution.Checked(problem.Dimension, mesh, problem.Grid.PhiModes), Chart = null };
            double[] shape = uniform.Import(problem, x);
            if (Series.Tail(uniform.Grid.Envelopes(shape[..^1]).Theta) <= 0.1 * problem.Tolerance)
                return (uniform, shape);
        }
        return (problem, x);
    }

    private static Torus Describe(Surface surface, TorusProblem uniform, double[] shape, double residual, double? eps)
    {
        var flow = new TorusFlow(surface, 1e-11);
        var winding = Winding.Of(flow, Math.Max(residual, 1e-11));
        var exponents = NormalExponents.Of(flow, winding.Settled, 1e-4, 256);
        if (surface.Problem.Chart is { IsWeak: true } chart)
            exponents = exponents.OrExpecting(chart.Contraction, 0.3 * Math.Abs(chart.Contraction));
        else if (!exponents.HasSign)
            exponents = NormalExponents.Of(flow, winding.Settled, 0.1, 8192);
        return new(shape[^1], uniform.Grid, uniform.Orbit.Dynamics.ToModel(shape.AsSpan(..^1)), winding, exponents)
        {
            Eps = eps,
            Residual = residual,
            Variables = uniform.Orbit.Dynamics.Field.Variables,
        };
    }
}
