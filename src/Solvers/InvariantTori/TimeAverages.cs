namespace Tori.Solvers.InvariantTori;

/// <summary>The means of each variable and of its square, along the motion on a torus and in the model's units.</summary>
internal sealed record TimeAverages(double[] Mean, double[] MeanSquare)
{
    /// <summary>The average is taken over ever longer runs of the return map, until it changes by less than this share.</summary>
    private const double Settled = 1e-11;
    private const int FewestIterates = 1024, MostIterates = 1 << 18, IterateGrowth = 4;

    /// <summary>Those of a saved torus that did not record them.</summary>
    public static TimeAverages Unknown { get; } = new([], []);

    /// <summary>Σ w (x, x², 1) over states with their shares of time.</summary>
    public static double[] Integrals(ReadOnlySpan<double> states, int n, Func<int, double> duration)
    {
        var sums = new double[2 * n + 1];
        for (int node = 0; node * n < states.Length; node++)
        {
            double weight = duration(node);
            for (int i = 0; i < n; i++)
            {
                double value = states[node * n + i];
                sums[i] += weight * value;
                sums[n + i] += weight * value * value;
            }
            sums[^1] += weight;
        }
        return sums;
    }

    public static TimeAverages Of(double[] integrals)
    {
        int n = integrals.Length / 2;
        double[] means = integrals.Times(1 / integrals[^1]);
        return new(means[..n], means[n..^1]);
    }

    /// <summary>
    /// From the <see cref="Integrals"/> over the turn from each angle of a grid, by weighted Birkhoff averages.
    /// </summary>
    public static TimeAverages Along(double[] returnMap, Winding winding, CircleGrid starts, double[] integrals)
    {
        var map = new SeriesSampler(returnMap, ReturnMap.Width);
        int width = integrals.Length / starts.Points;
        var turn = new SeriesSampler(starts.Analyse(integrals, (starts.Points - 1) / 2), width);
        double phi = winding.Settled;
        var before = new double[width];
        for (int count = FewestIterates; ; count *= IterateGrowth)
        {
            var sum = new double[width];
            for (int k = 0; k < count; k++)
            {
                Vectors.AddScaled(sum, Winding.Window(k, count), turn.At([phi]));
                phi = (phi + map.At([phi])[ReturnMap.Advance]) % Math.Tau;
            }
            Vectors.Scale(sum, 1 / sum[^1]);
            if (Vectors.MaxAbs(sum.Minus(before)) < Settled * Vectors.MaxAbs(sum.AsSpan(..^1)) || count >= MostIterates)
                return Of(sum);
            before = sum;
        }
    }
}
