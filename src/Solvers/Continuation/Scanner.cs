namespace Tori.Solvers.Continuation;

/// <summary>How closely a step is searched.</summary>
/// <param name="ShortestInterval">The weighted length below which an interval is not split.</param>
/// <param name="Deepest">The most times that an interval is split.</param>
/// <param name="MostProbes">The most probes inside one step.</param>
internal sealed record ScanLimits(double ShortestInterval, int Deepest, int MostProbes)
{
    /// <summary>For branches on which nothing is looked for inside a step.</summary>
    public static ScanLimits None { get; } = new(0, 0, 0);
}

/// <summary>
/// Searches one step. It splits the step until no monitor finds an interval unclear, and then lets each monitor add
/// its events.
/// </summary>
internal sealed class Scanner<T>
    where T : class, IProblem<T>
{
    /// <summary>In u: how far beyond an end of the step a resolved value is looked for.</summary>
    private static readonly double[] Outside = [0.02, 0.3];

    private readonly List<Probe<T>> outside = [];
    private readonly ScanLimits limits;
    private readonly IReadOnlyList<Monitor<T>> monitors;
    private int added;

    /// <summary>The witness is a probe of the step before, at its u in this one.</summary>
    public Scanner(
        Segment<T> segment, Probe<T> start, Probe<T>? witness, IReadOnlyList<Monitor<T>> monitors, ScanLimits limits)
    {
        this.limits = limits;
        this.monitors = monitors;
        Segment = segment;
        Locator = new(segment);
        Start = start.AsStartOf(segment);
        End = new(1, segment.End, start);
        Witness = witness;
        Probes = [Start];
    }

    public Segment<T> Segment { get; }

    public Locator<T> Locator { get; }

    public Probe<T> Start { get; }

    public Probe<T> End { get; }

    public Probe<T>? Witness { get; }

    /// <summary>The limit on which the step landed.</summary>
    public Limit? Reached { get; init; }

    /// <summary>In order, both ends included.</summary>
    public List<Probe<T>> Probes { get; }

    /// <summary>In order; those at one place in the order of their monitors.</summary>
    public List<Event<T>> Events { get; } = [];

    /// <summary>What could not be settled, with the reasons.</summary>
    public List<string> Failures { get; } = [];

    /// <summary>Whether the step went across a narrow gap to another branch, and must be taken again.</summary>
    public bool HasJumped { get; set; }

    /// <summary>Whether intervals were left unclear because the step has all the probes that it may.</summary>
    public bool IsExhausted => added >= limits.MostProbes;

    public void Scan()
    {
        Split(new(Start, End) { Witness = Witness });
        foreach (var monitor in monitors)
            monitor.Find(this);
    }

    public List<Interval<T>> Intervals() => Between(Probes);

    /// <summary>The intervals, split again at the events found so far.</summary>
    public List<Interval<T>> IntervalsBetweenEvents()
    {
        List<Probe<T>> places = [.. Probes];
        foreach (var known in Events)
            places.Insert(Math.Max(1, places.FindLastIndex(probe => probe.U < known.Probe.U) + 1), known.Probe);
        return Between(places);
    }

    public void Add(Probe<T> place, Func<BranchEnd?> act) =>
        Events.Insert(Events.FindLastIndex(known => known.Probe.U <= place.U) + 1, new(place, act));

    /// <summary>Adds a probe inside the step, if there is a solution to be had there.</summary>
    public void Insert(double u)
    {
        if (u is > 0 and < 1 && Locator.ProbeAt(u, Start, remember: false) is { Failed: false } probe)
            Probes.Insert(Probes.FindIndex(other => other.U > u), probe.Value);
    }

    /// <summary>The zero of a test function, if it passes through one. One that is not located is a failure.</summary>
    public Zero<T>? ZeroIn(Interval<T> interval, TestFunction<T> test)
    {
        if (!HasZero(interval, test))
            return null;
        var zero = Locator.Regular(interval, test, needsTangent: true);
        if (!zero.Failed)
            return zero.Value.IsJump ? null : zero.Value;
        Fail(interval, zero.Failure);
        return null;
    }

    public void Fail(Interval<T> interval, Failure failure) =>
        Failures.Add($"a special point near {interval.A.Solution.Place} could not be settled: {failure.Reason}");

    /// <summary>
    /// Whether a test function changes sign in an interval, and is resolved on both sides. Where it is lost in its
    /// error at an end, the nearest resolved value beyond that end must bear the change out.
    /// </summary>
    public bool HasZero(Interval<T> interval, TestFunction<T> test)
    {
        if (test(interval.A) is not { } first || test(interval.B) is not { } last || first.Value > 0 == last.Value > 0)
            return false;
        if (first.HasSign && last.HasSign)
            return true;

        // Rounding can change the sign several times in a row. Only the first change counts.
        var earlier = Probes.FindAll(probe => probe.U <= interval.A.U);
        earlier.Reverse();
        bool? before = NearestSign(earlier, test, -1, mustAgree: true);
        bool? after = NearestSign(Probes.FindAll(probe => probe.U >= interval.B.U), test, 1, mustAgree: false);
        return before == first.Value > 0 && after == last.Value > 0;
    }

    /// <summary>Whether the first resolved value is positive, along the probes and then just outside the step.</summary>
    private bool? NearestSign(List<Probe<T>> outward, TestFunction<T> test, int side, bool mustAgree)
    {
        bool? unresolved = null;
        for (int k = 0; k < outward.Count + Outside.Length; k++)
        {
            var probe = k < outward.Count ? outward[k] : ProbeOutside(side * Outside[k - outward.Count]);
            if (probe is null || test(probe) is not { } value)
                return null;
            if (value.HasSign)
                return value.Value > 0;
            if (k < outward.Count && mustAgree && (unresolved ??= value.Value > 0) != value.Value > 0)
                return null;
        }
        return null;
    }

    /// <summary>Null if there is no solution there, and so nothing to bear a change of sign out.</summary>
    private Probe<T>? ProbeOutside(double offset)
    {
        var near = offset < 0 ? Start : End;
        if (outside.Find(probe => probe.U == near.U + offset) is { } known)
            return known;
        var probe = new Locator<T>(Segment.Bare()).ProbeAt(near.U + offset, near, remember: false);
        if (probe.Failed)
            return null;
        outside.Add(probe.Value);
        return probe.Value;
    }

    private static List<Interval<T>> Between(List<Probe<T>> places)
    {
        List<Interval<T>> intervals = [];
        for (int k = 1; k < places.Count; k++)
            intervals.Add(new(places[k - 1], places[k]));
        return intervals;
    }

    private void Split(Interval<T> interval)
    {
        bool splittable = interval.Width * Segment.Length > limits.ShortestInterval
            && interval.Depth < limits.Deepest
            && !IsExhausted;

        // An interval with no solution in its middle is searched whole; what it holds then fails with the reason.
        if (splittable && IsUnclear(interval)
            && Locator.ProbeAt(interval.SplitPoint, interval.A) is { Failed: false } middle)
        {
            added++;
            Split(new(interval.A, middle.Value) { Witness = interval.B, Depth = interval.Depth + 1 });
            Split(new(middle.Value, interval.B) { Witness = interval.A, Depth = interval.Depth + 1 });
            return;
        }
        Probes.Add(interval.B);
    }

    private bool IsUnclear(Interval<T> interval)
    {
        if (interval.Witness is null)
            return true;
        foreach (var monitor in monitors)
        {
            if (monitor.IsUnclear(interval))
                return true;
        }
        return false;
    }
}
