namespace Tori.Solvers.Studies;

/// <summary>Numbers that tell solutions apart, whatever their mesh and phase: the parameter, the period, and each variable's mean and spread.</summary>
internal sealed record Signature(double[] Numbers, double[] Sizes)
{
    public static Signature Of(BaseSolution solution, double periodShare = 1)
    {
        var (mesh, n) = (solution.Mesh, solution.Dimension);
        double[] mean = mesh.Forcing(solution.Values)[..n], spread = new double[n], sizes = solution.Problem.Magnitudes(solution.X, floor: 1);
        for (int i = 0; i < solution.Values.Length; i++)
            spread[i % n] += mesh.Density[i / n] * Math.Pow(solution.Values[i] - mean[i % n], 2) / mesh.Points;
        double period = solution.IsSteady ? 0 : periodShare * solution.Period;
        // The forcing fixes the phase, and orbits that are mirror images may differ in nothing else.
        double[] phase = solution.Problem is { Motion: Motion.Forced, Cover: 1 } && periodShare == 1 ? solution.Start : [];
        return new([solution.Value, period, .. mean, .. spread.Select(Math.Sqrt), .. phase], [0.01 * solution.Axis.Width, period + double.Epsilon, .. sizes, .. sizes, .. sizes]);
    }

    /// <summary>The difference in each number, relative to its size.</summary>
    public double[] From(Signature other) => [.. Numbers.Zip(other.Numbers).Select((pair, i) => (pair.First - pair.Second) / Math.Max(Sizes[i], other.Sizes[i]))];

    public bool Matches(Signature other, double tolerance = 2e-6) => Vectors.MaxAbs(From(other)) <= tolerance;
}
