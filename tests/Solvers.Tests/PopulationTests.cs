namespace Tori.Solvers.Tests;

/// <summary>Cycles on which a population all but dies out.</summary>
public class PopulationTests
{
    /// <summary>Rosenzweig and MacArthur's model, from near the empty state. Its one cycle exists for every k above 3.</summary>
    private const string Prey = "par k=4; init x=0.001, y=0.001; x' = x*(1 - x/k) - x*y/(1 + x); y' = x*y/(1 + x) - y/2";

    [Fact]
    public void CyclesThatShrinkIntoUnknownEquilibriaLeadToTheirHopfPoint()
    {
        var diagram = Field(Prey).Vary("k", 2, 5).Orbits();
        Near(3, Assert.Single(diagram.Points, point => point.Type == PointType.Hopf).Value, 1e-10);
        var cycles = Assert.Single(diagram.Branches, branch => branch.Kind == BranchKind.Orbits);
        Assert.Contains("shrinks into the hopf point", cycles.Start.Text, StringComparison.Ordinal);
    }

    /// <summary>The period is from SciPy's DOP853 on the logarithms. The prey falls to 3e-31.</summary>
    [Fact]
    public void ABranchKeepsItsDigitsThroughADeepTrough()
    {
        var diagram = Field(Prey).Vary("k", 2, 45).Orbits();
        var cycles = Assert.Single(diagram.Branches, branch => branch.Kind == BranchKind.Orbits);
        Assert.Equal(EndReason.LeftRange, cycles.End.Reason);
        Near(163.283897198, cycles.Samples[^1].Period!.Value, 2e-6);
        Assert.Equal(PointType.Hopf, Assert.Single(diagram.Points).Type);
        Assert.Empty(diagram.Warnings);
    }

    /// <summary>The prey has an Allee threshold at 1/2, and the cycle ends on the saddles (1/2, 0) and (1, 0).</summary>
    [Fact]
    public void CyclesThatEndOnTheBoundaryAreHeteroclinic()
    {
        var field = Field("par m=0.9; init x=0.9, y=0.04; x' = x*(x - 0.5)*(1 - x) - x*y; y' = y*(x - m)");
        var diagram = field.Vary("m", 0.6, 0.95).Orbits();
        var cycles = Assert.Single(diagram.Branches, branch => branch.Kind == BranchKind.Orbits);
        Assert.Contains("heteroclinic", cycles.End.Text, StringComparison.Ordinal);
        Near(0.735442, cycles.Samples[^1].Value, 1e-5);
        Assert.DoesNotContain(diagram.Points, point => point.Type == PointType.Homoclinic);
    }

    [Fact]
    public void ASimulationThatLosesAPopulationIsNoEscape()
    {
        var field = Field("par a=2; init x=0.001, y=0.001; x' = x*(1 - x/2000) - a*x*y/(1 + x); y' = (x - y)/6");
        var warning = Assert.Single(field.Vary("a", 1.9, 2.1).Orbits().Warnings);
        Assert.Contains("x all but dies out", warning, StringComparison.Ordinal);
    }

    /// <summary>log x = −a sin t up to the small term in x, so the trough is e^{−2a} of the peak.</summary>
    [Fact]
    public void AForcedOrbitSaysThatItsTroughIsNotResolved()
    {
        var field = Field("par a=5; init x=0.1; x' = x*(0.5 - x - a*cos(t))");
        var diagram = field.Vary("a", 4, 12).FromCycle().WithSearch(Search.Connected).Orbits(12);
        Assert.Contains(diagram.Warnings, warning => warning.Contains("log(x)", StringComparison.Ordinal));
    }
}
