using Tori.Solvers.Bifurcations;
using Tori.Solvers.Continuation;
using Tori.Solvers.NormalForms;

namespace Tori.Solvers.Studies;

/// <summary>Follows the branch through the model's own start, and then every branch that leaves a point found on the way.</summary>
internal sealed class Explorer(Findings findings)
{
    private const int MostBranches = 200;
    private const double FirstStep = 0.02;

    private readonly StudySettings settings = findings.Settings;
    private readonly List<Signature> keptOrbits = [];

    public void Run() => Run(Starter.Find(findings));

    public void Run(Node<BaseProblem> start)
    {
        Follow(null, 0, side => (side > 0 ? start : start.Reversed(), FirstStep));

        // Landmarks are added while this runs. Equilibria go first, so that cycles can recognise the Hopf point at their far end.
        while (!findings.IsDone && (findings.Landmarks.Find(point => point.Type == PointType.Branch && IsOpen(point)) ?? findings.Landmarks.Find(IsOpen)) is { } point)
        {
            if (findings.Branches.Count >= MostBranches)
                throw new SolverException($"the study stopped after {MostBranches} branches; narrow the range");
            point.IsSwitched = true;
            findings.Attempt($"the branch from {point.Description} could not be started", () => Switch(point));
        }
        foreach (double value in Array.FindAll(settings.At, value => !findings.Orbits.Exists(orbit => orbit.Value == value)))
            findings.Warnings.Add($"no periodic orbit was found at {settings.Axis.Describe(value)}");
    }

    /// <summary>Records a crossing. Returns why the branch ends there, if it does.</summary>
    public BranchEnd? Visit(Crossing crossing, int doublings)
    {
        var point = new Landmark(crossing, doublings);
        if (findings.Landmarks.Find(point.IsSameAs) is { } known)
        {
            bool isNewBranch = !known.IsSwitched && !known.IsAlongSameBranch(point);
            known.IsSwitched |= isNewBranch;
            return point.IsHalving ? new(EndReason.Bifurcation, $"ends at {known.Description}")
                : isNewBranch ? null
                : new(EndReason.Closed, $"closes at {known.Description}");
        }

        findings.Landmarks.Add(point);
        point.IsSwitched = point.IsHalving;
        point.Analysis = crossing.Kind == CrossingKind.Oscillation ? new OnsetAnalysis(crossing) : null;
        if (settings.Axis.Contains(crossing.Value))
            PointPresenter.Add(findings, point);
        return point.IsHalving ? new(EndReason.Bifurcation, $"ends at {point.Description}")
            : findings.IsDone ? new(EndReason.Bifurcation, $"stops, as asked, at {point.Description}")
            : null;
    }

    public void Keep(BaseSolution orbit)
    {
        var signature = Signature.Of(orbit);
        if (keptOrbits.Exists(other => other.Matches(signature, 1e-8)))
            return;
        keptOrbits.Add(signature);
        if (!orbit.IsSteady && orbit.IsDrifting)
        {
            findings.Tori.Add(Waves.Torus(orbit));
            return;
        }
        findings.Orbits.Add(Presenter.Orbit(orbit)!);
        findings.Attempt($"the multipliers at {settings.Axis.Describe(orbit.Value)}", () => _ = findings.Orbits[^1].Exponents);
    }

    private bool IsOpen(Landmark point) => !point.IsSwitched && point.Type switch
    {
        PointType.Branch => true,
        PointType.CycleBranch or PointType.RotatingWave => settings.WithOrbits,
        PointType.NeimarkSacker => point.Crossing.Solution.IsSteady && settings.TorusValues.Length > 0 && settings.Axis.Contains(point.Crossing.Value),
        PointType.Hopf => settings.WithOrbits && !(Math.Tau / point.Analysis!.Omega >= settings.MaxPeriod),
        PointType.PeriodDoubling => point.Doublings < settings.Doublings && !(2 * point.Crossing.Solution.Period >= settings.MaxPeriod),
        _ => false,
    };

    private void Switch(Landmark point)
    {
        if (Seed.At(point) is { } seed)
            Follow(seed, point.Doublings + (point.Type == PointType.PeriodDoubling ? 1 : 0), side => Leave(seed, side));
        else
            findings.Warnings.Add($"{point.Crossing.Multiplicity} exponents or pairs cross together at {point.Description}, as a symmetry can make them; the branches that leave it were not followed");
    }

    /// <summary>Comes closer to the point until the first node is sound and no value that is asked for lies between the two.</summary>
    private (Node<BaseProblem> Node, double Step)? Leave(Seed seed, int side)
    {
        double origin = seed.Origin.Crossing.Value;
        var (low, high) = settings.Window;
        (Node<BaseProblem> Node, double Step)? first = null;
        for (double share = 1; share > 2e-4; share /= 4)
        {
            if (seed.Leave(side * share) is not { } found)
                continue;
            first = found;
            double value = found.Node.X[^1];
            if (value > low && value < high && !Array.Exists(settings.ValuesFor(found.Node.System), at => (at - origin) * (at - value) < 0))
                break;
        }
        return first is not { } start ? throw new SolverException("Newton's method finds no solution beside the point")
            : start.Node.X[^1] > low && start.Node.X[^1] < high ? start
            : null;
    }

    private void Follow(Seed? seed, int doublings, Func<int, (Node<BaseProblem> Node, double Step)?> start)
    {
        Follower[] halves = [new(findings, this, doublings), new(findings, this, doublings)];
        BranchSample[] origin = seed is null ? [] : [Presenter.Sample(seed.Origin.Crossing.Solution, seed.Origin.Crossing.Spectrum)];
        if (seed is { IsTwoSided: false })
            halves[1].End = new(EndReason.Bifurcation, $"starts at {seed.Origin.Description}");
        try
        {
            for (int half = 0; half < (seed is { IsTwoSided: false } ? 1 : 2); half++)
            {
                if (half == 1 && (halves[0].End.Reason == EndReason.Closed || findings.IsDone))
                    halves[1].End = new(EndReason.Closed, "starts where the study did");
                else if (start(1 - 2 * half) is var (node, step))
                    halves[half].Run(node, step);
                else
                    halves[half].End = new(EndReason.LeftRange, "leaves the range at once");
            }
        }
        finally
        {
            List<BranchSample> samples = [.. halves[1].Samples.Skip(seed is null ? 1 : 0).Reverse(), .. origin, .. halves[0].Samples];
            if (samples.Count > origin.Length)
                findings.Branches.Add(new(halves[0].Samples.Count > 0 ? halves[0].Kind : halves[1].Kind, samples, halves[1].End, halves[0].End));
        }
    }
}
