namespace Tori.Solvers.BaseSolutions;

/// <summary>
/// Finds a time map under which a sharp orbit needs few modes. A series converges as fast as its nearest complex singularity
/// is far, so the grid is made denser in proportion to 1/(distance to that singularity).
/// </summary>
internal static class TimeAdaptation
{
    /// <summary>Below this many modes, a map does not repay its cost.</summary>
    public const int Threshold = 60;

    private const int DerivativeOrder = 4, Rounds = 4;
    private const double UniformShare = 0.3, WorthwhileGain = 0.85;

    /// <summary>Candidates are compared well above the noise that resampling leaves.</summary>
    private const double ComparedAt = 100;

    /// <summary>A mesh on which the orbit needs clearly fewer modes than it now does, or null.</summary>
    public static Mesh? Better(BaseSolution orbit, int needed)
    {
        int n = orbit.Dimension;
        double[] sizes = orbit.Problem.Magnitudes(orbit.X, Resolution.SmallestMagnitude), series = orbit.Coefficients.ToArray();
        double level = Math.Max(ComparedAt * orbit.Problem.Tolerance, 10 * Series.Tail(Series.Envelope(series, n, sizes)));
        int Cost(double[] candidate) => Series.ModesFor(Series.Envelope(candidate, n, sizes), level);

        var mesh = orbit.Mesh;
        int first = Cost(series), cost = first;
        for (int round = 0; round < Rounds; round++)
        {
            var (grid, phases) = Equidistributed(mesh, series, sizes);
            var best = ((double[])[0.4, 0.8]).Select(share => new Mesh(orbit.Mesh.Modes, TimeMap.Through(grid, phases, Math.Clamp((int)(share * cost), 16, orbit.Mesh.Modes))))
                .Select(trial => (Mesh: trial, Series: trial.Import(orbit.Mesh, orbit.Coefficients))).MinBy(trial => Cost(trial.Series));
            if (Cost(best.Series) >= 0.95 * cost)
                break;
            (mesh, series, cost) = (best.Mesh, best.Series, Cost(best.Series));
        }
        return cost < WorthwhileGain * first ? new Mesh((int)(1.1 * cost * needed / first), mesh.Map) : null;
    }

    /// <summary>θ at equal steps of the integral of the wanted density.</summary>
    private static (CircleGrid Grid, double[] Phases) Equidistributed(Mesh mesh, double[] series, double[] sizes)
    {
        // Beside a pole at z, the analytic signal of the p-th derivative is as large as |s − z|^{−p−1}.
        int n = sizes.Length;
        var grid = CircleGrid.AtLeast(2 * mesh.Points);
        double[] real = new double[series.Length], imaginary = new double[series.Length];
        for (int k = 1; k <= mesh.Modes; k++)
        {
            for (int i = 0, at = (2 * k - 1) * n; i < n; i++, at++)
            {
                double gain = Math.Pow(k, DerivativeOrder) / sizes[i];
                (real[at], real[at + n], imaginary[at], imaginary[at + n]) = (gain * series[at], gain * series[at + n], -gain * series[at + n], gain * series[at]);
            }
        }
        var signal = new ComplexField(grid.Synthesise(real, n), grid.Synthesise(imaginary, n));
        double[] density = Array.ConvertAll(signal.DotPointwise(signal, grid.Points).Real, square => Math.Pow(square, 0.5 / (DerivativeOrder + 1)));
        double floor = UniformShare * density.Average(), total = (density.Sum() + floor * grid.Points) / grid.Points, before = 0;

        var angles = new double[grid.Points];
        for (int j = 0, cell = 0; j < grid.Points; j++)
        {
            double Mass() => floor + (density[cell] + density[(cell + 1) % grid.Points]) / 2;
            for (; cell < grid.Points - 1 && before + Mass() < j * total; cell++)
                before += Mass();
            angles[j] = (cell + (j * total - before) / Mass()) * grid.Angle(1);
        }
        return (grid, mesh.PhasesAt(angles));
    }
}
