namespace Tori.Solvers.Continuation;

/// <summary>A branch that is followed in one direction, a few steps at a time.</summary>
internal interface IRunner
{
    /// <summary>Null while the branch can go on.</summary>
    BranchEnd? End { get; }

    /// <summary>Takes steps until the branch ends or so many are taken. A later call goes on from there.</summary>
    void Run(int steps = int.MaxValue);
}

/// <summary>
/// The stepping loop of every branch, curve and family of tori: a step by the <see cref="Tracer{T}"/>, a search of it
/// by the <see cref="Scanner{T}"/>, and then its probes and events in order.
/// </summary>
internal sealed class Runner<T> : IRunner
    where T : class, IProblem<T>
{
    /// <summary>A step in which a point cannot be located is taken again, shorter, so many times.</summary>
    private const int MostRetries = 3;

    /// <summary>A step of fewer operations is over before another core could take it.</summary>
    private const long WorthAhead = 300_000;

    private readonly StepControl control;
    private readonly IReadOnlyList<Monitor<T>> monitors;
    private Tracer<T> tracer;
    private (Tracer<T> Tracer, Ahead<Taken> Step)? ahead;
    private Probe<T>? behind;
    private double distanceBehind;
    private int retries;
    private bool hasStarted;

    public Runner(Probe<T> start, StepControl control, IReadOnlyList<Monitor<T>> monitors)
    {
        this.control = control;
        this.monitors = monitors;
        List<Limit> limits = [];
        foreach (var monitor in monitors)
        {
            if (monitor.Limit is { } limit)
                limits.Add(limit);
        }
        tracer = new(start.Node, control, limits);
        Current = start;
    }

    public ScanLimits ScanLimits { get; init; } = ScanLimits.None;

    /// <summary>Takes what a step could not settle, although the branch goes on.</summary>
    public Action<string> Unsettled { get; init; } = _ => { };

    /// <summary>Gives another description of a solution, from which the next step is better taken.</summary>
    public Func<Probe<T>, Node<T>>? Rebase { get; init; }

    /// <summary>The end of the last step.</summary>
    public Probe<T> Current { get; private set; }

    public int Steps { get; private set; }

    public BranchEnd? End { get; private set; }

    public void Run(int steps = int.MaxValue)
    {
        for (int taken = 0; End is null && taken < steps; taken++)
        {
            var step = Outcome.Guarded(Step);
            if (step.Failed)
                End = Explained(step.Failure);
        }
    }

    /// <summary>Ends a branch that could go on.</summary>
    public void Stop(BranchEnd end) => End ??= end;

    private Outcome<Segment<T>> Step()
    {
        if (!hasStarted)
        {
            hasStarted = true;
            Pass(Current);
        }
        if (++Steps > control.MostSteps)
            return new Failure($"it has not ended after {control.MostSteps} steps");
        if (Rebase is not null)
            tracer.Current = Rebase(Current);

        double longest = double.PositiveInfinity;
        foreach (var monitor in monitors)
            longest = Math.Min(longest, monitor.LongestStep(Current));
        var step = Next(longest);
        if (step.Failed)
            return step;

        var segment = step.Value;
        var witness = behind is null ? null : behind with { U = -distanceBehind * tracer.UnitChange / segment.Length };
        var scan = new Scanner<T>(segment, Current, witness, monitors, ScanLimits) { Reached = tracer.Reached };
        scan.Scan();
        if (scan.HasJumped || (scan.Failures.Count > 0 && ++retries <= MostRetries))
        {
            tracer.Retreat(segment);
            ahead = null;
            return segment;
        }

        retries = 0;
        scan.Failures.ForEach(Unsettled);
        End = Traverse(scan);
        Current = scan.End;
        behind = scan.Probes[^2];
        distanceBehind = (1 - behind.U) * segment.Length;
        for (int k = 0; End is null && k < monitors.Count; k++)
            End = monitors[k].EndAfter(scan);
        return segment;
    }

    /// <summary>
    /// The step after this one is taken ahead while this one is searched. It stands if no monitor turns out to hold it
    /// back, and is then the very step that would have been taken.
    /// </summary>
    private Outcome<Segment<T>> Next(double longest)
    {
        long before = Work.Done;
        Outcome<Segment<T>> step;
        if (ahead is var (fork, taken) && taken.Take().Step is { } known && fork.Wanted <= longest)
            (tracer, step) = (fork, known);
        else
            step = tracer.Next(longest);

        ahead = null;
        bool isFree = !step.Failed && Rebase is null && tracer.Reached is null && tracer.Wanted <= longest;
        if (!isFree || Work.Done - before < WorthAhead)
            return step;
        var next = tracer.Fork();
        long allowed = Work.Left;
        ahead = (next, new(() =>
        {
            Outcome<Segment<T>>? found = null;
            Work.Within(allowed, () => found = next.Next());
            return new(found);
        }));
        return step;
    }

    /// <summary>Passes the probes and events of a step in order, up to an event that ends the branch.</summary>
    private BranchEnd? Traverse(Scanner<T> scan)
    {
        int next = 0;
        for (int k = 1; k < scan.Probes.Count; k++)
        {
            double until = k == scan.Probes.Count - 1 ? double.PositiveInfinity : scan.Probes[k].U;
            for (; next < scan.Events.Count && scan.Events[next].Probe.U <= until; next++)
            {
                if (scan.Events[next].Act() is { } end)
                    return end;
            }
            Pass(scan.Probes[k]);
        }
        return null;
    }

    private void Pass(Probe<T> probe)
    {
        foreach (var monitor in monitors)
            monitor.Pass(probe);
    }

    private BranchEnd Explained(Failure failure)
    {
        foreach (var monitor in monitors)
        {
            if (monitor.Explain(Current, failure) is { } natural)
                return natural;
        }
        return new(EndReason.Failed, $"fails at {Current.Solution.Place}: {failure.Reason}");
    }

    /// <summary>Null if the step ran out of work.</summary>
    private sealed record Taken(Outcome<Segment<T>>? Step);
}
