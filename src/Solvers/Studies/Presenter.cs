using Tori.Solvers.Floquet;

namespace Tori.Solvers.Studies;

/// <summary>Turns the solvers' scaled solutions into the public results, in the model's units.</summary>
internal static class Presenter
{
    private const int ShownExponents = 6;

    public static BranchSample Sample(BaseSolution solution, Spectrum spectrum)
    {
        var rotation = solution.IsDrifting ? solution.Dynamics.Rotation : null;
        double[] values = rotation?.Circles(solution.Values, CircleGrid.AtLeast(4 * rotation.Harmonics + 8)) ?? solution.Values;
        var (minimum, maximum) = Extremes(solution.Dynamics.ToModel(values), solution.Dimension);
        return new()
        {
            Value = solution.Value,
            State = State(solution),
            Minimum = minimum,
            Maximum = maximum,
            Period = !solution.IsSteady ? solution.Period : rotation is null ? null : Math.Tau / Math.Abs(solution.Drift) / rotation.Loop(solution.Values, 1).Fold,
            Speed = solution.IsDrifting ? solution.Drift : null,
            Unstable = spectrum.Unstable,
            Exponents = spectrum.Exponents[..Math.Min(spectrum.Count, spectrum.Unstable + ShownExponents)],
        };
    }

    /// <summary>The least and greatest of each variable over closed curves, each peak refined by a parabola through its neighbours.</summary>
    public static (double[] Minimum, double[] Maximum) Extremes(double[] values, int n)
    {
        double Peak(int variable, int sign)
        {
            int best = variable;
            for (int i = variable; i < values.Length; i += n)
                best = sign * values[i] > sign * values[best] ? i : best;
            double left = values[(best + values.Length - n) % values.Length], right = values[(best + n) % values.Length], bend = left + right - 2 * values[best];
            return bend == 0 ? values[best] : values[best] - (right - left) * (right - left) / (8 * bend);
        }
        double[] minimum = new double[n], maximum = new double[n];
        for (int i = 0; i < n; i++)
            (minimum[i], maximum[i]) = (Peak(i, -1), Peak(i, 1));
        return (minimum, maximum);
    }

    /// <summary>Null for an equilibrium.</summary>
    public static PeriodicOrbit? Orbit(BaseSolution solution) => !solution.IsSteady ? new(solution) : solution.IsDrifting ? Waves.Orbit(solution) : null;

    public static PointPlace Place(PointType type, BaseSolution solution, double valueError) => new(type, solution.Axis.Name, solution.Value, valueError, State(solution), Orbit(solution))
    {
        Speed = solution.IsDrifting ? solution.Drift : null,
        SpeedShare = type == PointType.RotatingWave ? Waves.SpeedShare(solution) : null,
    };

    private static double[] State(BaseSolution solution) => solution.Dynamics.ToModel(solution.Start);
}
