namespace Tori.Solvers.Continuation;

/// <summary>The weighted size of an oscillation, and its derivative along the branch.</summary>
internal sealed record Amplitude(double Size, double Slope)
{
    /// <summary>From the oscillating parts of a solution and of its tangent.</summary>
    public static Amplitude Of(double[] part, double[] tangentPart, double[] weights)
    {
        double size = Newton.Length(part, weights);
        return new(size, Vectors.Dot(Newton.Row(part, weights), tangentPart) / size);
    }
}

/// <summary>Follows a shrinking cycle or torus up to the point of its birth, but not through it and back.</summary>
/// <param name="amplitude">Measures the oscillation.</param>
/// <param name="end">The end of the branch, if it has come, from a probe and its share of the largest size.</param>
internal sealed class ShrinkMonitor<T>(Func<Node<T>, Amplitude> amplitude, Func<Probe<T>, double, BranchEnd?> end)
    : Monitor<T>
    where T : class, IProblem<T>
{
    /// <summary>The share of the way to size zero that one step may go.</summary>
    private const double Approach = 0.6;

    /// <summary>A step that leaves less than this share of the size has fallen onto the solution of size zero.</summary>
    private const double Collapse = 0.1;

    private double largest;

    /// <summary>The end, if it is natural that a shrinking solution can go no further.</summary>
    public Func<Probe<T>, BranchEnd?> AtFailure { get; init; } = _ => null;

    public override BranchEnd? Explain(Probe<T> last, Failure failure) =>
        amplitude(last.Node).Slope < 0 ? AtFailure(last) : null;

    public override double LongestStep(Probe<T> from)
    {
        var (size, slope) = amplitude(from.Node);
        largest = Math.Max(largest, size);
        return slope < 0 ? -Approach * size / slope : double.PositiveInfinity;
    }

    public override void Find(Scanner<T> scan) =>
        scan.HasJumped |= amplitude(scan.End.Node).Size < Collapse * amplitude(scan.Segment.Start).Size;

    public override BranchEnd? EndAfter(Scanner<T> scan)
    {
        var (size, slope) = amplitude(scan.End.Node);
        return slope < 0 ? end(scan.End, size / largest) : null;
    }
}
