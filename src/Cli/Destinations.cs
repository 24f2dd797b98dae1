namespace Tori.Cli;

/// <summary>The files that a study is to write. They are checked before any work is done, so that no result is lost to a typo.</summary>
internal sealed class Destinations
{
    private readonly string? csv, mesh, report;
    private readonly string[] axes;

    public Destinations(CommandLine line, IReadOnlyList<string> variables)
    {
        if ((csv = line.Text(Options.Csv)) is not null)
            CheckFolder("--csv", csv);
        if ((mesh = line.Text(Options.Mesh)) is not null)
            CheckFile("--mesh", mesh);
        if ((report = line.Text(Options.Report)) is not null)
            CheckFile("--report", report);
        axes = line.Text(Options.Axes)?.Split(',', StringSplitOptions.TrimEntries) ?? [];
        if (axes.Length is 1 or > 3)
            throw new ArgumentException("--axes: give three variables, or two to carry round a ring");
        if (Array.Find(axes, name => !variables.Contains(name)) is { } unknown)
            throw new ArgumentException($"--axes: there is no variable '{unknown}'");
    }

    public bool IsEmpty => (csv ?? mesh ?? report) is null;

    public static void CheckFile(string option, string path)
    {
        string? folder = path.Length == 0 ? null : Path.GetDirectoryName(Path.GetFullPath(path));
        if (Directory.Exists(path) || !Directory.Exists(folder) || (File.Exists(path) && new FileInfo(path).IsReadOnly))
            throw new ArgumentException($"{option}: cannot write to '{path}'");
        CheckFolder(option, folder);
    }

    /// <summary>The folder need not exist yet, but the nearest one above it that does must take a file.</summary>
    public static void CheckFolder(string option, string folder)
    {
        string existing = Path.GetFullPath(folder.Length > 0 ? folder : throw new ArgumentException($"{option}: the name is empty"));
        while (!Path.Exists(existing))
            existing = Path.GetDirectoryName(existing) ?? throw new ArgumentException($"{option}: cannot write to '{folder}'");
        try
        {
            File.Create(Path.Combine(existing, Path.GetRandomFileName()), 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new ArgumentException($"{option}: cannot write to '{folder}'");
        }
    }

    public void Save(TimeCourse course)
    {
        if (csv is not null)
            course.SaveCsv(csv);
        if (report is not null)
            course.SaveReport(report);
    }

    public void Save(Diagram diagram)
    {
        if (csv is not null)
            diagram.SaveCsv(csv);
        if (report is not null)
            diagram.SaveReport(report);
        if (mesh is not null && diagram.Tori.Count > 0)
            diagram.SaveMesh(mesh, axes);
    }
}
