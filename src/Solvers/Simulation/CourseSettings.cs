namespace Tori.Solvers.Simulation;

/// <summary>What a <see cref="Simulator"/> is asked for.</summary>
internal sealed record CourseSettings(VectorField Field, double From, double To)
{
    public int? Samples { get; init; }

    public string[] Names { get; init; } = [];

    public double Tolerance { get; init; } = 1e-8;

    public CancellationToken Cancellation { get; init; }

    public double Span => To - From;
}
