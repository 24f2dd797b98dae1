using System.Runtime.InteropServices;
using System.Text;

namespace Tori.Cli;

/// <summary>What Linux knows of a file and .NET does not tell: its type, and its device and inode.</summary>
internal sealed record FileStatus(int Type, string Identity)
{
    // From statx(2), whose record is the same on every architecture.
    private const int WorkingFolder = -100, TypeAndInode = 0x101;
    private const int RecordLength = 256, ModeOffset = 28, InodeOffset = 32, DeviceOffset = 136;
    private const int TypeMask = 0xF000, RegularType = 0x8000, CharacterDeviceType = 0x2000, SocketType = 0xC000;

    public bool IsRegular => Type == RegularType;

    /// <summary>A terminal, /dev/null or a socket, where writing destroys nothing.</summary>
    public bool IsDevice => Type is CharacterDeviceType or SocketType;

    /// <summary>Follows links. Null if there is no such file, or the system does not say.</summary>
    public static FileStatus? Of(string fullPath)
    {
        if (!OperatingSystem.IsLinux())
            return null;
        byte[] record = new byte[RecordLength];
        try
        {
            if (Statx(WorkingFolder, Encoding.UTF8.GetBytes(fullPath + '\0'), 0, TypeAndInode, record) != 0)
                return null;
        }
        catch (EntryPointNotFoundException)
        {
            return null;
        }
        string identity = $"{BitConverter.ToUInt64(record, DeviceOffset)}:{BitConverter.ToUInt64(record, InodeOffset)}";
        return new(BitConverter.ToUInt16(record, ModeOffset) & TypeMask, identity);
    }

    [DllImport("libc", EntryPoint = "statx")]
    private static extern int Statx(int folder, byte[] path, int flags, int mask, [Out] byte[] record);
}
