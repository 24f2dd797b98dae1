using System.Text;

namespace Tori.Reports;

/// <summary>Writes a file so that a reader, or a crash, sees either the old text or the new.</summary>
internal static class AtomicFile
{
    /// <summary>Unless it may overwrite, the first of several writers wins.</summary>
    public static void Write(string path, string text, bool overwrite = true)
    {
        string temporary = $"{path}.{Guid.NewGuid():N}.tmp";
        try
        {
            using (var stream = new FileStream(temporary, FileMode.CreateNew))
            {
                stream.Write(Encoding.UTF8.GetBytes(text));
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
}
