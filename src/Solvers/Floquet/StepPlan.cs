namespace Tori.Solvers.Floquet;

/// <summary>Where to put the steps that carry perturbations round an orbit.</summary>
/// <param name="Ends">The angles s that bound the steps, from 0 to 2π.</param>
/// <param name="Stiffness">The fastest rate times the length, for each step.</param>
internal sealed record StepPlan(double[] Ends, double[] Stiffness)
{
    private const int LargestExactOrder = 40;

    public int Count => Stiffness.Length;

    /// <summary>
    /// Steps resolve the orbit, and all growth and rotation along it. With <paramref name="resolveAll"/> they resolve
    /// every decay too, as far as the budget allows.
    /// </summary>
    public static StepPlan For(BaseSolution orbit, double refinement, bool resolveAll, int budget)
    {
        var pattern = orbit.Dynamics.Pattern;
        int points = orbit.Mesh.Points;
        double least = Math.Max(16, 1.25 * orbit.Mesh.Modes) / Math.Tau;
        double[] rates = new double[points], radii = new double[points];
        for (int j = 0; j < points; j++)
        {
            var matrix = orbit.Operator.Values.AsSpan(j * pattern.Count, pattern.Count);
            var (growth, radius) = pattern.Rates(matrix);
            // The estimate can be far too large where fast reactions balance.
            if (growth > 3 * least * orbit.Frequency)
                growth = pattern.Order <= LargestExactOrder ? UndampedRate(pattern.ToDense(matrix), pattern.Order) : 3 * least * orbit.Frequency;
            (rates[j], radii[j]) = (1.5 * (resolveAll ? Math.Max(growth, radius) : growth) / orbit.Frequency, radius / orbit.Frequency);
        }

        var counts = new double[points];
        for (int j = 0; j < points; j++)
            counts[j] = Math.Max(least, Math.Max(rates[j], rates[(j + 1) % points])) * Math.Tau / points;
        int steps = (int)Math.Ceiling(refinement * Math.Min(Vectors.Sum(counts), Math.Max(budget, 2 * Math.Tau * least)));
        double share = Vectors.Sum(counts) / steps, before = 0;
        double[] ends = new double[steps + 1], stiffness = new double[steps];
        for (int step = 1, cell = 0; step <= steps; step++)
        {
            for (; cell < points - 1 && before + counts[cell] < step * share; cell++)
                before += counts[cell];
            ends[step] = step == steps ? Math.Tau : (cell + (step * share - before) / counts[cell]) * Math.Tau / points;
            stiffness[step - 1] = radii[cell] * (ends[step] - ends[step - 1]);
        }
        return new(ends, stiffness);
    }

    /// <summary>The largest eigenvalue that grows, or turns faster than it decays.</summary>
    private static double UndampedRate(double[] matrix, int n) =>
        Eigenvalues.Of(matrix, n).Max(value => value.Real > -Math.Abs(value.Imaginary) ? value.Magnitude : 0);
}
