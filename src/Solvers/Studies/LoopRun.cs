using Tori.Solvers.Continuation;
using Tori.Solvers.Curves;
using Tori.Solvers.Loops;
using Tori.Solvers.Presenting;

namespace Tori.Solvers.Studies;

/// <summary>One direction of a curve of homoclinic orbits.</summary>
internal sealed class LoopRun(CurveStudy study, HalfBranch half, Probe<LoopProblem> first) : PlaneRun<LoopProblem>(study, half, first)
{
    /// <summary>The saddle is all but gone when its weakest rate, against the loop's own, has fallen to this share.</summary>
    private const double Weak = 0.02;

    /// <summary>The loop all but links two saddles when it passes another at this share of its extent.</summary>
    private const double OtherRest = 1e-3;

    /// <summary>A fold of equilibria is about to appear on the loop when it slows to this share of its speed.</summary>
    private const double Crawl = 1e-3;

    /// <summary>A curve that can go no further has come to such an end within so many times its share.</summary>
    private const double SlackAtFailure = 20;

    private double strongest;

    public static StepControl Steps { get; } = new(First: 0.02, Longest: 0.08, LoopProblem.Goal) { Shortest = 1e-8 };

    protected override BranchEnd Follow(Monitor<LoopProblem> progress)
    {
        var degenerate = new EndMonitor<LoopProblem>(scan => IfDegenerate((Loop)scan.End.Solution, 1))
        {
            AtFailure = (last, _) => IfDegenerate((Loop)last.Solution, SlackAtFailure),
        };
        var monitors = Monitors([progress], [degenerate, Study.LoopTrail]);
        var runner = new Runner<LoopProblem>(First, Steps, monitors) { ScanLimits = CurveMonitors.Limits };
        runner.Run();
        return runner.End!;
    }

    protected override BranchSample SampleOf(Probe<LoopProblem> probe) => LoopPresenter.Sample((Loop)probe.Solution);

    protected override Amplitude AmplitudeOf(Node<LoopProblem> node)
    {
        var (values, n) = (node.Problem.ValueCount, node.Problem.Dimension);
        double[] Excursion(double[] vector)
        {
            double[] away = vector[..values];
            for (int start = 0; start < values; start += n)
                Vectors.AddScaled(away.AsSpan(start), -1, vector.AsSpan(values + 1, n));
            return away;
        }
        return Amplitude.Of(Excursion(node.X), Excursion(node.Tangent), node.Weights);
    }

    private BranchEnd? IfDegenerate(Loop loop, double slack)
    {
        var weakest = loop.Saddle.Quantity > 0 ? loop.Saddle.Arriving : loop.Saddle.Leaving;
        double[] speeds = Dynamics.Multiplied(loop.Field, Array.ConvertAll(loop.Problem.Sizes(loop.X), size => 1 / size));
        double strength = Math.Abs(weakest.Real) * loop.Extent / Vectors.MaxAbs(speeds);
        strongest = Math.Max(strongest, strength);
        if (strength < Math.Sqrt(slack) * Weak * strongest)
        {
            string point = weakest.Imaginary == 0 ? "a zero eigenvalue" : "a Hopf point";
            return new(EndReason.Bifurcation, $"ends where its saddle nears {point}, at {loop.Place}");
        }
        if (loop.DistanceFromOtherRest() < slack * OtherRest)
            return new(EndReason.Bifurcation, $"ends where it nears a second equilibrium, at {loop.Place}");
        if (loop.DistanceMidway() < slack * OtherRest)
            return new(EndReason.Bifurcation, $"ends where it splits into two loops, at {loop.Place}");
        return loop.LeastSpeedAway() < slack * Crawl
            ? new(EndReason.Bifurcation, $"ends where it all but stops away from its saddle, at {loop.Place}")
            : null;
    }
}
