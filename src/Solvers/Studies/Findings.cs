namespace Tori.Solvers.Studies;

/// <summary>What a running study has found so far.</summary>
internal sealed class Findings(StudySettings settings)
{
    public StudySettings Settings => settings;

    public List<Branch> Branches { get; } = [];

    public List<Landmark> Landmarks { get; } = [];

    public List<SpecialPoint> Points { get; } = [];

    public List<PeriodicOrbit> Orbits { get; } = [];

    public List<Torus> Tori { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>The switches that have been warned of.</summary>
    public HashSet<int> FlippedSwitches { get; } = [];

    public List<string> Failures { get; } = [];

    /// <summary>Whether the point that the study was to stop at has been found.</summary>
    public bool IsDone => settings.StopAt is { } type && Points.Exists(point => point.Type == type);

    /// <summary>Runs a study, and throws with what it found if any part failed.</summary>
    public static Diagram Collect(StudySettings settings, Action<Findings> work)
    {
        _ = settings.Field.Forcing;
        var findings = new Findings(settings);
        try
        {
            findings.Attempt("", () => work(findings));
            settings.Cancellation.ThrowIfCancellationRequested();
        }
        catch (OperationCanceledException) when (settings.Cancellation.IsCancellationRequested)
        {
            findings.Failures.Add("the study was cancelled");
            throw new StudyCanceledException(findings.ToDiagram(), settings.Cancellation);
        }
        return findings.ToDiagram().RequireWhole();
    }

    /// <summary>Does one part of the work, and records its failure instead of ending the rest.</summary>
    public void Attempt(string what, Action work)
    {
        try
        {
            work();
        }
        catch (Exception failure) when (failure is SolverException or ComputationException)
        {
            Failures.Add(what.Length == 0 ? failure.Message : $"{what}: {failure.Message}");
        }
    }

    public void Report(Func<string> progress)
    {
        settings.Cancellation.ThrowIfCancellationRequested();
        settings.Progress?.Invoke(progress());
    }

    public Diagram ToDiagram() => new()
    {
        Variables = settings.Field.Variables,
        Parameters = settings.Field.Parameters,
        Model = settings.Field.Model,
        Varied = settings.Axis.Range,
        Second = settings.Second?.Range,
        Branches = Branches,
        Points = Points,
        Orbits = Orbits.Count < 2 ? Orbits : [.. Orbits.OrderBy(orbit => Array.IndexOf(settings.At, orbit.Value))],
        Tori = Tori,
        Warnings = [.. Warnings.Distinct()],
        Failures = [.. Failures.Distinct()],
    };
}
