using Tori.Solvers.Continuation;
using Tori.Solvers.Floquet;

namespace Tori.Solvers.Bifurcations;

/// <summary>
/// Finds every crossing of the imaginary axis in one segment. It watches the exponents themselves, in order of their real
/// parts, so a neutral saddle is no event and two crossings cannot cancel. An interval is split until each exponent's path
/// is plain: it neither bulges towards the axis, nor moves far, nor changes kind as it crosses.
/// </summary>
internal sealed class Scanner(Segment<BaseProblem> segment)
{
    private const double Split = 0.48, OnCircle = 0.01, ShortestInterval = 1e-11, NarrowestGap = 1e-5;
    private const int MostProbes = 300, WatchedStable = 8;

    /// <summary>A share of the tangent below which the parameter's direction is rounding, as in a canard explosion.</summary>
    private const double Standstill = 1e-6;

    private readonly Locator locator = new(segment);

    public List<Crossing> Crossings { get; } = [];

    /// <summary>The probes that were added inside the segment, in order.</summary>
    public List<Probe> Inner { get; } = [];

    /// <summary>What could not be settled.</summary>
    public List<string> Failures { get; } = [];

    /// <summary>Whether the step went across a narrow gap to another branch, as at an imperfect pitchfork, and must be taken again.</summary>
    public bool HasJumped { get; private set; }

    /// <summary>The witness is a third probe, outside the segment, that shows how the exponents' paths curve.</summary>
    public void Scan(Probe start, Probe end, Probe? witness)
    {
        Examine(start, end, witness, 0);
        Inner.Sort((a, b) => a.U.CompareTo(b.U));
        AddTouch(Inner, start, end);
        if (witness is not null)
            AddTouch([start], witness, end);
        Crossings.Sort((a, b) => a.U.CompareTo(b.U));
        if (Inner.Count >= MostProbes)
            Failures.Add($"the exponents are too erratic to follow near {end.Solution.Axis.Describe(end.Solution.Value)}, so points may be missing there");
    }

    private void Examine(Probe a, Probe b, Probe? witness, int depth)
    {
        bool splittable = (b.U - a.U) * segment.Length > ShortestInterval && Inner.Count < MostProbes;
        if (splittable && IsUnclear(a, b, witness, depth) && TryProbe(a.U + Split * (b.U - a.U), a) is { } middle)
        {
            Inner.Add(middle);
            Examine(a, middle, b, depth + 1);
            Examine(middle, b, a, depth + 1);
            return;
        }
        try
        {
            Report(a, b);
            HasJumped |= Crossings.Exists(crossing => crossing.IsRough && crossing.Kind == CrossingKind.Branch && crossing.U >= a.U && crossing.U <= b.U) && IsGap(a, b);
        }
        catch (SolverException failure)
        {
            HasJumped |= IsGap(a, b);
            Failures.Add($"stability changes near {a.Solution.Axis.Describe(a.Solution.Value)}, but the point could not be located: {failure.Message}");
        }
    }

    /// <summary>Closes in on a change of sign. A branch runs straight through a true branch point; beside a gap it turns away or is lost.</summary>
    private bool IsGap(Probe a, Probe b)
    {
        double[] weights = segment.System.Weights(segment.End.X);
        double Turn(Probe from, Probe to) => Newton.Length(from.Node.In(segment.System).Tangent.Minus(to.Node.In(segment.System).Tangent), weights);
        while (a.Spectrum.Parity(ExponentKind.Real) != b.Spectrum.Parity(ExponentKind.Real) && !Turns(a, b) && (b.U - a.U) * segment.Length > NarrowestGap)
        {
            if (TryProbe(a.U + Split * (b.U - a.U), a) is not { } middle || Math.Max(Turn(a, middle), Turn(middle, b)) > Turn(a, b) + 0.1)
                return true;
            (a, b) = middle.Spectrum.Parity(ExponentKind.Real) == a.Spectrum.Parity(ExponentKind.Real) ? (middle, b) : (a, middle);
        }
        return false;
    }

    private Probe? TryProbe(double u, Probe nearby)
    {
        try
        {
            return Probe.Of(u, segment.NodeAt(u), nearby.Spectrum);
        }
        catch (SolverException)
        {
            return null;
        }
    }

    private static int Watched(Probe a, Probe b) => Math.Min(Math.Min(a.Spectrum.Count, b.Spectrum.Count), Math.Max(a.Spectrum.Unstable, b.Spectrum.Unstable) + WatchedStable);

    private static bool IsFlat(Probe a, Probe b, int k) => Math.Abs(a.Spectrum.Margin(k)) <= a.Spectrum.Noise && Math.Abs(b.Spectrum.Margin(k)) <= b.Spectrum.Noise;

    private static bool ChangesSign(Probe a, Probe b, int k) => a.Spectrum.Margin(k) > 0 != b.Spectrum.Margin(k) > 0;

    /// <summary>Without damping a pair stays on the axis until it meets another, as in flutter. Gives the end at which it has left, if only one.</summary>
    private static Probe? OffAxis(Probe a, Probe b, int k) => (a.Spectrum.Margin(k) > b.Spectrum.Margin(k) ? (a, b) : (b, a)) is var (off, on)
        && Math.Abs(on.Spectrum.Margin(k)) <= on.Spectrum.Noise && off.Spectrum.Margin(k) > 100 * off.Spectrum.Noise && off.Spectrum.Kind(k) == ExponentKind.Complex ? off : null;

    private static bool Turns(Probe a, Probe b) => a.Advance > 0 != b.Advance > 0 && Math.Max(Math.Abs(a.Advance), Math.Abs(b.Advance)) > Standstill;

    private static int SignChanges(Probe a, Probe b, ExponentKind kind)
    {
        int count = 0;
        for (int k = Watched(a, b) - 1; k >= 0; k--)
            count += ChangesSign(a, b, k) && (a.Spectrum.Kind(k) == kind || b.Spectrum.Kind(k) == kind) ? 1 : 0;
        return count;
    }

    /// <summary>Whether a real multiplier has passed right through the unit circle, from one side to the other.</summary>
    private static bool HidesCrossing(Probe a, Probe b, ExponentKind kind) => a.Spectrum.Parity(kind) != b.Spectrum.Parity(kind) != (SignChanges(a, b, kind) % 2 == 1);

    private static bool IsUnclear(Probe a, Probe b, Probe? witness, int depth)
    {
        if (witness is null || HidesCrossing(a, b, ExponentKind.Real) || HidesCrossing(a, b, ExponentKind.Antiperiodic))
            return true;
        // On the arm of a pitchfork an exponent touches zero, and probes must keep away from the singular point.
        bool nearSideBranch = depth >= 3 && Turns(a, b) && SignChanges(a, b, ExponentKind.Real) == 0;
        for (int k = 0; k < Math.Min(Watched(a, b), witness.Spectrum.Count); k++)
        {
            if ((depth < 10 && MayMeetRealAxis(a, b, witness, k)) || OffAxis(a, b, k) is not null)
                return true;
            if (IsFlat(a, b, k))
                continue;
            double first = a.Spectrum.Margin(k), last = b.Spectrum.Margin(k), nearest = Math.Min(Math.Abs(first), Math.Abs(last));
            var (bulge, mayReach) = Course.Of(a.U, first, b.U, last, witness.U, witness.Spectrum.Margin(k), 100 * a.Spectrum.Noise);
            if (ChangesSign(a, b, k))
            {
                if (a.Spectrum.Kind(k) != b.Spectrum.Kind(k) || (depth < 3 && bulge > 2 * Math.Abs(last - first)))
                    return true;
            }
            else if (mayReach && nearest > a.Spectrum.Noise && !(nearSideBranch && a.Spectrum.Kind(k) == ExponentKind.Real))
            {
                return true;
            }
            if (depth < 6 && MovesFar(a.Spectrum, b.Spectrum, k))
                return true;
        }
        return false;
    }

    /// <summary>
    /// A lightly damped pair gives no warning in its real part before it meets the real axis and splits, as at the edge of a
    /// tongue of parametric resonance. So it may not move further than its distance from 0, or on an orbit from i/2.
    /// </summary>
    private static bool MayMeetRealAxis(Probe a, Probe b, Probe witness, int k)
    {
        var (near, far) = witness.U < a.U ? (a, b) : (b, a);
        var exponent = near.Spectrum.Exponents[k];
        bool ofOrbit = near.Spectrum.OfOrbit;
        if (near.Spectrum.Kind(k) != ExponentKind.Complex || exponent.Imaginary < 0 || (ofOrbit && Math.Abs(exponent.Real) > 0.15))
            return false;
        Complex Match(Probe other) => other.Spectrum.Nearest(exponent);
        double Room(Complex value) => Math.Min(value.Magnitude, ofOrbit ? double.Hypot(value.Real, 0.5 - Math.Abs(value.Imaginary)) : double.MaxValue);
        double move = Math.Max((Match(far) - exponent).Magnitude, (Match(witness) - exponent).Magnitude * (b.U - a.U) / Math.Abs(near.U - witness.U));
        return 1.5 * move > Room(exponent) + Room(Match(far)) || (ofOrbit && move > 0.15);
    }

    private static bool MovesFar(Spectrum a, Spectrum b, int k)
    {
        double moved = Math.Abs(a.Margin(k) - b.Margin(k)), nearest = Math.Min(Math.Abs(a.Margin(k)), Math.Abs(b.Margin(k)));
        if (a.OfOrbit)
            return moved > Math.Max(0.3, nearest);
        return (a.Kind(k) == ExponentKind.Complex || b.Kind(k) == ExponentKind.Complex) && moved > Math.Max(a.Exponents[k].Magnitude, b.Exponents[k].Magnitude) / 2;
    }

    private void Report(Probe a, Probe b)
    {
        bool turns = Turns(a, b) || Math.Min(Math.Abs(a.Advance), Math.Abs(b.Advance)) <= Standstill;
        int real = SignChanges(a, b, ExponentKind.Real);
        for (int k = 0; k < Watched(a, b); k++)
        {
            if (OffAxis(a, b, k) is { } off && a.U > 0 && b.U < 1)
            {
                Add(Locator.Within(CrossingKind.Oscillation, off, off == a ? b : a) with { Index = k++ });
                continue;
            }
            if (!ChangesSign(a, b, k) || IsFlat(a, b, k))
                continue;
            var kind = (a.Spectrum.Margin(k) > 0 ? a : b).Spectrum.Kind(k);
            Add(kind switch
            {
                ExponentKind.Complex => locator.Regular(CrossingKind.Oscillation, a, b, k++) is var pair && turns && pair.IsDoubleZero ? pair with { Kind = CrossingKind.Fold } : pair,
                ExponentKind.Antiperiodic => locator.Regular(CrossingKind.Doubling, a, b, k),
                _ when turns && real % 2 == 1 && !Crossings.Exists(known => known.Kind == CrossingKind.Fold && known.U >= a.U) => locator.Regular(CrossingKind.Fold, a, b, k),
                _ => locator.Singular(CrossingKind.Branch, a, b, k),
            });
        }
        // The interval is as short as it can be, so it is itself the place of whatever it still hides.
        if (HidesCrossing(a, b, ExponentKind.Antiperiodic))
            Add(Locator.Within(CrossingKind.Doubling, a, b));
        if (HidesCrossing(a, b, ExponentKind.Real))
            Add(Locator.Within(CrossingKind.Fold, a, b));
        else if (Turns(a, b) && real == 0 && locator.SideBranch(a, b) is { } side)
            Add(side);
    }

    private void Add(Crossing crossing)
    {
        // Near a homoclinic orbit real multipliers leap across the circle within rounding, which must not pass for a pair on it.
        bool hasPair = !crossing.Spectrum.OfOrbit || crossing.Spectrum.CountAbove(-OnCircle) - crossing.Spectrum.CountAbove(OnCircle) >= 2;
        if (crossing.Kind == CrossingKind.Oscillation && !hasPair)
            return;
        int twin = Crossings.FindIndex(known => known.Kind == crossing.Kind && Math.Abs(known.U - crossing.U) * segment.Length < 1e-9
            && Math.Abs(Math.Abs(known.Spectrum.Exponents[known.Index].Imaginary) - Math.Abs(crossing.Spectrum.Exponents[crossing.Index].Imaginary)) <= 1e3 * known.Spectrum.Noise);
        if (twin < 0)
            Crossings.Add(crossing);
        else if (hasPair && crossing.Spectrum.OfOrbit && crossing.Kind != CrossingKind.Oscillation)
            Crossings[twin] = Crossings[twin] with { Kind = CrossingKind.Oscillation }; // A double multiplier ±1 is a pair with ω = 0 or ½.
        else if (hasPair)
            Crossings[twin] = Crossings[twin] with { Multiplicity = Crossings[twin].Multiplicity + 1 };
    }

    /// <summary>A pair that comes to the axis and goes back is a point too, although not a transversal one.</summary>
    private void AddTouch(List<Probe> between, Probe start, Probe end)
    {
        for (int k = 0; between.Count > 0 && Crossings.Count == 0 && k < Watched(start, end); k++)
        {
            var nearest = between[Vectors.PlaceOfLeast(Array.ConvertAll([.. between], probe => k < probe.Spectrum.Count ? Math.Abs(probe.Spectrum.Margin(k)) : double.MaxValue))];
            double away = Math.Min(Math.Abs(start.Spectrum.Margin(k)), Math.Abs(end.Spectrum.Margin(k))), noise = 100 * nearest.Spectrum.Noise;
            if (away > 100 * noise && !ChangesSign(start, end, k) && k < nearest.Spectrum.Count && Math.Abs(nearest.Spectrum.Margin(k)) <= noise && nearest.Spectrum.Kind(k) == ExponentKind.Complex)
            {
                double error = Math.Sqrt(noise / away) * Math.Abs(end.Solution.Value - start.Solution.Value);
                Crossings.Add(new(CrossingKind.Oscillation, nearest.U, nearest.Solution, nearest.Node.Tangent, nearest.Spectrum, k, error));
            }
        }
    }
}
