namespace Tori.Benchmarks;

/// <summary>
/// Tori beside scipy's LSODA and XPPAUT's CVODE, each at the loosest tolerance that meets one accuracy.
/// </summary>
internal static class SimulationBenchmark
{
    /// <summary>
    /// Shares of each variable's size. XPPAUT keeps samples in single precision, so none is much finer.
    /// </summary>
    private static readonly double[] Accuracies = [1e-3, 1e-6];

    /// <summary>Half decades from 1e-2 to 1e-13.</summary>
    private static readonly double[] Tolerances = [.. Enumerable.Range(4, 23).Select(k => Math.Pow(10, -k / 2.0))];

    /// <summary>A peer's absolute tolerance, as a share of its relative one. It gets whichever is fastest.</summary>
    private static readonly double[] AbsoluteShares = [1, 1e-2, 1e-4];

    private const double ReferenceTolerance = 1e-13;
    private const int Rounds = 9;

    private delegate Sampled Solver(SimulationTask task, double relative, double absolute);

    /// <summary>The tasks that are named, or all.</summary>
    public static bool Run(string[] names)
    {
        using var peers = new SimulationPeers();
        Console.WriteLine("| task | accuracy | Tori, ms | LSODA, ms | CVODE, ms | tolerances |");
        Console.WriteLine("|---|---|---|---|---|---|");
        bool allAgree = true;
        foreach (var task in SimulationTask.All.Where(task => names.Length == 0 || names.Contains(task.Name)))
        {
            // The peers meet the accuracy only if this reference is right.
            double[] reference = Own(task, ReferenceTolerance, 0).Values;
            Timing.MedianSeconds(() => Own(task, Accuracies[^1], 0));
            foreach (double accuracy in Accuracies)
            {
                Setting?[] settings =
                [
                    Calibrated(Own, [0], task, reference, accuracy),
                    Calibrated(peers.Lsoda, AbsoluteShares, task, reference, accuracy),
                    Calibrated(peers.Cvode, AbsoluteShares, task, reference, accuracy),
                ];
                allAgree &= settings[0] is not null && (settings[1] ?? settings[2]) is not null;
                string tolerances = string.Join(", ", settings.Select(each => $"{each?.Tolerance:0e0}"));
                Console.WriteLine($"| {task.Name} | {accuracy:0e0} | {Milliseconds(settings)} | {tolerances} |");
            }
        }
        return allAgree;
    }

    private static Sampled Own(SimulationTask task, double relative, double absolute)
    {
        var simulator = task.Field.Simulate(0, task.End).WithSamples(SimulationTask.Samples).WithTolerance(relative);
        TimeCourse? course = null;
        double seconds = Timing.Seconds(() => course = simulator.Run());
        return new(seconds, [.. course!.Names.SelectMany(name => course[name])]);
    }

    private static Setting? Calibrated(
        Solver solver, double[] shares, SimulationTask task, double[] reference, double accuracy)
    {
        Setting? Loosest(double share) => Tolerances
            .Select(tolerance => new Setting(tolerance, () => solver(task, tolerance, share * tolerance)))
            .FirstOrDefault(setting => Error(setting.Run().Values, reference) <= accuracy);
        return shares.Select(Loosest).OfType<Setting>().MinBy(each => each.Run().Seconds + each.Run().Seconds);
    }

    private static double Error(double[] values, double[] reference) => values.Length != reference.Length
        ? double.PositiveInfinity
        : values.Chunk(SimulationTask.Samples).Zip(reference.Chunk(SimulationTask.Samples), (got, right) =>
            got.Zip(right, Distance).Max() / right.Max(Math.Abs)).Max();

    private static double Distance(double got, double right) =>
        double.IsFinite(got) ? Math.Abs(got - right) : double.PositiveInfinity;

    /// <summary>The medians of runs that take turns.</summary>
    private static string Milliseconds(Setting?[] settings)
    {
        double?[][] rounds =
            [.. Enumerable.Range(0, Rounds).Select(_ => Array.ConvertAll(settings, each => each?.Run().Seconds))];
        var medians = settings.Select((_, k) => rounds.Select(round => round[k]).Order().ElementAt(Rounds / 2));
        return string.Join(" | ", medians.Select(seconds => seconds is null ? "not reached" : $"{1000 * seconds:F1}"));
    }

    private sealed record Setting(double Tolerance, Func<Sampled> Run);
}
