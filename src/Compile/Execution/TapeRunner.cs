namespace Tori.Compile;

/// <summary>A back end: one way to run a tape over a grid.</summary>
internal abstract class TapeRunner
{
    /// <summary>Doubles of working memory that <see cref="Run"/> needs.</summary>
    public int WorkLength { get; protected init; }

    /// <summary>Runs on validated arguments with at least one point, given the values of the tape's scalar program.</summary>
    public abstract void Run(in KernelArguments arguments, ReadOnlySpan<double> invariants, Span<double> work);
}
