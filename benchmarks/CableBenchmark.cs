using System.Diagnostics;
using System.Globalization;

namespace Tori.Benchmarks;

/// <summary>The whole study that leads to the cable's torus at lam = 0.2, at 40 and at 400 unknowns.</summary>
internal static class CableBenchmark
{
    private const int Rounds = 3;

    /// <summary>Each run has a process of its own, so that the peak memory is its own. The sizes take turns.</summary>
    public static bool Run(string[] arguments)
    {
        if (arguments is [var unknowns])
            return RunOne(int.Parse(unknowns, CultureInfo.InvariantCulture));

        int[] sizes = [40, 400];
        double[][][] rounds = [.. Enumerable.Range(0, Rounds).Select(_ => Array.ConvertAll(sizes, Measure))];
        double Median(int size, int figure) => rounds.Select(round => round[size][figure]).Order().ElementAt(Rounds / 2);
        for (int k = 0; k < sizes.Length; k++)
            Console.WriteLine($"{sizes[k],4} unknowns: {Median(k, 0):F1} s, peak {Median(k, 1):F0} MB, rotation number {Median(k, 2):F9}");
        Console.WriteLine($"{Median(1, 0) / Median(0, 0):F1} times the time, {Median(1, 1) / Median(0, 1):F1} times the memory (target 15)");
        return true;
    }

    private static double[] Measure(int unknowns) => Array.ConvertAll(
        Shell.Output(Environment.ProcessPath!, ["cable", $"{unknowns}"]).Split(' '),
        figure => double.Parse(figure, CultureInfo.InvariantCulture));

    private static bool RunOne(int unknowns)
    {
        var clock = Stopwatch.StartNew();
        var torus = Models.Read("cable").With("n", unknowns / 2).Compile().Vary("lam", 0, 0.25).Tori(0.2).Tori.Single();
        double peak = Process.GetCurrentProcess().PeakWorkingSet64 / 1e6;
        Console.Write(FormattableString.Invariant($"{clock.Elapsed.TotalSeconds} {peak} {torus.RotationNumber}"));
        return torus.IsStable;
    }
}
