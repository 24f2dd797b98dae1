using Tori.Solvers.Continuation;
using Tori.Solvers.Curves;
using Tori.Solvers.Endings;
using Tori.Solvers.Presenting;

namespace Tori.Solvers.Studies;

/// <summary>What one direction of any curve in two parameters has: its samples, its bounds and its share of work.</summary>
internal abstract class PlaneRun<T>(CurveStudy study, HalfBranch half, Probe<T> first)
    where T : class, IPlaneProblem<T>
{
    // An oscillation has vanished below this weighted size, if that is also below this share of its first size.
    private const double VanishedSize = 5e-3;
    private const double VanishedShare = 0.3;

    /// <summary>Below this weighted size, rounding can keep it from coming nearer to its point.</summary>
    private const double SmallSize = 0.03;

    protected Findings Findings => study.Findings;

    protected CurveStudy Study => study;

    protected HalfBranch Half => half;

    protected Probe<T> First => first;

    /// <summary>What is left when its solutions shrink away.</summary>
    protected virtual string Core => "an equilibrium";

    /// <summary>Whether the user named it, so that it does not share its work with the others.</summary>
    protected virtual bool IsAskedFor => false;

    private Axis[] Axes => Findings.Settings.Axes;

    /// <summary>Follows it to its end, and says what that leaves out.</summary>
    public void Run()
    {
        var last = first;
        var progress = new Observer<T>(probe => last = probe);
        void Whole() => half.End = Follow(progress);
        if (!(IsAskedFor ? study.SpendAsked(Whole) : study.Spend(Whole)))
            half.End = new(EndReason.Budget, $"uses up its share of work at {last.Solution.Place}");
        if (half.End.Reason == EndReason.Failed)
            Findings.Failures.Add($"a curve {half.End.Text}");
        if (half.End.Reason is EndReason.Budget or EndReason.Limit)
            Findings.Warnings.Add($"a curve {half.End.Text}; what lies beyond on it is not covered");
    }

    protected abstract BranchEnd Follow(Monitor<T> progress);

    protected abstract BranchSample SampleOf(Probe<T> probe);

    /// <summary>The size of the orbit, which can shrink into a point; zero if there is none.</summary>
    protected abstract Amplitude AmplitudeOf(Node<T> node);

    /// <summary>Why rounding must be expected to end the curve at a solution; null if it need not.</summary>
    protected virtual string? Sensitivity(Probe<T> probe) => null;

    /// <summary>A limit of resolution or of rounding leaves a gap that is named, but is no fault.</summary>
    protected BranchEnd? IfBeyondReach(Probe<T> last, Failure failure) =>
        (failure.IsLimit ? failure.Reason : Sensitivity(last)) is { } reason
            ? new(EndReason.Limit, $"cannot be resolved beyond {last.Solution.Place}: {reason}")
            : null;

    protected virtual void Record(Probe<T> probe, BranchSample sample)
    {
        Findings.Report(() => $"a curve at {probe.Solution.Place}, {Findings.Points.Count} points found");
        half.Samples.Add(sample);
    }

    /// <summary>Those that find points come first, and those that end the curve for their own reasons last.</summary>
    protected List<Monitor<T>> Monitors(IEnumerable<Monitor<T>> locating, IEnumerable<Monitor<T>> ending)
    {
        var problem = first.Node.Problem;
        List<Monitor<T>> monitors =
        [
            new Observer<T>(probe => Record(probe, SampleOf(probe))),
            .. locating,
            new ValueMonitor<T>(Findings.Settings.SecondValues, Keep) { Unknown = problem.ParameterOf(0) },
            new ClosureMonitor<T>(first, Close),
            new ShrinkMonitor<T>(AmplitudeOf, (probe, _) => IfVanished(probe)) { AtFailure = IfSmall },
        ];
        for (int k = 0; k < Axes.Length; k++)
        {
            // Half the slack, so that the last sample counts as inside.
            var (low, high) = Axes[k].Window;
            var limit = new Limit(problem.ParameterOf(k), (low + Axes[k].From) / 2, (high + Axes[k].To) / 2);
            double margin = Ends.AtEndOfRange * Axes[k].Width;
            monitors.Add(new LimitMonitor<T>(limit, LeftRange) { Margin = _ => margin });
        }
        var atLimit = new EndMonitor<T>(_ => null) { AtFailure = IfBeyondReach };
        return [.. monitors, .. ending, atLimit];
    }

    protected BranchEnd LeftRange(Probe<T> probe)
    {
        string Describe(int k) =>
            Axes[k].Describe(Math.Clamp(CurveStudy.PlaceOf(probe.Node)[k], Axes[k].From, Axes[k].To));
        return new(EndReason.LeftRange, $"leaves the range at {Describe(1)}, {Describe(0)}");
    }

    private void Keep(double value, Outcome<Node<T>> found) =>
        Findings.Attempt($"the sample of a curve at {Axes[0].Describe(value)}", () =>
        {
            if (half.Samples[^1].Second != value)
                half.Samples.Add(SampleOf(new(0, found.Value)));
        });

    private BranchEnd Close()
    {
        half.Samples.Add(half.Samples[0]);
        return new(EndReason.Closed, "closes on itself");
    }

    /// <summary>It goes on while a value that was asked for lies between it and the point.</summary>
    private BranchEnd? IfVanished(Probe<T> probe)
    {
        if (AmplitudeOf(probe.Node).Size >= Math.Min(VanishedSize, VanishedShare * AmplitudeOf(first.Node).Size))
            return null;
        double[] place = CurveStudy.PlaceOf(probe.Node);
        if (IsAskedFor || study.PointBeside(place) is not { } point)
            return new(EndReason.Bifurcation, $"shrinks into {Core} near {probe.Solution.Place}");
        double second = CurveStudy.PlaceOf(point.Probe.Node)[0];
        return Array.Exists(Findings.Settings.SecondValues, at => (at - second) * (at - place[0]) < 0) ? null : Into(point);
    }

    private BranchEnd? IfSmall(Probe<T> probe) =>
        AmplitudeOf(probe.Node).Size < SmallSize && study.PointBeside(CurveStudy.PlaceOf(probe.Node)) is { } point ? Into(point) : null;

    private BranchEnd Into(CurvePoint point)
    {
        study.Arrive(point);
        return new(EndReason.Bifurcation, $"shrinks into {CurvePresenter.Describe(point)}");
    }
}
