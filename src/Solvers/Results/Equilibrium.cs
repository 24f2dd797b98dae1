namespace Tori;

/// <summary>A steady state at a value that was asked for.</summary>
public sealed class Equilibrium
{
    internal Equilibrium()
    {
    }

    /// <summary>The value of the varied parameter.</summary>
    public double Value { get; internal init; }

    /// <summary>In a sweep, the value of the second parameter.</summary>
    public double? Second { get; internal init; }

    /// <summary>The value of each variable.</summary>
    public double[] State { get => [.. field]; internal init; } = [];

    /// <summary>
    /// The eigenvalues by falling real part, without the zeros of conservation laws and symmetries. A large model has
    /// only its leading ones.
    /// </summary>
    public Complex[] Exponents { get => [.. field]; internal init; } = [];

    /// <summary>Whether no eigenvalue lies to the right of the imaginary axis by more than its error.</summary>
    public bool IsStable { get; internal init; }

    /// <inheritdoc/>
    public override string ToString() =>
        $"{(IsStable ? "stable" : "unstable")} equilibrium at {Format.Number(Value, 12)}";
}
