using Tori.Solvers.Continuation;
using Tori.Solvers.Floquet;

namespace Tori.Solvers.Tests;

/// <summary>The engine by itself, on plane curves g(x, λ) = 0 whose every point is known.</summary>
public class EngineTests
{
    private static readonly PlaneCurve Circle = new((x, a) => x * x + a * a - 1, (x, a) => [2 * x, 2 * a]);
    private static readonly StepControl Steps = new(0.05, 0.3, Newton.Exact);
    private static readonly ScanLimits Closely = new(1e-11, 40, 200);

    [Fact]
    public void TheTracerStaysOnTheCurveAndBendsLittle()
    {
        var tracer = new Tracer<PlaneCurve>(Top().Node, Steps, []);
        for (int k = 0; k < 40; k++)
        {
            var step = tracer.Next().Value;
            Near(1, double.Hypot(step.End.X[0], step.End.X[1]), 1e-14);
            Near(0, step.End.X[0] * step.End.Tangent[0] + step.End.X[1] * step.End.Tangent[1], 1e-12);
            Assert.InRange(step.Length, 0.04, 0.31);
        }
    }

    [Fact]
    public void TheTracerLandsOnALimit()
    {
        var limit = new Limit(^1, -1, 0.6);
        var tracer = new Tracer<PlaneCurve>(Top().Node, Steps, [limit]);
        for (int k = 0; k < 20 && tracer.Reached is null; k++)
            Assert.False(tracer.Next().Failed);
        Assert.Same(limit, tracer.Reached);
        Near([0.8, 0.6], tracer.Current.X, 1e-14);
    }

    [Fact]
    public void TheCubicInAStepIsOfFourthOrder()
    {
        double Error(double angle)
        {
            var (sin, cos) = Math.SinCos(angle);
            double[] middle = new Segment<PlaneCurve>(Top().Node, new(Circle, [cos, sin], [-sin, cos]), null).Guess(0.5);
            return Math.Abs(double.Hypot(middle[0], middle[1]) - 1);
        }
        HasOrder(4, Error(0.2), Error(0.1), "the cubic");
    }

    [Fact]
    public void AFailedStepCarriesItsReason()
    {
        var ending = new PlaneCurve((x, a) => a < 0.5 ? x - 1 : double.NaN, (_, _) => [1, 0]);
        var runner = new Runner<PlaneCurve>(new(0, new(ending, [1, 0], [0, 1])), Steps, []);
        runner.Run();
        Assert.Equal(EndReason.Failed, runner.End!.Reason);
        Assert.Equal(
            "fails at a = 0.5: even the shortest step fails: the model is not defined where Newton's method leads",
            runner.End.Text);
    }

    [Fact]
    public void APausedBranchGoesOnExactlyAsIfItWereNot()
    {
        List<double> Values(int stride)
        {
            List<double> seen = [];
            var observer = new Observer<PlaneCurve>(probe => seen.Add(probe.Value));
            var runner = new Runner<PlaneCurve>(Top(), Steps, [observer, Closure()]) { ScanLimits = Closely };
            for (int taken = 0; runner.End is null; taken = runner.Steps)
            {
                runner.Run(stride);
                Assert.InRange(runner.Steps - taken, 1, stride);
            }
            Assert.Equal(EndReason.Closed, runner.End.Reason);
            return seen;
        }
        Assert.Equal(Values(int.MaxValue), Values(3));
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(1e-4)]
    public void TheScannerFindsBothOfTwoCloseZeros(double gap)
    {
        var zeros = Zeros(probe => new((probe.Value - 0.4) * (probe.Value - 0.4 - gap), 1e-15));
        Near([0.4, 0.4 + gap, 0.4 + gap, 0.4], [.. zeros.Select(zero => zero.Probe.Value)], 1e-10);
    }

    [Fact]
    public void TheLocatorsErrorCoversTheTruth()
    {
        var zeros = Zeros(probe => new(probe.Value - 0.25 + 1e-9 * Math.Sin(1e12 * probe.Value), 3e-9));
        Assert.Equal(2, zeros.Count);
        Assert.All(zeros, zero => Assert.InRange(zero.ValueError, Math.Abs(zero.Probe.Value - 0.25), 1e-8));
    }

    [Fact]
    public void APoleOrAJumpIsNoZero()
    {
        Assert.Empty(Zeros(probe => new(1 / (probe.Value - 0.31), 1e-15)));
        Assert.Empty(Zeros(probe => new(probe.Value > 0.31 ? 1 : -1, 1e-15)));
    }

    [Fact]
    public void TheLocatorInterpolatesAcrossABranchPoint()
    {
        // x = a² is crossed by x = 0.09 at a = 0.3, where ∂g/∂x changes sign.
        var crossed = new PlaneCurve((x, a) => (x - a * a) * (x - 0.09), (x, a) => [2 * x - a * a - 0.09, -2 * a * (x - 0.09)]);
        Node<PlaneCurve> At(double a) => Corrector.NodeAt(crossed, [a * a, a], [0, 1]).Value;
        var segment = new Segment<PlaneCurve>(At(0.27), At(0.35), Newton.Exact);
        var interval = new Interval<PlaneCurve>(new(0, segment.Start), new(1, segment.End));
        var zero = new Locator<PlaneCurve>(segment).Singular(interval, probe => probe.Node.X[0] - 0.09).Value;
        Near([0.09, 0.3], zero.Probe.Node.X, 1e-13);
    }

    [Fact]
    public void EventsComeInOrderAndTheFirstEndCounts()
    {
        List<double> kept = [];
        var values = new ValueMonitor<PlaneCurve>([0.52, 0.5, 0.54], (_, node) => kept.Add(node.Value.X[0]));
        var stop = new ZeroMonitor<PlaneCurve>(probe => new(probe.Value - 0.53, 1e-15), _ => new(EndReason.Bifurcation, ""));
        new Runner<PlaneCurve>(Top(), Steps, [stop, values]).Run();
        Near([Math.Sqrt(1 - 0.5 * 0.5), Math.Sqrt(1 - 0.52 * 0.52)], [.. kept], 1e-11);
    }

    [Fact]
    public void ATrailHoldsWhatWasPassedAndNothingElse()
    {
        var trail = new Trail<PlaneCurve>();
        var range = new LimitMonitor<PlaneCurve>(new(^1, -1, 0.9), _ => new(EndReason.LeftRange, ""));
        new Runner<PlaneCurve>(Top(), Steps, [trail, range]).Run();
        bool Holds(double x, double a) => trail.Holds(new(0, new(Circle, [x, a], [0, 1])));
        Assert.True(Holds(0.8, 0.6));
        Assert.False(Holds(-0.8, 0.6));
        Assert.False(Holds(0.8001, 0.6));
        Assert.False(Holds(0.8, -0.6));
    }

    [Fact]
    public void ASignatureIgnoresMeshAndPhaseButNotTheSolution()
    {
        var study = Shipped("rossler").With("a", 0.3).With("x", 3).Vary("a", 0.2, 0.4).FromCycle();
        var (problem, x, _) = Starting.Starter.Find(new(study.Settings));
        var orbit = problem.At(x);
        double[] shifted = [.. Fourier.Series.Shifted(orbit.Coefficients, 3, 1.1), .. x.AsSpan(problem.StateSize)];
        Assert.True(orbit.Signature.Matches(problem.At(shifted).On(orbit.Mesh.Finer(2)).Signature));
        Assert.False(orbit.Signature.Matches(orbit.MovedTo(0.30001).Signature));
    }

    private static Probe<PlaneCurve> Top() => new(0, new(Circle, [1, 0], [0, 1]));

    private static ClosureMonitor<PlaneCurve> Closure() => new(Top(), () => new(EndReason.Closed, ""));

    /// <summary>Once round the circle.</summary>
    private static List<Zero<PlaneCurve>> Zeros(TestFunction<PlaneCurve> test)
    {
        List<Zero<PlaneCurve>> zeros = [];
        var monitor = new ZeroMonitor<PlaneCurve>(test, zero =>
        {
            zeros.Add(zero);
            return null;
        });
        new Runner<PlaneCurve>(Top(), Steps, [monitor, Closure()]) { ScanLimits = Closely, Unsettled = Assert.Fail }.Run();
        return zeros;
    }

    private sealed record PlaneCurve(Func<double, double, double> G, Func<double, double, double[]> Gradient)
        : IProblem<PlaneCurve>
    {
        public Index Parameter => ^1;

        public ILinearisation Linearise(double[] x, ILinearisation? nearby) => new Point(this, x);

        public ISolution SolutionAt(double[] x) => new Point(this, x);

        public double[] Weights(double[] x) => [1, 1];

        public PlaneCurve Anchored(double[] x) => this;

        public PlaneCurve? Refined(double[] x) => null;

        public PlaneCurve Prepared(double[] x, double[] tangent) => this;

        public PlaneCurve? Finer(int level) => null;

        public double[] Import(PlaneCurve from, double[] vector) => vector;
    }

    private sealed record Point(PlaneCurve Curve, double[] X) : ILinearisation, ISolution
    {
        public double[] Residual => [Curve.G(X[0], X[1])];

        public string Place => $"a = {Format.Number(X[1])}";

        public Signature Signature => new("point", new([X[1]], [1]), new([X[0]], [1]));

        public double[]? Solve(IReadOnlyList<double[]> closing, double[] right, double tolerance) =>
            LinearAlgebra.Dense.Solve([.. Curve.Gradient(X[0], X[1]), .. closing[0]], 2, [right[0], right.ElementAtOrDefault(1)]);

        public Spectrum SpectrumAt(int level, Spectrum? nearby) => new([Curve.Gradient(X[0], X[1])[0]], false, 1e-15);
    }
}
