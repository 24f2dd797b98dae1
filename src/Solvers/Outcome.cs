namespace Tori.Solvers;

/// <summary>Why a step did not succeed, in words that a user can read.</summary>
internal sealed record Failure(string Reason)
{
    /// <summary>Whether a limit on modes or memory was reached, so that no shorter step would help.</summary>
    public bool IsLimit { get; init; }

    /// <summary>The same failure, as the cause of a larger one.</summary>
    public Failure In(string context) => this with { Reason = $"{context}: {Reason}" };
}

/// <summary>The value of a step that can fail, or its reason.</summary>
internal readonly struct Outcome<T>
    where T : class
{
    private readonly T? value;
    private readonly Failure? failure;

    private Outcome(T? value, Failure? failure)
    {
        this.value = value;
        this.failure = failure;
    }

    public bool Failed => value is null;

    /// <summary>Throws the reason if the step failed, which ends the computation that needed the value.</summary>
    public T Value => value ?? throw (Failure.IsLimit
        ? new ResolutionException(Failure.Reason)
        : new SolverException(Failure.Reason));

    public Failure Failure => failure ?? throw new InvalidOperationException("The step did not fail.");

    public static implicit operator Outcome<T>(T value) => new(value, null);

    public static implicit operator Outcome<T>(Failure failure) => new(null, failure);

    /// <summary>Names what was being done, in front of the reason.</summary>
    public Outcome<T> In(string context) => Failed ? Failure.In(context) : this;
}

/// <summary>The one place where an exception from deep in the numerics becomes a reason.</summary>
internal static class Outcome
{
    public static Outcome<T> Of<T>(Func<T> computation)
        where T : class => Guarded<T>(() => computation());

    /// <summary>The first trial that succeeds or meets a limit; else the reason of the last.</summary>
    public static Outcome<T> First<T>(double[] trials, Func<double, Outcome<T>> attempt)
        where T : class
    {
        var outcome = attempt(trials[0]);
        for (int k = 1; k < trials.Length && outcome is { Failed: true, Failure.IsLimit: false }; k++)
            outcome = attempt(trials[k]);
        return outcome;
    }

    public static Outcome<T> Guarded<T>(Func<Outcome<T>> step)
        where T : class
    {
        try
        {
            return step();
        }
        catch (SolverException failure)
        {
            return new Failure(failure.Message) { IsLimit = failure is ResolutionException };
        }
    }
}
