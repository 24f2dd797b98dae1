using Tori.Solvers.Continuation;
using Tori.Solvers.Floquet;
using Tori.Solvers.NormalForms;

namespace Tori.Solvers.Bifurcations;

internal sealed record PlacedCrossing(Probe<BaseProblem> Place, Crossing Crossing);

/// <summary>Locates and names the crossings of one step, once its exponents' paths are plain.</summary>
internal sealed class CrossingSearch(Scanner<BaseProblem> scan)
{
    /// <summary>In θ-time: at a true torus point the pair is at least this near the axis.</summary>
    private const double OnCircle = 0.01;

    /// <summary>Two crossings within this weighted distance are at one place.</summary>
    private const double SamePlace = 1e-9;

    /// <summary>An interval over which λ changes by less than this share of its scale can stand for a point in it.</summary>
    private const double RoughPlace = 1e-6;

    /// <summary>Values of λ within this share of its scale are one, at the accuracy to which orbits are followed.</summary>
    private const double AtTurn = 1e-10;

    /// <summary>The error in a Hopf point, as a share of the range, above which it is polished.</summary>
    private const double HopfGoal = 1e-13;

    private readonly List<PlacedCrossing> found = [];
    private readonly BranchPoints branchPoints = new(scan);

    public List<PlacedCrossing> Run()
    {
        foreach (var interval in scan.Intervals())
        {
            var searched = Outcome.Of(() => Search(interval));
            if (!searched.Failed)
                continue;
            scan.HasJumped |= branchPoints.IsGap(interval);
            scan.Failures.Add($"stability changes near {interval.A.Solution.Place}, "
                + $"but the point could not be located: {searched.Failure.Reason}");
        }
        AddTouch(scan.Probes[1..^1], scan.Start);
        if (scan.Witness is { } witness)
            AddTouch([scan.Start], witness);
        return found;
    }

    private List<PlacedCrossing> Search(Interval<BaseProblem> interval)
    {
        var paths = new ExponentPaths(interval);
        if (paths.Leaps)
            return AddLeap(interval);
        int real = paths.SignChanges(ExponentKind.Real);
        bool isUndamped = scan.Start.Spectrum.OnAxis + scan.End.Spectrum.OnAxis > 0;
        bool foldIsDue = paths.MayTurn && real % 2 == 1;
        for (int k = 0; k < paths.Watched; k++)
        {
            if (isUndamped && paths.OffAxis(k) is { } off && interval.A.U > 0 && interval.B.U < 1)
            {
                Add(CrossingKind.Oscillation, Zero<BaseProblem>.Within(interval, off), k++);
                continue;
            }
            if (paths.HasUndampedPairs && paths.Kind(k) == ExponentKind.Complex)
            {
                AddPairAmongUndamped(interval, k++);
                continue;
            }
            if (LeavesUndampedPairs(interval, paths, k) is { } left)
            {
                Add(CrossingKind.Oscillation, Zero<BaseProblem>.Within(interval, left), k++);
                continue;
            }
            if (!paths.ChangesSign(k) || !IsResolved(interval, paths, k))
                continue;

            switch (paths.Kind(k))
            {
                case ExponentKind.Complex:
                    AddPair(interval, k++, paths);
                    break;
                case ExponentKind.Antiperiodic:
                    Add(CrossingKind.Doubling, Regular(interval, k), k);
                    break;
                case ExponentKind.Real when foldIsDue:
                    Add(CrossingKind.Fold, Regular(interval, k), k);
                    foldIsDue = false;
                    break;
                case ExponentKind.Real when real == 1 && BelongsToTurn(interval):
                    break;
                default:
                    var point = OrWithin(branchPoints.Locate(interval, k), interval);
                    scan.HasJumped |= point.IsRough && branchPoints.IsGap(interval);
                    Add(CrossingKind.Branch, point, k);
                    break;
            }
        }

        // The interval is as short as it can be, so it is itself the place of whatever it still hides.
        if (paths.HidesCrossing(ExponentKind.Antiperiodic))
            Add(CrossingKind.Doubling, Zero<BaseProblem>.Within(interval, interval.A), 0);
        if (paths.HidesCrossing(ExponentKind.Real))
            Add(CrossingKind.Fold, Zero<BaseProblem>.Within(interval, interval.A), 0);
        else if (real % 2 == 0 && scan.HasZero(interval, ExponentPaths.ParameterSlope))
            AddTurn(interval, paths);
        return found;
    }

    /// <summary>
    /// Whether exponent k does cross. Without damping it may stay on the axis on one side; then a determinant must
    /// change sign.
    /// </summary>
    private bool IsResolved(Interval<BaseProblem> interval, ExponentPaths paths, int k)
    {
        if (scan.HasZero(interval, ExponentTests.Margin<BaseProblem>(k)))
            return true;
        return !paths.IsFlat(k) && paths.Kind(k) != ExponentKind.Complex && paths.DeterminantChangesSign(paths.Kind(k));
    }

    /// <summary>
    /// An orbit and its multipliers have errors of their own, so at a fold the multiplier can pass 1 just beside the
    /// turn of λ. That is one point, which the turn gives. With the slope s, λ has s²/(2|s′|) left to go.
    /// </summary>
    private bool BelongsToTurn(Interval<BaseProblem> interval)
    {
        var (a, b) = (interval.A.ParameterSlope, interval.B.ParameterSlope);
        double left = Math.Min(a * a, b * b) * interval.Width * scan.Segment.Length / (2 * Math.Abs(b - a));
        return !interval.A.Base.IsSteady && a * b > 0 && left < AtTurn;
    }

    /// <summary>A fold and a doubling at the zero of the leading multiplier, which passes through it smoothly.</summary>
    private List<PlacedCrossing> AddLeap(Interval<BaseProblem> interval)
    {
        // The multiplier is taken over its size at the ends, and held within the range of a double.
        const double Error = 1e-6;
        const double LargestLog = 5;
        double reference = Math.Max(interval.A.Spectrum.Exponents[0].Real, interval.B.Spectrum.Exponents[0].Real);
        Estimate Multiplier(Probe<BaseProblem> probe)
        {
            var exponent = probe.Spectrum.Exponents[0];
            double size = Math.Exp(Math.Min(Math.Tau * (exponent.Real - reference), LargestLog));
            return new(size * Math.Cos(Math.Tau * exponent.Imaginary), Error);
        }

        var zero = OrWithin(scan.Locator.Regular(interval, Multiplier, needsTangent: false), interval);
        bool foldIsFirst = interval.A.Spectrum.Kind(0) == ExponentKind.Real;
        Add(foldIsFirst ? CrossingKind.Fold : CrossingKind.Doubling, zero, 0);
        Add(foldIsFirst ? CrossingKind.Doubling : CrossingKind.Fold, zero, 0);
        return found;
    }

    /// <summary>The unstable end of a tiny interval, if pair k is among undamped ones at the other.</summary>
    private Probe<BaseProblem>? LeavesUndampedPairs(Interval<BaseProblem> interval, ExponentPaths paths, int k)
    {
        var (on, off) = interval.A.Spectrum.Unstable < interval.B.Spectrum.Unstable ? (interval.A, interval.B) : (interval.B, interval.A);
        bool leaves = k >= on.Spectrum.Unstable && k < off.Spectrum.Unstable && paths.Kind(k) == ExponentKind.Complex;
        bool staysUndamped = Math.Min(scan.Start.Spectrum.OnAxis, scan.End.Spectrum.OnAxis) > 1;
        return leaves && staysUndamped && interval.Width * scan.Segment.Length < SamePlace ? off : null;
    }

    /// <summary>A pair that passes others which stay on the axis changes places with them, so it is known by its value.</summary>
    private void AddPairAmongUndamped(Interval<BaseProblem> interval, int k)
    {
        var (a, b) = (interval.A.Spectrum, interval.B.Spectrum);
        if (k < Math.Min(a.Unstable, b.Unstable) || k >= Math.Max(a.Unstable, b.Unstable))
            return;
        var exponent = (a.Unstable > b.Unstable ? a : b).Exponents[k];
        int Index(Probe<BaseProblem> probe) =>
            Array.IndexOf(probe.Spectrum.Exponents, probe.Spectrum.Nearest(exponent));
        Estimate? Margin(Probe<BaseProblem> probe) => ExponentTests.Margin<BaseProblem>(Index(probe))(probe);
        var zero = interval.ChangesSign(Margin)
            ? scan.Locator.Regular(interval, Margin, needsTangent: false)
            : new Failure("its pair cannot be told from an undamped one");
        var located = OrWithin(zero, interval);
        Add(CrossingKind.Oscillation, located, Index(located.Probe));
    }

    /// <summary>Where λ hardly changes over an interval, that is the place of a zero that cannot be pinned down.</summary>
    private Zero<BaseProblem> OrWithin(Outcome<Zero<BaseProblem>> zero, Interval<BaseProblem> interval)
    {
        double slope = Math.Max(Math.Abs(interval.A.ParameterSlope), Math.Abs(interval.B.ParameterSlope));
        double spread = slope * interval.Width * scan.Segment.Length;
        if (!zero.Failed || spread > RoughPlace)
            return zero.Value;
        var within = Zero<BaseProblem>.Within(interval, interval.A);
        within.Errors[BaseProblem.Parameter] += spread * interval.A.Base.Axis.Scale;
        return within;
    }

    /// <summary>Every turn of λ is a point. With no exponent crossing, it is the tip of a pitchfork's arm, or a fold.</summary>
    private void AddTurn(Interval<BaseProblem> interval, ExponentPaths paths)
    {
        if (found.Exists(known => known.Crossing.Kind == CrossingKind.Fold && interval.Holds(known.Place.U)))
            return;
        var turn = OrWithin(scan.Locator.Singular(interval, probe => probe.ParameterSlope), interval);
        var spectrum = turn.Probe.Spectrum;
        var beside = CrossingBeside(turn.Probe);
        if (spectrum.Count == 0 || beside is { MayTurn: true })
            return;
        bool isTip = beside is null && paths.MayTouchZero && BranchPoints.Vanishes(turn.Probe, interval);
        Add(isTip ? CrossingKind.SideBranch : CrossingKind.Fold, turn, Array.IndexOf(spectrum.Exponents, spectrum.Nearest(0)));
    }

    /// <summary>The interval in which a multiplier passes 1 just beside a turn, which is then a fold and no tip.</summary>
    private ExponentPaths? CrossingBeside(Probe<BaseProblem> turn)
    {
        bool IsAtTurn(Probe<BaseProblem> end) => Math.Abs(end.Value - turn.Value) < AtTurn * turn.Base.Axis.Scale;
        return turn.Base.IsSteady ? null : scan.Intervals()
            .Where(other => IsAtTurn(other.A) || IsAtTurn(other.B))
            .Select(other => new ExponentPaths(other))
            .FirstOrDefault(paths => paths.SignChanges(ExponentKind.Real) == 1);
    }

    private Zero<BaseProblem> Regular(Interval<BaseProblem> interval, int k) =>
        OrWithin(scan.Locator.Regular(interval, ExponentTests.Margin<BaseProblem>(k), needsTangent: false), interval);

    private void AddPair(Interval<BaseProblem> interval, int k, ExponentPaths paths)
    {
        var zero = Regular(interval, k);

        // In a stiff model the QR method's rounding limits the place. Inverse iteration does not feel the fast
        // eigenvalues, but needs a simple one; where it fails, the first place stands with its error.
        if (zero.Probe.Base.IsSteady && zero.ValueError > HopfGoal * zero.Probe.Base.Axis.Scale)
        {
            var polished = scan.Locator.Polished(
                zero, probe => CriticalMode.Find(probe.Base, probe.Spectrum.Exponents[k]).Eigenvalue.Real);
            zero = polished.Failed ? zero : polished.Value;
        }

        // At a double zero the pair reaches the axis only as it splits.
        bool splits = interval.A.Spectrum.Kind(k) != interval.B.Spectrum.Kind(k) && paths.DeterminantChangesSign(ExponentKind.Real);
        bool isFold = paths.MayTurn && (splits || Crossing.At(CrossingKind.Oscillation, zero, k).IsDoubleZero);
        Add(isFold ? CrossingKind.Fold : CrossingKind.Oscillation, zero, k);
    }

    private void Add(CrossingKind kind, Zero<BaseProblem> zero, int k)
    {
        // Near a homoclinic orbit real multipliers leap across the circle, which must not pass for a pair on it.
        var crossing = Crossing.At(kind, zero, k);
        var spectrum = crossing.Spectrum;
        bool hasPair = !spectrum.OfOrbit || spectrum.CountAbove(-OnCircle) - spectrum.CountAbove(OnCircle) >= 2;
        if (kind == CrossingKind.Oscillation && !hasPair)
            return;

        int twin = found.FindIndex(known =>
            known.Crossing.Kind == kind
            && Math.Abs(known.Place.U - zero.Probe.U) * scan.Segment.Length < SamePlace
            && Math.Abs(known.Crossing.Frequency - crossing.Frequency) <= 1e3 * known.Crossing.Spectrum.Noise);
        if (twin < 0)
        {
            found.Add(new(zero.Probe, crossing));
        }
        else if (hasPair)
        {
            var first = found[twin].Crossing;
            found[twin] = found[twin] with { Crossing = first with { Multiplicity = first.Multiplicity + 1 } };
        }
    }

    /// <summary>A pair that comes to the axis and goes back is a point too, although not a transversal one.</summary>
    private void AddTouch(List<Probe<BaseProblem>> between, Probe<BaseProblem> before)
    {
        const double ClearOfNoise = 100;
        var paths = new ExponentPaths(new(before, scan.End));
        for (int k = 0; between.Count > 0 && found.Count == 0 && k < paths.Watched; k++)
        {
            double Distance(Probe<BaseProblem> probe) =>
                k < probe.Spectrum.Count ? Math.Abs(probe.Spectrum.Margin(k)) : double.MaxValue;
            var nearest = between[Vectors.PlaceOfLeast(Array.ConvertAll([.. between], Distance))];
            double away = Math.Min(Distance(before), Distance(scan.End));
            double touching = ClearOfNoise * nearest.Spectrum.Noise;
            if (paths.ChangesSign(k) || away <= ClearOfNoise * touching || Distance(nearest) > touching)
                continue;
            if (nearest.Spectrum.Kind(k) != ExponentKind.Complex)
                continue;

            // A parabola is within the noise of its top over the square root of that share.
            double error = Math.Sqrt(touching / away) * Math.Abs(scan.End.Value - before.Value);
            found.Add(new(nearest, new(CrossingKind.Oscillation, nearest.Base, nearest.Node.Tangent, nearest.Spectrum, k, error)));
        }
    }
}
