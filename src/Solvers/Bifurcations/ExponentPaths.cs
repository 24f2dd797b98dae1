using Tori.Solvers.Continuation;
using Tori.Solvers.Floquet;

namespace Tori.Solvers.Bifurcations;

/// <summary>
/// The paths of the exponents over one interval of a branch. They are plain if none bulges towards the imaginary
/// axis, moves far, changes kind as it crosses, or could meet the real axis.
/// </summary>
internal sealed class ExponentPaths(Interval<BaseProblem> interval)
{
    /// <summary>A share of the tangent below which λ's direction is rounding, as in a canard explosion.</summary>
    private const double Standstill = 1e-6;

    // How often each doubt may split a step. These doubts need not go away, however short the interval.
    private const int DepthForBulges = 3;
    private const int DepthForLongMoves = 6;
    private const int DepthForRealAxis = 10;

    /// <summary>A pair has left the axis once it is this many times the noise from it.</summary>
    private const double ClearOfNoise = 100;

    /// <summary>In θ-time: a longer move of an exponent's margin can hide a crossing.</summary>
    private const double LongMove = 0.3;

    /// <summary>In θ-time: a pair within this of the axis is lightly damped, and may move no further in a step.</summary>
    private const double LightDamping = 0.15;

    /// <summary>In θ-time: an exponent within this of zero is in the parabola with which it would touch it.</summary>
    private const double NearZero = 0.05;

    /// <summary>In θ-time: the exponent of a multiplier of about 1e9.</summary>
    private const double Huge = 3.3;

    private readonly Spectrum a = interval.A.Spectrum;
    private readonly Spectrum b = interval.B.Spectrum;

    public int Watched => ExponentTests.Watched(a, b);

    /// <summary>Whether λ turns back.</summary>
    public bool Turns =>
        interval.A.ParameterSlope > 0 != interval.B.ParameterSlope > 0
        && Math.Max(Math.Abs(interval.A.ParameterSlope), Math.Abs(interval.B.ParameterSlope)) > Standstill;

    /// <summary>Whether λ turns back, or could.</summary>
    public bool MayTurn =>
        Turns || Math.Min(Math.Abs(interval.A.ParameterSlope), Math.Abs(interval.B.ParameterSlope)) <= Standstill;

    /// <summary>Whether an exponent is so near zero at both ends that it could touch it between them.</summary>
    public bool MayTouchZero => a.Count > 0 && b.Count > 0
        && (!a.OfOrbit || Math.Max(a.Nearest(0).Magnitude, b.Nearest(0).Magnitude) < NearZero);

    /// <summary>Whether the same number of pairs lies on the axis at both ends.</summary>
    public bool HasUndampedPairs => a.OnAxis > 1 && a.OnAxis == b.OnAxis;

    /// <summary>
    /// Whether a huge multiplier changes sign. It passes 1 and −1 on the way, within less of the interval than any
    /// probe could resolve.
    /// </summary>
    public bool Leaps => a.OfOrbit
        && HidesCrossing(ExponentKind.Real)
        && HidesCrossing(ExponentKind.Antiperiodic)
        && a.Kind(0) != b.Kind(0)
        && Math.Min(a.Exponents[0].Real, b.Exponents[0].Real) > Huge;

    /// <summary>It changes sign where λ turns back.</summary>
    public static Estimate ParameterSlope(Probe<BaseProblem> probe) => new(probe.ParameterSlope, Standstill);

    public bool ChangesSign(int k) => a.Margin(k) > 0 != b.Margin(k) > 0;

    /// <summary>Whether exponent k is on the axis at both ends.</summary>
    public bool IsFlat(int k) => Math.Abs(a.Margin(k)) <= a.Noise && Math.Abs(b.Margin(k)) <= b.Noise;

    /// <summary>The kind of exponent k at the end where it is unstable.</summary>
    public ExponentKind Kind(int k) => (a.Margin(k) > 0 ? a : b).Kind(k);

    public int SignChanges(ExponentKind kind)
    {
        int count = 0;
        for (int k = Watched - 1; k >= 0; k--)
        {
            if (ChangesSign(k) && (a.Kind(k) == kind || b.Kind(k) == kind))
                count++;
        }
        return count;
    }

    /// <summary>Whether det J, or det(M ∓ I), has opposite signs at the ends, and is resolved at both.</summary>
    public bool DeterminantChangesSign(ExponentKind kind)
    {
        var singular = new Complex(0, kind == ExponentKind.Real ? 0 : 0.5);
        bool IsResolved(Spectrum end) => Array.TrueForAll(
            end.Exponents, value => (new Complex(value.Real, Math.Abs(value.Imaginary)) - singular).Magnitude > end.Noise);
        return a.Parity(kind) != b.Parity(kind) && IsResolved(a) && IsResolved(b);
    }

    /// <summary>
    /// Whether det(M ∓ I) changes sign although no exponent does: a real multiplier has passed right through the unit
    /// circle, from one side to the other.
    /// </summary>
    public bool HidesCrossing(ExponentKind kind) => DeterminantChangesSign(kind) && SignChanges(kind) % 2 == 0;

    /// <summary>
    /// Without damping a pair stays on the axis until it meets another, as in flutter. Gives the end at which pair k
    /// has left the axis, if it is on it at the other.
    /// </summary>
    public Probe<BaseProblem>? OffAxis(int k)
    {
        var (off, on) = a.Margin(k) > b.Margin(k) ? (interval.A, b) : (interval.B, a);
        bool hasLeft = off.Spectrum.Margin(k) > ClearOfNoise * off.Spectrum.Noise;
        return hasLeft && !HasUndampedPairs && Math.Abs(on.Margin(k)) <= on.Noise && off.Spectrum.Kind(k) == ExponentKind.Complex ? off : null;
    }

    public bool AreUnclear(Probe<BaseProblem> witness)
    {
        if (Leaps)
            return interval.Depth == 0;
        if (HidesCrossing(ExponentKind.Real) || HidesCrossing(ExponentKind.Antiperiodic))
            return true;
        if (HasUnexplainedTurn() || (interval.Depth < DepthForLongMoves && interval.MayHideZeros(ParameterSlope)))
            return true;
        for (int k = Math.Min(Watched, witness.Spectrum.Count) - 1; k >= 0; k--)
        {
            if (OffAxis(k) is not null || (interval.Depth < DepthForRealAxis && MayMeetRealAxis(witness, k)))
                return true;
            if (!IsFlat(k) && (MayCrossUnseen(k) || (interval.Depth < DepthForLongMoves && MovesFar(k))))
                return true;
        }
        return false;
    }

    /// <summary>
    /// λ turns where a real exponent crosses, or at the tip of a pitchfork's arm, where one touches zero as the square
    /// of λ's slope. Any other turn hides a second crossing beside its fold.
    /// </summary>
    private bool HasUnexplainedTurn()
    {
        const double Misfit = 4;
        if (!Turns || SignChanges(ExponentKind.Real) % 2 == 1 || a.Count == 0)
            return false;
        if (!MayTouchZero)
            return true;
        double Curvature(Probe<BaseProblem> end) => end.Spectrum.Nearest(0).Magnitude / Math.Pow(end.ParameterSlope, 2);
        double ratio = Curvature(interval.A) / Curvature(interval.B);
        return interval.Depth < DepthForLongMoves && !(ratio is > 1 / Misfit and < Misfit);
    }

    private bool MayCrossUnseen(int k)
    {
        var margin = ExponentTests.Margin<BaseProblem>(k);
        if (ChangesSign(k))
        {
            double change = Math.Abs(b.Margin(k) - a.Margin(k));
            return a.Kind(k) != b.Kind(k) || (interval.Depth < DepthForBulges && interval.Bulge(margin) > 2 * change);
        }

        // On the arm of a pitchfork an exponent touches zero, and probes must keep away from the singular point.
        bool nearSideBranch = interval.Depth >= DepthForBulges
            && a.Kind(k) == ExponentKind.Real
            && Turns
            && SignChanges(ExponentKind.Real) == 0;
        return !nearSideBranch && interval.MayHideZeros(margin);
    }

    /// <summary>
    /// A lightly damped pair gives no warning in its real part before it meets the real axis and splits, as at the edge
    /// of a tongue of parametric resonance. So it may not move further than its distance from 0, or from i/2.
    /// </summary>
    private bool MayMeetRealAxis(Probe<BaseProblem> witness, int k)
    {
        const double Margin = 1.5;
        var (near, far) = witness.U < interval.A.U ? (interval.A, interval.B) : (interval.B, interval.A);
        var exponent = near.Spectrum.Exponents[k];
        if (near.Spectrum.Kind(k) != ExponentKind.Complex || exponent.Imaginary < 0)
            return false;
        if (a.OfOrbit && Math.Abs(exponent.Real) > LightDamping)
            return false;

        double Clearance(Complex value) => a.OfOrbit
            ? Math.Min(value.Magnitude, double.Hypot(value.Real, 0.5 - Math.Abs(value.Imaginary)))
            : value.Magnitude;
        var atFar = far.Spectrum.Nearest(exponent);
        double moveBefore = (witness.Spectrum.Nearest(exponent) - exponent).Magnitude;
        double move = Math.Max((atFar - exponent).Magnitude, moveBefore * interval.Width / Math.Abs(near.U - witness.U));
        return Margin * move > Clearance(exponent) + Clearance(atFar) || (a.OfOrbit && move > LightDamping);
    }

    private bool MovesFar(int k)
    {
        double moved = Math.Abs(a.Margin(k) - b.Margin(k));
        if (a.OfOrbit)
            return moved > Math.Max(LongMove, Math.Min(Math.Abs(a.Margin(k)), Math.Abs(b.Margin(k))));
        bool isPair = a.Kind(k) == ExponentKind.Complex || b.Kind(k) == ExponentKind.Complex;
        return isPair && moved > Math.Max(a.Exponents[k].Magnitude, b.Exponents[k].Magnitude) / 2;
    }
}
