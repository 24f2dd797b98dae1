namespace Tori.Solvers.Studies;

/// <summary>Everything that defines a study.</summary>
internal sealed record StudySettings(VectorField Field, Axis Axis)
{
    /// <summary>Empty for amplitudes chosen from the model's scale.</summary>
    public double[] Amplitudes { get; init; } = [];

    /// <summary>Whether points get a Fourier comparison even if no amplitudes are given.</summary>
    public bool ComparesUnasked { get; init; } = true;

    public int Modes { get; init; } = 3;

    /// <summary>The order of the series at Hopf points; 0 for none.</summary>
    public int Order { get; init; }

    public double Tolerance { get; init; } = 1e-10;

    public double? MaxPeriod { get; init; }

    /// <summary>A study of curves follows many branches only to find their torus points, so it gives up on long cycles sooner.</summary>
    public double LargestPeriod(BaseSolution first) => MaxPeriod ?? (Second is null ? 1000 : 20) * first.Period;

    public int Doublings { get; init; }

    public bool FromCycle { get; init; }

    /// <summary>The study ends at the first point of this type.</summary>
    public PointType? StopAt { get; init; }

    public Action<string>? Progress { get; init; }

    public CancellationToken Cancellation { get; init; }

    public bool WithOrbits { get; init; }

    /// <summary>The parameter values at which solutions are kept.</summary>
    public double[] At { get; init; } = [];

    /// <summary>The parameter values at which tori are wanted.</summary>
    public double[] TorusValues { get; init; } = [];

    public double[] ValuesFor(BaseProblem problem) => problem is { Motion: not Motion.Steady, Drifts: true } ? [.. At, .. TorusValues] : At;

    /// <summary>The second parameter of a study of curves.</summary>
    public Axis? Second { get; init; }

    /// <summary>The varied parameters, the study's own last.</summary>
    public Axis[] Axes => Second is null ? [Axis] : [Second, Axis];

    public double StartValue => Field.ParameterValues[Axis.Index];

    /// <summary>How far branches are followed: the range, and around a start outside it as much again, in case the branch folds back.</summary>
    public (double Low, double High) Window => (
        Axis.Contains(StartValue) || StartValue > Axis.To ? Axis.From - Axis.Slack * Axis.Width : StartValue - Axis.Width,
        Axis.Contains(StartValue) || StartValue < Axis.From ? Axis.To + Axis.Slack * Axis.Width : StartValue + Axis.Width);
}
