using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;

namespace Tori.Cli;

/// <summary>
/// Turns Ctrl-C, SIGTERM and SIGHUP into a cancellation, so that what was found is still printed and saved.
/// A second Ctrl-C ends the process.
/// </summary>
internal sealed class Interruption : IDisposable
{
    /// <summary>How long a step that cannot be cancelled may go on after the signal.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);

    /// <summary><c>timeout</c> signals the process and then its group. Signals this close are one request.</summary>
    private static readonly TimeSpan Echo = TimeSpan.FromSeconds(0.2);

    /// <summary>How long the last message may take, since standard error may be the pipe that is stuck.</summary>
    private static readonly TimeSpan LastWords = TimeSpan.FromSeconds(0.3);

    private static readonly TimeSpan Tick = TimeSpan.FromSeconds(0.05);

    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;
    private readonly Waits waits;
    private long firstSignal;

    public Interruption(Waits waits)
    {
        this.waits = waits;
        registrations =
        [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle),
            PosixSignalRegistration.Create(PosixSignal.SIGHUP, Handle),
        ];
    }

    public CancellationToken Token => source.Token;

    /// <summary>The source is left alone: a handler may still be about to cancel it.</summary>
    public void Dispose()
    {
        foreach (var registration in registrations)
            registration.Dispose();
    }

    private static void GiveUp(string activity)
    {
        byte[] message = Encoding.UTF8.GetBytes($"tori: stopped while {activity}{Environment.NewLine}");
        Task.WaitAny([Task.Run(() => StandardStream.Error().Write(message))], LastWords);
        Environment.Exit(ExitCode.Failed);
    }

    private void Handle(PosixSignalContext context)
    {
        long first = Interlocked.CompareExchange(ref firstSignal, Stopwatch.GetTimestamp(), 0);
        if (first != 0)
        {
            context.Cancel = context.Signal != PosixSignal.SIGINT || Stopwatch.GetElapsedTime(first) < Echo;
            return;
        }
        context.Cancel = true;
        new Thread(Watch) { IsBackground = true }.Start();
        source.Cancel();
    }

    private void Watch()
    {
        Waits.Wait? watched = null;
        var clock = Stopwatch.StartNew();
        while (watched is null || clock.Elapsed < Patience)
        {
            Thread.Sleep(Tick);
            if (waits.Current == watched)
                continue;
            watched = waits.Current;
            clock.Restart();
        }
        GiveUp(watched.Activity);
    }
}
