using Tori.Solvers.Continuation;

namespace Tori.Solvers.BaseSolutions;

/// <summary>
/// What tells equilibria, orbits and waves apart: the parameters, the period, the drift, and each variable's mean and
/// spread over θ and over the symmetry's turn.
/// </summary>
internal static class BaseSignature
{
    /// <summary>Points of one parameter are located far better than their states, so λ is held to a finer share.</summary>
    public const double SingleParameterShare = 0.01;

    /// <summary>An orbit that goes round twice is given half its period, to compare it with the simple one.</summary>
    public static Signature Of(BaseSolution solution, int covers = 1)
    {
        var (problem, shares, dynamics) = (solution.Problem, solution.TimeShares, solution.Dynamics);
        double[] states = problem.Drifts && dynamics.Rotation is { } rotation
            ? rotation.Circles(solution.Values, CircleGrid.AtLeast(2 * rotation.Harmonics + 2))
            : Periodic(solution, covers);
        double[] sizes = problem.Magnitudes(solution.X, floor: 1);
        for (int i = 0; solution.Rotates && i < sizes.Length; i++)
            sizes[i] = solution.Gain[i] == 0 ? sizes[i] : Math.Abs(solution.Gain[i]) / covers;
        sizes = dynamics.ToModel(sizes);
        int copies = states.Length / solution.Values.Length;
        var state = Signature.Moments(dynamics.ToModel(states), sizes, j => shares[j % shares.Length] / copies);

        if (!solution.IsSteady && !problem.Drifts)
            state = WithCorrelations(state, solution, states, covers);

        // The forcing fixes the phase, and orbits that are mirror images may differ in nothing else.
        if (problem is { Motion: Motion.Forced, Cover: 1, Drifts: false } && covers == 1)
            state = state.With(dynamics.ToModel(solution.Start), sizes);

        double share = problem.Axes.Length == 1 ? SingleParameterShare : 1;
        double period = solution.IsSteady ? 0 : solution.Period / covers;
        var place = new Measures(
            solution.X[problem.AllParameters], Array.ConvertAll(problem.Axes, axis => share * axis.Scale));
        double[] rateSizes = [period + double.Epsilon, Math.Abs(solution.Drift) + dynamics.SlowRate];
        return new(solution.IsSteady ? "steady" : "orbit", place.With([period, solution.Drift], rateSizes), state);
    }

    /// <summary>The values on the grid. An angle that goes round has no mean, so its rate stands in.</summary>
    private static double[] Periodic(BaseSolution solution, int covers)
    {
        if (!solution.Rotates)
            return solution.Values;
        var (gain, field) = (solution.Gain, solution.Sample.Field());
        double[] values = [.. solution.Values];
        for (int at = 0; at < values.Length; at++)
            values[at] = gain[at % gain.Length] == 0 ? values[at] : field[at] / (solution.Frequency * covers);
        return values;
    }

    /// <summary>
    /// Mirror images, and waves that run opposite ways round a ring, have the same means and spreads. They differ in
    /// the means of x_i x_j and of x_i dx_j/dθ, which are taken for a few neighbours j of each variable.
    /// </summary>
    private static Measures WithCorrelations(Measures moments, BaseSolution orbit, double[] scaled, int covers)
    {
        const int Neighbours = 3;
        var (shares, n) = (orbit.TimeShares, orbit.Dimension);
        double[] states = orbit.Dynamics.ToModel(scaled);
        double[] velocities = orbit.Dynamics.ToModel(orbit.Sample.Field());
        var (means, sizes) = moments;
        int count = n * Math.Min(Neighbours, n - 1);
        var numbers = new double[2 * count];
        var scales = new double[2 * count];
        for (int pair = 0; pair < count; pair++)
        {
            int i = pair % n;
            int j = (i + 1 + pair / n) % n;
            for (int point = 0; point < shares.Length; point++)
            {
                double weighted = shares[point] * (states[point * n + i] - means[i]);
                numbers[2 * pair] += weighted * (states[point * n + j] - means[j]);
                numbers[2 * pair + 1] += weighted * velocities[point * n + j] / (covers * orbit.Frequency);
            }
            scales[2 * pair] = sizes[i] * sizes[j];
            scales[2 * pair + 1] = sizes[i] * sizes[j] + Math.Abs(numbers[2 * pair + 1]);
        }
        return moments.With(numbers, scales);
    }
}
