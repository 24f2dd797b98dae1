namespace Tori.Solvers.BaseSolutions;

/// <summary>Recognises an orbit that goes round a shorter one several times.</summary>
internal static class Covering
{
    /// <summary>Two laps are the same if they differ by less than this share of the oscillation.</summary>
    private const double SameLap = 1e-4;

    /// <summary>The same at a branch point, where the difference of the laps is what the equations fix least well.</summary>
    public const double SameLapAtBranchPoint = 0.02;

    /// <summary>A trajectory is recognised as closed within a few laps, so higher primes do not occur.</summary>
    private static readonly int[] Primes = [2, 3, 5, 7, 11, 13];

    /// <summary>A number of equal laps that the orbit has; 1 if its period is the least.</summary>
    public static int Laps(BaseSolution orbit) => Math.Max(1, Array.Find(Primes, times => GoesRound(orbit, times)));

    public static bool GoesRound(BaseSolution orbit, int times, double share = SameLap)
    {
        if (orbit.IsSteady || (orbit.Problem.Motion == Motion.Forced && orbit.Problem.Cover % times != 0))
            return false;
        double[] later = orbit.StatesAt(Array.ConvertAll(orbit.GridTimes, time => time + orbit.Period / times));
        for (int at = 0; at < later.Length; at += orbit.Dimension)
            Vectors.AddScaled(later.AsSpan(at), -1.0 / times, orbit.Gain);
        double[] start = orbit.Start;
        double oscillation = Vectors.MaxAbs(Array.ConvertAll(Dense.Rows(orbit.Values, orbit.Dimension), state => Vectors.MaxAbs(state.Minus(start))));
        return Vectors.MaxAbs(later.Minus(orbit.Values)) < share * oscillation
            && (!orbit.Rotates || Translation.Near(orbit.Dynamics, orbit.Parameters, start, orbit.Gain.Times(1.0 / times)) is not null);
    }
}
