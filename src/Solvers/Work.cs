namespace Tori.Solvers;

/// <summary>
/// Counts the operations that the calling thread asks for. Budgets are set in these, and never in seconds, so results
/// do not depend on the machine. The kernels' counts are weighted so that one unit takes about a nanosecond.
/// </summary>
internal static class Work
{
    [ThreadStatic]
    private static long done;

    /// <summary>Zero if there is none.</summary>
    [ThreadStatic]
    private static long limit;

    public static long Done => done;

    public static void Add(long operations)
    {
        done += operations;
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

    /// <summary>It is no <see cref="SolverException"/>, so that no step takes it for its own failure and tries again.</summary>
    private sealed class WorkLimitException : Exception;
}
