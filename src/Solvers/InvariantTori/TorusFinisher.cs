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
    private const double FlowTolerance = 1e-11;

    /// <summary>The closing row, at the guess's resolution, says what stays fixed.</summary>
    public static Torus Finish(TorusProblem problem, double[] x, double[] row, double? eps)
    {
        double tolerance = FirstTolerance;
        double before = double.PositiveInfinity;
        while (true)
        {
            if (problem.Tolerance > tolerance)
            {
                var solved = Tightened(problem, x, row, tolerance);
                row = solved.Problem.Import(problem, row);
                problem = solved.Problem;
                x = solved.X;
            }

            // A margin is taken where it comes cheaply.
            var (uniform, shape) = Uniform(problem, x);
            double residual = Residual(uniform.Orbit, uniform.Grid, shape);
            if (residual <= LargestResidual / 2 || (residual <= LargestResidual && residual > before / 2))
                return Describe(new Surface(problem, x), uniform, shape, residual, eps);
            if (tolerance < FinestTolerance)
                throw new SolverException($"its residual between the grid points stays at {Format.Number(residual, 2)}");

            // The residual falls with the tail; the aim is a fifth of the largest.
            before = residual;
            tolerance *= Math.Clamp(0.2 * LargestResidual / residual, 0.01, 0.3);
        }
    }

    /// <summary>
    /// The largest part of F normal to the surface, midway between the grid points, over the largest |F|; in the
    /// model's units.
    /// </summary>
    public static double Residual(BaseProblem orbit, TorusGrid grid, double[] x)
    {
        var dynamics = orbit.Dynamics;
        bool forced = orbit.Motion == Motion.Forced;
        int n = orbit.Dimension;
        int free = forced ? 1 : 2;
        double half = grid.Theta.Grid.Angle(1) / 2;
        double[] series = grid.Shifted(x[TorusProblem.Shape], half, grid.Phi.Angle(1) / 2);
        double[] parameters = orbit.ParametersAt(x[TorusProblem.Parameter]);
        double frequency = orbit.ForcedFrequency(parameters);
        double[] times = (PointSet.Of(grid) with { Phases = grid.Theta.Grid.Angles(half) }).Times(frequency);
        double[] field = dynamics.ToModel(dynamics.At(parameters, times, grid.Values(series)).Field());

        // normal = (I − T (TᵀT)⁻¹ Tᵀ)(F − a ∂θx), where T holds the tangents whose rates are free.
        double[] byTheta = dynamics.ToModel(grid.Values(grid.ThetaDerivative(series)));
        double[] byPhi = dynamics.ToModel(grid.Values(grid.PhiDerivative(series)));
        double[] tangents = forced ? byPhi : Dense.SideBySide(byPhi, byTheta, grid.Points);
        double[] normal = field.Plus(-frequency, byTheta);
        double[] inverseGram = Pointwise.Inverses(Pointwise.Products(tangents, tangents, free, free, n), free);
        double[] rates = Pointwise.Mix(inverseGram, Pointwise.Products(tangents, normal, free, 1, n), free, free, 1);
        Pointwise.AddMix(normal, -1, rates, tangents, 1, free, n);

        double LargestSquare(double[] vectors) => Vectors.MaxAbs(Pointwise.Products(vectors, vectors, 1, 1, n));
        return Math.Sqrt(LargestSquare(normal) / LargestSquare(field));
    }

    private static Corrected<TorusProblem> Tightened(TorusProblem problem, double[] x, double[] row, double tolerance)
    {
        var strict = problem with { Tolerance = tolerance, MostModes = TorusResolution.MostModes, Straightens = false };
        strict = strict.Anchored(x);
        var start = strict.Refined(x) ?? strict;
        return Corrector.Resolved(start, start.Import(problem, x), start.Import(problem, row), start.Goal)
            .In("on the finer grid").Value;
    }

    /// <summary>The same torus as a series in θ itself, which is what users get.</summary>
    private static (TorusProblem Problem, double[] X) Uniform(TorusProblem problem, double[] x)
    {
        if (problem.Grid.Theta.Map is null)
            return (problem, x);
        for (var mesh = new Mesh(problem.Grid.Theta.Modes); ; mesh = Resolution.Grown(mesh, 3 * mesh.Modes / 2))
        {
            var grid = TorusResolution.Checked(problem.Dimension, mesh, problem.Grid.PhiModes);
            var uniform = problem with { Grid = grid, Chart = null };
            double[] shape = uniform.Import(problem, x);
            if (Series.Tail(grid.Envelopes(shape[TorusProblem.Shape]).Theta) <= 0.1 * problem.Tolerance)
                return (uniform, shape);
        }
    }

    private static Torus Describe(Surface surface, TorusProblem uniform, double[] shape, double residual, double? eps)
    {
        var flow = new TorusFlow(surface, FlowTolerance);
        var winding = Winding.Of(flow, Math.Max(residual, FlowTolerance));
        var dynamics = uniform.Orbit.Dynamics;
        double[] series = dynamics.ToModel(shape.AsSpan(TorusProblem.Shape));
        return new(shape[TorusProblem.Parameter], uniform.Grid, series, winding, Exponents(flow, winding))
        {
            Eps = eps,
            Residual = residual,
            Variables = dynamics.Field.Variables,
        };
    }

    /// <summary>
    /// Four digits if a short trajectory gives them. If it leaves the sign open, the normal form decides near the
    /// point, and elsewhere a long trajectory.
    /// </summary>
    private static NormalExponents Exponents(TorusFlow flow, Winding winding)
    {
        const double NormalFormError = 0.3;
        var exponents = NormalExponents.Of(flow, winding.Settled, share: 1e-4, mostTurns: 256);
        if (flow.Surface.Problem.Chart is { IsWeak: true } chart)
            return exponents.OrExpecting(chart.Contraction, NormalFormError * Math.Abs(chart.Contraction));
        return exponents.HasSign ? exponents : NormalExponents.Of(flow, winding.Settled, share: 0.1, mostTurns: 8192);
    }
}
