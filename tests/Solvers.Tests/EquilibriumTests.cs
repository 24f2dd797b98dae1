using Tori.Solvers.LinearAlgebra;

namespace Tori.Solvers.Tests;

/// <summary>Continuation of equilibria against closed forms.</summary>
public class EquilibriumTests
{
    [Fact]
    public void UndampedFlutterStartsWhereItsTwoFrequenciesMeet()
    {
        // ω² = (3 ± √(1 − 4a²))/2.
        var point = Assert.Single(Field("x' = y; y' = -x + a*u; u' = v; v' = -2*u - a*x - u^3; par a=0").Vary("a", 0, 1.1).HopfPoints());
        Near(0.5, point.Value, point.ValueError);
        Near(Math.Sqrt(1.5), point.Omega, 1e-5);
        Assert.Equal(Criticality.Degenerate, point.Criticality);
    }

    [Theory]
    [InlineData(0, "x^3")]
    [InlineData(0.01, "x^3")]
    [InlineData(0.1, "x^2")]
    [InlineData(3, "x^2")]
    public void ABucklingPointIsExactHoweverLightTheDamping(double damping, string stiffening)
    {
        var diagram = Field($"x' = y; y' = (a - 0.2)*x - {stiffening} - d*y; par a=-0.5, d=0").With("d", damping).Vary("a", -1, 1.1).Equilibria();
        Near([0.2], diagram.Values(PointType.Branch), 1e-13);
    }

    [Fact]
    public void ADoubleZeroAtAFoldIsNoHopfPoint() =>
        Assert.Equal(PointType.Fold, Assert.Single(Field("x' = y; y' = a + x^2 - x*y; par a=-0.1; init x=-0.3").Vary("a", -1, 1).Equilibria().Points).Type);

    [Theory]
    [InlineData(1e-4)]
    [InlineData(1e-6)]
    [InlineData(1e-9)]
    public void BranchesThatOnlyComeCloseHaveNoBranchPoint(double gap)
    {
        Diagram Study(string rest, double offset) => Field($"x' = a*(x-1) + c - {rest}; par a=-1, c=0; init x=1").With("c", offset).Vary("a", -1, 1.1).Equilibria();
        Assert.Empty(Study("(x-1)^3", gap).Points);
        Assert.Empty(Study("(x-1)^2", gap).Points);
        var turned = Study("(x-1)^2", -gap);
        Assert.Single(turned.Points);
        Near([-2 * Math.Sqrt(gap)], turned.Values(PointType.Fold), 1e-11);
    }

    [Fact]
    public void PassesBothFoldsOfACubic()
    {
        var diagram = Field("x' = a + x - x^3; par a=-1; init x=-1").Vary("a", -1, 1).Equilibria();
        Near([-2 / Math.Sqrt(27), 2 / Math.Sqrt(27)], diagram.Values(PointType.Fold), 1e-14);
        Assert.Equal([0, 1, 0], Assert.Single(diagram.Branches).Samples.Select(sample => sample.Unstable).Aggregate(new List<int>(), (runs, count) => runs is [.., var last] && last == count ? runs : [.. runs, count]));
    }

    [Theory]
    [InlineData("init x=7, y=7, z=19; par r=20")]
    [InlineData("par r=0.5")]
    public void SwitchesAtAPitchforkFromEitherBranch(string start)
    {
        var diagram = Field($"x' = 10*(y-x); y' = r*x-y-x*z; z' = x*y-8/3*z; {start}").Vary("r", 0, 30).Equilibria();
        Near([1], diagram.Values(PointType.Branch), 1e-12);
        Near([470.0 / 19, 470.0 / 19], diagram.Values(PointType.Hopf), 1e-12);
        Assert.Equal((3, 2), (diagram.Points.Count, diagram.Branches.Count));
    }

    [Fact]
    public void SwitchesBetweenCurvedBranchesAndComputesEachOnce()
    {
        // The parabola x = a² meets the line x = 1 − a/2 twice.
        var diagram = Field("x' = (x - a^2)*(x - 1 + a/2); par a=0").Vary("a", -2, 2).Equilibria();
        Near([(-1 - Math.Sqrt(17)) / 4, (-1 + Math.Sqrt(17)) / 4], diagram.Values(PointType.Branch), 1e-12);
        Assert.Equal((2, 2), (diagram.Points.Count, diagram.Branches.Count));
    }

    [Fact]
    public void GoesOnceRoundAnIsola()
    {
        var diagram = Field("x' = 1 - x^2 - a^2; par a=0; init x=1").Vary("a", -2, 2).Equilibria();
        Near([-1, 1], diagram.Values(PointType.Fold), 1e-14);
        Assert.Equal(EndReason.Closed, Assert.Single(diagram.Branches).End.Reason);
    }

    [Theory]
    [InlineData(1e-2)]
    [InlineData(1e-5)]
    public void DoesNotStepOverTwoCloseHopfPoints(double gap)
    {
        var field = Field("m = g^2 - (a - 0.37)^2; x' = m*x - y - x^3; y' = x + m*y; par a=-3, g=1").With("g", gap);
        Near([0.37 - gap, 0.37 + gap], field.Vary("a", -5, 5).Equilibria().Values(PointType.Hopf), 1e-11);
    }

    [Fact]
    public void SeesOppositeCrossingsThatLeaveTheCountUnchanged()
    {
        var field = Field("x' = a*x - y - x^3; y' = x + a*y; u' = (0.001-a)*u - 2.7*v - u^3; v' = 2.7*u + (0.001-a)*v; par a=-1");
        Near([0, 0.001], field.Vary("a", -1, 1).Equilibria().Values(PointType.Hopf), 1e-14);
    }

    [Fact]
    public void ANeutralSaddleIsNoPoint() => Assert.Empty(Field("x' = y; y' = x + mu*y - x^2; par mu=-0.3").Vary("mu", -0.5, 0.5).WithSearch(Search.Connected).Equilibria().Points);

    [Theory]
    [InlineData(0, 0, 1)]
    [InlineData(-1, -1, 0)]
    [InlineData(0, -1, 1)]
    [InlineData(5, -1, 1)]
    public void FindsAPointAtTheStartOrAtAnEndOnce(double start, double from, double to) =>
        Near([0], Shipped("van-der-pol").With("mu", start).Vary("mu", from, to).Equilibria().Values(PointType.Hopf), 1e-14);

    [Fact]
    public void StartsOnAFoldOrABranchPoint()
    {
        Near([0], Field("x' = a - x^2; par a=0").Vary("a", -1, 1).Equilibria().Values(PointType.Fold), 1e-14);
        Near([0], Field("x' = a*x - x^3; par a=0").Vary("a", -1, 1).Equilibria().Values(PointType.Branch), 1e-12);
    }

    [Fact]
    public void IntegratesWhenNewtonFails()
    {
        // Newton's method is trapped at the local minimum of |F| near x = 0.8; the flow passes it.
        var sample = Field("x' = -(x^3 - 2*x + a); par a=2; init x=1").Vary("a", 1.5, 2).Equilibria().Branches[0].Samples[^1];
        Near(-1.769292354238631, sample.State[0], 1e-8);
    }

    [Fact]
    public void EndsWhereABranchGoesToInfinity() =>
        Assert.Equal(EndReason.Unbounded, Field("x' = 1 - a*x; par a=1").Vary("a", -1, 1).Equilibria().Branches[0].Start.Reason);

    [Fact]
    public void AFailureKeepsWhatWasFound()
    {
        var study = Field("x' = a*x - y - x^3; y' = x + a*y; z' = sqrt(0.5 - a) - z; par a=-1").Vary("a", -1, 1);
        var failure = Assert.Throws<StudyException>(study.Equilibria);
        Assert.Contains("a = 0.5", failure.Message, StringComparison.Ordinal);
        Near([0], failure.Partial.Values(PointType.Hopf), 1e-14);
        Assert.All(failure.Partial.Branches[0].Samples, sample => Assert.True(Vectors.IsFinite(sample.State)));
    }

    [Fact]
    public void WarnsOfASwitchOnlyWhereItLiesOnTheBranch()
    {
        var field = Field("x' = a - 2*x + max(x, 0); par a=1");
        Assert.Empty(field.Vary("a", 0.5, 2).Equilibria().Warnings);
        Assert.StartsWith("<text>:1:16: this switch flips", Field("x' = a - 2*x + abs(x)^3; par a=0.5").Vary("a", -0.5, 0.5).Equilibria().Warnings.Single(), StringComparison.Ordinal);
    }

    [Fact]
    public void SaysSoWhenThereIsNoEquilibrium() =>
        Assert.Contains("no equilibrium", Assert.Throws<StudyException>(Field("x' = a + x^2; par a=1").Vary("a", 1, 2).Equilibria).Message, StringComparison.Ordinal);
}
