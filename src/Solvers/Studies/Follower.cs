using Tori.Solvers.Bifurcations;
using Tori.Solvers.Continuation;

namespace Tori.Solvers.Studies;

/// <summary>Follows a branch of base solutions in one direction, until it ends.</summary>
internal sealed class Follower(Findings findings, Explorer explorer, int doublings)
{
    private const int MostSteps = 5000;
    private const double LongestSteadyStep = 0.05, LongestOrbitStep = 0.2;

    private readonly StudySettings settings = findings.Settings;
    private readonly SwitchWatch switches = new(findings);
    private HashSet<double>? met;
    private BaseSolution? latest;
    private (Crossing Crossing, int Sample)? lastVisit;

    public static NewtonGoal Goal { get; } = new(1e-11, 1e-8);

    public List<BranchSample> Samples { get; } = [];

    public BranchKind Kind { get; private set; }

    public BranchEnd End { get; set; } = new(EndReason.Cancelled, "was not followed to its end");

    public void Run(Node<BaseProblem> start, double firstStep)
    {
        var first = latest = start.System.At(start.X);
        Kind = first.IsSteady ? (first.IsDrifting ? BranchKind.RotatingWaves : BranchKind.Equilibria) : first.IsDrifting ? BranchKind.Tori : BranchKind.Orbits;
        try
        {
            End = Trace(start, firstStep);
        }
        catch (SolverException failure)
        {
            double value = Samples.Count > 0 ? Samples[^1].Value : start.X[^1];
            // A model is often undefined just past the end of its range, as with the square root of the parameter.
            bool rising = Samples.Count > 1 ? value > Samples[^2].Value : start.Tangent[^1] > 0;
            bool atEnd = Math.Abs(value - (rising ? settings.Axis.To : settings.Axis.From)) < 1e-6 * settings.Axis.Width;
            End = atEnd ? LeftRange(value) : new(EndReason.Failed, $"fails at {settings.Axis.Describe(value)}: {failure.Message}");
            if (!atEnd && latest is not null)
                switches.Check(latest, margin: 1e-2);
            if (!atEnd)
                findings.Failures.Add($"a branch of {Noun} {End.Text}");
        }
    }

    private string Noun => Names.Of(Kind).Replace('-', ' ');

    private BranchEnd LeftRange(double value) => new(EndReason.LeftRange, $"leaves the range at {settings.Axis.Describe(Math.Clamp(value, settings.Axis.From, settings.Axis.To))}");

    private BranchEnd Trace(Node<BaseProblem> start, double firstStep)
    {
        Probe here = Probe.Of(0, start, null);
        Probe? behind = null;
        double behindBy = 0;
        var problem = start.System;
        var ending = new Ending(findings, here.Solution);
        Limit[] limits = [new(1, settings.Window.Low, settings.Window.High), .. Ending.PeriodLimit(problem, problem.Size, settings.LargestPeriod(here.Solution))];
        Samples.Add(Presenter.Sample(here.Solution, here.Spectrum));
        switches.Check(here.Solution);
        if (limits.Length > 1 && start.X[problem.StateSize] < limits[1].Low)
            return Ending.LargestPeriod(here.Solution);

        var tracer = new Tracer<BaseProblem>(start, firstStep, limits, problem.Motion == Motion.Steady ? Newton.Exact : Goal)
        {
            InnerGoal = problem.Motion == Motion.Steady ? Newton.Exact : Goal with { Tolerance = 1e-13 },
        };
        for (int step = 0; step < MostSteps; step++)
        {
            findings.Report(() => $"{Noun} at {settings.Axis.Describe(here.Solution.Value)}, {findings.Points.Count} points found");
            var segment = tracer.Next(Math.Min(problem.Motion == Motion.Steady ? LongestSteadyStep : LongestOrbitStep, Ending.LongestStep(tracer.Current)));
            latest = segment.System.At(segment.End.X);
            var end = Probe.Of(1, segment.End, here.Spectrum);
            var scanner = new Scanner(segment);
            here = here with { U = 0 };
            scanner.Scan(here, end, behind is null ? null : behind with { U = -behindBy / segment.Length });
            if (scanner.HasJumped)
            {
                tracer.Retreat(segment);
                continue;
            }
            findings.Failures.AddRange(scanner.Failures);
            if (Record(segment, scanner, here, end) is { } closed)
                return closed;
            if (Kind == BranchKind.Tori && met?.Count == settings.TorusValues.Length)
                return Ending.LastValue(settings.Axis, end.Solution.Value);
            if (tracer.Reached is { } limit)
                return limit == limits[0] ? LeftRange(end.Solution.Value) : Ending.LargestPeriod(end.Solution);
            if (ending.At(end, Samples) is { } natural)
                return natural;
            behind = scanner.Inner.LastOrDefault(here);
            (behindBy, here) = ((1 - behind.U) * segment.Length, end);
        }
        throw new SolverException($"it has not ended after {MostSteps} steps");
    }

    /// <summary>Takes a segment's solutions and points in order, up to one that ends the branch.</summary>
    private BranchEnd? Record(Segment<BaseProblem> segment, Scanner scanner, Probe start, Probe end)
    {
        List<Stop> stops = [.. scanner.Inner.ConvertAll(Stop.At), Stop.At(end), .. scanner.Crossings.ConvertAll(crossing => new Stop(crossing.U, crossing.Solution, crossing.Spectrum, crossing))];
        stops.Sort((a, b) => a.U.CompareTo(b.U));
        var (before, beforeValue) = (0.0, start.Solution.Value);
        foreach (var (u, solution, spectrum, crossing) in stops)
        {
            foreach (double at in Kind == BranchKind.Tori ? settings.ValuesFor(solution.Problem) : Kind == BranchKind.Equilibria ? [] : settings.At)
            {
                if ((at - beforeValue) * (at - solution.Value) > 0)
                    continue;
                (met ??= []).Add(at);
                findings.Attempt($"the solution at {settings.Axis.Describe(at)}", () => explorer.Keep(SolutionAt(segment, at, before, beforeValue, u, solution.Value)));
            }
            Samples.Add(Presenter.Sample(solution, spectrum));
            switches.Check(solution);
            if (crossing is not null && !Repeats(crossing) && explorer.Visit(crossing, doublings) is { } closed)
                return closed;
            (before, beforeValue) = (u, solution.Value);
        }
        return null;
    }

    /// <summary>An exponent that touches the axis can seem to cross it twice in one place, which is not the branch coming round again.</summary>
    private bool Repeats(Crossing crossing)
    {
        bool repeats = lastVisit is var (previous, sample) && Samples.Count - sample < 4 && new Landmark(previous, 0).IsSameAs(new Landmark(crossing, 0));
        lastVisit = (crossing, Samples.Count);
        return repeats;
    }

    private static BaseSolution SolutionAt(Segment<BaseProblem> segment, double value, double from, double fromValue, double to, double toValue)
    {
        double[] x = segment.SolveAt(Roots.Bracketed(u => segment.SolveAt(u).X[^1] - value, from, fromValue - value, to, toValue - value, 1e-12)).X;
        x[^1] = value;
        x = segment.System.At(x).Corrected(x)?.X ?? x;
        x[^1] = value;
        return segment.System.At(x);
    }

    private sealed record Stop(double U, BaseSolution Solution, Floquet.Spectrum Spectrum, Crossing? Crossing)
    {
        public static Stop At(Probe probe) => new(probe.U, probe.Solution, probe.Spectrum, null);
    }
}
