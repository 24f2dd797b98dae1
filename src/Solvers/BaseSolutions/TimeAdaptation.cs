namespace Tori.Solvers.BaseSolutions;

/// <summary>
/// Finds a time map under which a sharp orbit needs few modes. A series converges faster the farther its nearest
/// complex singularity is, so the grid is made denser in proportion to 1/(distance to that singularity).
/// </summary>
internal static class TimeAdaptation
{
    /// <summary>Below this many modes, a map does not repay its cost.</summary>
    public const int Threshold = 60;

    /// <summary>A derivative this high is dominated by the nearest singularity.</summary>
    private const int DerivativeOrder = 4;

    /// <summary>Each round refines the last one's map, while that cuts the modes to this share or less.</summary>
    private const int Rounds = 4;
    private const double GainPerRound = 0.95;

    /// <summary>The mesh is changed only if the modes fall to this share.</summary>
    private const double WorthwhileGain = 0.85;

    /// <summary>This share of the mean density is added everywhere, so that slow phases keep some points.</summary>
    private const double UniformShare = 0.3;

    /// <summary>
    /// Candidates are compared at these multiples of the tolerance and of the series' tail, well above the noise that
    /// resampling leaves.
    /// </summary>
    private const double AboveTolerance = 100, AboveTail = 10;

    /// <summary>The modes needed at the real tolerance are extrapolated, so they are given a margin.</summary>
    private const double ModeMargin = 1.1;

    /// <summary>A map with fewer modes is too smooth to follow a fast phase.</summary>
    private const int FewestMapModes = 16;

    /// <summary>The modes of the candidate maps, as shares of the orbit's: a smooth map and a sharp one.</summary>
    private static readonly double[] MapShares = [0.4, 0.8];

    /// <summary>A mesh on which the orbit needs clearly fewer modes than it now does, or null.</summary>
    public static Mesh? Better(BaseSolution orbit, int needed)
    {
        int n = orbit.Dimension;
        double[] sizes = orbit.Problem.Magnitudes(orbit.X, Resolution.SmallestMagnitude);
        double[] series = orbit.Coefficients.ToArray();
        double tail = Series.Tail(Series.Envelope(series, n, sizes));
        double level = Math.Max(AboveTolerance * orbit.Problem.Tolerance, AboveTail * tail);

        Candidate Measured(Mesh mesh, double[] coefficients) =>
            new(mesh, coefficients, Series.ModesFor(Series.Envelope(coefficients, n, sizes), level));

        var first = Measured(orbit.Mesh, series);
        var current = first;
        for (int round = 0; round < Rounds; round++)
        {
            var (grid, phases) = Equidistributed(current.Mesh, current.Series, sizes);
            var best = current;
            foreach (double share in MapShares)
            {
                int mapModes = Math.Clamp((int)(share * current.Modes), FewestMapModes, orbit.Mesh.Modes);
                var mesh = new Mesh(orbit.Mesh.Modes, TimeMap.Through(grid, phases, mapModes));
                var trial = Measured(mesh, mesh.Import(orbit.Mesh, orbit.Coefficients));
                if (trial.Modes < best.Modes)
                    best = trial;
            }
            if (best.Modes >= GainPerRound * current.Modes)
                break;
            current = best;
        }
        if (current.Modes >= WorthwhileGain * first.Modes)
            return null;
        return new Mesh((int)(ModeMargin * current.Modes * needed / first.Modes), current.Mesh.Map);
    }

    /// <summary>θ at equal steps of the integral of the wanted density.</summary>
    private static (CircleGrid Grid, double[] Phases) Equidistributed(Mesh mesh, double[] series, double[] sizes)
    {
        var grid = CircleGrid.AtLeast(2 * mesh.Points);
        double[] density = InverseDistances(grid, mesh.Modes, series, sizes);
        double floor = UniformShare * density.Average();
        double massPerStep = (density.Sum() + floor * grid.Points) / grid.Points;
        double Mass(int cell) => floor + (density[cell] + density[(cell + 1) % grid.Points]) / 2;

        var angles = new double[grid.Points];
        double before = 0;
        for (int j = 0, cell = 0; j < grid.Points; j++)
        {
            for (; cell < grid.Points - 1 && before + Mass(cell) < j * massPerStep; cell++)
                before += Mass(cell);
            angles[j] = (cell + (j * massPerStep - before) / Mass(cell)) * grid.Angle(1);
        }
        return (grid, mesh.PhasesAt(angles));
    }

    /// <summary>
    /// A multiple of 1/|s − z| on the grid, for the nearest pole z. Beside it, the analytic signal of the p-th
    /// derivative is as large as |s − z|^{−p−1}.
    /// </summary>
    private static double[] InverseDistances(CircleGrid grid, int modes, double[] series, double[] sizes)
    {
        int n = sizes.Length;
        double[] real = new double[series.Length], imaginary = new double[series.Length];
        for (int k = 1; k <= modes; k++)
        {
            for (int i = 0, at = (2 * k - 1) * n; i < n; i++, at++)
            {
                // The imaginary part is the Hilbert transform: a cos + b sin becomes a sin − b cos.
                double gain = Math.Pow(k, DerivativeOrder) / sizes[i];
                real[at] = gain * series[at];
                real[at + n] = gain * series[at + n];
                imaginary[at] = -gain * series[at + n];
                imaginary[at + n] = gain * series[at];
            }
        }
        var signal = new ComplexField(grid.Synthesise(real, n), grid.Synthesise(imaginary, n));
        double[] squares = signal.DotPointwise(signal, grid.Points).Real;
        return Array.ConvertAll(squares, square => Math.Pow(square, 0.5 / (DerivativeOrder + 1)));
    }

    /// <summary>The orbit on a mesh, and the modes that it needs there at the level of comparison.</summary>
    private sealed record Candidate(Mesh Mesh, double[] Series, int Modes);
}
