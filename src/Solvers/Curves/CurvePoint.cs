using Tori.Solvers.Continuation;
using Tori.Solvers.Floquet;

namespace Tori.Solvers.Curves;

/// <summary>A located special point of a curve.</summary>
internal sealed record CurvePoint(PointType Type, Zero<CriticalProblem> Zero)
{
    // What Newton's tolerance leaves in a parameter, as a share of its value and its range.
    private const double SteadyRounding = 1e-14;
    private const double OrbitRounding = 1e-12;

    /// <summary>Far above the error of a located ω, and far below the distance between two ratios.</summary>
    private const double RatioError = 1e-5;

    public Probe<CriticalProblem> Probe => Zero.Probe;

    public BaseSolution Solution => Probe.Critical.Base;

    /// <summary>The kind of a second exponent on the axis; null if there is none, or the pair passes without splitting.</summary>
    public ExponentKind? Other { get; init; }

    /// <summary>If that is a pair, its frequency; else 0.</summary>
    public double OtherOmega { get; init; }

    /// <summary>The frequencies of the pairs on the axis, the largest first.</summary>
    public double[] Frequencies =>
        [.. ((double[])[Probe.Node.Problem.Oscillates ? Probe.Critical.Omega : 0, OtherOmega]).Where(omega => omega > 0).OrderDescending()];

    /// <summary>That of the tongue which opens there; null if none does.</summary>
    public Ratio? Ratio => Type is PointType.TongueTip or PointType.Resonance13 or PointType.Resonance14
        ? Ratio.Between(Probe.Critical.Omega - RatioError, Probe.Critical.Omega + RatioError).FirstOrDefault()
        : null;

    public Estimate? FifthOrder { get; init; }

    /// <summary>Whether β is unbounded there.</summary>
    public bool IsPole => Type is PointType.ZeroHopf or PointType.BogdanovTakens
        or PointType.Resonance11 or PointType.Resonance12 or PointType.Resonance13
        or PointType.FoldFlip or PointType.FoldNeimarkSacker;

    public Signature Signature => Solution.Signature.With(Names.Of(Type), 0, 1);

    /// <summary>The error in the parameter of an axis.</summary>
    public double ErrorOf(int axis)
    {
        var unknown = Probe.Node.Problem.ParameterOf(axis);
        double size = Math.Abs(Probe.Node.X[unknown]) + Solution.Problem.Axes[axis].Scale;
        return Zero.Errors[unknown] + (Solution.IsSteady ? SteadyRounding : OrbitRounding) * size;
    }
}
