using Tori.Solvers.Simulation;
using Tori.Symbolic;

namespace Tori;

/// <summary>
/// The result of a simulation. Immutable. The verdict on the motion is worked out when it is first read, by following
/// the motion on from the end, so a script that wants only the values does not pay for it.
/// </summary>
public sealed class TimeCourse
{
    private readonly CourseSettings settings;
    private readonly double[] times;
    private readonly double[][] series;
    private readonly NameTable names;
    private readonly Lazy<Verdict> verdict;

    internal TimeCourse(CourseSettings settings, Recorder recorder, Lazy<Verdict> verdict)
    {
        this.settings = settings;
        this.verdict = verdict;
        times = [.. recorder.Times];
        series = Array.ConvertAll(recorder.Series, values => values.ToArray());
        names = new(recorder.Names);
    }

    /// <summary>The times of the samples, rising.</summary>
    public double[] Times => [.. times];

    /// <summary>The quantities that were sampled.</summary>
    public IReadOnlyList<string> Names => [.. names.Names];

    /// <summary>Each variable's value where the steps ended.</summary>
    public double[] FinalState { get => [.. field]; internal init; } = [];

    /// <summary>Why the samples end before the span does, as after a blow-up or a cancellation; else null.</summary>
    public string? Failure { get; internal init; }

    /// <summary>The quantities whose formulas have no finite value at some of the times.</summary>
    public IReadOnlyList<string> Warnings => [.. names.Names.Select(Undefined).OfType<string>()];

    /// <summary>What the motion settles on.</summary>
    public Behaviour Behaviour => verdict.Value.Behaviour;

    /// <summary>The least period of a cycle.</summary>
    public double? Period => verdict.Value.Period;

    /// <summary>The largest Lyapunov exponent of chaos.</summary>
    public double? LargestExponent => verdict.Value.LargestExponent?.Value;

    /// <summary>Its statistical error: two and a half standard errors.</summary>
    public double? LargestExponentError => verdict.Value.LargestExponent?.Error;

    internal VectorField Field => settings.Field;

    internal (double From, double To) Span => (settings.From, settings.To);

    internal bool IsEvenlySampled => settings.Samples is not null;

    internal double Tolerance => settings.Tolerance;

    internal double JudgedUntil => verdict.Value.Time;

    internal long Steps { get; init; }

    internal long StiffSteps { get; init; }

    internal string Command { get; private set; } = "";

    /// <summary>
    /// A quantity at each of the times. A variable is always finite; for others see <see cref="Warnings"/>.
    /// </summary>
    /// <exception cref="ArgumentException">It is none of the <see cref="Names"/>.</exception>
    public double[] this[string name] => [.. series[names.Require(name, "quantity")]];

    /// <summary>This course with the command that reproduces it, which JSON and reports then show.</summary>
    public TimeCourse WithCommand(string command)
    {
        ArgumentNullException.ThrowIfNull(command);
        var copy = (TimeCourse)MemberwiseClone();
        copy.Command = command;
        return copy;
    }

    /// <summary>The verdict, as a sentence.</summary>
    public override string ToString() => $"The motion {verdict.Value.Text}.";

    private string? Undefined(string name, int index) =>
        Array.FindIndex(series[index], value => !double.IsFinite(value)) is >= 0 and int first
            ? $"'{name}' has no finite value at some times, first at t = {Format.Number(times[first])}"
            : null;
}
