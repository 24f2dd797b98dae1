using Tori.Solvers.Floquet;
using Tori.Solvers.InvariantCircles;
using Tori.Solvers.Loops;

namespace Tori.Solvers.Presenting;

/// <summary>Turns the solvers' scaled solutions into the public results, in the model's units.</summary>
internal static class Presenter
{
    /// <summary>A sample shows so many exponents beside the unstable ones.</summary>
    private const int ShownExponents = 6;

    /// <summary>The extremes and the sketch are those of the solution, or of a loop through it.</summary>
    public static BranchSample Sample(BaseSolution solution, Spectrum spectrum, Loop? loop = null)
    {
        double[]? path = loop?.X[..loop.Problem.ValueCount];

        // A wave is seen from rest, on a circle with a few points to each harmonic.
        var rotation = solution.IsDrifting ? solution.Dynamics.Rotation : null;
        double[] values = path ?? rotation?.Circles(solution.Values, CircleGrid.AtLeast(4 * rotation.Harmonics + 8)) ?? solution.Values;
        var (minimum, maximum) = Extremes(solution.Dynamics.ToModel(values), solution.Dimension);
        return new()
        {
            Value = solution.Value,
            State = State(solution),
            Minimum = minimum,
            Maximum = maximum,
            Period = Period(solution),
            Speed = solution.IsDrifting ? solution.Drift : null,
            Unstable = spectrum.Unstable,
            Exponents = spectrum.Exponents[..Math.Min(spectrum.Count, spectrum.Unstable + ShownExponents)],
            Sketch = loop is null ? Sketching.Of(solution) : Sketching.Of(loop),
        };
    }

    /// <summary>A special point has the shape of a torus beside it, at a value of its own.</summary>
    public static BranchSample Sample(CircleSolution torus, double? value = null)
    {
        var problem = torus.Problem;
        var laps = problem.Laps;

        // Extremes are sought at equal steps along each lap, as many as it has nodes.
        double[] paths = laps.Interpolate(problem.Paths(torus.X), Laps.EqualSteps(laps.Nodes));
        var dynamics = problem.Orbit.Dynamics;
        double[] states = dynamics.Shown(dynamics.ToModel(paths));
        var (minimum, maximum) = Extremes(states, dynamics.ShownVariables.Count, run: laps.Nodes + 1);
        return new()
        {
            Value = value ?? torus.Value,
            State = states[..minimum.Length],
            Minimum = minimum,
            Maximum = maximum,
            Period = Math.Tau / torus.Winding.Frequency,
            RotationNumber = torus.Winding.Folded,
            Unstable = torus.Exponents.Unstable,
            Exponents = Array.ConvertAll(torus.Exponents.Values, value => new Complex(value, 0)),
            Sketch = Sketching.Of(torus, paths),
        };
    }

    public static Equilibrium Equilibrium(BaseSolution solution)
    {
        var spectrum = Spectrum.Of(solution);
        return new()
        {
            Value = solution.Value,
            State = State(solution),
            Exponents = spectrum.Exponents,
            IsStable = spectrum.Unstable == 0,
        };
    }

    /// <summary>Null for an equilibrium.</summary>
    public static PeriodicOrbit? Orbit(BaseSolution solution)
    {
        if (!solution.IsSteady)
            return new(solution);
        return solution.IsDrifting ? Waves.Orbit(solution) : null;
    }

    public static PointPlace Place(PointType type, BaseSolution solution, double valueError) =>
        new(type, solution.Axis.Name, solution.Value, valueError, State(solution), Orbit(solution))
        {
            Speed = solution.IsDrifting ? solution.Drift : null,
            SpeedShare = type == PointType.RotatingWave ? Waves.SpeedShare(solution) : null,
        };

    private static double[] State(BaseSolution solution) => solution.Dynamics.ToModel(solution.Start);

    private static double? Period(BaseSolution solution)
    {
        if (!solution.IsSteady)
            return solution.Period;
        if (!solution.IsDrifting)
            return null;
        return Math.Tau / Math.Abs(solution.Drift) / solution.Dynamics.Rotation!.Loop(solution.Values, 1).Fold;
    }

    /// <summary>
    /// The least and greatest of each variable round a loop or, given their length, along several runs that do not
    /// join.
    /// </summary>
    private static (double[] Minimum, double[] Maximum) Extremes(double[] values, int n, int run = 0)
    {
        // The top of the parabola through the best sample and its neighbours.
        double Peak(int variable, int sign)
        {
            int best = variable;
            for (int i = variable; i < values.Length; i += n)
            {
                if (sign * values[i] > sign * values[best])
                    best = i;
            }
            if (run > 0 && (best / n + 1) % run < 2)
                return values[best];
            double left = values[(best + values.Length - n) % values.Length];
            double right = values[(best + n) % values.Length];
            double bend = left + right - 2 * values[best];
            return bend == 0 ? values[best] : values[best] - (right - left) * (right - left) / (8 * bend);
        }

        int[] variables = Vectors.Indices(n);
        return (Array.ConvertAll(variables, i => Peak(i, -1)), Array.ConvertAll(variables, i => Peak(i, 1)));
    }
}
