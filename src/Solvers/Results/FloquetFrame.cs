using Tori.Solvers.Floquet;

namespace Tori;

/// <summary>
/// Real P(θ) and constant E with T J P − P′ = P E. The first <see cref="PeriodicCount"/> columns of P have period 2π;
/// the others, which belong to negative multipliers, change sign after 2π. E does not couple the two groups.
/// </summary>
public sealed class FloquetFrame
{
    private readonly RealFrame frame;

    internal FloquetFrame(RealFrame frame) => this.frame = frame;

    /// <summary>n₊.</summary>
    public int PeriodicCount => frame.PeriodicCount;

    /// <summary>n₋.</summary>
    public int AntiperiodicCount => frame.Order - frame.PeriodicCount;

    /// <summary>E, row by row.</summary>
    public double[][] E => [.. frame.E.Chunk(frame.Order)];

    /// <summary>The largest condition number of P along the orbit, with the variables in their natural sizes.</summary>
    public double Condition => frame.Condition;

    /// <summary>P(θ), row by row.</summary>
    public double[][] P(double theta) => [.. frame.InModel(theta).Chunk(frame.Order)];

    /// <summary>
    /// The frame of the same orbit that is closest to one from a nearby parameter value. Applied step by step along a
    /// branch, it makes P and E smooth in the parameter, also where two multipliers meet.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The two frames have different numbers of anti-periodic columns, which no smooth frame joins.
    /// </exception>
    public FloquetFrame ContinuedFrom(FloquetFrame previous)
    {
        ArgumentNullException.ThrowIfNull(previous);
        if (previous.PeriodicCount != PeriodicCount || previous.AntiperiodicCount != AntiperiodicCount)
        {
            throw new ArgumentException(
                "The frames differ in size or in their number of negative multipliers.", nameof(previous));
        }
        return new(ComputationException.Guard(() => frame.AlignedWith(previous.frame)));
    }

    /// <summary>
    /// The periodic solution of T J v − v′ = f(θ), found mode by mode in the frame's constant coefficients.
    /// </summary>
    /// <exception cref="ComputationException">
    /// There is none, as when f drives the phase of an autonomous orbit.
    /// </exception>
    public FourierSeries Solve(Func<double, double[]> forcing) =>
        ComputationException.Guard(() => frame.Solve(forcing));

    /// <inheritdoc/>
    public override string ToString() =>
        $"Floquet frame with {PeriodicCount} periodic and {AntiperiodicCount} anti-periodic columns";
}
