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
    /// <summary>The longest period sought; the work of testing one grows as its square.</summary>
    private const int LongestLocking = 256;

    /// <summary>The average is taken over ever longer runs of the map, within these bounds on the work.</summary>
    private const int FewestIterates = 512, MostIterates = 1 << 20, IterateGrowth = 4;

    /// <summary>The average is done when it adds less than this share to the map's own error.</summary>
    private const double AveragingShare = 0.1;

    /// <summary>A ratio this close to the rotation number, beyond its error, is worth the test for locking.</summary>
    private const double NearRatio = 1e-5;

    /// <summary>f^q − φ repeats q times round the circle, and each repeat is sampled at this many points.</summary>
    private const int SamplesPerRepeat = 16, FewestRepeats = 8;

    /// <summary>The rotation number in [0, ½].</summary>
    public double Folded => Math.Abs(Rotation - Math.Round(Rotation));

    /// <summary>
    /// The weight of term k of count in a Birkhoff average. For quasi-periodic motion it makes the average converge
    /// faster than any power.
    /// </summary>
    public static double Window(int k, int count)
    {
        // The bump e^{−1/t(1−t)}, scaled to 1 at t = ½
        double t = (k + 0.5) / count;
        return Math.Exp(4 - 1 / (t * (1 - t)));
    }

    /// <summary>The mean motion under a <see cref="ReturnMap"/>, with no test for locking.</summary>
    public static Winding Mean(double[] returnMap, double tolerance) =>
        Averaged(new(returnMap, ReturnMap.Width), tolerance);

    /// <summary>From a <see cref="ReturnMap"/> whose error is about that given.</summary>
    public static Winding Of(double[] returnMap, double mapError)
    {
        var map = new SeriesSampler(returnMap, ReturnMap.Width);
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
                double weight = Window(k, count);
                advance += weight * step[ReturnMap.Advance];
                time += weight * step[ReturnMap.Time];
                total += weight;
                phi = (phi + step[ReturnMap.Advance]) % Math.Tau;
            }
            double previous = rotation;
            rotation = advance / total / Math.Tau;
            double error = Math.Abs(rotation - previous);
            if (error < tolerance || count * IterateGrowth > MostIterates)
                return new(rotation, error, Math.Tau * total / time, LockedPeriod: 0, Settled: phi);
        }
    }

    /// <summary>The least and the greatest of f^q(φ) − φ − 2πp.</summary>
    public static double[] Mismatch(SeriesSampler map, double p, int q)
    {
        double[] Advances(double[] starts)
        {
            double[] ends = starts;
            for (int k = 0; k < q; k++)
                ends = ends.Plus(1, Dense.Columns(map.At(ends), ReturnMap.Width, ReturnMap.Advance, 1));
            return ends.Minus(starts);
        }

        // Each extreme is sampled again, as finely, between the neighbours of the best sample.
        var grid = CircleGrid.AtLeast(SamplesPerRepeat * Math.Max(q, FewestRepeats));
        double[] coarse = Advances(grid.Angles());
        double Extreme(int sign)
        {
            double centre = grid.Angle(Vectors.PlaceOfLeast(coarse.Times(-sign)));
            double[] near = Array.ConvertAll(
                Vectors.Indices(2 * SamplesPerRepeat + 1), k => centre + grid.Angle(1) * (k / (double)SamplesPerRepeat - 1));
            return -sign * Vectors.Least(Advances(near).Times(-sign)) - Math.Tau * p;
        }
        return [Extreme(-1), Extreme(1)];
    }

    /// <summary>
    /// The mismatch changes sign exactly when there is a periodic orbit; it must do so by more than the map's error.
    /// </summary>
    private static bool HasPeriodicOrbit(SeriesSampler map, double p, int q, double mapError) =>
        Mismatch(map, p, q) is [var least, var greatest] && least < -q * mapError && greatest > q * mapError;
}
