using Tori.Solvers.Simulation;

namespace Tori;

/// <summary>Starts a <see cref="Simulator"/>.</summary>
public static class Simulations
{
    /// <summary>A span shorter than this share of its ends is lost in their rounding.</summary>
    private const double ShortestSpan = 1e-12;

    /// <summary>A simulation that has the field's initial state at the first time.</summary>
    /// <exception cref="ArgumentException">The span is not finite, or does not run forwards.</exception>
    /// <example><code>var course = field.Simulate(0, 100).WithSamples(1001).Run();</code></example>
    public static Simulator Simulate(this VectorField field, double from, double to)
    {
        ArgumentNullException.ThrowIfNull(field);
        Arguments.Require(double.IsFinite(to - from), "the span of time must be finite");
        Arguments.Require(to >= from, "the span of time must run forwards");
        bool hasLength = double.IsNormal(to - from) && to - from > ShortestSpan * Math.Abs(to);
        Arguments.Require(hasLength, "the span of time is empty");
        return new(new(field, from, to));
    }
}

/// <summary>A field and a span of time. It is immutable, and computes only when it is run.</summary>
public sealed class Simulator
{
    /// <summary>Below the first, rounding takes over. Above the second, the estimates of the error fail.</summary>
    private const double LeastTolerance = 1e-14, GreatestTolerance = 1e-2;

    private readonly CourseSettings settings;

    internal Simulator(CourseSettings settings) => this.settings = settings;

    /// <summary>So many equally spaced times, ends included. By default the times follow the steps.</summary>
    public Simulator WithSamples(int count)
    {
        Arguments.Require(count >= 2, $"the number of samples must be at least 2, not {count}");
        return new(settings with { Samples = count });
    }

    /// <summary>Any variables, parameters or definitions. By default the variables and <c>aux</c> quantities.</summary>
    public Simulator Showing(params string[] names)
    {
        ArgumentNullException.ThrowIfNull(names);
        return new(settings with { Names = [.. names] });
    }

    /// <summary>The relative error of a step; 1e-8 by default.</summary>
    public Simulator WithTolerance(double tolerance)
    {
        Arguments.Require(
            tolerance is >= LeastTolerance and <= GreatestTolerance,
            $"the tolerance must be from {Format.Number(LeastTolerance)} to {Format.Number(GreatestTolerance)}, "
            + $"not {Format.Number(tolerance)}");
        return new(settings with { Tolerance = tolerance });
    }

    /// <summary>Once cancelled, a run returns what it has, with a <see cref="TimeCourse.Failure"/>.</summary>
    public Simulator WithCancellation(CancellationToken token) => new(settings with { Cancellation = token });

    /// <summary>
    /// A motion that cannot be followed to the end is returned with a <see cref="TimeCourse.Failure"/>.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// A name is unknown, the samples are too many, or the field is not finite at the start.
    /// </exception>
    /// <exception cref="ModelException">An <c>aux</c> formula has errors.</exception>
    public TimeCourse Run() => new CourseRun(settings).Run();
}
