namespace Tori.Cli;

/// <summary>Refuses a place that cannot be written to.</summary>
internal static class Writable
{
    public static void CheckFile(string option, string path)
    {
        if (path.Length == 0 || Path.EndsInDirectorySeparator(path) || Directory.Exists(path))
            throw Refusal(option, path);

        // Opening a pipe to try it would end its reader's input.
        if (Paths.IsStream(path))
            return;
        var target = new FileInfo(Paths.Real(path));
        if (!Directory.Exists(target.DirectoryName) || (target.Exists && target.IsReadOnly))
            throw Refusal(option, path);
        bool leadsToFile = target.Exists && new FileInfo(path).LinkTarget is not null;
        if (!leadsToFile && !TakesFile(target.DirectoryName))
            throw Refusal(option, path);
    }

    /// <summary>The folder need not exist yet, but the nearest one above it that does must take a file.</summary>
    public static void CheckFolder(string option, string folder)
    {
        if (folder.Length == 0)
            throw new ArgumentException($"{option}: the name is empty");
        string existing = Path.GetFullPath(folder);
        while (!Path.Exists(existing))
            existing = Path.GetDirectoryName(existing) ?? throw Refusal(option, folder);
        if (!TakesFile(existing))
            throw Refusal(option, folder);
    }

    private static bool TakesFile(string folder)
    {
        try
        {
            File.Create(Path.Combine(folder, Path.GetRandomFileName()), 1, FileOptions.DeleteOnClose).Dispose();
            return true;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // A full disk is no mistake in the command. It is reported if the real write fails too.
            return WriteFailure.IsFullDisk(failure);
        }
    }

    private static ArgumentException Refusal(string option, string path) => new($"{option}: cannot write to '{path}'");
}
