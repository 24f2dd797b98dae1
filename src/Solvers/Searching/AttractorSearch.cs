using Tori.Solvers.Continuation;
using Tori.Solvers.Starting;
using Tori.Solvers.Studies;

namespace Tori.Solvers.Searching;

/// <summary>A simulation from the model's initial state.</summary>
/// <param name="Value">λ.</param>
/// <param name="Fate">What it came to.</param>
/// <param name="IsNamed">Whether the user named the value.</param>
/// <param name="Problem">That of equilibria there.</param>
/// <param name="State">Where it ended, in that problem's scales and at a whole period of any forcing.</param>
internal sealed record Trial(double Value, Fate Fate, bool IsNamed, BaseProblem Problem, double[] State)
{
    public bool MayBeTorus => Fate.Behaviour is Behaviour.Torus or Behaviour.Unsettled;
}

/// <summary>
/// Seeds branches that are not connected to the model's start. It simulates from the initial state at the model's own
/// values, at those asked for, and wherever the diagram has nothing stable. Asked for all, it also tries many starts.
/// </summary>
/// <param name="findings">Those of the study.</param>
/// <param name="origin">The initial state.</param>
/// <param name="schedule">That of the branches.</param>
/// <param name="seed">Follows the branch through a node, unless it is known.</param>
internal sealed class AttractorSearch(Findings findings, Origin origin, Schedule schedule, Action<Node<BaseProblem>> seed)
{
    /// <summary>It comes after every branch has had a first turn, and before any has a second.</summary>
    private const double Rank = 1;

    /// <summary>Stretches with nothing stable wait for a few turns, in which stable branches tend to cover them.</summary>
    private const double GapRank = 3 * Schedule.Turn;

    // The operations of a small model's simulation: at a value that the user named, and at any other.
    // Where a torus is asked for, the motion is not expected to settle, so that counts as any other.
    private const long NamedWork = 2_500_000_000;
    private const long OtherWork = 250_000_000;

    /// <summary>Near the middle of a stretch, but not on it, where models tend to be degenerate.</summary>
    private const double Middle = 0.47;

    // Each stretch can seed a costly branch. So many are always searched, and so many while the study has work to spare.
    private const int FewestGaps = 3;
    private const int MostGaps = 10;

    // Asked for all: the values that are spread over the range, and the starts at each for Newton's method and for simulation.
    private const int SpreadValues = 6;
    private const int NewtonStarts = 40;
    private const int SimulatedStarts = 6;

    private readonly StudySettings settings = findings.Settings;
    private readonly List<Trial> trials = [];
    private int gapsTried;

    public IReadOnlyList<Trial> Trials => trials;

    public void Plan()
    {
        List<double> named = settings.Axis.Contains(settings.StartValue) ? [settings.StartValue] : [];
        foreach (double value in (double[])[.. settings.At, .. settings.TorusValues])
        {
            if (!named.Contains(value))
                named.Add(value);
        }
        foreach (double value in named)
        {
            var trial = new Ahead<Trial>(() => Simulate(value, settings.TorusValues.Contains(value) ? OtherWork : NamedWork, isNamed: true));
            Add(() => trials.Add(Hear(value, trial.Take)));
        }
        Add(SearchGap, GapRank);
        if (settings.Search != Search.All)
            return;

        var whole = new Stretch(settings.Axis.From, settings.Axis.To);
        for (int k = 0; k < SpreadValues; k++)
            named.Add(whole.At((k + Middle) / SpreadValues));
        foreach (double value in named)
            Add(() => SearchFromManyStarts(value));
    }

    /// <summary>
    /// For a line of a study of curves, which has many: a short simulation in its widest stretch with nothing stable.
    /// </summary>
    public void PlanWidestGap() => Add(() =>
    {
        if (WidestGap() is { } value)
            Hear(value, () => Simulate(value, OtherWork / 4, isNamed: false));
    });

    /// <summary>One simulation, which seeds nothing.</summary>
    public Trial Simulate(double value)
    {
        findings.Report(() => $"simulating at {settings.Axis.Describe(value)}");
        return Simulate(value, OtherWork, isNamed: false);
    }

    /// <summary>Says what the motion does wherever the diagram has nothing stable, and what a named value lacks.</summary>
    public void Report()
    {
        var axis = settings.Axis;
        string sought = settings.WithOrbits ? "equilibrium or orbit" : "equilibrium";
        var gaps = Coverage.Gaps(findings.Branches.FindAll(record => record.Kind != BranchKind.Tori), axis);
        var tori = Coverage.Stable(findings.Branches.FindAll(record => record.Kind == BranchKind.Tori));
        bool IsOnTorus(Trial? trial) => trial is { MayBeTorus: true }
            && (tori.Exists(stretch => stretch.Holds(trial.Value)) || findings.Tori.Exists(torus => torus.IsStable && torus.Value == trial.Value));

        List<Trial?> told = [];
        foreach (var gap in gaps)
        {
            string where = $"no stable {sought} was found from {axis.Describe(gap.From)} to {axis.Describe(gap.To)}";
            var trial = trials.Find(trial => gap.Holds(trial.Value));
            told.Add(trial);
            if (!IsOnTorus(trial))
                findings.Warnings.Add(trial is null ? $"{where}, and the work for simulations was used up" : $"{where}; {Describe(trial)}");
        }
        foreach (var trial in trials)
        {
            if (trial is { IsNamed: true, Fate.Node: null } && !told.Contains(trial) && !IsOnTorus(trial))
                findings.Warnings.Add($"{Describe(trial)}, which is not on the diagram");
        }
    }

    private string Describe(Trial trial) => SimulationNote.Write(settings.Axis.Describe(trial.Value), trial.Fate.Text);

    private void Add(Action job, double rank = Rank) => findings.Work.Add(Stage.Orbits, "the search for attractors", job, rank);

    /// <summary>A value in the widest stretch that has nothing stable, and no simulation yet.</summary>
    private double? WidestGap()
    {
        var gaps = Coverage.Gaps(findings.Branches, settings.Axis);
        gaps.RemoveAll(gap => trials.Exists(trial => gap.Holds(trial.Value)));
        gaps.Sort((a, b) => (b.To - b.From).CompareTo(a.To - a.From));
        if (gaps.Count == 0)
            return null;

        // In a range that holds zero, a point there may be rounded to either side, and spans no decades.
        bool startsAtZero = settings.Axis.From <= 0 && gaps[0].From < Axis.Slack * settings.Axis.Width;
        return startsAtZero ? double.Lerp(gaps[0].From, gaps[0].To, Middle) : gaps[0].At(Middle);
    }

    private void SearchGap()
    {
        if (WidestGap() is not { } value || ++gapsTried > (schedule.HasWorkToSpare ? MostGaps : FewestGaps))
            return;
        trials.Add(Hear(value, () => Simulate(value, OtherWork, isNamed: false)));
        Add(SearchGap, GapRank);
    }

    /// <summary>It only reads what is shared, so it can run ahead.</summary>
    private Trial Simulate(double value, long operations, bool isNamed)
    {
        var problem = origin.ProblemAt(value, settings.Field.Start);
        return Settle(value, problem, problem.Dynamics.FromModel(settings.Field.Start), operations) with { IsNamed = isNamed };
    }

    private Trial Settle(double value, BaseProblem problem, double[] state, long operations)
    {
        var settling = new Settling(origin, problem, state, settings.WithOrbits);
        var fate = settling.Run(Schedule.Scaled(operations, problem.Dimension));
        return new(value, fate, IsNamed: false, problem, settling.LastState());
    }

    /// <summary>Waits for a simulation, and follows what it has found.</summary>
    private Trial Hear(double value, Func<Trial> simulation)
    {
        findings.Report(() => $"simulating at {settings.Axis.Describe(value)}");
        var trial = simulation();
        if (trial.Fate.Node is { } node)
            seed(node);
        return trial;
    }

    private void SearchFromManyStarts(double value)
    {
        var problem = origin.ProblemAt(value, settings.Field.Start);
        if (settings.Field.Forcing is null)
        {
            foreach (var root in Deflation.Roots(problem, origin.Scattered(problem, NewtonStarts)))
            {
                Add(() =>
                {
                    var node = Starter.NodeAt(origin, root);
                    if (node.Failed)
                        findings.Warnings.Add($"the search found another solution, but {node.Failure.Reason}");
                    else
                        seed(node.Value);
                });
            }
        }
        foreach (double[] state in origin.Scattered(problem, settings.WithOrbits ? SimulatedStarts : 0))
        {
            var trial = new Ahead<Trial>(() => Settle(value, problem, state, OtherWork / 4));
            Add(() => Hear(value, trial.Take));
        }
    }
}
