namespace Tori.Symbolic;

/// <summary>A sine, cosine or tangent of t.</summary>
/// <param name="Node">The function's node.</param>
/// <param name="Rate">That of its argument.</param>
/// <param name="Frequency">Its own, which for a tangent is twice that.</param>
internal sealed record Wave(Node Node, Node Rate, Node Frequency);

/// <summary>The common frequency of waves that stand in simple fixed ratios.</summary>
internal sealed class Frequency(Wave first)
{
    // The common frequency is the first wave's over the cycles, and the fastest is this multiple of the first wave's.
    private long cycles = 1;
    private double fastest = 1;

    public List<Wave> Waves { get; } = [first];

    /// <summary>Up to its sign.</summary>
    public Node Period(ExpressionGraph graph) => (2 * Math.PI * cycles / graph.Term(Waves[0].Frequency)).Node;

    /// <summary>A wave's rate, over the common frequency.</summary>
    public double MultipleOf(Wave wave) =>
        Math.Round(2 * cycles * PeriodInference.Ratio(wave.Rate, Waves[0].Frequency)) / 2;

    /// <summary>Adds a wave, if it is related to the others.</summary>
    public bool Takes(Wave wave)
    {
        double ratio = Math.Abs(PeriodInference.Ratio(wave.Frequency, Waves[0].Frequency));
        double highest = Math.Max(fastest, ratio);
        for (long multiple = cycles; multiple * highest <= Limits.Harmonic + 0.5; multiple += cycles)
        {
            double turns = multiple * ratio;
            if (Math.Abs(turns - Math.Round(turns)) < 4e-15 * turns)
            {
                (cycles, fastest) = (multiple, highest);
                Waves.Add(wave);
                return true;
            }
        }

        return false;
    }
}
