namespace Tori.Solvers;

/// <summary>A stretch of the range.</summary>
internal sealed record Stretch(double From, double To)
{
    /// <summary>The value at a share of it; over decades, by ratio.</summary>
    public double At(double share) =>
        From > 0 && To > 10 * From ? From * Math.Pow(To / From, share) : double.Lerp(From, To, share);

    public bool Holds(double value) => value >= From && value <= To;
}
