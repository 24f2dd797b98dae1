namespace Tori.Solvers.BaseSolutions;

/// <summary>A parameter that is varied, and its range.</summary>
internal sealed record Axis(int Index, string Name, double From, double To)
{
    /// <summary>Branches run this share of the range past its ends, so that a point exactly at an end is seen.</summary>
    public const double Slack = 1e-9;

    public double Width => To - From;

    public ParameterRange Range => new(Name, From, To);

    public bool Contains(double value) => value >= From - Slack * Width && value <= To + Slack * Width;

    public string Describe(double value) => $"{Name} = {Format.Number(Math.Abs(value) < 1e-15 * Width ? 0 : value, 8)}";
}
