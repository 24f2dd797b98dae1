using System.Diagnostics;

namespace Tori.Cli.Tests;

/// <summary>Runs a bash script in which <c>tori</c> is the built command, and <c>$TORI</c> is its assembly.</summary>
internal static class Shell
{
    private static readonly TimeSpan Timeout = TimeSpan.FromMinutes(2);

    public static async Task<Run> Run(Scratch scratch, string script)
    {
        var start = new ProcessStartInfo("bash", ["-c", "tori() { dotnet \"$TORI\" \"$@\"; }\n" + script])
        {
            WorkingDirectory = scratch[""],
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["TORI"] = typeof(Commands).Assembly.Location },
        };
        using var process = Process.Start(start)!;
        try
        {
            var output = process.StandardOutput.ReadToEndAsync();
            var error = process.StandardError.ReadToEndAsync();
            await process.WaitForExitAsync().WaitAsync(Timeout);
            return new(process.ExitCode, await output, await error);
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }
    }
}

/// <summary>A theory that needs bash, and Linux's devices and signals.</summary>
internal sealed class ShellTheoryAttribute : TheoryAttribute
{
    public ShellTheoryAttribute() => Skip = OperatingSystem.IsLinux() ? null : "needs Linux";
}
