namespace Tori.Solvers;

/// <summary>
/// Shares a loop among the cores when it is long enough to pay. The parts must be independent, so the result is the
/// same either way.
/// </summary>
internal static class Cores
{
    /// <summary>About 100 µs of work, several times the cost of waking a thread.</summary>
    private const long SmallestSharedWork = 100_000;

    [ThreadStatic]
    private static bool areTaken;

    public static bool AreSpare => Environment.ProcessorCount > 1 && !areTaken;

    /// <summary>Keeps all that a computation starts on this thread, as where others already fill the cores.</summary>
    public static T Alone<T>(Func<T> computation)
    {
        bool outer = areTaken;
        areTaken = true;
        try
        {
            return computation();
        }
        finally
        {
            areTaken = outer;
        }
    }

    /// <summary>Calls the body with ranges [from, to) that cover [0, count).</summary>
    public static void For(int count, long operations, Action<int, int> body)
    {
        int parts = (int)Math.Min(Math.Min(Environment.ProcessorCount, count), operations / SmallestSharedWork);
        int Start(int part) => (int)((long)count * part / parts);
        if (parts <= 1 || areTaken)
            body(0, count);
        else
            Parallel.For(0, parts, part => body(Start(part), Start(part + 1)));
    }
}
