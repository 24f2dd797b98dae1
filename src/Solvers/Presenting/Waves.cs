using Tori.Solvers.Floquet;
using Tori.Solvers.InvariantTori;
using Tori.Solvers.NormalForms;

namespace Tori.Solvers.Presenting;

/// <summary>
/// Solutions that were found in a turning frame, as they are seen from rest: a steady one is a periodic orbit, the
/// rotating wave e^{ctA} v, and a periodic one is a torus, the modulated wave.
/// </summary>
internal static class Waves
{
    private const int MostNormalExponents = 6;

    // The Galerkin solution of a modulated wave doubles its modes between these.
    private const int FewestModes = 10;
    private const int MostModes = 160;

    public static PeriodicOrbit Orbit(BaseSolution wave)
    {
        var (series, fold) = wave.Dynamics.Rotation!.Loop(wave.Values, wave.Drift);
        var mesh = new Mesh(Math.Max(BaseProblem.FewestModes, Series.Modes(series, wave.Dimension)));
        double frequency = fold * Math.Abs(wave.Drift);
        var problem = wave.Problem with { Motion = Motion.Autonomous, Drifts = false, Mesh = mesh };
        double[] x = [.. series.Resized(problem.StateSize), Math.Log(frequency), .. wave.X.AsSpan(problem.AllParameters)];
        return new(problem.Anchored(x).At(x), fold > 1 ? null : () => Exponents(wave, frequency));
    }

    /// <summary>Where a circle of equilibria starts to drift: c*, with Lσ = c* A v, σ ⟂ A v and c*² + |σ|² = 1.</summary>
    public static double SpeedShare(BaseSolution point)
    {
        var turning = ComplexField.Of(point.Dynamics.Rotation!.Apply(point.Values));
        var column = ComplexField.Of(Vectors.Generic(point.Dimension));
        var row = turning.Map(point.Dynamics.InModelMetric);
        double[] sigma = new ShiftedSystem(point.Operator, 0).Solve(turning, [column], [row], [0]).Solution.Real;
        return 1 / double.Hypot(1, Vectors.Norm(point.Dynamics.ToModel(sigma)));
    }

    /// <summary>The Galerkin solution of amplitude ε, with as many modes as it takes.</summary>
    public static Torus OfAmplitude(CriticalMode mode, double eps)
    {
        for (int modes = FewestModes; ; modes *= 2)
        {
            var found = GalerkinSolution.Find(mode, eps, modes);
            var wave = found.Frame.Base;
            double[] series = Series.OfHarmonics(found.Harmonics);
            Vectors.AddScaled(series, 1, wave.Values);
            if (Series.Tail(Series.Envelope(series, wave.Dimension)) > 0.01 * wave.Problem.Tolerance && modes < MostModes)
                continue;

            var problem = wave.Problem with { Motion = Motion.Autonomous, Mesh = new Mesh(modes) };
            double drift = wave.Drift + found.SpeedChanges[0];
            double[] x = [.. series.Resized(problem.StateSize), Math.Log(found.Turning), drift, found.Value];
            return Torus(problem.Anchored(x).At(x), eps);
        }
    }

    /// <summary>x(θ,φ) = e^{±θA} v(φ), on which both angles advance at constant rates.</summary>
    public static Torus Torus(BaseSolution cycle, double? eps = null)
    {
        double speed = Math.Abs(cycle.Drift);
        double rotation = cycle.Frequency / speed;
        var winding = new Winding(rotation, 10 * cycle.Problem.Tolerance * rotation, speed, 0, 0);

        // The trivial exponents are those with no error.
        var floquet = ResolvedExponents.Of(cycle);
        var normal = floquet.Exponents.Zip(floquet.Errors).Where(pair => pair.Second > 0).Take(MostNormalExponents).ToArray();
        double error = normal.MinBy(pair => Math.Abs(pair.First.Real)).Second * rotation;
        var exponents = new NormalExponents([.. normal.Select(pair => pair.First.Real * rotation)], error);

        var symmetry = cycle.Dynamics.Rotation!;
        var fine = cycle;
        for (int modes = cycle.Mesh.Modes; ; modes += modes / 2)
        {
            var grid = TorusResolution.Checked(cycle.Dimension, new Mesh(symmetry.Harmonics), modes);
            if (modes > fine.Mesh.Modes)
                fine = fine.On(new Mesh(modes, fine.Mesh.Map));
            double[] loop = new Mesh(grid.PhiModes).Import(fine.Mesh, fine.Coefficients);
            double[] series = grid.Theta.Coefficients(symmetry.Circles(loop, grid.Theta.Grid, cycle.Drift));
            double residual = TorusDefect.Residual(cycle.Problem, grid, [.. series, cycle.Value]);
            if (residual > TorusFinisher.LargestResidual)
                continue;
            return new(cycle.Value, grid, cycle.Dynamics.ToModel(series), winding, exponents)
            {
                Eps = eps,
                Residual = residual,
                Averages = TimeAverages.Of(TimeAverages.Integrals(cycle.Dynamics.ToModel(grid.Values(series)), cycle.Dimension, _ => 1)),
                Variables = cycle.Dynamics.Field.Variables,
            };
        }
    }

    /// <summary>If a wave comes back only after a whole turn, its exponents are the eigenvalues in its frame.</summary>
    private static ResolvedExponents Exponents(BaseSolution wave, double frequency)
    {
        var spectrum = Spectrum.Of(wave);
        Complex Folded(Complex eigenvalue) =>
            eigenvalue / frequency - new Complex(0, Math.Round(eigenvalue.Imaginary / frequency));
        double Error(Complex exponent) =>
            exponent == 0 ? 0 : 0.01 * spectrum.Noise / frequency + 1e-14 * exponent.Magnitude;

        List<Complex> exponents = [.. spectrum.Exponents.Select(Folded)];
        exponents.Insert(exponents.Count(exponent => exponent.Real > 0), 0);
        return new([.. exponents], [.. exponents.Select(Error)], 0);
    }
}
