namespace Tori.Solvers;

/// <summary>A number and an estimate of its error.</summary>
internal sealed record Estimate(double Value, double Error)
{
    public bool HasSign => Math.Abs(Value) > Error;

    public override string ToString() => Format.Measured(Value, Error, 9);
}
