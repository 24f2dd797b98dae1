namespace Tori.Reports;

/// <summary>Follows symbolic links to the file that a path stands for, which need not exist.</summary>
internal static class RealPath
{
    // Linux gives up after as many.
    private const int MostLinks = 40;

    /// <summary>
    /// Goes one name at a time, since .NET takes a link's ".." by its spelling, which is wrong in a linked folder.
    /// </summary>
    public static string Of(string path)
    {
        var names = new Stack<string>();
        string current = Enter(Path.GetFullPath(path), "", names);
        int links = 0;
        while (names.TryPop(out string? name))
        {
            string next = Path.GetFullPath(Path.Join(current, name));
            bool isDescriptor = names.Count == 0 && SpecialFile.Descriptor(next) is not null;
            if (isDescriptor || new FileInfo(next).LinkTarget is not { } target)
                current = next;
            else if (++links <= MostLinks)
                current = Enter(target, current, names);
            else
                throw new IOException($"'{path}' is a loop of symbolic links");
        }
        return current;
    }

    /// <summary>Stacks the names of a path, and returns the folder from which they lead.</summary>
    private static string Enter(string path, string folder, Stack<string> names)
    {
        string root = Path.GetPathRoot(path) ?? "";
        char[] separators = [Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar];
        string[] parts = path[root.Length..].Split(separators, StringSplitOptions.RemoveEmptyEntries);
        for (int i = parts.Length - 1; i >= 0; i--)
            names.Push(parts[i]);
        return root.Length > 0 ? root : folder;
    }
}
