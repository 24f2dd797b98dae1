namespace Tori.Solvers.Simulation;

/// <summary>What a motion settles on. The text completes the sentence "the motion …".</summary>
internal sealed record Verdict(Behaviour Behaviour, string Text)
{
    /// <summary>Where the steps fail, a variable that is at a peak this many times its first size has blown up.</summary>
    private const double BlownUp = 10;

    /// <summary>The digits of a period that the test of closure vouches for.</summary>
    private const int PeriodDigits = 6;

    public static Verdict Rest { get; } = new(Behaviour.Rest, "comes to rest");

    public static Verdict Torus { get; } = new(Behaviour.Torus, "settles on a torus");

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
        if (stepper.SlidesAlong is { } place)
        {
            return new(Behaviour.Unsettled, $"cannot be followed beyond {when}, where it slides along the switch at "
                + $"{place}; smooth that switch, as tanh(x/0.001) smooths sign(x)");
        }

        int fastest = Vectors.PlaceOfLeast(Array.ConvertAll(stepper.Slope.ToArray(), rate => -Math.Abs(rate)));
        double value = stepper.State[fastest];
        bool grows = Math.Abs(value) == stepper.Norm.Peak(fastest) && value * stepper.Slope[fastest] > 0;
        double rise = Math.Abs(stepper.Slope[fastest] * stepper.Time);
        bool isSteep = rise > BlownUp * Math.Abs(value);
        return grows && isSteep && Math.Abs(value) > BlownUp * Math.Max(1, Math.Abs(start[fastest]))
            ? new(Behaviour.Escape, $"escapes: {stepper.Field.Dynamics.Field.Variables[fastest]} blows up near {when}")
            : new(Behaviour.Unsettled, $"cannot be followed beyond {when}, where the field is singular or undefined");
    }
}
