namespace Tori.Solvers.Tests;

/// <summary>
/// Tori of models from the literature. Each rotation number is from a frequency analysis of a long simulation, which
/// shares nothing with the solver.
/// </summary>
public class PublishedTorusTests
{
    /// <summary>Wieczorek, Krauskopf and Lenstra's injected laser.</summary>
    private const string Laser = """
        x' = 0.25 + n*x/2 - (n-w)*y; y' = n*y/2 + (n-w)*x; n' = -0.07*n - (1+0.03*n)*(x^2+y^2-1)
        par w=0; init x=0.5, y=-0.9, n=-0.2
        """;

    /// <summary>It crosses the strong 1:2 resonance, and its laps are relaxation cycles.</summary>
    private const string CoupledVanDerPol = """
        x' = u; u' = (lam+0.3-x^2)*u - x + 0.15*(v-u); y' = v; v' = (lam-y^2)*v - 2.2*y + 0.15*(u-v); par lam=-0.2
        """;

    /// <summary>Burke and others' Wilson-Cowan-Izhikevich burster: 200 turns of θ to one of φ.</summary>
    private const string Burster = """
        x' = -x + 1/(1+exp(4.76-10.5*x+10*y-u)); y' = -y + 1/(1+exp(9.7-10*x-2*y-0.3*u)); u' = 0.03*(k-x)
        par k=0.9; init x=0.9, y=0.8, u=5
        """;

    /// <summary>On the way it passes through the strong 1:4 tongue.</summary>
    private const string Lopsided = "x' = y + 0.4*x*(1-x^2/3) + 0.1*x^2; y' = -x + lam*cos(0.75*t); par lam=0.8; init x=1.9";

    /// <summary>Schilder, Osinga and Vogt's network, which has no Neimark-Sacker point.</summary>
    private const string Network = "x' = y; y' = -(e-0.1)*y^3 + (e/2-0.1)*y - (1+0.1*sin(2*t))*x; par e=3; init x=0.5";

    /// <summary>Kuznetsov, Kuznetsov and Stankevich's generator, which has no equilibrium.</summary>
    private const string Generator = "x' = y; y' = (z+x^2-x^4/2)*y - w^2*x; z' = 0.9 - x^2; par w=8; init x=1, z=0.1";

    [Theory]
    [InlineData(Laser, "w", -1.6, 0.6, -1.37, 0.4183564538)]
    [InlineData(CoupledVanDerPol, "lam", -0.3, 2, 1.1, 0.4466698762)]
    [InlineData(Burster, "k", 0.7, 0.9, 0.7575, 0.0047041981)]
    [InlineData(Lopsided, "lam", 0.2, 0.9, 0.3, 0.2931667921)]
    public void ABranchReachesItsSmoothTorus(string model, string parameter, double from, double to, double value, double rotation)
    {
        var torus = Field(model).Vary(parameter, from, to).WithSearch(Search.Connected).Tori(value).Tori.Single();
        Near(rotation, torus.RotationNumber, 1e-8);
        Assert.True(torus.IsStable && torus.Residual <= 1e-8);
    }

    [Theory]
    [InlineData(Network, "e", 2.5, 3.5, 3, 0.4514798024)]
    [InlineData(Generator, "w", 7, 10, 9, 0.1036660257)]
    public void ATorusWithNoPointIsFoundBySimulationAndFollowedBothWays(
        string model, string parameter, double from, double to, double value, double rotation)
    {
        var diagram = Field(model).Vary(parameter, from, to).Tori(value);
        Near(rotation, diagram.Tori.Single().RotationNumber, 1e-8);
        var branch = diagram.Branches.Single(branch => branch.Kind == BranchKind.Tori);
        Near([from, to], [branch.Samples[0].Value, branch.Samples[^1].Value], 1e-8);
        Assert.DoesNotContain(diagram.Warnings, warning => warning.Contains("no stable", StringComparison.Ordinal));
    }

    [Fact]
    public void AConnectedStudyLooksForNoSuchTorus() =>
        Assert.Empty(Field(Network).Vary("e", 2.5, 3.5).WithSearch(Search.Connected).Tori(3).Tori);

    [Fact]
    public void ACableHasItsCyclesAndItsTorus()
    {
        var diagram = Shipped("cable").Vary("lam", 0, 0.25).WithSearch(Search.Connected).Tori(0.2);
        Near(0.2112106308, diagram.Tori.Single().RotationNumber, 1e-8);

        // The comparison is noise if the cells' scales fall along the cable.
        var hopf = (Onset)diagram.Points[0];
        Near(1, hopf.Comparison[^1].Beta / hopf.Exact.Beta, 1e-4);
    }

    [Fact]
    public void TheSmallTorusOfASlowModulationIsStableAsItsNormalFormSays()
    {
        var point = Field(Burster).Vary("k", 0.7, 0.9).WithSearch(Search.Connected).Until(PointType.NeimarkSacker).TorusPoints().Single();
        var torus = point.Torus(2e-4);
        double expected = 2 * 2e-4 * 2e-4 * point.Exact.Beta.Real;
        Assert.True(torus.IsStable);
        Near(expected, torus.NormalExponents[0], torus.NormalExponentError + 0.01 * Math.Abs(expected));
    }

    [Fact]
    public void ALockedTorusOfAStrongTongueIsInvariant()
    {
        var field = Field(Lopsided.Replace("0.75", "0.78", StringComparison.Ordinal));
        var torus = field.Vary("lam", 0.5, 0.9).WithSearch(Search.Connected).Tori(0.532).Tori.Single();
        Assert.Equal((1, 5), torus.Ratio);
        double[] end = Integrate(field.With("lam", 0.532), torus.At(0, 1), 0, (2 * Math.Tau + 1) / 0.78, 8000);
        Assert.InRange(TorusTests.DistanceFromSection(torus, 1, end), 0, 1e-8);
    }

    [Fact]
    public void AnAutonomousTorusPassesAWeakResonance()
    {
        // Two circles. The second turns at 0.2 + 0.001 − 0.02 m times the first's rate, and is tied to it at 1:5.
        var field = Field("""
            g = 1 - x^2 - y^2; s = u^2 + v^2; w = 0.201 - 0.02*s; re = u^4 - 6*u^2*v^2 + v^4; im = 4*u*v^3 - 4*u^3*v
            x' = g*x - y; y' = x + g*y; par m=-0.1; init x=1
            u' = (m-s)*u - w*v + 0.002*(re*x - im*y); v' = w*u + (m-s)*v + 0.002*(re*y + im*x)
            """);
        var tori = field.Vary("m", -0.1, 0.4).FromCycle().WithSearch(Search.Connected).Tori(0.05, 0.3).Tori;
        Assert.Equal((1, 5), tori[0].Ratio);
        Near(0.195, tori[1].RotationNumber, 1e-4);
    }

    [Fact]
    public void ATorusThatBreaksUpSaysWhy()
    {
        // Tomita and Kai's forced Brusselator. In the 2:5 tongue the normal rate of the locked orbit falls to the tangential.
        var field = Field("x' = 0.4 + x^2*y - 2.2*x + a*cos(0.6*t); y' = 1.2*x - x^2*y; par a=0.05; init x=0.4, y=2.5");
        var failure = Assert.Throws<StudyException>(() => field.Vary("a", 0.001, 0.1).WithSearch(Search.Connected).Tori(0.02, 0.005));
        var end = failure.Partial.Branches.Single(branch => branch.Kind == BranchKind.Tori).End;
        Assert.Equal(EndReason.LostSmoothness, end.Reason);
        Assert.Matches("decay rate|normal exponent", end.Text);
        Near(0.4104433762, failure.Partial.Tori.Single().RotationNumber, 1e-8);
    }

    [Fact]
    public void AValueThatIsAskedForCountsAsNamed()
    {
        var diagram = Shipped("lorenz").Vary("r", 2, 30).Tori(26, 28);
        Assert.Contains(diagram.Warnings, warning => warning.EndsWith("which is not on the diagram", StringComparison.Ordinal));
    }
}
