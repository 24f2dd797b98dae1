using System.Globalization;
using Microsoft.Win32.SafeHandles;

namespace Tori.Reports;

/// <summary>Writes into what must not be replaced: pipes, devices and the process's own open files.</summary>
internal static class SpecialFile
{
    /// <summary>The number of the open file that a path names, such as 1 where /dev/stdout leads.</summary>
    public static int? Descriptor(string realPath)
    {
        string? folder = Path.GetDirectoryName(realPath);
        bool isOwn = folder == "/dev/fd" || folder == $"/proc/{Environment.ProcessId}/fd";
        return isOwn && int.TryParse(Path.GetFileName(realPath), CultureInfo.InvariantCulture, out int number)
            ? number
            : null;
    }

    /// <summary>False, with nothing written, if the path is of a plain file or of none.</summary>
    public static bool TryWrite(string realPath, byte[] content)
    {
        if (Descriptor(realPath) is { } descriptor && File.Exists(realPath))
        {
            WriteOpen(descriptor, content);
            return true;
        }

        // .NET does not tell a file's type, but pipes and devices have no length.
        if (new FileInfo(realPath) is not { Exists: true, Length: 0 })
            return false;
        using var stream = new FileStream(
            realPath, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        if (IsPlain(stream))
            return false;
        stream.Write(content);
        return true;
    }

    /// <summary>Opening it anew would write over what else goes to a redirected output.</summary>
    private static void WriteOpen(int descriptor, byte[] content)
    {
        using var handle = new SafeFileHandle(descriptor, ownsHandle: false);
        using var stream = new FileStream(handle, FileAccess.Write, bufferSize: 0);
        stream.Write(content);

        // Asking for the handle moves the descriptor's own offset past what was written.
        _ = stream.SafeFileHandle;
    }

    /// <summary>A device such as /dev/null can seek, but only a plain file can be given a length.</summary>
    private static bool IsPlain(FileStream stream)
    {
        if (!stream.CanSeek)
            return false;
        try
        {
            stream.SetLength(stream.Length);
            return true;
        }
        catch (IOException)
        {
            return false;
        }
    }
}
