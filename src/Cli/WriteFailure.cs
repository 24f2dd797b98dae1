namespace Tori.Cli;

/// <summary>Tells why a write failed. An exception's HResult is errno on Unix, and a wrapped code on Windows.</summary>
internal static class WriteFailure
{
    private const int NoSpace = 28, BrokenPipe = 32;
    private const int WindowsDiskFull = unchecked((int)0x80070070);

    private static int OverQuota => OperatingSystem.IsLinux() ? 122 : 69;

    public static bool IsClosedPipe(Exception failure) => failure is IOException { HResult: BrokenPipe };

    public static bool IsFullDisk(Exception failure) =>
        failure is IOException && (failure.HResult is NoSpace or WindowsDiskFull || failure.HResult == OverQuota);
}
