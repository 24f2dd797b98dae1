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
        double[][] samples = Array.ConvertAll(actions, _ => new double[Rounds]);
        for (int round = 0; round < Rounds; round++)
        {
            for (int i = 0; i < actions.Length; i++)
            {
                samples[i][round] = Seconds(actions[i], batches[i]);
            }
        }

        return Array.ConvertAll(samples, times => times.Order().ElementAt(Rounds / 2));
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
