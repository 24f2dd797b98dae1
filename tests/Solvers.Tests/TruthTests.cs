namespace Tori.Solvers.Tests;

/// <summary>
/// Nothing false: each kind of invented point, wrong label or wrong ending. Values are closed forms, or else AUTO-07p's.
/// </summary>
public class TruthTests
{
    [Theory]
    [InlineData(0.1, 0)]
    [InlineData(0, 0)]
    [InlineData(0.1, 1e-25)]
    public void APredatorThatStartsExtinctStillReachesItsHopfPoint(double start, double immigration)
    {
        var field = Field("x' = x*(1-x/K) - x*y/(1+x); y' = x*y/(1+x) - 0.4*y + c; par K=0.3, c=0; init x=0.5");
        var diagram = field.With("y", start).With("c", immigration).Vary("K", 0.2, 4).Equilibria();
        Near([7.0 / 3], diagram.Values(PointType.Hopf), 1e-12);
        Assert.DoesNotContain(diagram.Branches, branch => branch.End.Reason == EndReason.Unbounded);
    }

    [Fact]
    public void AChainThatGrowsThroughManyDecadesKeepsItsDigits()
    {
        var diagram = Field("""
            par p=0.15; x' = p + 4*x^2/(4+x^2) - 0.9*x; s0 = 1
            s[1..16]' = x^2/(4+x^2)*s[j-1] - s[j]
            """).Vary("p", 0.01, 1).Equilibria(1);
        var fold = Assert.Single(diagram.Points);
        Near(0.214780591718404, fold.Value, 1e-14);
        Assert.All(diagram.Branches, branch => Assert.Equal(EndReason.LeftRange, branch.End.Reason));
    }

    [Fact]
    public void ARangeOverTwelveDecadesHasBothOfItsPoints()
    {
        var diagram = Field("g = (1e-9-a)/(1e-9+a)*(a-0.1); x' = g*x - y - x^3; y' = x + g*y; par a=0.5").Vary("a", 1e-12, 1).Equilibria();
        Near([1, 1e8], [.. diagram.Values(PointType.Hopf).Select(value => value * 1e9)], 1e-7);
    }

    [Fact]
    public void ABranchThatRunsOffHasNoFoldsThere()
    {
        var diagram = Field("x' = 3*x*(1-x) - h*(1-exp(-5*x)); par h=0.3; init x=0.9").Vary("h", 0, 1).Equilibria();
        Near([0.83292932223], diagram.Values(PointType.Fold), 1e-10);
        Near([0.6], diagram.Values(PointType.Branch), 1e-12);
        Assert.Equal("grows without bound as it nears h = 0", diagram.Branches[0].End.Text);
    }

    [Fact]
    public void AFoldBesideAPitchforkIsTwoPoints()
    {
        var diagram = Field("""
            par nu=-0.9; c = 0.933578*(y-x)^3
            x' = (0.5*y - (0.5+nu)*x - 0.328578*x^3 + c)/0.6; y' = 0.5*x + 0.1*y - z - c; z' = y
            """).Vary("nu", -0.9, -0.4).WithMaxPeriod(21).Orbits();
        Near(-0.83251414538, diagram.Values(PointType.CycleFold)[0], 1e-10);
        Near(-0.83243793127, diagram.Values(PointType.CycleBranch)[0], 1e-10);
    }

    [Fact]
    public void ACycleWithANegativeMultiplierIsTakenOnce()
    {
        var field = Field("x' = y; y' = z; z' = -a*z - y - x + x^2; par a=0.65; init x=0.1");
        var point = Assert.Single(field.Vary("a", 0.6, 0.7).FromCycle().Orbits().Points);
        Assert.Equal(PointType.PeriodDoubling, point.Type);
        Near([0.6303020062, 6.3640713394], [point.Value, point.Period!.Value], 1e-8);
    }

    [Fact]
    public void AStartOnABranchPointIsReported()
    {
        var diagram = Field("""
            par g=1; init x=0.3, y=0.3, z=0.3; f(u) = g/(1+u^4)
            x' = f(y+z) - x; y' = f(x+z) - y; z' = f(x+y) - z
            """).Vary("g", 0.5, 10).Equilibria();
        Assert.Equal((PointType.Branch, 0), (diagram.Points[0].Type, diagram.Points[0].Branch));
        Near(1, diagram.Points[0].Value, 1e-12);
    }

    [Fact]
    public void AConservativeFamilyHasItsBranchPointAndNoFold()
    {
        // The mode y = 0 of these springs has x = A cos t, and the y-mode obeys Mathieu's equation, to first order.
        var diagram = Field("x' = u; u' = -x - x*y^2 - c*u; y' = v; v' = -0.81*y - x^2*y - c*v; par c=0.05")
            .Vary("c", -0.1, 0.1).WithMaxPeriod(6.5).Until(PointType.CycleBranch).Orbits();
        Assert.Empty(diagram.Values(PointType.CycleFold));

        // a₁(q) = 0.81 + 2q, with q = A²/4, from the power series of Mathieu's characteristic value.
        var point = diagram.Points.Single(point => point.Type == PointType.CycleBranch);
        double q = (point.State[0] * point.State[0] + point.State[1] * point.State[1]) / 4;
        Near(0.81 + 2 * q, 1 - q - q * q / 8 + q * q * q / 64, 1e-7);
    }

    [Fact]
    public void ARangeMayEndWhereTheModelIsUndefined()
    {
        var diagram = Field("x' = (sqrt((a-x)^2 + 4e-5*a) + a - x)/(2*a) - x; par a=0.07; init x=0.1").Vary("a", 0, 0.2).Equilibria();
        Assert.Equal(EndReason.LeftRange, diagram.Branches[0].Start.Reason);
        Assert.Contains("where the model is not defined", diagram.Branches[0].Start.Text, StringComparison.Ordinal);
    }

    /// <summary>The calcium bursts of Kummer and others have no symmetry, and folds within 1e-10 of doublings.</summary>
    [Fact]
    public void ASharpFoldBesideADoublingIsNoBranchPoint()
    {
        var diagram = Field("""
            par k=1.24; init g=0.01, p=0.01, c=0.01
            g' = 0.212 + 2.9*g - 1.52*p*g/(0.19+g) - 4.88*c*g/(1.18+g)
            p' = k*g - 32.24*p/(29.09+p)
            c' = 13.58*g - 153*c/(0.16+c)
            """).Vary("k", 1.2, 1.25).Orbits();
        Assert.NotEmpty(diagram.Values(PointType.CycleFold));
        Assert.Empty(diagram.Values(PointType.CycleBranch));
    }

    [Fact]
    public void EveryEquilibriumAtAValueIsGiven()
    {
        var equilibria = Field("x' = a + x - x^3; par a=-1; init x=-1").Vary("a", -1, 1).Equilibria(0).Equilibria;
        Near([-1, 0, 1], [.. equilibria.Select(equilibrium => equilibrium.State[0])], 1e-14);
        Near([-2, 1, -2], [.. equilibria.Select(equilibrium => equilibrium.Exponents[0].Real)], 1e-13);
        Assert.Equal([true, false, true], equilibria.Select(equilibrium => equilibrium.IsStable));
    }
}
