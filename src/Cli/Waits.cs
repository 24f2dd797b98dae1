namespace Tori.Cli;

/// <summary>
/// Marks the steps that cannot look at a cancellation token, such as reading a pipe.
/// An <see cref="Interruption"/> ends the process if one of them does not finish.
/// </summary>
internal sealed class Waits
{
    private volatile Wait? current;

    public Wait? Current => current;

    /// <summary>The step lasts until the result is disposed of.</summary>
    public Wait Begin(string activity)
    {
        var wait = new Wait(this, activity);
        current = wait;
        return wait;
    }

    public sealed class Wait(Waits owner, string activity) : IDisposable
    {
        public string Activity => activity;

        public void Dispose() => owner.current = null;
    }
}
