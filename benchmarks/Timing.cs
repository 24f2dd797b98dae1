using System.Diagnostics;

namespace Tori.Benchmarks;

/// <summary>Median times and allocation of repeated calls.</summary>
internal static class Timing
{
    private const int Rounds = 41;
    private const double BatchSeconds = 0.005;
    private const double WarmUpSeconds = 0.5;

    /// <summary>The median seconds per call of each action. They take turns, so that a change in the machine's speed affects all alike.</summary>
    public static double[] MedianSeconds(params Action[] actions)
    {
        int[] batches = Array.ConvertAll(actions, WarmUp);
        double[] seconds = Median(Rounds, [.. actions.Select<Action, Action>((action, i) => () => Seconds(action, batches[i]))]);
        return [.. seconds.Select((batch, i) => batch / batches[i])];
    }

    /// <summary>The same for single calls, with no warm-up.</summary>
    public static double[] Median(int rounds, params Action[] actions)
    {
        double[][] samples = [.. Enumerable.Range(0, rounds).Select(_ => Array.ConvertAll(actions, action => Seconds(action)))];
        return [.. actions.Select((_, i) => samples.Select(round => round[i]).Order().ElementAt(rounds / 2))];
    }

    /// <summary>The mean seconds per call over one batch, with no warm-up.</summary>
    public static double Seconds(Action action, int calls = 1)
    {
        long start = Stopwatch.GetTimestamp();
        for (int i = 0; i < calls; i++)
        {
            action();
        }

        return (double)(Stopwatch.GetTimestamp() - start) / Stopwatch.Frequency / calls;
    }

    public static double BytesPerCall(Action action, int calls = 1000)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        Seconds(action, calls);
        return (double)(GC.GetAllocatedBytesForCurrentThread() - before) / calls;
    }

    /// <summary>Runs until the JIT has settled, and returns how many calls fill a batch.</summary>
    private static int WarmUp(Action action)
    {
        int calls = 1;
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < WarmUpSeconds;)
        {
            calls = (int)Math.Clamp(BatchSeconds / Seconds(action, calls), 1, 2.0 * calls);
        }

        return calls;
    }
}
