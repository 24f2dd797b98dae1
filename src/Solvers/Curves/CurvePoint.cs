using Tori.Solvers.Continuation;

namespace Tori.Solvers.Curves;

/// <summary>A located special point of a curve.</summary>
internal sealed record CurvePoint(PointType Type, Zero<CriticalProblem> Zero)
{
    // What Newton's tolerance leaves in a parameter, as a share of its value and its range.
    private const double SteadyRounding = 1e-14;
    private const double OrbitRounding = 1e-12;

    public Probe<CriticalProblem> Probe => Zero.Probe;

    public BaseSolution Solution => Probe.Critical.Base;

    /// <summary>Where another pair is on the axis too: its frequency.</summary>
    public double? OtherOmega { get; init; }

    /// <summary>A regular solution of the same curve, a little way off.</summary>
    public BaseSolution? Neighbour { get; init; }

    /// <summary>Whether the pair collides here without splitting, so that no curve of folds passes.</summary>
    public bool IsPassed { get; init; }

    public Estimate? FifthOrder { get; init; }

    /// <summary>Whether β is unbounded there.</summary>
    public bool IsPole => Type is PointType.ZeroHopf or PointType.BogdanovTakens
        or PointType.Resonance11 or PointType.Resonance12 or PointType.Resonance13;

    public Signature Signature => Solution.Signature.With(Names.Of(Type), 0, 1);

    /// <summary>The error in the parameter of an axis.</summary>
    public double ErrorOf(int axis)
    {
        var unknown = Probe.Node.Problem.ParameterOf(axis);
        double size = Math.Abs(Probe.Node.X[unknown]) + Solution.Problem.Axes[axis].Scale;
        return Zero.Errors[unknown] + (Solution.IsSteady ? SteadyRounding : OrbitRounding) * size;
    }
}
