using Tori.Solvers.Continuation;

namespace Tori.Solvers.InvariantTori;

/// <summary>Brings a torus to full accuracy, as judged between its grid points, and measures the motion on it.</summary>
internal static class TorusFinisher
{
    /// <summary>No torus is returned with a larger residual.</summary>
    public const double LargestResidual = 1e-8;

    /// <summary>The Fourier tail that gives that residual on most tori.</summary>
    public const double FirstTolerance = 3e-10;

    /// <summary>A smaller tail is rounding.</summary>
    private const double FinestTolerance = 1e-13;

    /// <summary>How well the motion on a finished torus is followed.</summary>
    public const double FlowTolerance = 1e-11;

    /// <summary>The torus of its chart's amplitude or, with no ε, that at its own λ.</summary>
    public static Torus Finish(TorusProblem problem, double[] x, double? eps)
    {
        var (uniform, shape) = (problem, x);
        double residual = Tighten(tolerance =>
        {
            if (problem.Tolerance > tolerance)
            {
                var strict = problem with { Tolerance = tolerance };
                var start = strict.Refined(x) ?? strict;
                x = start.Import(problem, x);
                double[] row = eps is null ? Newton.Fixing(TorusProblem.Parameter, x) : start.Chart.AmplitudeRow();
                (problem, var result) = Corrector.Resolved(start, x, row, start.Goal).In("on the finer grid").Value;
                x = result.X;
            }
            (uniform, shape) = Uniform(problem, x);
            return TorusDefect.Residual(uniform.Orbit, uniform.Grid, shape);
        });
        return Describe(new Surface(problem, x), uniform, shape, residual, eps);
    }

    /// <summary>Solves at ever smaller tolerances until the residual, which each solve gives, is small enough.</summary>
    public static double Tighten(Func<double, double> solve)
    {
        double tolerance = FirstTolerance;
        double before = double.PositiveInfinity;
        while (true)
        {
            // A margin is taken where it comes cheaply.
            double residual = solve(tolerance);
            if (residual <= LargestResidual / 2 || (residual <= LargestResidual && residual > before / 2))
                return residual;
            if (tolerance < FinestTolerance || !double.IsFinite(residual))
                throw new ResolutionException($"its residual between the grid points stays at {Format.Number(residual, 2)}");

            // The residual falls with the tail; the aim is a fifth of the largest.
            before = residual;
            tolerance *= Math.Clamp(0.2 * LargestResidual / residual, 0.01, 0.3);
        }
    }

    /// <summary>The same torus as a series in θ itself, which is what users get.</summary>
    private static (TorusProblem Problem, double[] X) Uniform(TorusProblem problem, double[] x)
    {
        if (problem.Grid.Theta.Map is null)
            return (problem, x);
        for (var mesh = new Mesh(problem.Grid.Theta.Modes); ; mesh = Resolution.Grown(mesh, 3 * mesh.Modes / 2))
        {
            var grid = TorusResolution.Checked(problem.Dimension, mesh, problem.Grid.PhiModes);
            var uniform = problem.On(grid);
            double[] shape = uniform.Import(problem, x);
            if (Series.Tail(grid.Envelopes(shape[TorusProblem.Shape]).Theta) <= 0.1 * problem.Tolerance)
                return (uniform, shape);
        }
    }

    private static Torus Describe(Surface surface, TorusProblem uniform, double[] shape, double residual, double? eps)
    {
        var flow = new TorusFlow(surface, FlowTolerance);
        double mapError = Math.Max(residual, FlowTolerance);
        double[] map = ReturnMap.Of(flow, mapError);
        var winding = Winding.Of(map, mapError);
        var chart = surface.Problem.Chart;
        var exponents = NormalExponents.Finished(new SurfaceFlow(flow), winding, chart.IsWeak ? chart.Contraction : null);
        var dynamics = uniform.Orbit.Dynamics;
        double[] series = dynamics.ToModel(shape.AsSpan(TorusProblem.Shape));
        return new(shape[TorusProblem.Parameter], uniform.Grid, series, winding, exponents)
        {
            Eps = eps,
            Residual = residual,
            Averages = flow.Averages(map, winding),
            Variables = dynamics.Field.Variables,
        };
    }
}
