namespace Tori.Solvers.Studies;

/// <summary>
/// Numbers that tell solutions apart, whatever their mesh and phases: the parameter, the period, the drift, and each variable's
/// mean and spread over θ and over the symmetry's turn.
/// </summary>
internal sealed record Signature(double[] Numbers, double[] Sizes)
{
    public static Signature Of(BaseSolution solution, double periodShare = 1)
    {
        var (mesh, n) = (solution.Mesh, solution.Dimension);
        double[] values = solution.Problem.Drifts && solution.Dynamics.Rotation is { } rotation
            ? rotation.Circles(solution.Values, CircleGrid.AtLeast(2 * rotation.Harmonics + 2))
            : solution.Values;
        double[] mean = new double[n], spread = new double[n], sizes = solution.Problem.Magnitudes(solution.X, floor: 1);
        double Weight(int i) => mesh.Density[i / n % mesh.Points] * n / values.Length;
        for (int i = 0; i < values.Length; i++)
            mean[i % n] += Weight(i) * values[i];
        for (int i = 0; i < values.Length; i++)
            spread[i % n] += Weight(i) * Math.Pow(values[i] - mean[i % n], 2);
        double period = solution.IsSteady ? 0 : periodShare * solution.Period;
        // The forcing fixes the phase, and orbits that are mirror images may differ in nothing else.
        double[] phase = solution.Problem is { Motion: Motion.Forced, Cover: 1, Drifts: false } && periodShare == 1 ? solution.Start : [];
        return new([solution.Value, period, solution.Drift, .. mean, .. Array.ConvertAll(spread, Math.Sqrt), .. phase],
            [0.01 * solution.Axis.Width, period + double.Epsilon, Math.Abs(solution.Drift) + solution.Dynamics.SlowRate, .. sizes, .. sizes, .. sizes]);
    }

    /// <summary>The difference in each number, relative to its size.</summary>
    public double[] From(Signature other) =>
        Array.ConvertAll(Vectors.Indices(Math.Min(Numbers.Length, other.Numbers.Length)), i => (Numbers[i] - other.Numbers[i]) / Math.Max(Sizes[i], other.Sizes[i]));

    public bool Matches(Signature other, double tolerance = 2e-6) => Vectors.MaxAbs(From(other)) <= tolerance;

    /// <summary>How far apart the two are in state.</summary>
    public double Distance(Signature other, bool withDrift) => Vectors.MaxAbs(From(other).AsSpan(withDrift ? 2 : 3));
}
