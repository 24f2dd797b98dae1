namespace Tori.Solvers.InvariantTori;

/// <summary>The return map of a torus's section θ = 0, as a series in φ.</summary>
internal static class ReturnMap
{
    /// <summary>It has two values at each φ: the advance of φ, and the time taken.</summary>
    public const int Advance = 0, Time = 1, Width = 2;

    /// <summary>The return map's grid starts small and doubles, since each point costs a whole turn.</summary>
    private const int FewestMapPoints = 32;

    /// <summary>
    /// With this many points for each of the torus's φ-modes, the map holds all that the torus knows.
    /// </summary>
    private const int MostMapPointsPerMode = 4;

    /// <summary>About the operations that a turn takes, per node and point of the map's grid.</summary>
    private const long WorkPerNode = 100;

    /// <summary>The series in φ of the advance of φ, and of the time, over one turn.</summary>
    public static double[] Of(TorusFlow flow, double tolerance)
    {
        int mostPoints = MostMapPointsPerMode * flow.Surface.Problem.Grid.PhiModes;
        double[] values = [];
        for (var grid = CircleGrid.AtLeast(FewestMapPoints); ; grid = CircleGrid.AtLeast(2 * grid.Points))
        {
            values = MapValues(flow, grid, coarse: values);
            double[] series = grid.Analyse(values, grid.Points / 2 - 1);

            // The upper half of the modes must be negligible, those of the time against its mean.
            double[] envelope = Series.Envelope(series, Width, [1, series[Time]]);
            if (envelope[(grid.Points / 4)..].Max() < tolerance || grid.Points >= mostPoints)
                return series;
        }
    }

    /// <summary>
    /// The map on a grid. Every second point is taken from the grid of half the size, if there was one.
    /// </summary>
    private static double[] MapValues(TorusFlow flow, CircleGrid grid, double[] coarse)
    {
        var values = new double[Width * grid.Points];
        Cores.For(grid.Points, WorkPerNode * flow.NodeCount * grid.Points, (from, to) =>
        {
            var angles = new double[flow.NodeCount];
            var timeRates = new double[flow.NodeCount];
            for (int j = from; j < to; j++)
            {
                double start = grid.Angle(j);
                int known = Width * (j / 2);
                var (end, time) = coarse.Length > 0 && j % 2 == 0
                    ? (start + coarse[known + Advance], coarse[known + Time])
                    : flow.Turn(start, angles, timeRates);
                values[Width * j + Advance] = end - start;
                values[Width * j + Time] = time;
            }
        });
        return values;
    }
}
