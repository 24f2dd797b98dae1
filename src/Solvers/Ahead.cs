using System.Runtime.ExceptionServices;

namespace Tori.Solvers;

/// <summary>
/// A computation that changes nothing shared, and is begun on a spare core before it is needed. Whoever needs it first
/// does it if no core has, and is charged its work either way. So no result depends on the threads.
/// </summary>
internal sealed class Ahead<T>
    where T : class
{
    private readonly Lazy<(T? Value, long Work, ExceptionDispatchInfo? Failure)> result;

    public Ahead(Func<T> computation)
    {
        var cancellation = Work.Cancellation;
        result = new(() => Work.Apart(() => Run(computation), cancellation), LazyThreadSafetyMode.ExecutionAndPublication);
        if (Cores.AreSpare)
            ThreadPool.UnsafeQueueUserWorkItem(_ => _ = result.Value, null);
    }

    /// <summary>Call it once.</summary>
    public T Take()
    {
        var (value, work, failure) = result.Value;
        Work.Add(work);
        failure?.Throw();
        return value!;
    }

    private static (T? Value, long Work, ExceptionDispatchInfo? Failure) Run(Func<T> computation)
    {
        try
        {
            return (computation(), Work.Done, null);
        }
        catch (Exception failure)
        {
            return (null, Work.Done, ExceptionDispatchInfo.Capture(failure));
        }
    }
}
