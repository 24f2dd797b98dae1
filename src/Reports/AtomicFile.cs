using System.Text;

namespace Tori.Reports;

/// <summary>
/// Writes a file so that a reader, or a crash, sees either the old content or the new. Symbolic links and the
/// file's mode are kept. A pipe or a device is written into, since it has no content to replace.
/// </summary>
internal static class AtomicFile
{
    /// <summary>Unless it may overwrite, the first of several writers wins.</summary>
    public static void Write(string path, string text, bool overwrite = true) =>
        Write(path, Encoding.UTF8.GetBytes(text), overwrite);

    public static void Write(string path, byte[] content, bool overwrite = true)
    {
        string target = RealPath.Of(path);
        if (!SpecialFile.TryWrite(target, content))
            Replace(target, content, overwrite);
    }

    private static void Replace(string path, byte[] content, bool overwrite)
    {
        string temporary = $"{path}.{Guid.NewGuid():N}.tmp";
        try
        {
            using (var stream = new FileStream(temporary, FileMode.CreateNew))
            {
                KeepMode(path, stream);
                stream.Write(content);
                stream.Flush(flushToDisk: true);
            }
            File.Move(temporary, path, overwrite);
        }
        catch (IOException) when (!overwrite && File.Exists(path))
        {
            return;
        }
        finally
        {
            if (File.Exists(temporary))
                File.Delete(temporary);
        }
    }

    private static void KeepMode(string path, FileStream replacement)
    {
        if (OperatingSystem.IsWindows() || !File.Exists(path))
            return;

        // A file system without modes may refuse any change, so none is asked for needlessly.
        var mode = File.GetUnixFileMode(path);
        if (mode != File.GetUnixFileMode(replacement.SafeFileHandle))
            File.SetUnixFileMode(replacement.SafeFileHandle, mode);
    }
}
