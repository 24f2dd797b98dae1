namespace Tori.Solvers.InvariantTori;

/// <summary>The leading Lyapunov exponents normal to a torus, in θ-time, along one long trajectory on it.</summary>
internal sealed record NormalExponents(double[] Values, double Error)
{
    /// <summary>The leading few decide stability, and each costs a vector carried along the trajectory.</summary>
    private const int MostKept = 6;

    /// <summary>The shortest trajectory whose last half and last three quarters give averages to compare.</summary>
    private const int FewestTurns = 32;

    /// <summary>An average over fewer circuits of φ still shows where they began, and its error would hide that.</summary>
    private const int FewestCircuits = 8;

    /// <summary>The most turns, however slow the torus.</summary>
    private const int LongestRun = 1 << 15;

    /// <summary>A sign counts as measured when the error is below this share of the value.</summary>
    private const double SignShare = 0.5;

    /// <summary>Steps that resolve the torus do not resolve a decay of more than this many e-folds a step.</summary>
    private const double FastestDecay = 2.5;

    public int Unstable => Values.Count(value => value > 0);

    /// <summary>The exponent nearest the axis.</summary>
    public double Slowest => Values.MinBy(Math.Abs);

    public bool HasSign => Error < SignShare * Math.Abs(Slowest);

    /// <summary>
    /// These exponents, with an expected value for the slowest if its own sign could not be measured.
    /// </summary>
    public NormalExponents OrExpecting(double expected, double error)
    {
        if (HasSign)
            return this;
        double slowest = Slowest;
        return new(Array.ConvertAll(Values, value => value == slowest ? expected : value), error);
    }

    /// <summary>
    /// Doubles the length of the trajectory until the slowest exponent is known to the given share of itself. On a slow
    /// torus all lengths grow, so that the shortest still goes round φ several times.
    /// </summary>
    public static NormalExponents Of(ITorusFlow flow, Winding winding, double share, int mostTurns)
    {
        var trajectory = new NormalFlow(flow, winding.Settled, MostKept);
        double perCircuit = Math.Max(winding.LockedPeriod, winding.LockedPeriod > 0 ? 0 : 1 / winding.Folded);
        int fewest = (int)Math.Clamp(FewestCircuits * perCircuit, FewestTurns, LongestRun / 4);
        mostTurns = (int)Math.Min((long)mostTurns * fewest / FewestTurns, LongestRun);

        // The first turn only lets the basis settle.
        trajectory.Turn();
        List<double[]> history = [];
        for (int turns = fewest; ; turns *= 2)
        {
            while (history.Count < turns)
                history.Add(trajectory.Turn());
            double[] all = Average(history);
            double[] whole = all[..^1];
            int slowest = Array.IndexOf(whole, whole.MinBy(Math.Abs));
            double ChangeWithout(int first) => Math.Abs(whole[slowest] - Average(history[first..])[slowest]);
            double error = Math.Max(ChangeWithout(turns / 2), ChangeWithout(turns / 4));

            // Unless the torus is locked its tangents do not grow, so what they seem to is the damping of the steps.
            error += winding.LockedPeriod > 0 ? 0 : 2 * Math.Abs(all[^1]);
            if (error > share * Math.Abs(whole[slowest]) && turns < mostTurns)
                continue;

            // The exponent of an unresolved decay is only a bound, so it is left out unless it leads.
            double step = flow.LongestStep;
            return new([.. whole.OrderDescending().Where((value, k) => k == 0 || value * step > -FastestDecay)], error);
        }
    }

    /// <summary>
    /// Those of a finished torus: to four digits if a short trajectory gives them. If it leaves the sign open, the
    /// normal form's exponent decides where one is given, and elsewhere a long trajectory.
    /// </summary>
    public static NormalExponents Finished(ITorusFlow flow, Winding winding, double? ofNormalForm)
    {
        const double NormalFormError = 0.3;
        var exponents = Of(flow, winding, share: 1e-4, mostTurns: 256);
        if (ofNormalForm is { } expected)
            return exponents.OrExpecting(expected, NormalFormError * Math.Abs(expected));
        return exponents.HasSign ? exponents : Of(flow, winding, share: 0.1, mostTurns: 8192);
    }

    /// <summary>The weighted Birkhoff average of the growth rates of successive turns.</summary>
    private static double[] Average(List<double[]> turns)
    {
        double total = Winding.Window(0, turns.Count);
        double[] sum = turns[0].Times(total);
        for (int k = 1; k < turns.Count; k++)
        {
            double weight = Winding.Window(k, turns.Count);
            Vectors.AddScaled(sum, weight, turns[k]);
            total += weight;
        }
        return sum.Times(1 / total);
    }
}
