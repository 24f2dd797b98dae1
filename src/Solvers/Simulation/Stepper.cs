namespace Tori.Solvers.Simulation;

/// <summary>
/// Follows a trajectory in steps as long as the tolerance allows, by the explicit or the implicit rule as suits it.
/// No step spans a switch: it ends just short of one, and its path is carried on to the other side.
/// </summary>
internal sealed class Stepper
{
    /// <summary>The usual margin and bounds on the change of a step's length.</summary>
    private const double Safety = 0.85, MostGrowth = 5, MostShrinking = 0.2;

    /// <summary>Errors below this say nothing about their trend.</summary>
    private const double SmallError = 0.01;

    /// <summary>A step that fails with no estimate of its error is first tried again at this share.</summary>
    private const double AfterFailure = 0.5;

    /// <summary>
    /// A step aims at this share of the way to a switch, and its path may be carried on by twice the rest.
    /// </summary>
    private const double Aim = 0.995, Reach = 2 * (1 - Aim);

    /// <summary>A switch within this share of the step that the error allows is where the step starts.</summary>
    private const double AtOnce = 1e-9;

    /// <summary>
    /// So many steps that are thrown back across a switch, with few free ones between, are a sliding motion.
    /// </summary>
    private const int MostChatter = 100, ChatterWeight = 10;

    /// <summary>A step shorter than this share of the time is lost in its rounding.</summary>
    private const double ShortestStep = 4e-16;

    /// <summary>Enough to shrink a step by a hundred decades.</summary>
    private const int MostAttempts = 150;

    /// <summary>The rounding of the field is measured at every so many attempts.</summary>
    private const int NoiseInterval = 32;

    /// <summary>The first step, in units of the fastest time scale.</summary>
    private const double FirstStep = 0.01;

    private readonly RuleChoice choice;
    private readonly SwitchFinder? switches;
    private readonly Rows state;
    private readonly double[] slope;
    private IStepRule rule;
    private Arc path, trial;
    private bool isTraced, isSmooth;
    private double step, lastLength, lastError;
    private int chatter;
    private long attempts;

    public Stepper(Dynamics dynamics, double[] parameters, double time, double[] start, double tolerance)
    {
        Field = new(dynamics, parameters);
        Kinds = new(Field, time, start);
        Norm = new(Field, Kinds, tolerance);
        choice = new(Field, Norm);
        rule = choice.Next();
        switches = dynamics.Kernels.SwitchPlaces.Count > 0 ? new(Field) : null;
        state = new(1, start.Length);
        slope = new double[start.Length];
        (path, trial) = (new(start.Length), new(start.Length));
        step = FirstStep / dynamics.Rate;
        Restart(time, start);
    }

    public PointField Field { get; }

    public VariableKinds Kinds { get; }

    public ErrorNorm Norm { get; }

    public double Time { get; private set; }

    public ReadOnlySpan<double> State => state[0];

    public ReadOnlySpan<double> Slope => slope;

    public long Steps { get; private set; }

    public long StiffSteps { get; private set; }

    /// <summary>Whether the last step ended on a switch.</summary>
    public bool HasSwitched { get; private set; }

    /// <summary>The switch along which the motion slides, if that is why it cannot be followed.</summary>
    public string? SlidesAlong => chatter > MostChatter * ChatterWeight ? switches!.Place : null;

    /// <summary>
    /// A population that has grown from the error of the steps, if that is why it cannot be followed.
    /// </summary>
    public int? Lost { get; private set; }

    /// <summary>
    /// The path over the last step. The explicit rule needs three more stages for it, so it is made on demand.
    /// </summary>
    public Arc Path
    {
        get
        {
            if (!isTraced)
                rule.Trace(path);
            isTraced = true;
            return path;
        }
    }

    /// <summary>Writes the state at a time within the last step to the first row.</summary>
    public void StateAt(double time, Rows result)
    {
        if (time == Time)
            State.CopyTo(result[0]);
        else
            Path.StateAt(time, result);
    }

    /// <summary>Goes on from another point, with the same rule and length of step.</summary>
    public void Restart(double time, ReadOnlySpan<double> start)
    {
        Time = time;
        start.CopyTo(state[0]);
        Field.Evaluate(time, State, slope);
        Norm.MoveTo(State);
        switches?.Enter(time, state);
        isSmooth = false;
        lastError = 0;
    }

    /// <summary>One step, not past the given time. False if the trajectory cannot be continued.</summary>
    public bool Advance(double until)
    {
        if (Lost is not null)
            return false;
        (var last, rule) = (rule, choice.Next());
        if (rule != last)
            lastError = 0;
        double aim = double.PositiveInfinity;
        bool startsOnSwitch = false;
        for (int attempt = 0; attempt < MostAttempts && SlidesAlong is null; attempt++)
        {
            step = Math.Max(step, ShortestStep * Math.Abs(Time));
            double end = Math.Min(Time + Math.Min(step, aim), until);
            double length = end - Time;
            if (!(length > 0 && double.IsFinite(end)))
                return false;
            if (++attempts % NoiseInterval == 0)
                Norm.MeasureNoise(Time, State, step);
            var before = isSmooth && isTraced ? path : null;
            double error = rule.Try(Time, State, slope, length, attempt < 2 ? before : null);

            // The path before a failed step tells better where a switch lies than that of the step itself.
            double flip = double.PositiveInfinity;
            if (switches is not null && error <= 1)
            {
                rule.Trace(trial);
                flip = switches.First(trial, Time, Math.Min(end + Reach * length, until));
            }
            else if (switches is not null && before is not null && attempt == 0)
            {
                flip = switches.First(before, Time, end);
            }

            startsOnSwitch |= flip - Time <= Math.Max(AtOnce * step, ShortestStep * Math.Abs(Time) / Reach);
            if (flip <= end && !startsOnSwitch)
            {
                aim = Aim * (flip - Time);
            }
            else if (error <= 1)
            {
                bool isThrownBack = switches?.Repels(Time, State, slope, 2 * length) == true;
                Accept(end, error, mayGrow: attempt == 0, wasCut: end < Time + step);
                PassSwitch(end, flip, isThrownBack);
                return true;
            }
            else if (length <= 2 * ShortestStep * Math.Abs(Time))
            {
                return Hop(until);
            }
            else
            {
                double least = attempt == 0 && double.IsInfinity(error) ? AfterFailure : MostShrinking;
                step = length * Math.Max(least, Safety * Math.Pow(error, -1.0 / rule.ErrorOrder));
            }
        }
        return SlidesAlong is null && Hop(until);
    }

    private void Accept(double end, double error, bool mayGrow, bool wasCut)
    {
        double length = end - Time;
        double factor = Safety * Math.Pow(error, -1.0 / rule.ErrorOrder);

        // Gustafsson's rule: an error that has been rising will go on rising.
        if (lastError > 0 && error > SmallError && !wasCut)
            factor *= Math.Min(1, length / lastLength * Math.Pow(lastError / error, 1.0 / rule.ErrorOrder));
        double allowed = length * Math.Clamp(factor, MostShrinking, mayGrow ? MostGrowth : 1);
        step = rule.Next(wasCut ? Math.Max(step, allowed) : allowed);
        (lastLength, lastError) = (length, wasCut ? 0 : Math.Max(error, SmallError));
        choice.Count(rule.IsMisplaced);

        isTraced = switches is not null;
        if (isTraced)
            (path, trial) = (trial, path);
        if (rule is ImplicitRule)
        {
            _ = Path;
            StiffSteps++;
        }
        Steps++;
        Time = end;
        isSmooth = true;
        rule.End.CopyTo(state[0]);
        rule.EndSlope.CopyTo(slope);
        Norm.MoveTo(State);

        // It may rightly have come back if a source has been switched on meanwhile.
        if (Norm.Revived is { } revived && new VariableKinds(Field, Time, State.ToArray()).IsProportional(revived))
            Lost = revived;
    }

    private void PassSwitch(double end, double flip, bool isThrownBack)
    {
        chatter = Math.Max(0, chatter + (isThrownBack ? ChatterWeight : -1));
        HasSwitched = double.IsFinite(flip);
        if (!HasSwitched)
            return;
        if (flip > end)
            path.StateAt(flip, state);
        Restart(Math.Max(flip, end), State);
    }

    /// <summary>
    /// No step succeeds from a point that lies on a switch if the slope there belongs to the other side. Euler's rule
    /// over the rounding of the time gets off it.
    /// </summary>
    private bool Hop(double until)
    {
        if (switches is null)
            return false;
        double length = Math.Min(Math.Max(step, ShortestStep * Math.Abs(Time)), until - Time);
        trial.SetLine(Time, length, State, slope);
        double flip = switches.First(trial, Time, Time + length);
        if (!double.IsFinite(flip + Vectors.Sum(slope)))
            return false;
        (path, trial, isTraced) = (trial, path, true);
        step = FirstStep / Field.Dynamics.Rate;
        Steps++;
        PassSwitch(Time, flip, isThrownBack: true);
        return true;
    }
}
