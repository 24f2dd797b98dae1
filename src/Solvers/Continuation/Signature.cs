namespace Tori.Solvers.Continuation;

/// <summary>
/// Numbers that tell solutions apart whatever their mesh, phases and scaling, each with the size against which it is
/// measured. Every test of whether two solutions are the same is <see cref="Matches"/>.
/// </summary>
/// <param name="Kind">Solutions of different kinds are never the same.</param>
/// <param name="Place">The varied parameters, and then the period and other rates.</param>
/// <param name="State">Each variable's mean and spread, in the model's units.</param>
internal sealed record Signature(string Kind, Measures Place, Measures State)
{
    /// <summary>Well above the error of a located point, and far below the distance between two.</summary>
    public const double Same = 2e-6;

    public bool Matches(Signature other, double tolerance = Same) =>
        Kind == other.Kind && Vectors.MaxAbs(From(other)) <= tolerance;

    /// <summary>The difference in each number, relative to its size.</summary>
    public double[] From(Signature other) => [.. Place.From(other.Place), .. State.From(other.State)];

    /// <summary>How far apart two solutions of any kinds are in state.</summary>
    public double StateDistance(Signature other) => Vectors.MaxAbs(State.From(other.State));

    /// <summary>The signature of a solution that one more number defines, such as a critical frequency.</summary>
    public Signature With(string kind, double number, double size) =>
        new($"{kind} of {Kind}", Place.With([number], [size]), State);

    /// <summary>The means and standard deviations of states, each state with a weight; the weights add up to 1.</summary>
    public static Measures Moments(double[] states, double[] sizes, Func<int, double> weight)
    {
        int n = sizes.Length;
        var mean = new double[n];
        var variance = new double[n];
        for (int point = 0; point * n < states.Length; point++)
            Vectors.AddScaled(mean, weight(point), states.AsSpan(point * n, n));
        for (int point = 0; point * n < states.Length; point++)
        {
            double share = weight(point);
            for (int i = 0; i < n; i++)
                variance[i] += share * (states[point * n + i] - mean[i]) * (states[point * n + i] - mean[i]);
        }
        return new([.. mean, .. Array.ConvertAll(variance, Math.Sqrt)], [.. sizes, .. sizes]);
    }
}

/// <summary>Numbers, and the size against which a change in each is measured.</summary>
internal sealed record Measures(double[] Numbers, double[] Sizes)
{
    public Measures With(double[] numbers, double[] sizes) => new([.. Numbers, .. numbers], [.. Sizes, .. sizes]);

    /// <summary>The relative differences in the numbers that both have.</summary>
    public double[] From(Measures other)
    {
        var differences = new double[Math.Min(Numbers.Length, other.Numbers.Length)];
        for (int i = 0; i < differences.Length; i++)
            differences[i] = (Numbers[i] - other.Numbers[i]) / Math.Max(Sizes[i], other.Sizes[i]);
        return differences;
    }
}
