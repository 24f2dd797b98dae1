using System.Diagnostics;

namespace Tori.Cli;

/// <summary>Where a command reads and writes. A failed write is noted, so that the other outputs go ahead.</summary>
internal sealed record Terminal(
    Func<Stream> Input, TextWriter Output, TextWriter Error, bool ShowsProgress, CancellationToken Cancellation)
{
    /// <summary>Text goes out in pieces, so that a slow reader can be told from one that has stopped.</summary>
    public const int PieceLength = 16_384;

    private const int ProgressWidth = 78;
    private static readonly TimeSpan QuietStart = TimeSpan.FromSeconds(0.5), Refresh = TimeSpan.FromSeconds(0.1);

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Lock gate = new();
    private TimeSpan nextProgress = QuietStart;

    public Waits Waits { get; init; } = new();

    /// <summary>A name under which the system knows standard input, if it has one.</summary>
    public string? InputPath { get; init; }

    /// <summary>A name under which the system knows standard output, if it has one.</summary>
    public string? OutputPath { get; init; }

    public bool HasLostOutput { get; private set; }

    public void Print(string text)
    {
        if (Send(Output, text, "writing to standard output") is { } failure)
            Lose("standard output", failure);
    }

    /// <summary>Notes an output that was not written. A reader that has left needs no message.</summary>
    public void Lose(string destination, Exception failure)
    {
        HasLostOutput = true;
        if (!WriteFailure.IsClosedPipe(failure))
            Tell($"tori: cannot write to {destination}: {failure.Message}");
    }

    /// <summary>Writes a line to standard error.</summary>
    public void Tell(string line) => SendError(line + Environment.NewLine);

    /// <summary>Shows one line that is rewritten in place, on a terminal and in long runs only.</summary>
    public void Progress(string line)
    {
        lock (gate)
        {
            if (!ShowsProgress || clock.Elapsed < nextProgress)
                return;
            SendError($"\r{line[..Math.Min(line.Length, ProgressWidth)],-ProgressWidth}");
            nextProgress = clock.Elapsed + Refresh;
        }
    }

    public void ClearProgress()
    {
        if (nextProgress != QuietStart)
            SendError($"\r{"",ProgressWidth}\r");
    }

    public void Warn(IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
            Tell($"warning: {warning}");
    }

    public int Fail(int exitCode, IEnumerable<string> messages)
    {
        foreach (string message in messages)
            Tell($"tori: {message}");
        return exitCode;
    }

    private void SendError(string text) => HasLostOutput |= Send(Error, text, "writing to standard error") is not null;

    /// <summary>Returns the failure, if there is one.</summary>
    private Exception? Send(TextWriter writer, string text, string activity)
    {
        try
        {
            for (int start = 0; start < text.Length; start += PieceLength)
            {
                using (Waits.Begin(activity))
                    writer.Write(text.AsSpan(start, Math.Min(PieceLength, text.Length - start)));
            }
            using (Waits.Begin(activity))
                writer.Flush();
            return null;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return failure;
        }
    }
}
