using Tori.Solvers.Bifurcations;
using Tori.Solvers.Continuation;

namespace Tori.Solvers.Studies;

/// <summary>Recognises the natural ends of a branch inside the range.</summary>
internal sealed class Ending(Findings findings, BaseSolution first)
{
    /// <summary>Cycles have vanished once they are this share of the largest on their branch.</summary>
    private const double Vanished = 1e-3;

    private const double Huge = 1e6;

    /// <summary>Cycles snake if so many turns in a row lie within this share of the range, while the period grows by this factor. A search for curves gives up sooner.</summary>
    private readonly (int Turns, double Share, double Growth) snaking = findings.Settings.Second is null ? (30, 0.05, 1.2) : (12, 1, 0);

    private readonly List<BranchSample> turns = [];
    private double largestAmplitude, advance;

    public static BranchEnd LargestPeriod(BaseSolution orbit) =>
        new(EndReason.LargestPeriod, $"reaches the largest period, {Format.Number(orbit.Period)}, at {orbit.Place}");

    public static BranchEnd Unbounded(BaseSolution solution) => new(EndReason.Unbounded, $"grows without bound as it nears {solution.Place}");

    /// <summary>The bound on log c that keeps an autonomous orbit's period below the largest, among so many unknowns; none for other solutions.</summary>
    public static Limit[] PeriodLimit(BaseProblem problem, int unknowns, double largest) =>
        problem.Motion == Motion.Autonomous ? [new(unknowns - problem.StateSize, Math.Log(Math.Tau / largest), double.MaxValue)] : [];

    public static BranchEnd LastValue(Axis axis, double value) => new(EndReason.LastValue, $"stops past the last value asked for, at {axis.Describe(value)}");

    /// <summary>A step must not carry a shrinking cycle through its Hopf point and back along the same branch.</summary>
    public static double LongestStep(Node<BaseProblem> node) => Amplitude(node) is (double size, < 0 and double slope) ? -0.6 * size / slope : double.PositiveInfinity;

    public static bool IsHuge(BaseSolution solution, BaseSolution first) => Vectors.MaxAbs(solution.Coefficients) > Huge * Math.Max(1, Vectors.MaxAbs(first.Coefficients));

    public BranchEnd? At(Probe probe, List<BranchSample> samples)
    {
        var solution = probe.Solution;
        if (IsHuge(solution, first) && Math.Abs(probe.Advance) < 1e-5)
            return Unbounded(solution);

        if (solution.Problem.Motion == Motion.Autonomous && (Homoclinic.EndAt(probe, findings.Landmarks) ?? Snaking(probe, samples[^1])) is { } homoclinic)
            return homoclinic;

        var (size, slope) = Amplitude(probe.Node);
        largestAmplitude = Math.Max(largestAmplitude, size);
        if (slope >= 0)
            return null;
        bool vanished = size < Vanished * largestAmplitude;
        var hopf = vanished ? Nearest(solution) : findings.Landmarks.Find(point => point.Analysis is { } analysis && point.Crossing.Solution.IsSteady
            && HopfCycles.Explains(analysis, solution) && !Array.Exists(findings.Settings.ValuesFor(solution.Problem), at => (at - point.Crossing.Value) * (at - solution.Value) < 0));
        if (hopf is null)
            return vanished ? new(EndReason.Bifurcation, $"shrinks into a point near {solution.Axis.Describe(solution.Value)}, on equilibria that this study did not follow") : null;
        hopf.IsSwitched = true;
        samples.Add(Presenter.Sample(hopf.Crossing.Solution, hopf.Crossing.Spectrum));
        return new(EndReason.Bifurcation, $"shrinks into {hopf.Description}");
    }

    /// <summary>The weighted size of an autonomous orbit's oscillation, or of a circle of equilibria, and its derivative along the branch.</summary>
    public static (double Size, double Slope) Amplitude(Node<BaseProblem> node)
    {
        var problem = node.System;
        if (problem.SpeedCount == 0)
            return (0, 0);
        double[] Moving(double[] x) => problem.Motion == Motion.Autonomous
            ? [.. new double[problem.Dimension], .. x.AsSpan(problem.Dimension..problem.StateSize)]
            : problem.Dynamics.Rotation!.Apply(x[..problem.StateSize]);
        double[] weights = problem.Weights(node.X);
        double size = Newton.Length(Moving(node.X), weights);
        return (size, Vectors.Dot(Newton.Row(Moving(node.X), weights), Moving(node.Tangent)) / size);
    }

    /// <summary>Near a weak saddle-focus, or a connection to another cycle, each pair of folds adds a loop to the cycle, and there is no last one.</summary>
    private BranchEnd? Snaking(Probe probe, BranchSample sample)
    {
        (bool hasTurned, advance) = (advance * probe.Advance < 0, probe.Advance);
        if (hasTurned)
            turns.Add(sample);
        if (!hasTurned || turns.Count < snaking.Turns || sample.Period < snaking.Growth * turns[^snaking.Turns].Period)
            return null;
        var axis = probe.Solution.Axis;
        double[] values = [.. turns.TakeLast(snaking.Turns).Select(turn => turn.Value)];
        return values.Max() - values.Min() > snaking.Share * axis.Width ? null : new(EndReason.Homoclinic,
            $"snakes through ever more folds near {axis.Describe(sample.Value)}, as it does near a homoclinic or heteroclinic orbit; the period has reached {Format.Number(probe.Solution.Period)}");
    }

    /// <summary>The known point on which a vanishing cycle or circle has closed.</summary>
    private Landmark? Nearest(BaseSolution solution)
    {
        var signature = Signature.Of(solution);
        double Distance(Landmark point) => point.Signature.Distance(signature, withDrift: point.Crossing.Solution.Problem.Drifts);
        return findings.Landmarks.Where(point => (point.Analysis is not null || point.Crossing.Multiplicity > 1) && point.Crossing.Solution.IsSteady
            && Math.Abs(point.Crossing.Value - solution.Value) < 1e-4 * solution.Axis.Width && Distance(point) < 0.03).MinBy(Distance);
    }
}
