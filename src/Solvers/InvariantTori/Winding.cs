namespace Tori.Solvers.InvariantTori;

/// <summary>How a torus is wound: the mean turns of φ per turn of θ, not folded, and the mean rate of θ in the model's time.</summary>
/// <param name="Rotation">Turns of φ per turn of θ.</param>
/// <param name="Error">An estimate of its error.</param>
/// <param name="Frequency">The mean rate of θ.</param>
/// <param name="LockedPeriod">q, if the motion is locked to a ratio p/q; else 0.</param>
/// <param name="Settled">An angle φ at s = 0 that long-run motion visits.</param>
internal sealed record Winding(double Rotation, double Error, double Frequency, int LockedPeriod, double Settled)
{
    private const int LongestLocking = 256, MostIterates = 1 << 20;

    /// <summary>From the return map of the section s = 0, whose error is about that given.</summary>
    public static Winding Of(TorusFlow flow, double mapError)
    {
        double[] series = ReturnMap(flow, mapError);
        var sampler = new SeriesSampler(series, 2);
        double phi = 0, rotation = double.NaN, frequency = 0, error = 1;
        for (int count = 512; count <= MostIterates && !(error < 0.1 * mapError); count *= 4)
        {
            double advance = 0, time = 0, total = 0;
            for (int k = 0; k < count; k++)
            {
                double[] step = sampler.At([phi]);
                double weight = TorusFlow.Window(k, count);
                (advance, time, total, phi) = (advance + weight * step[0], time + weight * step[1], total + weight, (phi + step[0]) % Math.Tau);
            }
            (error, rotation, frequency) = (Math.Abs(advance / total / Math.Tau - rotation), advance / total / Math.Tau, Math.Tau * total / time);
        }

        // f^q − 2πp changes sign exactly when there is a periodic orbit; it must do so by more than the map's error.
        for (int q = 1; q <= LongestLocking; q++)
        {
            double p = Math.Round(q * rotation);
            if (Math.Abs(rotation - p / q) > 1e-5 + error)
                continue;
            double[] starts = CircleGrid.AtLeast(16 * q).Angles(), ends = starts;
            for (int k = 0; k < q; k++)
                ends = ends.Plus(1, Dense.Columns(sampler.At(ends), 2, 0, 1));
            double[] misses = ends.Minus(starts);
            if (misses.Min() < Math.Tau * p - q * mapError && misses.Max() > Math.Tau * p + q * mapError)
                return new(p / q, 0, frequency, q, phi);
            break;
        }
        return new(rotation, error + mapError, frequency, 0, phi);
    }

    /// <summary>The series in φ of the advance of φ, and of the time, over one turn.</summary>
    private static double[] ReturnMap(TorusFlow flow, double tolerance)
    {
        int nodes = flow.Steps.Points * TorusFlow.Rule.Nodes.Length;
        double[] known = [];
        for (var grid = CircleGrid.AtLeast(32); ; grid = CircleGrid.AtLeast(2 * grid.Points))
        {
            var values = new double[2 * grid.Points];
            Cores.For(grid.Points, 100L * nodes * grid.Points, (from, to) =>
            {
                double[] angles = new double[nodes], times = new double[nodes];
                for (int j = from; j < to; j++)
                {
                    var (phi, time) = known.Length > 0 && j % 2 == 0 ? (grid.Angle(j) + known[j], known[j + 1]) : flow.Turn(grid.Angle(j), angles, times);
                    (values[2 * j], values[2 * j + 1]) = (phi - grid.Angle(j), time);
                }
            });
            double[] series = grid.Analyse(known = values, grid.Points / 2 - 1), envelope = Series.Envelope(series, 2, [1, series[1]]);
            if (envelope[(grid.Points / 4)..].Max() < tolerance || grid.Points >= 4 * flow.Surface.Problem.Grid.PhiModes)
                return series;
        }
    }
}
