namespace Tori.Solvers;

/// <summary>
/// Counts the operations that the calling thread asks for. Budgets are set in these, and never in seconds, so results
/// do not depend on the machine. The kernels' counts are weighted so that one unit takes about a nanosecond.
/// </summary>
internal static class Work
{
    /// <summary>A cancelled computation may do this much, about 10 ms, so a study still shows where it starts.</summary>
    private const long Grace = 10_000_000;

    [ThreadStatic]
    private static long done;

    /// <summary>Zero if there is none.</summary>
    [ThreadStatic]
    private static long limit;

    [ThreadStatic]
    private static CancellationToken cancellation;

    public static long Done => done;

    /// <summary>The operations that are left before the present limit.</summary>
    public static long Left => limit > 0 ? limit - done : long.MaxValue / 2;

    public static CancellationToken Cancellation => cancellation;

    /// <summary>Every long loop counts its work, so this is also where a computation notices that it is cancelled.</summary>
    public static void Add(long operations)
    {
        done += operations;
        if (done > Grace)
            cancellation.ThrowIfCancellationRequested();
        if (limit > 0 && done > limit)
            throw new WorkLimitException();
    }

    /// <summary>Runs a computation, but breaks it off after so many operations. False if it was broken off.</summary>
    public static bool Within(long operations, Action computation)
    {
        long outer = limit;
        limit = outer > 0 ? Math.Min(outer, done + operations) : done + operations;
        try
        {
            computation();
            return true;
        }
        catch (WorkLimitException) when (outer == 0 || done <= outer)
        {
            return false;
        }
        finally
        {
            limit = outer;
        }
    }

    /// <summary>Runs a computation with a count and a cancellation of its own, and no limit.</summary>
    public static T Apart<T>(Func<T> computation, CancellationToken token)
    {
        var outer = (done, limit, cancellation);
        (done, limit, cancellation) = (0, 0, token);
        try
        {
            return computation();
        }
        finally
        {
            (done, limit, cancellation) = outer;
        }
    }

    /// <summary>A computation that nobody asked for by name, run apart and with a limit.</summary>
    public static Outcome<T> Bounded<T>(long operations, Func<Outcome<T>> computation, CancellationToken token)
        where T : class
    {
        Outcome<T> result = new Failure("it takes more work than is spent unasked");
        try
        {
            Apart(() => Within(operations, () => result = computation()), token);
            return result;
        }
        catch (OperationCanceledException)
        {
            return new Failure("the study was cancelled");
        }
    }

    /// <summary>It is no <see cref="SolverException"/>, so that no step takes it for its own failure and tries again.</summary>
    private sealed class WorkLimitException : Exception;
}
