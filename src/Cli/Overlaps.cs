namespace Tori.Cli;

/// <summary>Refuses an output that is an input or another output, under whatever name.</summary>
internal sealed class Overlaps
{
    /// <summary>What each file is already used as, by its identity.</summary>
    private readonly Dictionary<string, string> uses = [];
    private readonly List<(string Option, string Path)> files = [];
    private string? printedTo;

    public Overlaps(IEnumerable<string> inputs)
    {
        foreach (string path in inputs)
        {
            if (Paths.Identity(path) is { } identity)
                uses[identity] = $"the input '{path}'";
        }
    }

    public void AddStandardOutput(string path)
    {
        if (FileStatus.Of(path) is not { IsRegular: true } status)
            return;
        if (uses.TryGetValue(status.Identity, out string? use))
            throw new ArgumentException($"standard output is the same file as {use}");
        printedTo = status.Identity;
    }

    public void AddFile(string option, string path)
    {
        Claim(option, path);
        files.Add((option, path));
    }

    /// <summary>Add the files first: they must not be where the folder or its own files will be.</summary>
    public void AddFolder(string option, string folder, Func<string, bool> isOwn)
    {
        foreach (string path in OwnFiles.In(folder, isOwn))
            Claim(option, path);
        string place = Paths.Comparable(folder);
        char separator = Path.DirectorySeparatorChar;
        foreach (var (other, path) in files)
        {
            string file = Paths.Comparable(path);
            if (Path.GetDirectoryName(file) == place && isOwn(Path.GetFileName(file)))
                throw new ArgumentException($"{other}: '{path}' is the same file as an output of {option}");
            if ((place + separator).StartsWith(file + separator, StringComparison.Ordinal))
                throw new ArgumentException($"{other}: '{path}' is needed as a folder by {option}");
        }
    }

    private void Claim(string option, string path)
    {
        if (Paths.Identity(path) is not { } identity)
            return;
        if (!uses.TryAdd(identity, $"the output '{path}' of {option}"))
            throw new ArgumentException($"{option}: '{path}' is the same file as {uses[identity]}");

        // Naming /dev/stdout asks for both in one place. Naming the file would replace what is printed.
        if (identity == printedTo && !Paths.IsDescriptor(path))
            throw new ArgumentException($"{option}: '{path}' is the same file as standard output");
    }
}
