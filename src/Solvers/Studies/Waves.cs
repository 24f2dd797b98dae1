using Tori.Solvers.Floquet;
using Tori.Solvers.InvariantTori;
using Tori.Solvers.NormalForms;

namespace Tori.Solvers.Studies;

/// <summary>
/// Solutions that were found in a turning frame, as they are seen from rest: a steady one is a periodic orbit, the rotating wave
/// e^{ctA} v, and a periodic one is a torus, the modulated wave.
/// </summary>
internal static class Waves
{
    public static PeriodicOrbit Orbit(BaseSolution wave)
    {
        var (series, fold) = wave.Dynamics.Rotation!.Loop(wave.Values, wave.Drift);
        var mesh = new Mesh(Math.Max(BaseProblem.FewestModes, Series.Modes(series, wave.Dimension)));
        double frequency = fold * Math.Abs(wave.Drift);
        var problem = wave.Problem with { Motion = Motion.Autonomous, Drifts = false, Mesh = mesh };
        double[] x = [.. series.Resized(problem.StateSize), Math.Log(frequency), .. wave.X.AsSpan(^problem.Axes.Length)];

        // The Floquet exponents are the eigenvalues in the moving frame, exactly if the wave comes back only after a whole turn.
        return new(problem.Anchored(x).At(x), fold > 1 ? null : () =>
        {
            var spectrum = Spectrum.Of(wave);
            List<Complex> exponents = [.. spectrum.Exponents.Select(value => value / frequency).Select(value => new Complex(value.Real, value.Imaginary - Math.Round(value.Imaginary)))];
            exponents.Insert(exponents.Count(exponent => exponent.Real > 0), 0);
            return new([.. exponents], [.. exponents.Select(exponent => exponent == 0 ? 0 : 0.01 * spectrum.Noise / frequency + 1e-14 * exponent.Magnitude)], 0);
        });
    }

    /// <summary>At the point where a circle of equilibria starts to drift: c*, where Lσ = c* A v, σ ⟂ A v and c*² + |σ|² = 1.</summary>
    public static double SpeedShare(BaseSolution point)
    {
        var turning = ComplexField.Of(point.Dynamics.Rotation!.Apply(point.Values));
        var inModelMetric = turning.Map(point.Dynamics.InModelMetric);
        double[] sigma = new ShiftedSystem(point.Operator, 0).Solve(turning, [ComplexField.Of(Vectors.Generic(point.Dimension))], [inModelMetric], [0]).Solution.Real;
        return 1 / double.Hypot(1, Vectors.Norm(point.Dynamics.ToModel(sigma)));
    }

    /// <summary>The Galerkin solution of amplitude ε, with as many modes as it takes.</summary>
    public static Torus OfAmplitude(CriticalMode mode, double eps)
    {
        for (int modes = 10; ; modes *= 2)
        {
            var found = GalerkinSolution.Find(mode, eps, modes);
            var wave = found.Frame.Base;
            double[] series = Series.OfHarmonics(found.Harmonics);
            Vectors.AddScaled(series, 1, wave.Values);
            if (Series.Tail(Series.Envelope(series, wave.Dimension)) > 0.01 * wave.Problem.Tolerance && modes < 160)
                continue;
            var problem = wave.Problem with { Motion = Motion.Autonomous, Mesh = new Mesh(modes) };
            double[] x = [.. series.Resized(problem.StateSize), Math.Log(found.Turning), wave.Drift + found.SpeedChanges[0], found.Value];
            return Torus(problem.Anchored(x).At(x), eps);
        }
    }

    /// <summary>x(θ,φ) = e^{±θA} v(φ), on which both angles advance at constant rates.</summary>
    public static Torus Torus(BaseSolution cycle, double? eps = null)
    {
        var floquet = ResolvedExponents.Of(cycle);
        double speed = Math.Abs(cycle.Drift), rotation = cycle.Frequency / speed;
        var normal = floquet.Exponents.Zip(floquet.Errors).Where(pair => pair.Second > 0).Take(6).ToArray();
        for (var (fine, modes) = (cycle, cycle.Mesh.Modes); ; modes += modes / 2)
        {
            var grid = TorusResolution.Checked(cycle.Dimension, new Mesh(cycle.Dynamics.Rotation!.Harmonics), modes);
            var uniform = new Mesh(grid.PhiModes);
            fine = modes > fine.Mesh.Modes ? fine.On(new Mesh(modes, fine.Mesh.Map)) : fine;
            double[] series = grid.Theta.Coefficients(cycle.Dynamics.Rotation.Circles(uniform.Import(fine.Mesh, fine.Coefficients), grid.Theta.Grid, cycle.Drift));
            double residual = TorusFinisher.Residual(cycle.Problem, grid, [.. series, cycle.Value]);
            if (residual > TorusFinisher.LargestResidual)
                continue;
            return new(cycle.Value, grid, cycle.Dynamics.ToModel(series), new(rotation, 10 * cycle.Problem.Tolerance * rotation, speed, 0, 0),
                new([.. normal.Select(pair => pair.First.Real * rotation)], normal.MinBy(pair => Math.Abs(pair.First.Real)).Second * rotation))
            {
                Eps = eps,
                Residual = residual,
                Variables = cycle.Dynamics.Field.Variables,
            };
        }
    }
}
