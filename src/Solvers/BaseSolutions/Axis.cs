namespace Tori.Solvers.BaseSolutions;

/// <summary>A parameter that is varied, and its range.</summary>
internal sealed record Axis(int Index, string Name, double From, double To)
{
    /// <summary>Branches run this share of the scale past the range's ends, so that a point exactly at one is seen.</summary>
    public const double Slack = 1e-9;

    /// <summary>Over many decades, a change by this many times the value itself is a large one.</summary>
    private const double OwnSizes = 4;

    /// <summary>The scale follows a value towards zero down to this share of the range.</summary>
    private const double SmallestShare = 1e-30;

    private readonly double? localScale;

    private Axis(Axis whole, double scale)
        : this(whole.Index, whole.Name, whole.From, whole.To) => localScale = scale;

    public double Width => To - From;

    /// <summary>What counts as a large change of the parameter where a branch now is: at most the range's width.</summary>
    public double Scale => Math.Min(localScale ?? Width, Width);

    public ParameterRange Range => new(Name, From, To);

    /// <summary>The range with its slack.</summary>
    public (double Low, double High) Window => (From - Slack * ScaleOfEnd(From), To + Slack * ScaleOfEnd(To));

    public bool Contains(double value) => value >= Window.Low && value <= Window.High;

    /// <summary>The scale at an end of the range. At zero it is not known beforehand.</summary>
    public double ScaleOfEnd(double end) => end == 0 ? Width : Math.Min(Width, OwnSizes * Math.Abs(end));

    /// <summary>
    /// The axis with the scale that suits a value. A range that holds zero has no decades to go by, so there the
    /// scale falls no lower than the change that moves the field as much as a large change of state does.
    /// </summary>
    public Axis At(double value, Func<double> sensitivity)
    {
        double scale = OwnSizes * Math.Max(Math.Abs(value), Math.Abs(Math.Clamp(0, From, To)));
        if (From <= 0 && To >= 0 && scale < Width / 2)
            scale = Math.Max(scale, sensitivity());

        // Whole powers of two, so that the scale seldom changes.
        double share = Math.Clamp(double.IsNaN(scale) ? 1 : scale / Width, SmallestShare, 1);
        double rounded = Math.ScaleB(Width, (int)Math.Ceiling(Math.Log2(share)));
        return rounded == Scale ? this : new(this, rounded);
    }

    /// <summary>The axis with its whole width as its scale.</summary>
    public Axis Widened() => new(Index, Name, From, To);

    public string Describe(double value)
    {
        const double Rounding = 1e-15;
        return $"{Name} = {Format.Number(Math.Abs(value) < Rounding * Scale ? 0 : value, 8)}";
    }
}
