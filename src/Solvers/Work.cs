namespace Tori.Solvers;

/// <summary>
/// Counts the operations that the calling thread asks for. Budgets are set in these, and never in seconds, so results
/// do not depend on the machine. The kernels' counts are weighted so that one unit takes about a nanosecond.
/// </summary>
internal static class Work
{
    [ThreadStatic]
    private static long done;

    public static long Done => done;

    public static void Add(long operations) => done += operations;
}
