namespace Tori.Solvers.Simulation;

/// <summary>What a motion settles on. The text completes the sentence "the motion …".</summary>
internal sealed record Verdict(Behaviour Behaviour, string Text)
{
    /// <summary>No bounded motion gets so large in natural units.</summary>
    public const double Unbounded = 1e100;

    /// <summary>A variable that blows up is at least this many times its first size, and its natural one.</summary>
    private const double BlownUp = 10;

    /// <summary>It also has t x′/x above this, which no exponential growth reaches.</summary>
    private const double Steep = 1e6;

    /// <summary>The digits of a period that the test of closure vouches for.</summary>
    private const int PeriodDigits = 6;

    public static Verdict Rest { get; } = new(Behaviour.Rest, "comes to rest");

    public static Verdict Torus { get; } = new(Behaviour.Torus, "settles on a torus");

    public static Verdict Aperiodic { get; } =
        new(Behaviour.Unsettled, "cannot be said to have settled: the model depends on t, with no known period");

    public double? Period { get; init; }

    public Estimate? LargestExponent { get; init; }

    /// <summary>How far the motion was followed to reach the verdict.</summary>
    public double Time { get; init; }

    public static Verdict Unsettled(string? reason = null) =>
        new(Behaviour.Unsettled, reason is null ? "has not yet settled" : $"has not yet settled: {reason}");

    public static Verdict Cycle(double period, string? drifting)
    {
        string text = $"settles on a cycle with the least period {Format.Number(period, PeriodDigits)}";
        return new(Behaviour.Cycle, drifting is null ? text : $"{text}, while {drifting} drifts") { Period = period };
    }

    public static Verdict Chaos(Estimate exponent)
    {
        string value = Format.Measured(exponent.Value, exponent.Error);
        string text = $"is chaotic, with the largest Lyapunov exponent {value} ± {Format.Number(exponent.Error, 1)}";
        return new(Behaviour.Chaos, text) { LargestExponent = exponent };
    }

    public static Verdict Escape(string variable) => new(Behaviour.Escape, $"escapes: {variable} grows without bound");

    /// <summary>Why a stepper that began at the given state can go no further.</summary>
    public static Verdict Stopped(Stepper stepper, double[] start)
    {
        string when = $"t = {Format.Number(stepper.Time)}";
        var names = stepper.Field.Dynamics.Field.Variables;
        if (stepper.Lost is { } lost)
        {
            return new(Behaviour.Unsettled, $"cannot be followed beyond {when}, where {names[lost]} comes back from "
                + $"below {Format.Number(ErrorNorm.Extinct)}, as it does near a heteroclinic cycle");
        }
        if (stepper.SlidesAlong is { } place)
        {
            return new(Behaviour.Unsettled, $"cannot be followed beyond {when}, where it slides along the switch at "
                + $"{place}; smooth that switch, as tanh(x/0.001) smooths sign(x)");
        }

        int fastest = PlaceOfLargest(stepper.Slope);
        double size = Math.Abs(stepper.State[fastest]);
        string name = names[fastest];
        bool hasGrown = size == stepper.Norm.Peak(fastest) && size > BlownUp * Math.Abs(start[fastest]);
        if (hasGrown && Math.Abs(stepper.Slope[fastest] / size * stepper.Time) > Steep && size > BlownUp)
            return new(Behaviour.Escape, $"escapes: {name} blows up near {when}");
        return hasGrown && size > Unbounded
            ? new(Behaviour.Escape, $"escapes: {name} outgrows the range of numbers near {when}")
            : new(Behaviour.Unsettled, $"cannot be followed beyond {when}, where the field is singular or undefined");
    }

    public static int PlaceOfLargest(ReadOnlySpan<double> values) =>
        Vectors.PlaceOfLeast(Array.ConvertAll(values.ToArray(), value => -Math.Abs(value)));
}
