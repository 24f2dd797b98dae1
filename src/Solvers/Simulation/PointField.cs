using System.Runtime.CompilerServices;
using Tori.Compile;

namespace Tori.Solvers.Simulation;

/// <summary>The field of <see cref="FieldSample"/> at a few points, without allocations. For one thread.</summary>
internal sealed class PointField(Dynamics dynamics, double[] parameters)
{
    /// <summary>The most points of one call. A kernel takes about as long for these as for one.</summary>
    public const int MostPoints = 8;

    /// <summary>A negative value smaller than this, in natural units, is within the error of the steps.</summary>
    private const double Undershoot = 1e-9;

    private readonly FieldKernels kernels = dynamics.Kernels;
    private readonly double[] scale = dynamics.Scale;
    private readonly double[] outputScale = dynamics.OutputScale;
    private readonly double[] inputs = new double[MostPoints * dynamics.Dimension];
    private readonly double[] outputs = new double[MostPoints * dynamics.Dimension];
    private readonly double[] levels = dynamics.Levels(parameters);
    private PointKernel? compiled;

    public Dynamics Dynamics => dynamics;

    public int Dimension => scale.Length;

    /// <summary>About the nanoseconds of one evaluation, with the sums that go with it.</summary>
    public long Cost { get; } = 60 + 4L * dynamics.Pattern.Count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(double time, ReadOnlySpan<double> state, Span<double> slope)
    {
        if (kernels is FormulaKernels formulas && (compiled ??= formulas.FieldAtPoint(parameters)) is { } direct)
            direct.Run(time, state, scale, outputs);
        else
            EvaluateInGrid(time, state);
        Unload(state, slope, 0, 1);
        if (!double.IsFinite(Vectors.Sum(slope)))
            EvaluateAtZero(time, state, slope);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(ReadOnlySpan<double> times, Rows states, Rows slopes)
    {
        kernels.Field(Loaded(times, states), outputs.AsSpan(0, times.Length * Dimension));
        for (int j = 0; j < times.Length; j++)
            Unload(states[j], slopes[j], j, times.Length);
        for (int j = 0; j < times.Length; j++)
        {
            if (!double.IsFinite(Vectors.Sum(slopes[j])))
                EvaluateAtZero(times[j], states[j], slopes[j]);
        }
    }

    /// <summary>The side of switch k at point j goes to sides[k · points + j].</summary>
    public void Sides(ReadOnlySpan<double> times, Rows states, Span<double> sides) =>
        kernels.SwitchSides(Loaded(times, states), sides);

    /// <summary>
    /// The entries of the dynamics' pattern. One that is not finite, as that of √x at 0, is given as 0: the
    /// steps need J only to converge.
    /// </summary>
    public void Jacobian(double time, ReadOnlySpan<double> state, Span<double> entries)
    {
        Load(state, 0, 1);
        entries.Clear();
        kernels.Jacobian(Points(new(in time)), entries[..kernels.JacobianRows.Length]);
        double[] entryScale = dynamics.EntryScale;
        for (int e = 0; e < entries.Length; e++)
            entries[e] = double.IsFinite(entries[e]) ? entries[e] * entryScale[e] : 0;
        for (int k = 0; k < dynamics.Laws.Count; k++)
        {
            var law = dynamics.Laws[k];
            foreach (int i in law.Variables)
                entries[dynamics.Pattern.IndexOf(law.Pivot, i)] -= dynamics.SlowRate * dynamics.Normals[k][i];
        }
    }

    /// <summary>A concentration that starts at 0 undershoots it within a step, where a Hill term xⁿ has no value.</summary>
    private void EvaluateAtZero(double time, ReadOnlySpan<double> state, Span<double> slope)
    {
        EvaluateInGrid(time, Array.ConvertAll(state.ToArray(), value => value is < 0 and > -Undershoot ? 0 : value));
        Unload(state, slope, 0, 1);
    }

    private void EvaluateInGrid(double time, ReadOnlySpan<double> state)
    {
        Load(state, 0, 1);
        kernels.Field(Points(new(in time)), outputs.AsSpan(0, Dimension));
    }

    private GridPoints Points(ReadOnlySpan<double> times) =>
        new(parameters, times, inputs.AsSpan(0, times.Length * Dimension));

    private GridPoints Loaded(ReadOnlySpan<double> times, Rows states)
    {
        for (int j = 0; j < times.Length; j++)
            Load(states[j], j, times.Length);
        return Points(times);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Load(ReadOnlySpan<double> state, int point, int points)
    {
        for (int i = 0; i < state.Length; i++)
            inputs[i * points + point] = state[i] * scale[i];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Unload(ReadOnlySpan<double> state, Span<double> slope, int point, int points)
    {
        for (int i = 0; i < slope.Length; i++)
            slope[i] = outputs[i * points + point] * outputScale[i];
        for (int k = 0; k < dynamics.Laws.Count; k++)
        {
            var law = dynamics.Laws[k];
            double excess = Vectors.Dot(dynamics.Normals[k], state) - levels[k];
            slope[law.Pivot] -= dynamics.SlowRate * excess;
        }
    }
}
