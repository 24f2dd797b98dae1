using System.Diagnostics;
using System.Globalization;
using System.Text.Json;

namespace Tori.Benchmarks;

/// <summary>Tori and AUTO-07p in turn, on the same stretch of each job's branch, with both answers checked.</summary>
internal static class AutoBenchmark
{
    /// <summary>With one processor the runtime waits ten times as long before it optimises.</summary>
    private const double WarmUpSeconds = 8;

    private const string RepositoryJobs = "benchmarks/jobs";

    private const string NativeFolder = "native";

    private const string Heading =
        "median ms             AUTO  its solver   Tori  2 threads  native  2 threads   warm"
        + "   Tori/AUTO  warm/solver  Tori/solver  native/solver";

    private const string Usage = """
        usage, from the project's root: auto [FOLDER] [JOB ...]
        A job is a folder with model.f90, model.ode, run.auto, c.orbit and perhaps c.eq.
        FOLDER holds the jobs that are not in benchmarks/jobs. With no JOB, all are run.
        """;

    private static readonly (string Name, string Value)[]
        OneThread = [("OMP_NUM_THREADS", "1"), ("DOTNET_PROCESSOR_COUNT", "1")],
        TwoThreads = [("DOTNET_PROCESSOR_COUNT", "2")];

    public static bool Run(string[] arguments)
    {
        string? folder = arguments is [var first, ..] && !IsJob(first) ? first : null;
        string[] names = folder is null ? arguments : arguments[1..];
        if (Array.Find(names, name => !IsJob(name)) is { } unknown)
            return Refuse($"there is no job '{unknown}'");
        var jobs = Array.FindAll(AutoJob.All, job => names.Length == 0 || names.Contains(job.Name));
        if (Array.Find(jobs, job => !Directory.Exists(Source(job, folder))) is { } missing)
            return Refuse($"the files of the job '{missing.Name}' were not found");

        var scratch = Directory.CreateTempSubdirectory("tori-auto");
        try
        {
            Shell.Output("dotnet", ["publish", "src/Cli", "-c", "Release", "-o", scratch.FullName]);
            string native = Path.Combine(scratch.FullName, NativeFolder);
            Shell.Output("dotnet", ["publish", "src/Cli", "-c", "Release", "-p:Native=true", "-o", native]);
            Console.WriteLine(Heading);
            bool right = true;
            foreach (var job in jobs)
                right &= Compare(job, Source(job, folder)!, scratch.FullName);
            return right;
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    /// <summary>Prints the seconds of a library call, once the process has settled.</summary>
    /// <remarks>It runs in a process of its own, so that its threads can be limited.</remarks>
    public static bool Warm(string name, string path)
    {
        var job = AutoJob.All.Single(job => job.Name == name);
        var study = Model.Load(path).Compile().Vary(job.Parameter, job.From, job.To).WithSearch(Search.Connected);
        var clock = Stopwatch.StartNew();
        var diagram = job.Call(study);
        while (clock.Elapsed.TotalSeconds < WarmUpSeconds)
            job.Call(study);
        double seconds = Timing.Median(job.WarmRounds, () => diagram = job.Call(study))[0];
        Console.WriteLine(seconds.ToString("R", CultureInfo.InvariantCulture));
        return job.Answers.All(answer => answer.IsIn(diagram));
    }

    private static bool IsJob(string name) => AutoJob.All.Any(job => job.Name == name);

    private static string? Source(AutoJob job, string? folder) =>
        (job.IsInRepository ? RepositoryJobs : folder) is { } parent ? Path.Combine(parent, job.Name) : null;

    private static bool Refuse(string reason)
    {
        Console.Error.WriteLine(reason);
        Console.Error.WriteLine(Usage);
        Console.Error.WriteLine($"jobs: {string.Join(' ', AutoJob.All.Select(job => job.Name))}");
        return false;
    }

    private static bool Compare(AutoJob job, string source, string scratch)
    {
        string folder = Directory.CreateDirectory(Path.Combine(scratch, job.Name)).FullName;
        foreach (string file in Directory.GetFiles(source))
            File.WriteAllBytes(Path.Combine(folder, Path.GetFileName(file)), File.ReadAllBytes(file));
        string solver = BuildSolver(folder);
        string[] stages = ReadStages(folder);
        string tori = Path.Combine(scratch, "Tori.Cli");
        string native = Path.Combine(scratch, NativeFolder, "tori");

        string asUser = "", bare = "", ours = "", natively = "";
        double[] seconds = Timing.Median(
            job.Rounds,
            () => asUser = RunAsUser(folder),
            () => Array.ForEach(stages, stage => bare = Shell.Output(solver, [], folder, stage, with: OneThread)),
            () => ours = Shell.Output(tori, job.Command, folder, with: OneThread),
            () => Shell.Output(tori, job.Command, folder, with: TwoThreads),
            () => natively = Shell.Output(native, job.Command, folder, with: OneThread),
            () => Shell.Output(native, job.Command, folder, with: TwoThreads));
        double warm = WarmSeconds(job, folder);

        bool right = ToriIsRight(job, ours) && ToriIsRight(job, natively) && AutoIsRight(job, folder, asUser, bare);
        Console.WriteLine(Row(job, seconds, warm) + (right ? "" : "  WRONG ANSWER"));
        return right;
    }

    /// <summary>Links the model with AUTO's objects, and returns the program's path.</summary>
    public static string BuildSolver(string folder)
    {
        var objects = Shell.Output("dpkg", ["-L", "auto-07p"])
            .Split('\n')
            .Where(path => path.EndsWith(".o", StringComparison.Ordinal))
            .Where(path => Path.GetFileName(Path.GetDirectoryName(path)) == "lib");
        Shell.Output("gfortran", ["-O2", "-fopenmp", "model.f90", .. objects, "-o", "solver"], folder);
        return Path.Combine(folder, "solver");
    }

    /// <summary>The constants of each run of the bare solver, in order.</summary>
    private static string[] ReadStages(string folder)
    {
        string[] paths = [Path.Combine(folder, "c.eq"), Path.Combine(folder, "c.orbit")];
        return [.. paths.Where(File.Exists).Select(File.ReadAllText)];
    }

    /// <summary>A user has just typed the model, so AUTO compiles it, as Tori does.</summary>
    private static string RunAsUser(string folder)
    {
        File.Delete(Path.Combine(folder, "model.o"));
        File.Delete(Path.Combine(folder, "model.exe"));
        return Shell.Output("auto-07p", ["run.auto"], folder, with: OneThread);
    }

    private static double WarmSeconds(AutoJob job, string folder)
    {
        string[] arguments = [typeof(AutoBenchmark).Assembly.Location, "warm", job.Name, "model.ode"];
        return double.Parse(Shell.Output("dotnet", arguments, folder, with: OneThread), CultureInfo.InvariantCulture);
    }

    private static bool ToriIsRight(AutoJob job, string output)
    {
        using var json = JsonDocument.Parse(output);
        return job.Answers.All(answer => answer.IsIn(json.RootElement));
    }

    /// <summary>Checks the six digits that both runs print and, for the repository's jobs, the eleven saved.</summary>
    private static bool AutoIsRight(AutoJob job, string folder, string asUser, string bare)
    {
        bool IsPrinted(string output) => job.Answers.All(answer => answer.IsPrintedIn(AutoPoint.Printed(output)));
        if (!IsPrinted(asUser) || !IsPrinted(bare))
            return false;
        if (!job.IsInRepository)
            return true;
        var saved = AutoPoint.Saved(File.ReadAllText(Path.Combine(folder, "b.orbit")));
        return job.Answers.All(answer => answer.IsSavedIn(saved));
    }

    private static string Row(AutoJob job, double[] seconds, double warm)
    {
        var (auto, solver, tori, twoThreads) = (seconds[0], seconds[1], seconds[2], seconds[3]);
        var (native, nativeOnTwo) = (seconds[4], seconds[5]);
        return $"{job.Name,-19} {auto * 1e3,6:F0} {solver * 1e3,11:F1} "
            + $"{tori * 1e3,6:F0} {twoThreads * 1e3,10:F0} "
            + $"{native * 1e3,7:F1} {nativeOnTwo * 1e3,10:F1} {warm * 1e3,6:F1} "
            + $"{tori / auto,11:F2} {warm / solver,12:F2} {tori / solver,12:F2} {native / solver,14:F2}";
    }
}
