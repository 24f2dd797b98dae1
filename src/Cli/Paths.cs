namespace Tori.Cli;

/// <summary>Tells what a path leads to.</summary>
internal static class Paths
{
    /// <summary>Linux's own limit. A longer chain is taken for a loop.</summary>
    private const int MostLinks = 40;

    /// <summary>The same text for every name of one file, which need not exist yet. Null for a device.</summary>
    public static string? Identity(string path) => FileStatus.Of(Path.GetFullPath(path)) switch
    {
        { IsDevice: true } => null,
        { } status => status.Identity,
        null when IsDescriptor(path) => null,
        null => Comparable(path),
    };

    /// <summary>The real path, in one case where file systems usually ignore case.</summary>
    public static string Comparable(string path) =>
        OperatingSystem.IsLinux() ? Real(path) : Real(path).ToLowerInvariant();

    /// <summary>Whether a write goes to a reader or a device, and so may wait for ever.</summary>
    public static bool IsStream(string path) =>
        IsDescriptor(path) || path == "/dev/null" || FileStatus.Of(Path.GetFullPath(path)) is { IsRegular: false };

    /// <summary>Whether the path leads to something that is open already, as /dev/stdout does.</summary>
    public static bool IsDescriptor(string path)
    {
        string name = Path.GetFullPath(path);
        for (int links = 0; links < MostLinks; links++)
        {
            if (name.Split('/') is ["", "dev", "stdin" or "stdout" or "stderr"] or ["", "dev" or "proc", .., "fd", _])
                return true;
            if (new FileInfo(name).LinkTarget is not { } target)
                break;
            name = Path.GetFullPath(target, Path.GetDirectoryName(name)!);
        }
        return false;
    }

    /// <summary>The full path with every symbolic link followed, also one whose target does not exist yet.</summary>
    public static string Real(string path)
    {
        int links = 0;
        return Follow(Path.GetFullPath(path));

        string Follow(string rooted)
        {
            rooted = Path.TrimEndingDirectorySeparator(rooted);
            if (Path.GetDirectoryName(rooted) is not { } parent)
                return rooted;

            // The parent comes first, since a link's ".." starts from where the link really is.
            string folder = Follow(parent);
            string name = Path.GetFullPath(Path.Join(folder, Path.GetFileName(rooted)));
            if (new FileInfo(name).LinkTarget is not { } target)
                return name;
            if (++links > MostLinks)
                throw new ArgumentException($"'{path}' leads into a loop of symbolic links");
            return Follow(Path.Combine(folder, target));
        }
    }
}
