using Tori.Solvers.Collocation;

namespace Tori.Solvers.Tests;

/// <summary>Periods given as bare numbers are from long time integration.</summary>
public class SharpCycleTests
{
    [Theory]
    [InlineData(0.003)]
    [InlineData(0.0003)]
    public void AnExplosionNarrowerThanRoundingIsOnePointAtItsAsymptoticPlace(double eps)
    {
        var diagram = Shipped("canard").With("eps", eps).Vary("a", 0, 1.5).Orbits(0.5);
        Assert.Equal([PointType.Hopf, PointType.CanardExplosion], diagram.Points.Select(point => point.Type));

        // Zvonkin and Shubin's series for the canard of van der Pol's equation.
        var explosion = diagram.Points[1];
        Near(1 - eps / 8 - 3 * eps * eps / 32 - 173 * Math.Pow(eps, 3) / 1024, explosion.Value, 1e-10);
        Assert.InRange(explosion.ValueError, 0, 1e-8);
        Assert.True(diagram.Orbits.Single().IsStable);
        Assert.Equal(EndReason.LeftRange, diagram.Branches[1].End.Reason);
    }

    [Fact]
    public void TheOregonatorsCyclesJoinItsTwoHopfPoints()
    {
        var diagram = Shipped("oregonator").Vary("f", 0.2, 3).Orbits(1);
        Near(6.475649, diagram.Orbits.Single().Period, 1e-6);
        Assert.Equal(2, diagram.Branches.Count);
        Assert.Equal(2, diagram.Values(PointType.CanardExplosion).Length);

        // One onset is hard, so there is one fold, and in a plane there can be nothing else.
        Assert.Single(diagram.Values(PointType.CycleFold));
        Assert.Equal(5, diagram.Points.Count);
    }

    [Fact]
    public void ThePeriodConvergesAtOrderTwelve()
    {
        // r′ = r(1 − r²) and φ′ = 1 − k cos φ, whose period is 2π/√(1 − k²).
        var study = Field("g = 1 - x^2 - y^2; w = 1 - k*x; x' = g*x - w*y; y' = w*x + g*y; par k=0.6; init x=1").Vary("k", 0, 0.9).FromCycle();
        var (series, x, _) = Starting.Starter.Find(new(study.Settings));
        var orbit = series.At(x);
        double Error(int pieces)
        {
            double[] durations = [.. Enumerable.Repeat(orbit.Period / pieces, pieces)];
            var guess = PiecewiseProblem.Through(series, PiecewiseCurve.Through(orbit.StatesAt, durations, [0, 0]), orbit.Value);
            return Math.Abs(guess.Corrected(guess.X).Value.Period - Math.Tau / 0.8);
        }
        Assert.InRange(Math.Log2(Error(5) / Error(10)), 10, 16);
    }

    [Fact]
    public void ASharpOrbitHasItsMultipliersAndItsNormalForm()
    {
        // Van der Pol's relaxation cycle beside a normal form, whose exponents and β it does not change.
        var diagram = Field("""
            s = u^2 + v^2; u' = (m - 0.4*s)*u - (0.05 + 0.9*s)*v; v' = (0.05 + 0.9*s)*u + (m - 0.4*s)*v
            x' = y; y' = 20*(1-x^2)*y - x; par m=-0.02; init x=2
            """).Vary("m", -0.02, 0.02).FromCycle().Orbits(0.01);
        var (point, orbit) = ((Onset)diagram.Points.Single(), diagram.Orbits.Single());
        double time = orbit.Period / Math.Tau;
        Near(0, point.Value, 1e-10);
        Near(new Complex(0.01, 0.05) * time, orbit.Exponents[0], 1e-8);
        Near(new Complex(-0.4, 0.9) * time, point.Exact.Beta, 1e-6);
    }

    [Fact]
    public void AHardBranchIsLeftWithAWarningAndStarvesNoOther()
    {
        var study = Shipped("burster").Vary("cur", 0, 8);
        var settings = study.Settings with { Patience = Solvers.Studies.Patience.Full with { Turns = 4 } };
        var diagram = new Study(settings).Orbits(6);
        Assert.Contains(diagram.Branches, branch => branch.End.Reason == EndReason.Budget);
        Assert.Contains(diagram.Warnings, warning => warning.EndsWith("is not covered", StringComparison.Ordinal));
        Assert.NotEmpty(diagram.Orbits);
    }

    [Fact]
    public void ADoubledSharpOrbitHasTwiceThePeriod()
    {
        var diagram = Shipped("hodgkin-huxley").Vary("iapp", 0, 200).WithDoublings(1).WithMaxPeriod(45).Orbits();
        var doubled = diagram.Branches.Single(branch => branch.Start.Text.Contains("period-doubling point at iapp = 7.845", StringComparison.Ordinal));
        Near(2 * doubled.Samples[0].Period!.Value, doubled.Samples[1].Period!.Value, 0.1);
    }
}
