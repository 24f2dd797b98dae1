namespace Tori.Cli;

/// <summary>The names that the library writes or removes in a folder that it is given.</summary>
internal static class OwnFiles
{
    public static bool OfStudy(string name) => name is "branches.csv" or "points.csv" or "equilibria.csv"
        || IsNumbered(name, "orbit-", ".csv")
        || IsNumbered(name, "torus-", ".csv")
        || IsNumbered(name, "sections-", ".csv");

    public static bool OfSimulation(string name) => name == "time-course.csv";

    public static bool OfSweep(string name) => name == "sweep.json" || IsNumbered(name, "value-", ".json");

    /// <summary>Those that the folder holds now.</summary>
    public static string[] In(string folder, Func<string, bool> isOwn)
    {
        if (!Directory.Exists(folder))
            return [];
        return Array.FindAll(Directory.GetFiles(folder), path =>
            isOwn(OperatingSystem.IsLinux() ? Path.GetFileName(path) : Path.GetFileName(path).ToLowerInvariant()));
    }

    private static bool IsNumbered(string name, string start, string end) =>
        name.Length > start.Length + end.Length
        && name.StartsWith(start, StringComparison.Ordinal)
        && name.EndsWith(end, StringComparison.Ordinal)
        && !name.AsSpan()[start.Length..^end.Length].ContainsAnyExceptInRange('0', '9');
}
