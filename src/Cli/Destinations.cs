namespace Tori.Cli;

/// <summary>The files that a study is to write. They are checked before any work is done, so that no result is lost to a typo.</summary>
internal sealed class Destinations
{
    private readonly string? csv;

    public Destinations(Request request, Options options)
    {
        if ((csv = request.Text(options.Csv)) is not null)
            CheckFolder("--csv", csv);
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

    public void Save(Diagram diagram)
    {
        if (csv is not null)
            diagram.SaveCsv(csv);
    }
}
