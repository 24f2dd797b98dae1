namespace Tori.Solvers.Simulation;

/// <summary>One simulation: the steps over the span of time, and then the verdict on how the motion goes on.</summary>
internal sealed class CourseRun(CourseSettings settings)
{
    /// <summary>A minute or two. It ends a span that would take for ever.</summary>
    private const long MostOperations = 100_000_000_000;

    /// <summary>About half a second, which only a motion that does not settle uses up.</summary>
    private const long VerdictOperations = 500_000_000;

    /// <summary>A large model gets at least so many evaluations of its field for the verdict.</summary>
    private const long VerdictEvaluations = 500_000;

    /// <summary>Chaos must last for so many e-foldings. Most chaotic transients are shorter.</summary>
    private const double LastingChaos = 1000;

    /// <summary>
    /// A field that reads t takes at least so many steps, or a state of rest would step over its pulses.
    /// </summary>
    private const int FewestDrivenSteps = 200;

    private readonly VectorField field = settings.Field;
    private readonly double[] parameters = settings.Field.ParameterValues;
    private readonly Sparsity pattern = Dynamics.PatternOf(settings.Field, []);

    public TimeCourse Run()
    {
        var recorder = new Recorder(settings);
        double[] start = field.Start;
        var ownUnits = Scaled(Array.ConvertAll(start, _ => 1.0), settings.From, start);
        var stepper = new Stepper(ownUnits, parameters, settings.From, start, settings.Tolerance);
        RequireFinite(stepper.Slope.ToArray());

        bool isAperiodic = IsAperiodic();
        double longest = field.Kernels.DependsOnTime || isAperiodic ? settings.Span / FewestDrivenSteps : settings.Span;
        if (!isAperiodic && field.Forcing is { } forcing)
            longest = Math.Min(longest, forcing.Value(parameters) / LongRun.StepsPerForcing);
        var stop = Follow(stepper, recorder, longest);
        recorder.Finish(stepper);

        double[] end = stepper.State.ToArray();
        double[] peaks = Array.ConvertAll(Vectors.Indices(end.Length), stepper.Norm.Peak);
        long budget = Math.Max(VerdictOperations, VerdictEvaluations * stepper.Field.Cost);
        var known = stop ?? (isAperiodic ? Verdict.Aperiodic with { Time = settings.To } : null);
        return new(settings, recorder, new(() => known ?? Judge(end, peaks, budget)))
        {
            FinalState = end,
            Failure = stop is null ? null : $"the motion {stop.Text}",
            Steps = stepper.Steps,
            StiffSteps = stepper.StiffSteps,
        };
    }

    /// <summary>Returns why the end was not reached, or null.</summary>
    private Verdict? Follow(Stepper stepper, Recorder recorder, double longestStep)
    {
        Verdict Left(string why) =>
            new(Behaviour.Unsettled, $"was followed only to t = {Format.Number(stepper.Time)}: {why}");

        long limit = Work.Done + MostOperations;
        Verdict? stop = null;
        while (stop is null && stepper.Time < settings.To)
        {
            if (settings.Cancellation.IsCancellationRequested)
                stop = Left("the run was cancelled");
            else if (Work.Done > limit)
                stop = Left($"its {stepper.Steps} steps used up the work allowed");
            else if (stepper.Advance(Math.Min(settings.To, Math.BitIncrement(stepper.Time + longestStep))))
                recorder.Record(stepper);
            else
                stop = Verdict.Stopped(stepper, field.Start);
        }
        return stop is null ? null : stop with { Time = stepper.Time };
    }

    /// <summary>The natural size of a variable is the largest that it had.</summary>
    private Verdict Judge(double[] end, double[] peaks, long budget)
    {
        double[] scale = Array.ConvertAll(peaks, peak => double.IsNormal(peak) ? NaturalScale.PowerOfTwo(peak) : 1);
        var dynamics = Scaled(scale, settings.To, end);
        return LongRun.Judge(
            dynamics, parameters, dynamics.FromModel(end), settings.To, budget, LastingChaos, settings.Cancellation);
    }

    private Dynamics Scaled(double[] scale, double time, double[] state)
    {
        var unrated = new Dynamics(field, pattern, scale, 1, 1, []);
        var jacobian = new double[pattern.Count];
        new PointField(unrated, parameters).Jacobian(time, unrated.FromModel(state), jacobian);
        double radius = pattern.Rates(jacobian).Radius;
        double rate = Math.Max(double.IsFinite(radius) ? radius : 0, 1 / settings.Span);
        return new(field, pattern, scale, rate, rate, []);
    }

    /// <summary>
    /// Whether the field reads t, and no period is known. A wrong period that was given stays an error.
    /// </summary>
    private bool IsAperiodic()
    {
        try
        {
            _ = field.Forcing;
            return false;
        }
        catch (ModelException)
        {
            return true;
        }
        catch (ArgumentException) when (!field.Kernels.DependsOnTime)
        {
            return true;
        }
    }

    private void RequireFinite(double[] slope)
    {
        if (Array.FindIndex(slope, rate => !double.IsFinite(rate)) is >= 0 and int row)
        {
            throw new ArgumentException($"the equation of '{field.Variables[row]}' is not a finite number at the "
                + $"initial state and t = {Format.Number(settings.From)}");
        }
    }
}
