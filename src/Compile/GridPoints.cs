namespace Tori.Compile;

/// <summary>Where a kernel is evaluated: one set of parameters, and a time and a state for each point.</summary>
internal readonly ref struct GridPoints(ReadOnlySpan<double> parameters, ReadOnlySpan<double> times, ReadOnlySpan<double> states)
{
    public ReadOnlySpan<double> Parameters { get; } = parameters;

    public ReadOnlySpan<double> Times { get; } = times;

    public ReadOnlySpan<double> States { get; } = states;

    public int Count => Times.Length;
}
