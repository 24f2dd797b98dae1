namespace Tori.Solvers.InvariantTori;

/// <summary>
/// How a torus is wound: the mean turns of φ per turn of θ, not folded, and the mean rate of θ in the model's time.
/// </summary>
/// <param name="Rotation">Turns of φ per turn of θ.</param>
/// <param name="Error">An estimate of its error.</param>
/// <param name="Frequency">The mean rate of θ.</param>
/// <param name="LockedPeriod">q, if the motion is locked to a ratio p/q; else 0.</param>
/// <param name="Settled">An angle φ at s = 0 that long-run motion visits.</param>
internal sealed record Winding(double Rotation, double Error, double Frequency, int LockedPeriod, double Settled)
{
    /// <summary>The return map has two values at each φ: the advance of φ, and the time taken.</summary>
    private const int Advance = 0, Time = 1, MapWidth = 2;

    /// <summary>The longest period sought; the work of testing one grows as its square.</summary>
    private const int LongestLocking = 256;

    /// <summary>The average is taken over ever longer runs of the map, within these bounds on the work.</summary>
    private const int FewestIterates = 512, MostIterates = 1 << 20, IterateGrowth = 4;

    /// <summary>The average is done when it adds less than this share to the map's own error.</summary>
    private const double AveragingShare = 0.1;

    /// <summary>A ratio this close to the rotation number, beyond its error, is worth the test for locking.</summary>
    private const double NearRatio = 1e-5;

    /// <summary>f^q − φ repeats q times round the circle, and each repeat is sampled at this many points.</summary>
    private const int SamplesPerRepeat = 16;

    /// <summary>The return map's grid starts small and doubles, since each point costs a whole turn.</summary>
    private const int FewestMapPoints = 32;

    /// <summary>
    /// With this many points for each of the torus's φ-modes, the map holds all that the torus knows.
    /// </summary>
    private const int MostMapPointsPerMode = 4;

    /// <summary>About the operations that a turn takes, per node and point of the map's grid.</summary>
    private const long WorkPerNode = 100;

    /// <summary>From the return map of the section s = 0, whose error is about that given.</summary>
    public static Winding Of(TorusFlow flow, double mapError)
    {
        var map = new SeriesSampler(ReturnMap(flow, mapError), MapWidth);
        var mean = Averaged(map, AveragingShare * mapError);
        for (int q = 1; q <= LongestLocking; q++)
        {
            double p = Math.Round(q * mean.Rotation);
            if (Math.Abs(mean.Rotation - p / q) > NearRatio + mean.Error)
                continue;
            if (HasPeriodicOrbit(map, p, q, mapError))
                return mean with { Rotation = p / q, Error = 0, LockedPeriod = q };
            break;
        }
        return mean with { Error = mean.Error + mapError };
    }

    /// <summary>
    /// Weighted Birkhoff averages along one orbit of the map. The error is the change from the run before.
    /// </summary>
    private static Winding Averaged(SeriesSampler map, double tolerance)
    {
        double phi = 0;
        double rotation = double.NaN;
        for (int count = FewestIterates; ; count *= IterateGrowth)
        {
            double advance = 0, time = 0, total = 0;
            for (int k = 0; k < count; k++)
            {
                double[] step = map.At([phi]);
                double weight = TorusFlow.Window(k, count);
                advance += weight * step[Advance];
                time += weight * step[Time];
                total += weight;
                phi = (phi + step[Advance]) % Math.Tau;
            }
            double previous = rotation;
            rotation = advance / total / Math.Tau;
            double error = Math.Abs(rotation - previous);
            if (error < tolerance || count * IterateGrowth > MostIterates)
                return new(rotation, error, Math.Tau * total / time, LockedPeriod: 0, Settled: phi);
        }
    }

    /// <summary>
    /// f^q − 2πp changes sign exactly when there is a periodic orbit; it must do so by more than the map's error.
    /// </summary>
    private static bool HasPeriodicOrbit(SeriesSampler map, double p, int q, double mapError)
    {
        double[] starts = CircleGrid.AtLeast(SamplesPerRepeat * q).Angles();
        double[] ends = starts;
        for (int k = 0; k < q; k++)
            ends = ends.Plus(1, Dense.Columns(map.At(ends), MapWidth, Advance, 1));
        double[] advances = ends.Minus(starts);
        return advances.Min() < Math.Tau * p - q * mapError && advances.Max() > Math.Tau * p + q * mapError;
    }

    /// <summary>The series in φ of the advance of φ, and of the time, over one turn.</summary>
    private static double[] ReturnMap(TorusFlow flow, double tolerance)
    {
        int mostPoints = MostMapPointsPerMode * flow.Surface.Problem.Grid.PhiModes;
        double[] values = [];
        for (var grid = CircleGrid.AtLeast(FewestMapPoints); ; grid = CircleGrid.AtLeast(2 * grid.Points))
        {
            values = MapValues(flow, grid, coarse: values);
            double[] series = grid.Analyse(values, grid.Points / 2 - 1);

            // The upper half of the modes must be negligible, those of the time against its mean.
            double[] envelope = Series.Envelope(series, MapWidth, [1, series[Time]]);
            if (envelope[(grid.Points / 4)..].Max() < tolerance || grid.Points >= mostPoints)
                return series;
        }
    }

    /// <summary>
    /// The map on a grid. Every second point is taken from the grid of half the size, if there was one.
    /// </summary>
    private static double[] MapValues(TorusFlow flow, CircleGrid grid, double[] coarse)
    {
        var values = new double[MapWidth * grid.Points];
        Cores.For(grid.Points, WorkPerNode * flow.NodeCount * grid.Points, (from, to) =>
        {
            var angles = new double[flow.NodeCount];
            var timeRates = new double[flow.NodeCount];
            for (int j = from; j < to; j++)
            {
                double start = grid.Angle(j);
                int known = MapWidth * (j / 2);
                var (end, time) = coarse.Length > 0 && j % 2 == 0
                    ? (start + coarse[known + Advance], coarse[known + Time])
                    : flow.Turn(start, angles, timeRates);
                values[MapWidth * j + Advance] = end - start;
                values[MapWidth * j + Time] = time;
            }
        });
        return values;
    }
}
