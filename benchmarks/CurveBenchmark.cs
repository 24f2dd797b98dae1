using System.Diagnostics;
using System.Globalization;

namespace Tori.Benchmarks;

/// <summary>A curve of doublings and a homoclinic curve, by a warm library call and by AUTO-07p's bare solver.</summary>
internal static class CurveBenchmark
{
    private const int Rounds = 15;
    private const double WarmUpSeconds = 10;

    /// <summary>AUTO lands on its last value only to about this.</summary>
    private const double Agreement = 2e-7;

    private static readonly (string Name, string Value)[] OneThread = [("OMP_NUM_THREADS", "1")];

    // The ends are AUTO's with NTST = 100. Each job's own NTST gives them to 1e-8.
    private static readonly Job[] Jobs =
    [
        new("doublings", PointType.PeriodDoubling, new("c", 2, 7), new("a", 0.1, 0.35), 0.300727093),
        new("loops", PointType.Homoclinic, new("p", -3, 0.1), new("q", -3, -0.5), -1.552624391),
    ];

    public static bool Run()
    {
        if (Environment.ProcessorCount > 1)
        {
            Console.Error.WriteLine("AUTO gets one thread, so run this with DOTNET_PROCESSOR_COUNT=1");
            return false;
        }
        Console.WriteLine("median ms   AUTO: curve  all stages   Tori: curve  whole study   curve/curve  whole/all");
        return Array.TrueForAll(Jobs, Compare);
    }

    private static bool Compare(Job job)
    {
        var scratch = Directory.CreateTempSubdirectory("tori-auto");
        try
        {
            string folder = scratch.FullName;
            foreach (string file in Directory.GetFiles(Path.Combine("benchmarks/jobs", job.Name)))
                File.Copy(file, Path.Combine(folder, Path.GetFileName(file)));
            string solver = AutoBenchmark.BuildSolver(folder);
            string[] stages = [.. Directory.GetFiles(folder, "c.*").Order().Select(File.ReadAllText)];
            void Stage(string constants) => Shell.Output(solver, [], folder, constants, with: OneThread);
            double[] auto = Timing.Median(Rounds, () => Array.ForEach(stages, Stage), () => Stage(stages[^1]));
            var (diagram, curve, whole) = TimeTori(job, Path.Combine(folder, "model.ode"));

            bool IsEnd(double number) => Math.Abs(number - job.End) < Agreement;
            string[] lastRow = File.ReadLines(Path.Combine(folder, $"b.{stages.Length}")).Last()
                .Split(' ', StringSplitOptions.RemoveEmptyEntries);
            bool right = lastRow.Any(word => IsEnd(double.Parse(word, CultureInfo.InvariantCulture)))
                && diagram.Branches.Single().Samples.Any(sample => IsEnd(sample.Value) || IsEnd(sample.Second!.Value));
            Console.WriteLine($"{job.Name,-10} {auto[1] * 1e3,12:F1} {auto[0] * 1e3,11:F1} {curve * 1e3,13:F1} "
                + $"{whole * 1e3,12:F1} {curve / auto[1],13:F2} {whole / auto[0],10:F2}{(right ? "" : "  WRONG ANSWER")}");
            return right;
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    /// <summary>The curve is followed after the last line is searched, so the reports of progress bracket it.</summary>
    private static (Diagram Diagram, double Curve, double Whole) TimeTori(Job job, string path)
    {
        List<long> stamps = [];
        void Hear(string progress)
        {
            if (progress.StartsWith("a curve", StringComparison.Ordinal))
                stamps.Add(Stopwatch.GetTimestamp());
            else
                stamps.Clear();
        }
        var study = Model.Load(path).Compile().Vary(job.First.Name, job.First.From, job.First.To);
        Diagram Call() => study.WithKinds(job.Kind).WithProgress(Hear).Curves(job.Second.Name, job.Second.From, job.Second.To);

        var diagram = Call();
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < WarmUpSeconds;)
            Call();
        List<double> curves = [];
        double whole = Timing.Median(Rounds, () =>
        {
            Call();
            curves.Add(Stopwatch.GetElapsedTime(stamps[0], stamps[^1]).TotalSeconds);
        })[0];
        return (diagram, curves.Order().ElementAt(Rounds / 2), whole);
    }

    private sealed record Span(string Name, double From, double To);

    /// <summary>The end is the free parameter where the curve leaves the ranges.</summary>
    private sealed record Job(string Name, PointType Kind, Span First, Span Second, double End);
}
