namespace Tori.Solvers.Floquet;

/// <summary>Where to put the steps that carry perturbations round an orbit.</summary>
/// <param name="Ends">The angles s that bound the steps, from 0 to 2π.</param>
/// <param name="Stiffness">The fastest rate times the length, for each step.</param>
internal sealed record StepPlan(double[] Ends, double[] Stiffness)
{
    /// <summary>Up to this order, eigenvalues at each grid point cost less than the steps that they save.</summary>
    private const int LargestExactOrder = 40;

    /// <summary>The steps that resolve the orbit itself, however slow its perturbations are.</summary>
    private const double FewestSteps = 16, StepsPerMode = 1.25;

    /// <summary>Steps for each e-fold of growth or radian of rotation.</summary>
    private const double StepsPerRadian = 1.5;

    /// <summary>
    /// A growth bound above this multiple of the orbit's own step density is doubted. It can be far too large where
    /// fast reactions balance.
    /// </summary>
    private const double DoubtfulGrowth = 3;

    public int Count => Stiffness.Length;

    /// <summary>
    /// Steps resolve the orbit, and all growth and rotation along it. With <paramref name="resolveAll"/> they resolve
    /// every decay too, as far as the budget allows.
    /// </summary>
    public static StepPlan For(BaseSolution orbit, double refinement, bool resolveAll, int budget)
    {
        int points = orbit.Mesh.Points;
        double leastDensity = Math.Max(FewestSteps, StepsPerMode * orbit.Mesh.Modes) / Math.Tau;
        double[] densities = new double[points], radii = new double[points];
        for (int j = 0; j < points; j++)
        {
            var (growth, radius) = Rates(orbit, j, DoubtfulGrowth * leastDensity * orbit.Frequency);
            double resolvedRate = resolveAll ? Math.Max(growth, radius) : growth;
            densities[j] = StepsPerRadian * resolvedRate / orbit.Frequency;
            radii[j] = radius / orbit.Frequency;
        }

        // The steps that each cell of the grid asks for.
        var counts = new double[points];
        for (int j = 0; j < points; j++)
            counts[j] = Math.Max(leastDensity, Math.Max(densities[j], densities[(j + 1) % points])) * Math.Tau / points;
        double allowed = Math.Max(budget, 2 * Math.Tau * leastDensity);
        int steps = (int)Math.Ceiling(refinement * Math.Min(Vectors.Sum(counts), allowed));
        return Equidistributed(counts, radii, steps);
    }

    /// <summary>Bounds on the growth rate and on the spectral radius of J at a grid point.</summary>
    private static (double Growth, double Radius) Rates(BaseSolution orbit, int point, double doubtful)
    {
        var pattern = orbit.Dynamics.Pattern;
        var matrix = orbit.Operator.Values.AsSpan(point * pattern.Count, pattern.Count);
        var (growth, radius) = pattern.Rates(matrix);
        int n = pattern.Order;
        if (growth > doubtful)
            growth = n <= LargestExactOrder ? UndampedRate(pattern.ToDense(matrix), n) : doubtful;
        return (growth, radius);
    }

    /// <summary>Steps that each take an equal share of what the cells ask for.</summary>
    private static StepPlan Equidistributed(double[] counts, double[] radii, int steps)
    {
        int points = counts.Length;
        double share = Vectors.Sum(counts) / steps;
        double[] ends = new double[steps + 1], stiffness = new double[steps];
        double before = 0;
        for (int step = 1, cell = 0; step <= steps; step++)
        {
            for (; cell < points - 1 && before + counts[cell] < step * share; cell++)
                before += counts[cell];
            double position = cell + (step * share - before) / counts[cell];
            ends[step] = step == steps ? Math.Tau : position * Math.Tau / points;
            stiffness[step - 1] = radii[cell] * (ends[step] - ends[step - 1]);
        }
        return new(ends, stiffness);
    }

    /// <summary>The largest eigenvalue that grows, or turns faster than it decays.</summary>
    public static double UndampedRate(double[] matrix, int n) =>
        Eigenvalues.Of(matrix, n).Max(value => value.Real > -Math.Abs(value.Imaginary) ? value.Magnitude : 0);
}
