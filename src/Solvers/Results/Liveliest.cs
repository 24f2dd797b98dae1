namespace Tori.Solvers;

/// <summary>The variables that are most worth a plot, in the model's order.</summary>
internal static class Liveliest
{
    /// <summary>In a model this small, the first variables are taken unless they all but stand still.</summary>
    private const int Small = 4;

    /// <summary>That is, move by less than this share of the liveliest.</summary>
    private const double Still = 1e-6;

    public static int[] Of(IReadOnlyList<BranchSample> samples, int count)
    {
        int n = samples.Count == 0 ? 0 : samples[0].State.Length;
        return n <= count
            ? Vectors.Indices(n)
            : Of([.. samples.SelectMany(sample => (double[][])[sample.Minimum, sample.Maximum])], count);
    }

    public static int[] Of(double[][] states, int count)
    {
        double Span(int i) => states.Max(state => state[i]) - states.Min(state => state[i]);
        double[] spans = Array.ConvertAll(Vectors.Indices(states[0].Length), Span);
        double enough = spans.Length <= Small ? Still * spans.Max() : double.MaxValue;
        return [.. Vectors.Indices(spans.Length).OrderByDescending(i => Math.Min(spans[i], enough)).Take(count).Order()];
    }
}
