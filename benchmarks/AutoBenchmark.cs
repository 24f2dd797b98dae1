using System.Globalization;
using System.Text.Json;

namespace Tori.Benchmarks;

/// <summary>Tori and AUTO-07p in turn, on the same stretch of each job's branch, with both answers checked.</summary>
internal static class AutoBenchmark
{
    /// <summary>With one processor the runtime waits ten times as long before it optimises.</summary>
    private const double WarmUpSeconds = 8;

    private static readonly (string Name, string Value)[] OneThread = [("OMP_NUM_THREADS", "1"), ("DOTNET_PROCESSOR_COUNT", "1")], TwoThreads = [("DOTNET_PROCESSOR_COUNT", "2")];

    /// <summary>A job with a torus point ends there; the others end at the last of AUTO's steps. The answer is that place, or that period.</summary>
    private static readonly Job[] Jobs =
    [
        new("circuit", "nu", -0.9, -0.55, -0.59575050541), new("lorenz-84", "g", 0, 2.5, 1.67670672073), new("forced-van-der-pol", "lam", 0, 0.8, 0.549810997628),
        new("brusselator-32", "len", 0.4, 0.58339049337, 3.0648391906, ToTorusPoint: false), new("brusselator-64", "len", 0.4, 0.58647070084, 3.068843365, ToTorusPoint: false),
    ];

    public static bool Run(string[] arguments)
    {
        if (arguments is not [var folder, ..] || !Directory.Exists(folder))
        {
            Console.Error.WriteLine("give the folder of AUTO's jobs; each has model.f90, model.ode, run.auto, c.orbit and perhaps c.eq. Run from the project's root.");
            return false;
        }
        var scratch = Directory.CreateTempSubdirectory("tori-auto");
        try
        {
            Shell.Output("dotnet", ["publish", "src/Cli", "-c", "Release", "-o", scratch.FullName]);
            Console.WriteLine("median ms             AUTO  its solver   Tori  2 threads   warm   Tori/AUTO  warm/solver  Tori/solver");
            return Jobs.Where(job => arguments.Length == 1 || arguments.Contains(job.Name)).ToList().ConvertAll(job => Compare(job, Path.GetFullPath(folder), scratch.FullName)).TrueForAll(right => right);
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    /// <summary>Prints the seconds of a library call, once the process has settled. It runs in a process of its own, so that its threads can be limited.</summary>
    public static bool Warm(string name, string path)
    {
        var job = Array.Find(Jobs, job => job.Name == name)!;
        var study = Model.Load(path).Compile().Vary(job.Parameter, job.From, job.To);
        double answer = 0;
        void Call() => answer = job.ToTorusPoint ? study.Until(PointType.NeimarkSacker).Orbits().Points[^1].Value : study.Orbits(job.To).Orbits[0].Period;
        for (var clock = System.Diagnostics.Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < WarmUpSeconds;)
            Call();
        Console.WriteLine(Timing.Median(job.ToTorusPoint ? 101 : 5, Call)[0].ToString("R", CultureInfo.InvariantCulture));
        return Math.Abs(answer - job.Answer) < 1e-8;
    }

    private static bool Compare(Job job, string jobs, string scratch)
    {
        string folder = Directory.CreateDirectory(Path.Combine(scratch, job.Name)).FullName, ours = "", bare = "", asUser = "";
        foreach (string file in Directory.GetFiles(Path.Combine(jobs, job.Name)))
            File.WriteAllBytes(Path.Combine(folder, Path.GetFileName(file)), File.ReadAllBytes(file));
        string[] objects = [.. Shell.Output("dpkg", ["-L", "auto-07p"]).Split('\n').Where(path => path.EndsWith(".o", StringComparison.Ordinal) && Path.GetFileName(Path.GetDirectoryName(path)) == "lib")];
        Shell.Output("gfortran", ["-O2", "-fopenmp", "model.f90", .. objects, "-o", "solver"], folder);
        string[] stages = [.. ((string[])["c.eq", "c.orbit"]).Select(name => Path.Combine(folder, name)).Where(File.Exists).Select(File.ReadAllText)];
        string[] command = ["orbits", "model.ode", "--vary", FormattableString.Invariant($"{job.Parameter}={job.From}:{job.To}"), "--json",
            .. job.ToTorusPoint ? (string[])["--until", "neimark-sacker"] : ["--at", job.To.ToString("R", CultureInfo.InvariantCulture)]];

        double[] seconds = Timing.Median(job.ToTorusPoint ? 15 : 5,
            () =>
            {
                // A user has just typed the model, so AUTO compiles it, as Tori does.
                File.Delete(Path.Combine(folder, "model.o"));
                File.Delete(Path.Combine(folder, "model.exe"));
                asUser = Shell.Output("auto-07p", ["run.auto"], folder, with: OneThread);
            },
            () => Array.ForEach(stages, stage => bare = Shell.Output(Path.Combine(folder, "solver"), [], folder, stage, with: OneThread)),
            () => ours = Shell.Output(Path.Combine(scratch, "Tori.Cli"), command, folder, with: OneThread),
            () => Shell.Output(Path.Combine(scratch, "Tori.Cli"), command, folder, with: TwoThreads));
        double warm = double.Parse(Shell.Output("dotnet", [typeof(AutoBenchmark).Assembly.Location, "warm", job.Name, "model.ode"], folder, with: OneThread), CultureInfo.InvariantCulture);

        // AUTO prints six digits: the parameter comes first on its last line, and the period last.
        double Theirs(string output) => output.Split('\n').Last(line => line.Contains(job.ToTorusPoint ? " TR " : " EP ", StringComparison.Ordinal))
            .Split(' ', StringSplitOptions.RemoveEmptyEntries) is var words ? double.Parse(job.ToTorusPoint ? words[4] : words[^1], CultureInfo.InvariantCulture) : 0;
        using var json = JsonDocument.Parse(ours);
        double answer = job.ToTorusPoint ? json.RootElement.GetProperty("points").EnumerateArray().Last().GetProperty("value").GetDouble() : json.RootElement.GetProperty("orbits")[0].GetProperty("period").GetDouble();
        bool right = Math.Abs(answer - job.Answer) < 1e-8 && Math.Abs(Theirs(bare) / job.Answer - 1) < 1e-5 && Math.Abs(Theirs(asUser) / job.Answer - 1) < 1e-5;
        Console.WriteLine($"{job.Name,-19} {seconds[0] * 1e3,6:F0} {seconds[1] * 1e3,11:F1} {seconds[2] * 1e3,6:F0} {seconds[3] * 1e3,10:F0} {warm * 1e3,6:F1} "
            + $"{seconds[2] / seconds[0],11:F2} {warm / seconds[1],12:F2} {seconds[2] / seconds[1],12:F2}{(right ? "" : "  WRONG ANSWER")}");
        return right;
    }

    private sealed record Job(string Name, string Parameter, double From, double To, double Answer, bool ToTorusPoint = true);
}
