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

    public Search Search { get; init; } = Search.Attractors;

    public Patience Patience { get; init; } = Patience.Full;

    public double LargestPeriod(BaseSolution first) => MaxPeriod ?? Patience.PeriodGrowth * first.Period;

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

    /// <summary>Modulated waves are tori, although they are followed as orbits.</summary>
    public double[] ValuesFor(BaseProblem problem) =>
        problem is { Motion: not Motion.Steady, Drifts: true } ? [.. At, .. TorusValues] : At;

    /// <summary>The second parameter of a study of curves.</summary>
    public Axis? Second { get; init; }

    /// <summary>The values of that parameter at which every curve has a sample.</summary>
    public double[] SecondValues { get; init; } = [];

    /// <summary>The types of point whose curves are wanted; empty for all.</summary>
    public PointType[] Kinds { get; init; } = [];

    /// <summary>The tongues whose edges are wanted, folded.</summary>
    public Ratio[] Tongues { get; init; } = [];

    /// <summary>Whether each was named, and so is missed if it is not found.</summary>
    public bool NamesTongues { get; init; }

    /// <summary>The rotation numbers whose curves of tori are wanted, folded.</summary>
    public double[] Rotations { get; init; } = [];

    public bool WantsCurvesOfOrbits => Wants(PointType.NeimarkSacker)
        || Array.Exists(Kinds, type => type is not (PointType.Hopf or PointType.Fold or PointType.Branch));

    public bool Wants(PointType type) => Kinds.Length == 0 || Array.IndexOf(Kinds, type) >= 0
        || (type == PointType.NeimarkSacker && Tongues.Length + Rotations.Length > 0);

    /// <summary>The varied parameters, the study's own last.</summary>
    public Axis[] Axes => Second is null ? [Axis] : [Second, Axis];

    public double StartValue => Field.ParameterValues[Axis.Index];

    /// <summary>
    /// How far branches are followed: the range, and around a start outside it as much again, in case the branch folds
    /// back.
    /// </summary>
    public (double Low, double High) Window
    {
        get
        {
            var (low, high) = Axis.Window;
            if (Axis.Contains(StartValue))
                return (low, high);
            return StartValue < low ? (StartValue - Axis.Width, high) : (low, StartValue + Axis.Width);
        }
    }
}

/// <summary>How long a study stays with cycles that grow ever longer.</summary>
/// <param name="Turns">The budget of all branches together, in turns.</param>
/// <param name="PeriodGrowth">The largest period, over the first of its branch.</param>
/// <param name="Folds">The folds of a cascade that are listed.</param>
/// <param name="FollowsCascades">Whether a cascade is followed beyond them.</param>
/// <param name="LooksBeyondRange">Whether a branch is followed out of the range, in case it folds back.</param>
internal sealed record Patience(int Turns, double PeriodGrowth, int Folds, bool FollowsCascades, bool LooksBeyondRange)
{
    public static Patience Full { get; } = new(Turns: 16, PeriodGrowth: 1000, Folds: 8, FollowsCascades: true, LooksBeyondRange: true);

    /// <summary>A study of curves follows many branches only to find their points, so it gives up sooner.</summary>
    public static Patience ForCurves { get; } = new(Turns: 8, PeriodGrowth: 20, Folds: 12, FollowsCascades: false, LooksBeyondRange: false);
}
