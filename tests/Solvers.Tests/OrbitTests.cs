namespace Tori.Solvers.Tests;

public class OrbitTests
{
    private const string Polar = "s = x^2+y^2; x' = g*x - y; y' = x + g*y; ";

    [Fact]
    public void AnOrbitIsATrajectory()
    {
        var orbit = Shipped("van-der-pol").Vary("mu", -1, 1).Orbits(1).Orbits.Single();
        Near(6.66328685932313, orbit.Period, 1e-10);
        Near(orbit.At(2), Integrate(Shipped("van-der-pol").With("mu", 1), orbit.At(0), 0, 2 * orbit.Period / Math.Tau), 1e-9);
        Assert.InRange(orbit.Residual, 0, 1e-8);
    }

    [Fact]
    public void TheToleranceSetsTheNumberOfModes()
    {
        var study = Shipped("van-der-pol").Vary("mu", -1, 1);
        var (rough, fine) = (study.WithTolerance(1e-5).Orbits(1).Orbits[0], study.WithTolerance(1e-12).Orbits(1).Orbits[0]);
        Assert.True(rough.Series.Modes < fine.Series.Modes && fine.Residual < 1e-3 * rough.Residual);
    }

    [Fact]
    public void FindsAFoldOfCyclesAndBothOrbitsBesideIt()
    {
        var diagram = Field(Polar + "g = m + s - s^2; par m=-1").Vary("m", -1, 1).Orbits(-0.16);
        Near([-0.25], diagram.Values(PointType.CycleFold), 1e-11);
        Near([0.2, 0.8], [.. diagram.Orbits.Select(orbit => orbit.At(1).Sum(x => x * x))], 1e-10);
        Assert.Equal([false, true], diagram.Orbits.Select(orbit => orbit.IsStable));
    }

    [Fact]
    public void ABranchBetweenTwoHopfPointsIsComputedOnce()
    {
        var diagram = Field(Polar + "g = 1 - m^2 - s; par m=-2").Vary("m", -2, 2).WithSearch(Search.Connected).Orbits(-0.99999, 0.99999);
        Assert.Contains("shrinks into", diagram.Branches.Single(branch => branch.Kind == BranchKind.Orbits).End.Text, StringComparison.Ordinal);
        Assert.Equal(2, diagram.Orbits.Count);
    }

    [Fact]
    public void EndsAtTheLargestPeriod()
    {
        var end = Shipped("van-der-pol").Vary("mu", -1, 10).WithMaxPeriod(8).Orbits().Branches[1];
        Assert.Equal(EndReason.LargestPeriod, end.End.Reason);
        Near(8, end.Samples[^1].Period!.Value, 1e-12);
    }

    [Fact]
    public void StartsFromAnAttractingCycle()
    {
        // An isola of cycles, (s − 2)² + m² = 1, which no Hopf point leads to.
        var diagram = Field(Polar + "g = 1 - (s-2)^2 - m^2; par m=0; init x=2").Vary("m", -2, 2).FromCycle().Orbits();
        Near([-1, 1], diagram.Values(PointType.CycleFold), 1e-10);
        Assert.Contains("settles on an equilibrium", Assert.Throws<StudyException>(() => Shipped("van-der-pol").With("x", 1).Vary("mu", -1, 1).FromCycle().Orbits()).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void SwitchesAtABranchPointOfCycles()
    {
        var diagram = Field(Polar + "g = m - s; z' = (s - 0.5)*z - z^3; par m=-0.1").Vary("m", -0.2, 1).Orbits(0.75);
        Near([0.5], diagram.Values(PointType.CycleBranch), 1e-10);
        Near([-0.5, 0, 0.5], [.. diagram.Orbits.Select(orbit => orbit.At(0)[2]).Order()], 1e-9);
    }

    [Fact]
    public void FollowsDoubledOrbitsOnlyWhenAsked()
    {
        // The first doubling is AUTO-07p's value; the others are checked by their multiplier.
        var study = Shipped("rossler").Vary("a", 0.05, 0.39).WithSearch(Search.Connected);
        Near([0.33485662257], study.Orbits().Values(PointType.PeriodDoubling), 1e-9);
        var cascade = study.WithDoublings(2).Orbits().Points.Where(point => point.Type == PointType.PeriodDoubling).ToArray();
        Near([1, 2, 4], [.. cascade.Select(point => point.Period!.Value / cascade[0].Period!.Value)], 0.05);
        Assert.All(cascade, point => Assert.Contains(point.Orbit.Multipliers, multiplier => (multiplier + 1).Magnitude < 1e-8));
    }

    [Fact]
    public void RealMultipliersWithProductOneAreNoTorusPoint() =>
        Assert.Empty(Field("x' = y; y' = (1 + 0.3*cos(t))*x + m*y; par m=-0.5").Vary("m", -0.5, 0.5).Orbits().Points);

    [Fact]
    public void FindsANarrowTongueOfParametricResonance()
    {
        // To first order the tongue of x″ + d x′ + (a + h cos 2t) x = 0 has its edges at a = 1 ± √(h²/4 − d²).
        var edges = Field("x' = y; y' = -0.002*y - (a + 0.01*cos(2*t))*x; par a=0.2").Vary("a", 0.2, 3).Orbits().Values(PointType.PeriodDoubling);
        Near([1 - Math.Sqrt(21e-6), 1 + Math.Sqrt(21e-6)], edges, 1e-5);
    }

    [Fact]
    public void AFrequencyResponseHasItsClosedForm()
    {
        var orbits = Field("x' = y; y' = -0.2*y - x + cos(w*t); par w=0.5").Vary("w", 0.3, 2).Orbits(0.4, 1, 1.7).Orbits;
        Assert.Equal(3, orbits.Count);
        foreach (var orbit in orbits)
        {
            Near(Math.Tau / orbit.Value, orbit.Period, 1e-13);
            Near(0.5 / new Complex(1 - orbit.Value * orbit.Value, 0.2 * orbit.Value), orbit.Series.Coefficient(1)[0], 1e-12);
        }
    }

    [Fact]
    public void ANonlinearResonanceFoldsTwice()
    {
        var folds = Shipped("duffing").Vary("nu", 0.6, 2.5).Orbits().Points;
        Assert.Equal(2, folds.Count);
        Assert.All(folds, fold => Assert.Contains(fold.Orbit.Multipliers, multiplier => fold.Type == PointType.CycleFold && (multiplier - 1).Magnitude < 1e-8));
    }

    [Fact]
    public void AFastForcingIsNotAliased()
    {
        var orbit = Field("x' = -a*x + cos(t) + cos(47*t); par a=1").Vary("a", 1, 2).Orbits(1).Orbits.Single();
        Near(0.5 / new Complex(1, 47), orbit.Series.Coefficient(47)[0], 1e-12);
    }

    [Fact]
    public void RefusesTimeDependenceThatIsNotPeriodic() => Assert.Throws<ModelException>(() => Field("x' = -a*x + t; par a=1").Vary("a", 1, 2).Orbits());

    [Fact]
    public void CancellationKeepsWhatWasFound()
    {
        using var source = new CancellationTokenSource();
        var study = Shipped("van-der-pol").Vary("mu", -1, 5).WithCancellation(source.Token).WithProgress(line =>
        {
            if (line.StartsWith("orbits", StringComparison.Ordinal))
                source.Cancel();
        });
        var partial = Assert.Throws<StudyCanceledException>(() => study.Orbits()).Partial;
        Assert.Equal(PointType.Hopf, partial.Points.Single().Type);
        Assert.Equal(EndReason.Cancelled, partial.Branches[1].End.Reason);
    }
}
