using System.Runtime.CompilerServices;
using static Tori.Solvers.Simulation.DormandPrince;

namespace Tori.Solvers.Simulation;

/// <summary>Steps by <see cref="DormandPrince"/>, for motion that is not stiff.</summary>
internal sealed class ExplicitRule(PointField field, ErrorNorm norm) : IStepRule
{
    /// <summary>
    /// The rule is stable up to h|λ| ≈ 6, and an accurate step has h|λ| ≈ 1. Above this, λ is a dead mode's.
    /// </summary>
    private const double Stiff = 3;

    /// <summary>With this weight the estimate e₅² / √(e₅² + (w e₃)²) is of order 8.</summary>
    private const double ThirdOrderWeight = 0.1;

    private readonly Rows origin = new(1, field.Dimension);
    private readonly Rows states = new(Nodes.Length, field.Dimension);
    private readonly Rows slopes = new(Nodes.Length, field.Dimension);
    private readonly Rows error = new(1, field.Dimension);
    private double start, length;

    public int ErrorOrder => 8;

    public ReadOnlySpan<double> End => states[EndStage];

    public ReadOnlySpan<double> EndSlope => slopes[EndStage];

    /// <summary>The last two stages are at one time, so |ΔF| / |Δx| between them estimates the largest |λ|.</summary>
    public bool IsMisplaced => length * LastChange(slopes) > Stiff * LastChange(states);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Try(double time, ReadOnlySpan<double> state, ReadOnlySpan<double> slope, double step, Arc? before)
    {
        (start, length) = (time, step);
        state.CopyTo(origin[0]);
        slope.CopyTo(slopes[0]);
        TakeStages(1, EndStage + 1);
        double fifth = ErrorBy(FifthOrderError);
        double third = ThirdOrderWeight * ErrorBy(ThirdOrderError);
        if (!double.IsFinite(fifth + third + Vectors.Sum(EndSlope)))
            return double.PositiveInfinity;
        return fifth == 0 ? 0 : fifth / Math.Sqrt(1 + third / fifth * (third / fifth));
    }

    public void Trace(Arc arc)
    {
        TakeStages(EndStage + 1, Nodes.Length);
        arc.Set(start, length, origin[0], DormandPrince.Path, slopes, length);
    }

    public double Next(double allowed) => allowed;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeStages(int first, int end)
    {
        for (int i = first; i < end; i++)
        {
            states.Combine(i, Stages[i], slopes, length, origin);
            field.Evaluate(start + Nodes[i] * length, states[i], slopes[i]);
        }
        Work.Add((end - first) * field.Cost);
    }

    private double ErrorBy(double[] weights)
    {
        error.Combine(0, weights, slopes, length);
        return norm.Of(error[0], End);
    }

    private double LastChange(Rows rows)
    {
        rows[EndStage].CopyTo(error[0]);
        Vectors.AddScaled(error[0], -1, rows[EndStage - 1]);
        return norm.Of(error[0], End);
    }
}
