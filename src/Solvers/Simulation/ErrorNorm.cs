using System.Runtime.CompilerServices;

namespace Tori.Solvers.Simulation;

/// <summary>
/// Measures errors against tolerance · |x| plus a floor. The floors come from the motion itself, so that the units of
/// the variables do not matter.
/// </summary>
internal sealed class ErrorNorm(PointField field, VariableKinds kinds, double tolerance)
{
    /// <summary>
    /// A variable that has had both signs passes zero by chance. It counts as this share of its peak.
    /// </summary>
    private const double SignedShare = 1e-2;

    /// <summary>One that keeps its sign, as a concentration does, is followed down to this share of its peak.</summary>
    private const double OneSignedShare = 1e-8;

    /// <summary>One that has not yet left zero counts as this share of the largest variable.</summary>
    private const double UnbornShare = 1e-12;

    /// <summary>A population is followed down to this size, and no floor is lower.</summary>
    public const double Extinct = 1e-100;

    /// <summary>Far enough above that for no error of a step to bring it there.</summary>
    private const double Alive = 1e-80;

    /// <summary>Beyond this, the sums that give the path between two steps would overflow.</summary>
    private const double Largest = 1e290;

    /// <summary>A few units in the last place.</summary>
    private const double Rounding = 1e-15;

    private readonly double[] least = new double[field.Dimension];
    private readonly double[] greatest = new double[field.Dimension];
    private readonly double[] floors = new double[field.Dimension];
    private readonly double[] ceilings = new double[field.Dimension];
    private readonly double[] sizes = new double[field.Dimension];
    private readonly double[] noise = new double[field.Dimension];
    private readonly double[] jacobian = new double[field.Dynamics.Pattern.Count];
    private readonly double[] turns = field.Dynamics.InverseScale.Times(Math.Tau);
    private readonly bool[] extinct = new bool[field.Dimension];
    private double largest;

    /// <summary>A variable that has just come back from below <see cref="Extinct"/>.</summary>
    public int? Revived { get; private set; }

    /// <summary>The largest size that a variable has had.</summary>
    public double Peak(int i) => Math.Max(greatest[i], -least[i]);

    /// <summary>Takes the state from which the next step starts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveTo(ReadOnlySpan<double> state)
    {
        for (int i = 0; i < state.Length; i++)
        {
            least[i] = double.MinNative(least[i], state[i]);
            greatest[i] = double.MaxNative(greatest[i], state[i]);
            sizes[i] = Math.Abs(state[i]);
            largest = double.MaxNative(largest, sizes[i]);
        }
        Revived = null;
        double unborn = tolerance * UnbornShare * (largest > 0 ? largest : UnbornShare) + Extinct;
        for (int i = 0; i < state.Length; i++)
        {
            // An angle is no less accurate for the turns that it has made.
            ceilings[i] = sizes[i] > turns[i] && kinds.IsAngle(i) ? turns[i] : double.MaxValue;
            double peak = double.MaxNative(greatest[i], -least[i]);
            double otherSide = double.MinNative(greatest[i], -least[i]);
            double counted = double.MaxNative(OneSignedShare * peak, SignedShare * otherSide);
            double floor = tolerance * double.MinNative(counted, ceilings[i]) + Rounding * peak + unborn;
            bool dips = sizes[i] > 0 && floor > tolerance * sizes[i] && otherSide == 0 && kinds.IsProportional(i);
            floors[i] = dips ? Extinct : floor + noise[i];
            if (extinct[i] && sizes[i] > Alive)
                (Revived, extinct[i]) = (i, false);
            extinct[i] |= dips && sizes[i] < Extinct && peak > Alive;
        }
    }

    /// <summary>A rate that is a difference of large terms has their rounding, which no shorter step removes.</summary>
    public void MeasureNoise(double time, ReadOnlySpan<double> state, double step)
    {
        var pattern = field.Dynamics.Pattern;
        field.Jacobian(time, state, jacobian);
        Array.Clear(noise);
        for (int e = 0; e < jacobian.Length; e++)
            noise[pattern.Rows[e]] += Math.Abs(jacobian[e] * state[pattern.Columns[e]]);
        for (int i = 0; i < noise.Length; i++)
            noise[i] *= Rounding / (Math.Abs(jacobian[pattern.Diagonal[i]]) + 1 / step);
        MoveTo(state);
    }

    /// <summary>The largest error as a share of what is allowed on a step to the given end; infinite for NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Of(ReadOnlySpan<double> error, ReadOnlySpan<double> end)
    {
        double worst = 0;
        for (int i = 0; i < error.Length; i++)
        {
            double size = double.MinNative(double.MaxNative(sizes[i], Math.Abs(end[i])), ceilings[i]);
            double share = Math.Abs(error[i]) / (tolerance * size + floors[i]);
            if (double.IsNaN(share) || !(Math.Abs(end[i]) < Largest))
                return double.PositiveInfinity;
            worst = double.MaxNative(worst, share);
        }
        return worst;
    }
}
