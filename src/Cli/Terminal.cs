using System.Diagnostics;

namespace Tori.Cli;

/// <summary>Where a command reads and writes.</summary>
internal sealed record Terminal(Func<Stream> Input, TextWriter Output, TextWriter Error, bool ShowsProgress, CancellationToken Cancellation)
{
    private const int ProgressWidth = 78;
    private static readonly TimeSpan QuietStart = TimeSpan.FromSeconds(0.5), Refresh = TimeSpan.FromSeconds(0.1);

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Lock gate = new();
    private TimeSpan nextProgress = QuietStart;

    /// <summary>Shows one line that is rewritten in place, on a terminal and in long runs only.</summary>
    public void Progress(string line)
    {
        lock (gate)
        {
            if (!ShowsProgress || clock.Elapsed < nextProgress)
                return;
            Error.Write($"\r{line[..Math.Min(line.Length, ProgressWidth)],-ProgressWidth}");
            nextProgress = clock.Elapsed + Refresh;
        }
    }

    public void ClearProgress()
    {
        if (nextProgress != QuietStart)
            Error.Write($"\r{"",ProgressWidth}\r");
    }

    public void Warn(IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
            Error.WriteLine($"warning: {warning}");
    }

    public int Fail(int exitCode, IEnumerable<string> messages)
    {
        foreach (string message in messages)
            Error.WriteLine($"tori: {message}");
        return exitCode;
    }
}
