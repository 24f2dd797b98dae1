using System.Diagnostics;

namespace Tori.Benchmarks;

/// <summary>Runs other programs.</summary>
internal static class Shell
{
    /// <summary>The standard output of a program, which must succeed.</summary>
    public static string Output(string program, string[] arguments, string folder = "", string? input = null, string[]? without = null, (string Name, string Value)[]? with = null)
    {
        var start = new ProcessStartInfo(program, arguments) { WorkingDirectory = folder, RedirectStandardOutput = true, RedirectStandardInput = true, RedirectStandardError = true };
        Array.ForEach(without ?? [], name => start.Environment.Remove(name));
        Array.ForEach(with ?? [], pair => start.Environment[pair.Name] = pair.Value);
        using var process = Process.Start(start) ?? throw new InvalidOperationException($"{program} did not start.");
        process.StandardInput.Write(input);
        process.StandardInput.Close();
        var errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException($"{program} ended with code {process.ExitCode}: {errors.Result}");
    }
}
