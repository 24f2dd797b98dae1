namespace Tori.Solvers;

/// <summary>A number and a bound on its error.</summary>
internal sealed record Estimate(double Value, double Error)
{
    /// <summary>The error that is to be expected, which may be far below the bound.</summary>
    public double Noise { get; init; } = Error / 3;

    /// <summary>Whether the value is resolved: further from zero than its error.</summary>
    public bool HasSign => Math.Abs(Value) > Error;

    public override string ToString() => Format.Measured(Value, Error, 9);
}
