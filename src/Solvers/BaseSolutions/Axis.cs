namespace Tori.Solvers.BaseSolutions;

/// <summary>A parameter that is varied, and its range.</summary>
internal sealed record Axis(int Index, string Name, double From, double To)
{
    /// <summary>Branches run this share of the range past its ends, so that a point exactly at an end is seen.</summary>
    public const double Slack = 1e-9;

    public double Width => To - From;

    public ParameterRange Range => new(Name, From, To);

    /// <summary>The range with its slack.</summary>
    public (double Low, double High) Window => (From - Slack * Width, To + Slack * Width);

    public bool Contains(double value) => value >= Window.Low && value <= Window.High;

    public string Describe(double value)
    {
        const double Rounding = 1e-15;
        return $"{Name} = {Format.Number(Math.Abs(value) < Rounding * Width ? 0 : value, 8)}";
    }
}
