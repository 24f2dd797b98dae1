namespace Tori;

/// <summary>A computation did not succeed. The message says which, where and why.</summary>
public class ComputationException : Exception
{
    internal ComputationException(string message)
        : base(message)
    {
    }

    internal static T Guard<T>(Func<T> computation)
    {
        try
        {
            return computation();
        }
        catch (SolverException failure)
        {
            throw new ComputationException(failure.Message);
        }
    }
}

/// <summary>Part of a study failed; the rest is in <see cref="Partial"/>.</summary>
public sealed class StudyException : ComputationException
{
    internal StudyException(Diagram partial)
        : base(string.Join(Environment.NewLine, partial.Failures)) => Partial = partial;

    /// <summary>All that was found.</summary>
    public Diagram Partial { get; }
}

/// <summary>A study was cancelled; what it had found is in <see cref="Partial"/>.</summary>
public sealed class StudyCanceledException : OperationCanceledException
{
    internal StudyCanceledException(Diagram partial, CancellationToken token)
        : base("The study was cancelled.", token) => Partial = partial;

    /// <summary>All that was found.</summary>
    public Diagram Partial { get; }
}
