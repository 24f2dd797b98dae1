namespace Tori;

/// <summary>One end of a branch.</summary>
public sealed class BranchEnd
{
    internal BranchEnd(EndReason reason, string text) => (Reason, Text) = (reason, text);

    /// <summary>Why the branch stops there.</summary>
    public EndReason Reason { get; }

    /// <summary>The same in words, with the place.</summary>
    public string Text { get; }

    /// <inheritdoc/>
    public override string ToString() => Text;
}

/// <summary>One computed solution on a branch.</summary>
public sealed class BranchSample
{
    private readonly double[] minimum = [], maximum = [];

    internal BranchSample()
    {
    }

    /// <summary>The value of the varied parameter.</summary>
    public double Value { get; internal init; }

    /// <summary>On a curve or in a sweep, the value of the second parameter.</summary>
    public double? Second { get; internal set; }

    /// <summary>On a Hopf or Neimark-Sacker curve, the new frequency ω.</summary>
    public double? Omega { get; internal set; }

    /// <summary>On such a curve, the Lyapunov coefficient β, except at its poles.</summary>
    public Complex? Beta { get; internal set; }

    /// <summary>On such a curve, whether the onset is soft or hard.</summary>
    public Criticality? Criticality { get; internal set; }

    /// <summary>The equilibrium, or one point of the orbit or torus.</summary>
    public double[] State { get => [.. field]; internal init; } = [];

    /// <summary>The least value of each variable, to plotting accuracy.</summary>
    public double[] Minimum { get => [.. minimum]; internal init => minimum = value; }

    /// <summary>The greatest value of each variable, to plotting accuracy.</summary>
    public double[] Maximum { get => [.. maximum]; internal init => maximum = value; }

    /// <summary>The period, if the solution moves.</summary>
    public double? Period { get; internal init; }

    /// <summary>The speed at which the solution turns along the model's symmetry, if it does.</summary>
    public double? Speed { get; internal init; }

    /// <summary>The rotation number of a torus, to plotting accuracy, or the ratio of a tongue.</summary>
    public double? RotationNumber { get; internal set; }

    /// <summary>How many directions are unstable; on a curve, besides the critical ones.</summary>
    public int Unstable { get; internal init; }

    /// <summary>Whether no direction is unstable.</summary>
    public bool IsStable => Unstable == 0;

    /// <summary>
    /// The leading eigenvalues, or Floquet exponents in θ-time, without the trivial ones and to plotting accuracy.
    /// </summary>
    public Complex[] Exponents { get => [.. field]; internal init; } = [];

    /// <summary>In all the variables. Null for an equilibrium, and in saved results, which have a sketchbook.</summary>
    internal Sketch? Sketch { get; init; }

    /// <inheritdoc/>
    public override string ToString() => $"{(IsStable ? "stable" : "unstable")} at {Format.Number(Value)}";

    /// <summary>One entry of <see cref="Minimum"/>, without a copy of the rest.</summary>
    internal double MinimumOf(int variable) => minimum[variable];

    /// <summary>One entry of <see cref="Maximum"/>, without a copy of the rest.</summary>
    internal double MaximumOf(int variable) => maximum[variable];
}

/// <summary>A curve of solutions, from one end to the other.</summary>
public sealed class Branch
{
    internal Branch(BranchKind kind, IReadOnlyList<BranchSample> samples, BranchEnd start, BranchEnd end)
    {
        Kind = kind;
        Samples = [.. samples];
        Start = start;
        End = end;
    }

    /// <summary>What the solutions are.</summary>
    public BranchKind Kind { get; }

    /// <summary>The solutions in order, special points included.</summary>
    public IReadOnlyList<BranchSample> Samples { get; }

    /// <summary>On a branch of tori, the stretches on which the motion is locked, in the order in which it meets them.</summary>
    public IReadOnlyList<Locking> Lockings { get; internal init => field = [.. value]; } = [];

    /// <summary>The end before the first sample.</summary>
    public BranchEnd Start { get; }

    /// <summary>The end after the last sample.</summary>
    public BranchEnd End { get; }

    /// <inheritdoc/>
    public override string ToString() => $"{Names.Of(Kind)}, {Samples.Count} points: {Start.Text}; {End.Text}";
}
