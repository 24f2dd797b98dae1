using Tori.Solvers.Continuation;
using Tori.Solvers.NormalForms;

namespace Tori.Solvers.InvariantTori;

/// <summary>
/// An invariant surface x(s,φ). The field is tangent to it,
/// <code>
///     w F(x, λ) = a ∂s x + b ∂φ x,
/// </code>
/// with rates a(s,φ) and b(s,φ) that are functions, so that locking does no harm. Forcing fixes a.
/// The unknowns are the series of x, and λ.
/// </summary>
/// <param name="Birth">The critical mode on the orbit from which the tori were born.</param>
/// <param name="Grid">The modes in θ and φ.</param>
/// <param name="Gauge">The fibres in which x may move.</param>
/// <param name="Contraction">About the real part of the slowest normal exponent, in θ-time.</param>
internal sealed record TorusProblem(CriticalMode Birth, TorusGrid Grid, Gauge Gauge, double Contraction)
    : IProblem<TorusProblem>
{
    /// <summary>Where λ is among the unknowns.</summary>
    public static Index Parameter => ^1;

    /// <summary>Where the series of x is among the unknowns.</summary>
    public static Range Shape => ..^1;

    /// <summary>Near the bifurcation, the normal form's coordinates; null once the torus is its own base.</summary>
    public NormalFormChart? Chart { get; init; }

    /// <summary>The size of a negligible Fourier tail.</summary>
    public double Tolerance { get; init; } = 1e-9;

    /// <summary>The most modes in either angle.</summary>
    public int MostModes { get; init; } = TorusResolution.MostModes;

    /// <summary>Whether Newton's first steps also slide the parametrisation towards a rigid rotation.</summary>
    public bool Straightens { get; init; }

    Index IProblem<TorusProblem>.Parameter => Parameter;

    public BaseProblem Orbit => Birth.Base.Problem;

    public int Dimension => Orbit.Dimension;

    public bool IsForced => Orbit.Motion == Motion.Forced;

    /// <summary>How many of the rates are unknown.</summary>
    public int FreeRates => IsForced ? 1 : 2;

    public int StateSize => Grid.Terms * Dimension;

    /// <summary>Truncation, not rounding, limits the accuracy, so Newton's method stops at a share of the tolerance.</summary>
    public NewtonGoal Goal => new(0.3 * Tolerance, 300 * Tolerance, 12);

    public static TorusProblem In(NormalFormChart chart, double tolerance) =>
        new(chart.Frame, chart.Grid, chart.Gauge, chart.Contraction) { Chart = chart, Tolerance = tolerance };

    public ISolution SolutionAt(double[] x) => new TorusSolution(this, x);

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

    public TorusProblem Anchored(double[] x) =>
        Chart is null ? this with { Gauge = Gauge.NormalTo(Grid, x[Shape], Birth) } : this;

    public TorusProblem On(TorusGrid grid)
    {
        var chart = Chart?.On(grid);
        return this with { Grid = grid, Chart = chart, Gauge = chart?.Gauge ?? Gauge.On(grid) };
    }

    public TorusProblem? Refined(double[] x) => TorusResolution.Finer(this, x) is { } finer ? On(finer) : null;

    public TorusProblem Prepared(double[] x, double[] tangent) => TorusResolution.ForNextStep(this, x) is { } next ? On(next) : this;

    /// <summary>None: a torus that is returned is checked by its residual between the grid points.</summary>
    public TorusProblem? Finer(int level) => null;

    public double[] Import(TorusProblem from, double[] vector) => from.Grid == Grid
        ? vector
        : [.. Grid.Import(from.Grid, vector.AsSpan(0, from.StateSize)), vector[Parameter]];
}
