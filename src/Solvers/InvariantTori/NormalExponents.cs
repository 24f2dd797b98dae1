namespace Tori.Solvers.InvariantTori;

/// <summary>The leading Lyapunov exponents normal to a torus, in θ-time, along one long trajectory on it.</summary>
internal sealed record NormalExponents(double[] Values, double Error)
{
    /// <summary>The leading few decide stability, and each costs a vector carried along the trajectory.</summary>
    private const int MostKept = 6;

    /// <summary>The shortest trajectory whose last half and last three quarters give averages to compare.</summary>
    private const int FewestTurns = 32;

    /// <summary>A sign counts as measured when the error is below this share of the value.</summary>
    private const double SignShare = 0.5;

    /// <summary>Steps that resolve the torus do not resolve a decay of more than this many e-folds a step.</summary>
    private const double FastestDecay = 1;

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
    /// Doubles the length of the trajectory until the slowest exponent is known to the given share of itself.
    /// </summary>
    public static NormalExponents Of(TorusFlow flow, double start, double share, int mostTurns)
    {
        var problem = flow.Surface.Problem;
        int normalDirections = problem.Dimension - problem.FreeRates - problem.Orbit.Dynamics.Laws.Count;
        var trajectory = new NormalFlow(flow, start, Math.Min(MostKept, normalDirections));

        // The first turn only lets the basis settle.
        trajectory.Turn();
        List<double[]> history = [];
        for (int turns = FewestTurns; ; turns *= 2)
        {
            while (history.Count < turns)
                history.Add(trajectory.Turn());
            double[] whole = Average(history);
            int slowest = Array.IndexOf(whole, whole.MinBy(Math.Abs));
            double ChangeWithout(int first) => Math.Abs(whole[slowest] - Average(history[first..])[slowest]);
            double error = Math.Max(ChangeWithout(turns / 2), ChangeWithout(turns / 4));
            if (error > share * Math.Abs(whole[slowest]) && turns < mostTurns)
                continue;

            // The exponent of an unresolved decay is only a bound, so it is left out unless it leads.
            double step = flow.Steps.Angle(1);
            return new([.. whole.OrderDescending().Where((value, k) => k == 0 || value * step > -FastestDecay)], error);
        }
    }

    /// <summary>The weighted Birkhoff average of the growth rates of successive turns.</summary>
    private static double[] Average(List<double[]> turns)
    {
        double total = TorusFlow.Window(0, turns.Count);
        double[] sum = turns[0].Times(total);
        for (int k = 1; k < turns.Count; k++)
        {
            double weight = TorusFlow.Window(k, turns.Count);
            Vectors.AddScaled(sum, weight, turns[k]);
            total += weight;
        }
        return sum.Times(1 / total);
    }
}
