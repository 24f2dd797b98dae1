using Tori.Solvers.Bifurcations;
using Tori.Solvers.Endings;
using Tori.Solvers.Loops;
using Tori.Solvers.Presenting;

namespace Tori.Solvers.Studies;

/// <summary>What a running study has found so far, and what it has still to do.</summary>
internal sealed class Findings
{
    private readonly List<BranchRecord> branchOfPoint = [];

    public Findings(StudySettings settings)
    {
        Settings = settings;
        Work = new(this);
    }

    public StudySettings Settings { get; }

    public WorkQueue Work { get; }

    public List<BranchRecord> Branches { get; } = [];

    /// <summary>Every point of a branch, in the range or not.</summary>
    public List<Bifurcation> Bifurcations { get; } = [];

    /// <summary>Every homoclinic orbit that was located, in the range or not.</summary>
    public List<Loop> Loops { get; } = [];

    /// <summary>Cycles that pass near an equilibrium, on branches that did not end there.</summary>
    public List<SaddlePassage> Passages { get; } = [];

    public List<SpecialPoint> Points { get; } = [];

    public List<Equilibrium> Equilibria { get; } = [];

    public List<PeriodicOrbit> Orbits { get; } = [];

    public List<Torus> Tori { get; } = [];

    public List<string> Warnings { get; } = [];

    public List<string> Failures { get; } = [];

    /// <summary>The switches in the formulas that have been warned of.</summary>
    public HashSet<int> FlippedSwitches { get; } = [];

    /// <summary>Whether the point that the study was to stop at has been found.</summary>
    public bool IsDone => Settings.StopAt is { } type && Points.Exists(point => point.Type == type);

    /// <summary>Runs a study, and throws with what it found if any part failed.</summary>
    public static Diagram Collect(StudySettings settings, Action<Findings> work)
    {
        // A forcing whose period is not known is bad input, and is refused before any work.
        _ = settings.Field.Forcing;
        var findings = new Findings(settings);

        // What was begun ahead and is not needed after all must not outlive the study.
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(settings.Cancellation);
        try
        {
            Solvers.Work.Apart(() => findings.Attempt("", () => work(findings)), ended.Token);
            settings.Cancellation.ThrowIfCancellationRequested();
        }
        catch (OperationCanceledException) when (settings.Cancellation.IsCancellationRequested)
        {
            findings.Failures.Add("the study was cancelled");
            throw new StudyCanceledException(findings.ToDiagram(), settings.Cancellation);
        }
        finally
        {
            ended.Cancel();
        }
        return findings.ToDiagram().RequireWhole();
    }

    public void Add(BranchRecord branch)
    {
        branch.Number = Branches.Count;
        Branches.Add(branch);
    }

    public void Add(SpecialPoint point, BranchRecord branch)
    {
        Points.Add(point);
        branchOfPoint.Add(branch);
    }

    /// <summary>Takes back the latest branch, with its points.</summary>
    public void Remove(BranchRecord branch)
    {
        Branches.Remove(branch);
        for (int k = branchOfPoint.IndexOf(branch); k >= 0; k = branchOfPoint.IndexOf(branch))
        {
            Points.RemoveAt(k);
            branchOfPoint.RemoveAt(k);
        }
    }

    /// <summary>Does one part of the work, and records its failure instead of ending the rest. False if it failed.</summary>
    public bool Attempt(string what, Action work)
    {
        try
        {
            work();
            return true;
        }
        catch (Exception failure) when (failure is SolverException or ComputationException || Memory.HasRunOut(failure))
        {
            string reason = Memory.HasRunOut(failure) ? "the memory ran out" : failure.Message;
            Failures.Add(what.Length == 0 ? reason : $"{what}: {reason}");
            return false;
        }
    }

    /// <summary>Tells the user how far the study is, and lets it be cancelled.</summary>
    public void Report(Func<string> progress)
    {
        Settings.Cancellation.ThrowIfCancellationRequested();
        Settings.Progress?.Invoke(progress());
    }

    public Diagram ToDiagram()
    {
        var shown = Branches.FindAll(record => !record.IsEmpty && record.Whole == record);
        for (int k = 0; k < Points.Count; k++)
        {
            Points[k].Branch = shown.IndexOf(branchOfPoint[k].Whole);
            Points[k].IsConnected = branchOfPoint[k].Whole.IsConnected;
        }
        var field = Settings.Field.Original ?? Settings.Field;
        var (settings, branches) = (Settings, shown.ConvertAll(record => record.ToBranch()));
        return new()
        {
            Variables = field.Variables,
            Parameters = field.Parameters,
            Model = field.Model,
            Varied = Settings.Axis.Range,
            Second = Settings.Second?.Range,
            Branches = branches,
            Sketchbook = branches.Count == 0 ? null : new(() => SketchbookPresenter.Of(settings, branches)),
            Points = Points,
            Equilibria = InOrderAsked(Equilibria, equilibrium => equilibrium.Value),
            Orbits = InOrderAsked(Orbits, orbit => orbit.Value),
            Tori = Tori,
            Warnings = [.. Warnings.Distinct()],
            Failures = [.. Failures.Distinct()],
        };
    }

    private List<T> InOrderAsked<T>(List<T> solutions, Func<T, double> value)
    {
        List<T> ordered = [];
        foreach (double at in Settings.At)
            ordered.AddRange(solutions.FindAll(solution => value(solution) == at));
        return ordered;
    }
}
