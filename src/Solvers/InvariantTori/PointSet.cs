namespace Tori.Solvers.InvariantTori;

/// <summary>Points of a torus, in lines that each pass the same angles s.</summary>
/// <param name="Lines">The number of lines.</param>
/// <param name="Phases">θ along a line.</param>
/// <param name="Density">w along a line.</param>
/// <param name="Values">Evaluates a series at all the points, line by line.</param>
internal sealed record PointSet(int Lines, double[] Phases, double[] Density, Func<double[], double[]> Values)
{
    public int Count => Lines * Phases.Length;

    public static PointSet Of(TorusGrid grid) =>
        new(grid.Phi.Points, grid.Theta.Phases, grid.Theta.Density, grid.Values);

    /// <summary>The model's t at every point, for a forcing of this frequency; zero if there is none.</summary>
    public double[] Times(double frequency)
    {
        var times = new double[Count];
        if (frequency > 0)
        {
            for (int line = 0; line < Lines; line++)
                Vectors.AddScaled(times.AsSpan(line * Phases.Length), 1 / frequency, Phases);
        }
        return times;
    }
}
