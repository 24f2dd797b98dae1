namespace Tori;

/// <summary>A stretch of a branch of tori on which the rotation number stays at a ratio p/q.</summary>
public sealed class Locking
{
    internal Locking(Ratio ratio, double from, double to, double error) =>
        (Ratio, From, To, Error) = ((ratio.P, ratio.Q), Math.Min(from, to), Math.Max(from, to), error);

    /// <summary>The rotation number, folded into [0, ½].</summary>
    public (int P, int Q) Ratio { get; }

    /// <summary>The lower value of the parameter: an edge of the tongue, or the end of the branch.</summary>
    public double From { get; }

    /// <summary>The upper value.</summary>
    public double To { get; }

    /// <summary>An estimate of the error in either.</summary>
    public double Error { get; }

    /// <inheritdoc/>
    public override string ToString() =>
        $"locked at {Ratio.P}/{Ratio.Q} from {Format.Measured(From, Error)} to {Format.Measured(To, Error)}";
}
