using Tori.Solvers.Continuation;

namespace Tori.Solvers.InvariantTori;

/// <summary>
/// An invariant surface x(s,φ) near its Neimark-Sacker point. The field is tangent to it,
/// <code>
///     w F(x, λ) = a ∂s x + b ∂φ x,
/// </code>
/// with rates a(s,φ) and b(s,φ) that are functions, so that locking does no harm. Forcing fixes a.
/// The unknowns are the series of x, and λ.
/// </summary>
/// <param name="Chart">The normal form's coordinates, whose fibres x may move in.</param>
/// <param name="Tolerance">The size of a negligible Fourier tail.</param>
internal sealed record TorusProblem(NormalFormChart Chart, double Tolerance) : IAdaptive<TorusProblem>
{
    /// <summary>Where λ is among the unknowns.</summary>
    public static Index Parameter => ^1;

    /// <summary>Where the series of x is among the unknowns.</summary>
    public static Range Shape => ..^1;

    /// <summary>The modes in θ and φ.</summary>
    public TorusGrid Grid => Chart.Grid;

    public BaseProblem Orbit => Chart.Frame.Base.Problem;

    public int Dimension => Orbit.Dimension;

    public bool IsForced => Orbit.Motion == Motion.Forced;

    /// <summary>How many of the rates are unknown.</summary>
    public int FreeRates => IsForced ? 1 : 2;

    public int StateSize => Grid.Terms * Dimension;

    /// <summary>Truncation, not rounding, limits the accuracy, so Newton's method stops at a share of the tolerance.</summary>
    public NewtonGoal Goal => new(0.3 * Tolerance, 300 * Tolerance, 12);

    public ILinearisation Linearise(double[] x, ILinearisation? nearby) =>
        new TorusLinearisation(new Surface(this, x), nearby as TorusLinearisation);

    public double[] Magnitudes(double[] x, double floor) => Orbit.Magnitudes(x.AsSpan(0, StateSize), floor);

    public double[] Weights(double[] x)
    {
        double[] sizes = Magnitudes(x, floor: 1);
        var weights = new double[x.Length];
        for (int i = 0; i < StateSize; i++)
            weights[i] = i < Dimension ? 1 / (sizes[i] * Math.Sqrt(Dimension)) : weights[i - Dimension];
        weights[Parameter] = 1 / Orbit.Axis.Scale;
        return weights;
    }

    /// <summary>The part of the unknowns that depends on φ.</summary>
    public double[] Tube(double[] x)
    {
        double[] tube = x[Shape].Resized(x.Length);
        for (int start = 0; start < StateSize; start += Series.Length(Grid.PhiModes, Dimension))
            Array.Clear(tube, start, Dimension);
        return tube;
    }

    public TorusProblem On(TorusGrid grid) => this with { Chart = Chart.On(grid) };

    public TorusProblem? Refined(double[] x) => TorusResolution.Finer(this, x) is { } finer ? On(finer) : null;

    public double[] Import(TorusProblem from, double[] vector) => from.Grid == Grid
        ? vector
        : [.. Grid.Import(from.Grid, vector.AsSpan(0, from.StateSize)), vector[Parameter]];
}
