namespace Tori.Solvers.Tests;

/// <summary>What is not connected to the start inside the range. The models have closed forms.</summary>
public class SearchTests
{
    /// <summary>r′ = r(m + 2r² − r⁴) and φ′ = 1 + r²: a fold of cycles at m = −1, and r² = 1 ± √(1 + m).</summary>
    private const string Hard = """
        par m=-0.5
        q = x^2 + y^2
        x' = x*(m + 2*q - q^2) - y*(1 + q)
        y' = y*(m + 2*q - q^2) + x*(1 + q)
        init x=1.5
        """;

    [Fact]
    public void ACycleWhoseHopfPointIsOutsideTheRangeIsFound()
    {
        var study = Field(Hard).Vary("m", -1.5, -0.25);
        var diagram = study.Orbits(-0.75);
        Assert.Equal(BranchKind.Equilibria, diagram.Branches[0].Kind);
        Near([Math.Tau / 2.5, Math.Tau / 1.5], [.. diagram.Orbits.Select(orbit => orbit.Period).Order()], 1e-9);

        var fold = Assert.Single(diagram.Points);
        Near(-1, fold.Value, 1e-9);
        Assert.False(fold.IsConnected);
        Assert.Empty(study.WithSearch(Search.Connected).Orbits(-0.75).Orbits);
    }

    [Fact]
    public void ABranchThatFoldsBeyondTheRangeComesBack()
    {
        var diagram = Field("par p=0\nx' = p + x - x^3\ninit x=1").Vary("p", -0.1, 0.1).WithSearch(Search.Connected).Equilibria(0);
        Near([-1, 0, 1], [.. diagram.Equilibria.Select(rest => rest.State[0]).Order()], 1e-12);
        Assert.Empty(diagram.Points);
    }

    [Fact]
    public void TheOtherArmOfAPitchforkBeyondTheRangeIsNotTheSameBranch()
    {
        var diagram = Field("par p=1\nx' = p*x - x^3\ninit x=1").Vary("p", 0.5, 2).Equilibria(1);
        Near(1, Assert.Single(diagram.Equilibria).State[0], 1e-12);
    }

    [Fact]
    public void ManyStartsFindAnIsola()
    {
        // The line x = 0, and the circle (x − 2)² + p² = 1.
        var study = Field("par p=0\nx' = -x*((x - 2)^2 + p^2 - 1)").Vary("p", -2, 2);
        Assert.Empty(study.Equilibria(0).Points);
        Near([-1, 1], study.WithSearch(Search.All).Equilibria(0).Values(PointType.Fold), 1e-10);
    }

    [Fact]
    public void AStretchWithNothingStableSaysWhatTheMotionDoes()
    {
        var diagram = Shipped("lorenz").Vary("r", 2, 30).Equilibria(10);
        Assert.Contains(diagram.Warnings, text => text.Contains("from r = 24.7368", StringComparison.Ordinal) && text.Contains("chao", StringComparison.Ordinal));
    }

    [Fact]
    public void AVariableThatOnlyAccumulatesIsSetAside()
    {
        var diagram = Field("par b=1\nx' = 1 - (b + 1)*x + x^2*y\ny' = b*x - x^2*y\nmade' = x\ninit x=1, y=1").Vary("b", 1, 3).Orbits(2.5);
        Near([2], diagram.Values(PointType.Hopf), 1e-12);
        Assert.True(Assert.Single(diagram.Orbits).IsStable);
        Assert.Contains(diagram.Warnings, text => text.Contains("set aside", StringComparison.Ordinal));
    }

    [Fact]
    public void AnAngleGainsAWholeTurn()
    {
        // Adler's equation, whose period is 2π/√(w² − 1).
        var orbit = Assert.Single(Field("par w=2\na' = w - sin(a)\nv' = cos(a) - v").Vary("w", 1.5, 3).Orbits(2).Orbits);
        Near(Math.Tau / Math.Sqrt(3), orbit.Period, 1e-9);
        Near([Math.Tau, 0], orbit.Gain, 1e-12);
    }

    [Fact]
    public void ACycleIsFoundFromATinySeedAndAHillTermAtZero()
    {
        string text = Hard + "\nu' = x^2 - u\nv' = u^2.5 - v\ns' = 1 - s\ninit s=1e-14";
        var orbit = Field(text).Vary("m", -0.8, -0.4).Orbits(-0.75).Orbits.Single(orbit => orbit.IsStable);
        Near(Math.Tau / 2.5, orbit.Period, 1e-9);
    }

    [Fact]
    public void ACycleWhoseMeanRunsAwayIsUnbounded()
    {
        // z is removed at a rate below 1 and made at the mean rate p, so it has no bound at p = 1.
        string text = "par p=0.5\nq = x^2 + y^2\nx' = x*(1 - q) - y\ny' = y*(1 - q) + x\nz' = p*(1 + x/2) - z/(1 + z)\ninit x=1, z=1";
        var diagram = Field(text).Vary("p", 0.4, 1.5).FromCycle().WithSearch(Search.Connected).Orbits();
        Assert.Equal(EndReason.Unbounded, diagram.Branches[0].End.Reason);
        Near(1, diagram.Branches[0].Samples[^1].Value, 1e-5);
    }

    [Fact]
    public void EveryBranchLeavesADoubleZero()
    {
        // Two like cells: x² = p with y = 0 and its images, and x² = y² = p/3.
        var diagram = Field("par p=-1\nx' = x*(p - x^2 - 2*y^2)\ny' = y*(p - y^2 - 2*x^2)").Vary("p", -1, 4).Equilibria(3);
        double[] squares = [.. diagram.Equilibria.Select(rest => rest.State.Sum(value => value * value)).Order()];
        Near([0, 2, 2, 2, 2, 3, 3, 3, 3], squares, 1e-10);
    }

    [Fact]
    public void TravellingWavesLeaveTheDoubleHopfPointOfARing()
    {
        // w′ = (m + i − |w|²) w − (neighbours − 2w)/10 on three cells: waves with |w|² = m + 0.3, and period 2π.
        string Cell(int k) => $"""
            x{k}' = (m - x{k}^2 - y{k}^2)*x{k} - y{k} - (x{(k + 1) % 3} + x{(k + 2) % 3} - 2*x{k})/10
            y{k}' = (m - x{k}^2 - y{k}^2)*y{k} + x{k} - (y{(k + 1) % 3} + y{(k + 2) % 3} - 2*y{k})/10

            """;
        var study = Field("par m=-0.5\n" + Cell(0) + Cell(1) + Cell(2)).Vary("m", -0.5, -0.1).WithSearch(Search.Connected);
        var waves = study.Orbits(-0.2).Orbits.Where(orbit => orbit.IsStable).ToList();
        Assert.Equal(2, waves.Count);
        Assert.All(waves, wave => Near(Math.Sqrt(0.1), double.Hypot(wave.At(1)[0], wave.At(1)[1]), 1e-8));
    }

    [Fact]
    public void ABurstOfFiftySpikesIsResolvedWithItsMultipliers()
    {
        var study = Shipped("burster").With("slow", 0.00015).Vary("cur", 1.9999, 2.0001);
        var burst = study.Orbits(2).Orbits.First(orbit => orbit.IsStable);
        double[] voltage = [.. Enumerable.Range(0, 20_000).Select(k => burst.At(Math.Tau * k / 20_000)[0])];
        Assert.InRange(voltage.Zip(voltage.Skip(1)).Count(pair => pair.First < 1 && pair.Second >= 1), 50, 100);

        // From SciPy's DOP853 at a tolerance of 1e-12.
        Near(2166.80860696, burst.Period, 1e-6);
    }

    [Fact]
    public void ARoughStartLeavesNoTimeMapOnASmoothForcedOrbit()
    {
        var study = Shipped("lopsided-van-der-pol").Vary("lam", 0.5, 0.9);
        var start = Starting.Starter.Find(new Studies.Findings(study.Settings with { WithOrbits = true }));
        Assert.Null(start.Problem.Mesh.Map);
    }
}
