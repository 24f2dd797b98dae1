namespace Tori.Solvers.Simulation;

/// <summary>Follows a motion over ever longer pairs of windows, until they show what it settles on.</summary>
internal sealed class LongRun
{
    /// <summary>Steps this much shorter than the forcing's period do not pass over its pulses.</summary>
    public const int StepsPerForcing = 8;

    /// <summary>Well below the gap at which a cycle counts as closed.</summary>
    private const double Tolerance = 1e-9;

    /// <summary>
    /// Neighbours must part by e to this power. Shear, as on a torus, gives only the logarithm of the time.
    /// </summary>
    private const double BriefChaos = 60;

    /// <summary>A positive exponent must be this many times its error.</summary>
    private const double Significant = 2;

    /// <summary>The first window, in units of the fastest time scale or in periods of the forcing.</summary>
    private const double FirstWindow = 8;

    /// <summary>The shadow is brought back after so many steps, over which it cannot part far.</summary>
    private const int ShadowSteps = 16;

    /// <summary>No shadow runs before a window takes so many steps, since most motions have settled by then.</summary>
    private const int StepsBeforeShadow = 200;

    /// <summary>
    /// A window's means are taken from about as many samples as it has steps, but no fewer than these.
    /// </summary>
    private const int FewestSamples = 32;

    /// <summary>
    /// Rest must last this many times longer than it took to reach. At rest, long steps make that cheap.
    /// </summary>
    private const double Lasting = 1e4;

    /// <summary>A variable drifts if it gains its natural size in each window, and the same to this share.</summary>
    private const double SteadyGain = 0.3;

    private readonly Stepper stepper;
    private readonly Shadow shadow;
    private readonly double[] start;
    private readonly double? forcing;
    private readonly double startTime, parting;
    private readonly CancellationToken cancellation;
    private Observables observables;
    private long windowSteps;
    private Verdict doubt = Verdict.Unsettled();
    private Verdict? end;

    private LongRun(Func<Stepper> create, double? forcing, double parting, CancellationToken cancellation)
    {
        (this.forcing, this.parting, this.cancellation) = (forcing, parting, cancellation);
        stepper = create();
        shadow = new(stepper, create());
        start = stepper.State.ToArray();
        startTime = stepper.Time;
        observables = new(stepper, new bool[start.Length]);
    }

    private IReadOnlyList<string> Names => stepper.Field.Dynamics.Field.Variables;

    /// <summary>Continues a motion for at most about so many operations, and stops as soon as it is sure.</summary>
    /// <param name="dynamics">The field. If it reads t, it must have a period.</param>
    /// <param name="parameters">The parameters' values.</param>
    /// <param name="scaledState">Where the motion is.</param>
    /// <param name="time">When it is there.</param>
    /// <param name="operations">The budget, as <see cref="Work"/> counts it.</param>
    /// <param name="parting">For how many e-foldings chaos must last, so as not to be a transient.</param>
    /// <param name="cancellation">Ends the run with no verdict.</param>
    public static Verdict Judge(
        Dynamics dynamics,
        double[] parameters,
        double[] scaledState,
        double time,
        long operations,
        double parting = BriefChaos,
        CancellationToken cancellation = default)
    {
        double? forcing = dynamics.Field.Forcing?.Value(parameters);
        var run = new LongRun(
            () => new(dynamics, parameters, time, scaledState, Tolerance),
            double.IsFinite(forcing ?? 0) ? forcing : null,
            parting,
            cancellation);
        Verdict? verdict = null;
        Work.Within(operations, () => verdict = run.Follow());
        return (verdict ?? run.doubt) with { Time = run.stepper.Time };
    }

    private Verdict Follow()
    {
        Section? section = null;
        for (double duration = FirstWindow * (forcing ?? 1 / stepper.Field.Dynamics.Rate); ; duration *= 2)
        {
            shadow.Forget();
            double[] first = stepper.State.ToArray();
            int samples = (int)Math.Clamp(2 * windowSteps, FewestSamples, int.MaxValue) | 1;
            var earlier = Watch(duration, samples, section);
            double[] middle = stepper.State.ToArray();
            var later = Watch(duration, samples, section);
            if ((end ?? AtRest(later) ?? Moving(earlier, later) ?? end) is { } verdict)
                return verdict;

            bool[] drifts = Drifting(middle.Minus(first), stepper.State.ToArray().Minus(middle));
            bool isSameView = drifts.AsSpan().SequenceEqual(observables.Drifts);
            section = isSameView ? later.Across() : null;
            observables = isSameView ? observables : new(stepper, drifts);
        }
    }

    private Window Watch(double duration, int samples, Section? section)
    {
        var window = new Window(observables, stepper.Time, duration, samples, section, forcing);
        bool isShadowed = windowSteps >= StepsBeforeShadow;
        for (windowSteps = 0; stepper.Time < window.From + duration && Step(window.From + duration); windowSteps++)
        {
            window.Record(stepper.Time);
            if (isShadowed && windowSteps % ShadowSteps == 0)
                shadow.CatchUp();
        }
        if (windowSteps == 0 && !double.IsFinite(stepper.Time + duration))
            end ??= doubt;
        return window;
    }

    /// <summary>False once the run has ended.</summary>
    private bool Step(double until)
    {
        if (end is not null)
            return false;
        double limit = Math.Min(until, stepper.Time + (forcing / StepsPerForcing ?? double.MaxValue));
        if (cancellation.IsCancellationRequested || !double.IsFinite(until))
            end = doubt;
        else if (!stepper.Advance(limit))
            end = Verdict.Stopped(stepper, start);
        else if (Vectors.MaxAbs(stepper.State) > Verdict.Unbounded)
            end = Verdict.Escape(Names[Verdict.PlaceOfLargest(stepper.State)]);
        return end is null;
    }

    private Verdict? AtRest(Window window)
    {
        double[] state = stepper.State.ToArray();
        if (forcing is not null)
        {
            // J at one time says nothing about a forced motion, but the shadow does.
            bool isStill = !window.Moves && !observables.HasDrift && shadow.Exponent() is { Value: < 0, HasSign: true };
            return isStill && Vectors.MaxAbs(window.Ranges) < Tolerance ? Verdict.Rest : null;
        }

        bool? isStable = RestTest.IsStable(stepper);
        doubt = Verdict.Unsettled(isStable == false ? "it stays at an unstable equilibrium" : null);
        if (isStable == false && Vectors.MaxAbs(stepper.Slope) == 0)
            return doubt;
        if (isStable != true)
            return null;

        // The ghost of an equilibrium, or a slow variable, holds a motion only for a while.
        double until = stepper.Time + Lasting * (stepper.Time - startTime);
        bool Stays() => RestTest.IsNegligible(stepper.State.ToArray().Minus(state).Times(0.5), state);
        while (stepper.Time < until && Stays() && Step(until))
            continue;
        return end is null && Stays() && RestTest.IsStable(stepper) == true ? Verdict.Rest : null;
    }

    private Verdict? Moving(Window earlier, Window later)
    {
        if (!later.Moves || stepper.Time > later.From + later.Duration)
            return null;
        var recurrence = new Recurrence(earlier, later);
        if (recurrence.Period() is { } period)
            return Verdict.Cycle(period, observables.HasDrift ? Names[Array.IndexOf(observables.Drifts, true)] : null);
        if (recurrence.IsQuasiPeriodic())
            return Verdict.Torus;
        if (shadow.Exponent() is not { } exponent || exponent.Value < Significant * exponent.Error)
            return null;
        if (shadow.Growth < BriefChaos || !recurrence.IsStationary())
            return null;
        doubt = Verdict.Unsettled("it is irregular so far, but that may be a transient");
        return shadow.Growth < parting ? null : Verdict.Chaos(exponent);
    }

    private bool[] Drifting(double[] earlierGain, double[] laterGain)
    {
        var drifts = new bool[start.Length];
        for (int i = 0; i < drifts.Length; i++)
        {
            double gain = Math.Abs(laterGain[i]);
            bool isSteady = Math.Abs(laterGain[i] - earlierGain[i]) < SteadyGain * gain;
            drifts[i] = gain > 1 && isSteady && !stepper.Kinds.IsAngle(i);
        }
        return drifts;
    }
}
