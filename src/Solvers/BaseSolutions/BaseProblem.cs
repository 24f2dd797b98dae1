using Tori.Solvers.Collocation;
using Tori.Solvers.Continuation;

namespace Tori.Solvers.BaseSolutions;

internal enum Motion
{
    /// <summary>No θ.</summary>
    Steady,

    /// <summary>θ advances at the rate of the forcing.</summary>
    Forced,

    /// <summary>θ advances at an unknown rate, and a phase condition fixes its origin.</summary>
    Autonomous,
}

/// <summary>
/// Equilibria, orbits and waves as one problem:
/// <code>
///     F(v, λ) − c ∂θ v − c_A A v = 0,   and a phase condition for each of c and c_A that is free.
/// </code>
/// The unknowns are, in order: the series of v; log c and c_A where they are free; and the varied parameters.
/// A sharp orbit is the same problem in another discretisation, <see cref="PiecewiseProblem"/>.
/// </summary>
internal record BaseProblem(Dynamics Dynamics, Motion Motion, Mesh Mesh, double[] Parameters, Axis[] Axes)
    : IProblem<BaseProblem>
{
    public const int FewestModes = 7;
    public const int MostModes = 6000;

    /// <summary>A change of speed by a factor e counts as half of a large change.</summary>
    protected const double SpeedWeight = 0.5;

    /// <summary>An orbit is solved a little beyond what its Fourier tail leaves.</summary>
    public static NewtonGoal Goal { get; } = new(1e-11, 1e-8);

    /// <summary>Where the study's own parameter λ is among the unknowns.</summary>
    public static Index Parameter => ^1;

    public virtual Mesh Mesh { get; init; } = Mesh;

    /// <summary>The size of the last Fourier coefficients of each variable, relative to that variable.</summary>
    public double Tolerance { get; init; } = 1e-10;

    /// <summary>Whether the symmetry moves the solution, so that it comes in a circle and may drift along it.</summary>
    public bool Drifts { get; init; }

    /// <summary>How many periods of the forcing an orbit takes.</summary>
    public int Cover { get; init; } = 1;

    /// <summary>The modes that were needed when the time map was last reviewed.</summary>
    public int AdaptedModes { get; init; }

    /// <summary>The series to which the phase conditions refer.</summary>
    public double[] Anchor { get; init; } = [];

    Index IProblem<BaseProblem>.Parameter => Parameter;

    /// <summary>The study's own parameter.</summary>
    public Axis Axis => Axes[^1];

    public bool HasMesh => Motion != Motion.Steady;

    public int Dimension => Dynamics.Dimension;

    public virtual int StateSize => Series.Length(Mesh.Modes, Dimension);

    /// <summary>How many speeds are unknown; each has a phase condition.</summary>
    public int SpeedCount => (Motion == Motion.Autonomous ? 1 : 0) + (Drifts ? 1 : 0);

    public int Size => StateSize + SpeedCount + Axes.Length;

    /// <summary>Where log c is, if it is free.</summary>
    public Index LogFrequency => ^(SpeedCount + Axes.Length);

    /// <summary>Where c_A is, if it is free.</summary>
    public Index DriftSpeed => ^(Axes.Length + 1);

    /// <summary>Where the varied parameters are.</summary>
    public Range AllParameters => ^Axes.Length..;

    /// <summary>Where the parameter of an axis is.</summary>
    public Index ParameterOf(int axis) => ^(Axes.Length - axis);

    /// <summary>All parameters, with the study's own at a value.</summary>
    public double[] ParametersAt(double value)
    {
        double[] parameters = [.. Parameters];
        parameters[Axis.Index] = value;
        return parameters;
    }

    /// <summary>The rate of θ that the forcing imposes; zero if there is none.</summary>
    public double ForcedFrequency(double[] parameters) =>
        Dynamics.Field.Forcing is { } period ? Math.Tau / (Cover * period.Value(parameters)) : 0;

    public double ForcedFrequencySlope(double[] parameters, int parameter) => Dynamics.Field.Forcing is { } period
        ? -ForcedFrequency(parameters) * period.Derivative(parameter, parameters) / period.Value(parameters)
        : 0;

    public virtual BaseSolution At(double[] x) => new(this, x);

    public ISolution SolutionAt(double[] x) => At(x);

    public virtual ILinearisation Linearise(double[] x, ILinearisation? nearby)
    {
        var solution = At(x);
        if (nearby is BaseSolution other)
            solution.Operator.Borrow(other.Operator);
        return solution;
    }

    /// <summary>The size of each variable, but no less than the floor.</summary>
    public virtual double[] Magnitudes(double[] x, double floor) => Magnitudes(x.AsSpan(0, StateSize), floor);

    public double[] Magnitudes(ReadOnlySpan<double> series, double floor)
    {
        var squares = new double[Dimension];
        for (int start = 0; start < series.Length; start += Dimension)
        {
            for (int i = 0; i < squares.Length; i++)
                squares[i] += series[start + i] * series[start + i];
        }
        return Array.ConvertAll(squares, square => Math.Max(floor, Math.Sqrt(square)));
    }

    public virtual double[] Weights(double[] x)
    {
        var weights = new double[Size];
        double[] sizes = Magnitudes(x, floor: 1);
        for (int i = 0; i < StateSize; i++)
            weights[i] = i < Dimension ? 1 / (sizes[i] * Math.Sqrt(Dimension)) : weights[i - Dimension];
        if (Motion == Motion.Autonomous)
            weights[LogFrequency] = SpeedWeight;
        if (Drifts)
            weights[DriftSpeed] = SpeedWeight / (Math.Abs(x[DriftSpeed]) + Dynamics.SlowRate);
        for (int k = 0; k < Axes.Length; k++)
            weights[ParameterOf(k)] = 1 / Axes[k].Scale;
        return weights;
    }

    /// <summary>The sizes of the unknowns after the series, in which linear systems are solved.</summary>
    public double[] ScalarUnits()
    {
        double[] speeds = Motion == Motion.Autonomous ? [1] : [];
        return [.. speeds, .. Drifts ? [Dynamics.SlowRate] : (double[])[], .. Array.ConvertAll(Axes, axis => axis.Scale)];
    }

    public virtual BaseProblem Anchored(double[] x) => SpeedCount == 0 ? this : this with { Anchor = x[..StateSize] };

    public virtual BaseProblem AtEndOfStep(double[] x) => Anchored(x);

    /// <summary>A vector of this problem, as one of the same problem with a free drift.</summary>
    public double[] WithDrift(double[] vector, double drift) =>
        [.. vector.AsSpan(..^Axes.Length), drift, .. vector.AsSpan(AllParameters)];

    public BaseProblem On(Mesh mesh) =>
        this with { Mesh = mesh, Anchor = Anchor.Length == 0 ? [] : mesh.Import(Mesh, Anchor) };

    /// <summary>The same problem in other scales.</summary>
    public virtual BaseProblem In(Dynamics dynamics) =>
        this with { Dynamics = dynamics, Anchor = dynamics.Import(Dynamics, Anchor) };

    public virtual double[] Import(BaseProblem from, double[] vector)
    {
        if (from is not PiecewiseProblem && from.Mesh == Mesh && from.Dynamics == Dynamics)
            return vector;
        double[] series = (from as PiecewiseProblem)?.CurveOf(vector) is { } curve
            ? Mesh.Coefficients(curve.PeriodicPartAt(Mesh.Phases.Times(curve.Period / Math.Tau)))
            : Mesh.Import(from.Mesh, vector.AsSpan(0, from.StateSize));
        return [.. Dynamics.Import(from.Dynamics, series), .. vector.AsSpan(from.StateSize)];
    }

    public double[] ImportDirection(BaseProblem from, double[] x, double[] direction) =>
        ImportsLinearly(from) ? Import(from, direction) : PiecewiseProblem.Differenced(this, from, x, direction);

    /// <summary>A row is imported as the direction whose weighted inner product it takes.</summary>
    public double[] ImportRow(BaseProblem from, double[] x, double[] row)
    {
        if (ImportsLinearly(from))
            return Import(from, row);
        double[] direction = Newton.Row(row, Array.ConvertAll(from.Weights(x), weight => 1 / weight));
        return Newton.Row(ImportDirection(from, x, direction), Weights(Import(from, x)));
    }

    public virtual BaseProblem? Refined(double[] x) =>
        Motion != Motion.Steady && Resolution.Finer(At(x)) is { } finer ? On(finer) : null;

    public virtual BaseProblem Prepared(double[] x, double[] tangent)
    {
        var rescaled = Rescaling.Along(this, x, tangent);
        if (Motion == Motion.Steady)
            return rescaled;
        var orbit = rescaled.At(rescaled.Import(this, x));
        bool isSharp = PiecewiseProblem.Serves(this) && (Mesh.Modes > PiecewiseProblem.SharpModes || Trough.IsDeep(orbit));
        return isSharp ? PiecewiseProblem.For(orbit) : Resolution.ForNextStep(orbit);
    }

    public virtual bool SharesGauge(BaseProblem other) =>
        SpeedCount == 0 || (Dynamics == other.Dynamics && other is not PiecewiseProblem);

    public virtual BaseProblem? Finer(int level) => Motion == Motion.Steady ? null : On(Mesh.Finer(level));

    /// <summary>The orbit and a direction at it, gone round twice.</summary>
    public virtual (BaseProblem Problem, double[] X, double[] Tangent) Doubled(double[] x, double[] tangent)
    {
        var problem = this with { Mesh = new Mesh(2 * Mesh.Modes + 1, Mesh.Map?.Doubled()), Cover = 2 * Cover };
        double[] Twice(double[] vector) =>
            [.. Series.Doubled(vector.AsSpan(0, StateSize), Dimension).Resized(problem.StateSize), .. vector.AsSpan(StateSize)];
        double[] doubled = Twice(x);
        if (Motion == Motion.Autonomous)
            doubled[LogFrequency] -= Math.Log(2);
        return (problem, doubled, Twice(tangent));
    }

    /// <summary>The size of an autonomous orbit's oscillation, or of a circle of equilibria.</summary>
    public virtual Amplitude AmplitudeOf(double[] x, double[] tangent)
    {
        if (SpeedCount == 0)
            return new(0, 0);
        double[] Moving(double[] vector) => Motion == Motion.Autonomous
            ? [.. new double[Dimension], .. vector.AsSpan(Dimension..StateSize)]
            : Dynamics.Rotation!.Apply(vector[..StateSize]);
        return Amplitude.Of(Moving(x), Moving(tangent), Weights(x));
    }

    private bool ImportsLinearly(BaseProblem from) =>
        (this as PiecewiseProblem)?.Pieces == (from as PiecewiseProblem)?.Pieces;
}
