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
/// F(v, λ) − c ∂θ v − c_A A v = 0 on a mesh, for equilibria, orbits and waves alike.
/// The unknowns are the series of v, log c and c_A where they are free, and the varied parameters.
/// </summary>
internal sealed record BaseProblem(Dynamics Dynamics, Motion Motion, Mesh Mesh, double[] Parameters, Axis[] Axes) : IBranchSystem<BaseProblem>
{
    public const int FewestModes = 7, MostModes = 6000;

    /// <summary>The size of the last Fourier coefficients of each variable, relative to that variable.</summary>
    public double Tolerance { get; init; } = 1e-10;

    /// <summary>Whether the symmetry moves the solution, so that it comes in a circle and may drift along it at a speed c_A.</summary>
    public bool Drifts { get; init; }

    /// <summary>How many periods of the forcing an orbit takes.</summary>
    public int Cover { get; init; } = 1;

    /// <summary>The modes that were needed when the time map was last reviewed.</summary>
    public int AdaptedModes { get; init; }

    /// <summary>The series to which the phase conditions refer.</summary>
    public double[] Anchor { get; init; } = [];

    /// <summary>Where the study's own parameter λ is among the unknowns.</summary>
    public static Index Parameter => ^1;

    public int Dimension => Dynamics.Dimension;

    public int StateSize => Series.Length(Mesh.Modes, Dimension);

    /// <summary>How many speeds are unknown; each has a phase condition.</summary>
    public int SpeedCount => (Motion == Motion.Autonomous ? 1 : 0) + (Drifts ? 1 : 0);

    /// <summary>Where c_A is, if it is free.</summary>
    public int DriftIndex => Size - Axes.Length - 1;

    public int Size => StateSize + SpeedCount + Axes.Length;

    /// <summary>All parameters, with the study's own at a value.</summary>
    public double[] ParametersAt(double value)
    {
        double[] parameters = [.. Parameters];
        parameters[Axes[^1].Index] = value;
        return parameters;
    }

    /// <summary>The rate of θ that the forcing imposes; zero if there is none.</summary>
    public double ForcedFrequency(double[] parameters) => Dynamics.Field.Forcing is { } period ? Math.Tau / (Cover * period.Value(parameters)) : 0;

    public double ForcedFrequencySlope(double[] parameters, int parameter) =>
        Dynamics.Field.Forcing is { } period ? -ForcedFrequency(parameters) * period.Derivative(parameter, parameters) / period.Value(parameters) : 0;

    public BaseSolution At(double[] x) => new(this, x);

    public ILinearisation Linearise(double[] x, ILinearisation? nearby)
    {
        var solution = At(x);
        if (nearby is BaseSolution other)
            solution.Operator.Borrow(other.Operator);
        return solution;
    }

    /// <summary>The largest size of each variable, but no less than the floor.</summary>
    public double[] Magnitudes(double[] x, double floor) => Magnitudes(x.AsSpan(0, StateSize), floor);

    public double[] Magnitudes(ReadOnlySpan<double> x, double floor)
    {
        var sizes = new double[Dimension];
        for (int start = 0; start < x.Length; start += Dimension)
        {
            for (int i = 0; i < sizes.Length; i++)
                sizes[i] += x[start + i] * x[start + i];
        }
        return Array.ConvertAll(sizes, size => Math.Max(floor, Math.Sqrt(size)));
    }

    public double[] Weights(double[] x)
    {
        var weights = new double[Size];
        double[] sizes = Magnitudes(x, floor: 1);
        for (int i = 0; i < StateSize; i++)
            weights[i] = i < Dimension ? 1 / (sizes[i] * Math.Sqrt(Dimension)) : weights[i - Dimension];
        if (Motion == Motion.Autonomous)
            weights[StateSize] = 0.5;
        if (Drifts)
            weights[DriftIndex] = 0.5 / (Math.Abs(x[DriftIndex]) + Dynamics.SlowRate);
        for (int k = 0; k < Axes.Length; k++)
            weights[Size - Axes.Length + k] = 1 / Axes[k].Width;
        return weights;
    }

    public BaseProblem Anchored(double[] x) => SpeedCount == 0 ? this : this with { Anchor = x[..StateSize] };

    /// <summary>A vector of this problem, as one of the same problem with a free drift.</summary>
    public double[] WithDrift(double[] vector, double drift) => [.. vector.AsSpan(..^Axes.Length), drift, .. vector.AsSpan(^Axes.Length)];

    public BaseProblem On(Mesh mesh) => this with { Mesh = mesh, Anchor = Anchor.Length == 0 ? [] : mesh.Import(Mesh, Anchor) };

    public double[] Import(BaseProblem from, double[] vector) =>
        from.Mesh == Mesh ? vector : [.. Mesh.Import(from.Mesh, vector.AsSpan(0, from.StateSize)), .. vector.AsSpan(from.StateSize)];

    public BaseProblem? Refined(double[] x) => Motion == Motion.Steady || Resolution.Finer(At(x)) is not { } finer ? null : On(finer);

    public BaseProblem Prepared(double[] x) => Motion == Motion.Steady ? this : Resolution.ForNextStep(At(x));
}
