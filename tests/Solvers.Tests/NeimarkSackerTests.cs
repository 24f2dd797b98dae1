namespace Tori.Solvers.Tests;

public class NeimarkSackerTests
{
    /// <summary>w′ = (m + iω)w + βw|w|² in u + iv, with β = −0.4 + 0.9i.</summary>
    private const string NormalForm = "s = u^2+v^2; fu = m*u - w*v + s*(-0.4*u - 0.9*v); fv = w*u + m*v + s*(0.9*u - 0.4*v); par m=-0.1, w=0.31; ";

    /// <summary>The van der Pol table of G. Moore, "From Hopf to Neimark-Sacker bifurcation: a computational algorithm", which is for σ = 0.4.</summary>
    [Theory]
    [InlineData(0.86, 0.4349, 0.1092, -3.3492, -1.9037, -0.1154, -0.1607)]
    [InlineData(0.85, 0.4536, 0.1271, -2.7032, -1.3431, -0.0906, -0.1177)]
    [InlineData(0.84, 0.4726, 0.1444, -2.2858, -1.0166, -0.0759, -0.0933)]
    [InlineData(0.83, 0.4917, 0.1614, -1.9948, -0.8072, -0.0663, -0.0779)]
    [InlineData(0.82, 0.5110, 0.1784, -1.7808, -0.6634, -0.0597, -0.0673)]
    [InlineData(0.81, 0.5304, 0.1953, -1.6173, -0.5598, -0.0549, -0.0597)]
    [InlineData(0.80, 0.5498, 0.2124, -1.4886, -0.4822, -0.0513, -0.0540)]
    [InlineData(0.79, 0.5692, 0.2296, -1.3849, -0.4223, -0.0486, -0.0496)]
    [InlineData(0.78, 0.5886, 0.2471, -1.2999, -0.3749, -0.0465, -0.0460)]
    [InlineData(0.77, 0.6079, 0.2648, -1.2290, -0.3367, -0.0449, -0.0432)]
    [InlineData(0.76, 0.6271, 0.2829, -1.1693, -0.3054, -0.0436, -0.0408)]
    [InlineData(0.75, 0.6462, 0.3013, -1.1185, -0.2793, -0.0425, -0.0389)]
    [InlineData(0.74, 0.6651, 0.3200, -1.0749, -0.2573, -0.0417, -0.0372)]
    [InlineData(0.73, 0.6840, 0.3392, -1.0372, -0.2386, -0.0411, -0.0358)]
    public void ReproducesThePapersTable(double nu, double lambda, double omega, double alphaReal, double alphaImaginary, double betaReal, double betaImaginary)
    {
        var point = Shipped("forced-van-der-pol").With("nu", nu).Vary("lam", 0.4, 0.8).TorusPoints().Single();
        Near([lambda, omega, alphaReal, alphaImaginary], [point.Value, point.Omega, point.AlphaDot.Real, point.AlphaDot.Imaginary], 0.5e-4);
        Near(1, point.Exact.Beta.Imaginary / point.Exact.Beta.Real / (betaImaginary / betaReal), 0.003);
        Assert.Equal(Criticality.Supercritical, point.Criticality);
    }

    [Fact]
    public void EveryOrderHoldsOnAForcedOrbitWithAntiperiodicDirections() => Orders.HoldAt(Shipped("twisted").Vary("lam", 0.5, 0.8).TorusPoints().Single(), 0.04);

    [Fact]
    public void EveryOrderHoldsOnAnAutonomousOrbit()
    {
        // Sheared Langford, with a fourth variable so that h̃ is not empty.
        var field = Field(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "models", "sheared-langford.ode")).Replace("f*z*x^3", "f*z*x^3 + 0.02*u\nu' = -u + x*z + y^2", StringComparison.Ordinal));
        var point = field.Vary("a", -1, 0.75).TorusPoints().Single();
        Assert.InRange(point.Exact.Kappa!.Value, 0.05, 0.2);
        Orders.HoldAt(point, 0.04);
    }

    [Theory]
    [InlineData("")]
    [InlineData("; z' = 0.4*z + u^2")]
    [InlineData("; z' = -1e5*(z - u^2*cos(t))")]
    public void AHiddenNormalFormGivesItsBetaBack(string more)
    {
        // x = u + cos t and y = v + (1 + sin t)·u² + u³/2, which leaves q as it is.
        var field = Field(NormalForm + "u = x - cos(t); v = y - (1+sin(t))*u^2 - u^3/2; x' = fu - sin(t); y' = fv + cos(t)*u^2 + (2*(1+sin(t))*u + 1.5*u^2)*fu; init x=1" + more);
        var point = field.Vary("m", -0.1, 0.1).TorusPoints().Single();
        Near([0, 0.31], [point.Value, point.Omega], 1e-11);
        // The cubic term moves the amplitude, and with it nothing of β, because α = iω has no real part.
        Near(new Complex(-0.4, 0.9), point.Exact.Beta, 1e-9);
        Near(point.Exact.Beta, point.Fourier(0.01).Beta, 1e-3);
        Assert.Contains(more.Contains("0.4*z", StringComparison.Ordinal) ? "supercritical: unstable tori for m > 0" : "supercritical: stable tori for m > 0", point.Summary, StringComparison.Ordinal);
    }

    [Fact]
    public void AnAutonomousNormalFormGivesBetaAndKappaBack()
    {
        // A cycle of rate 2(1 + 0.7|w|²) beside w. In θ-time, rates are halved.
        var field = Field(NormalForm + "u' = fu; v' = fv; c = 2*(1 + 0.7*s); g = 1 - x^2 - y^2; x' = g*x - c*y; y' = c*x + g*y; init x=1");
        var point = field.Vary("m", -0.1, 0.1).FromCycle().TorusPoints().Single();
        Near(new Complex(-0.2, 0.45), point.Exact.Beta, 1e-10);
        Near([0.155, 0.7, 0.5], [point.Omega, point.Exact.Kappa!.Value, point.AlphaDot.Real], 1e-10);
    }

    [Fact]
    public void TheSpeedAllowsForAPeriodThatVaries()
    {
        // The exponent is (m − 1 + 0.3i)/m in θ-time.
        var point = Field("x' = (m-1)*x - 0.3*y - x^3; y' = 0.3*x + (m-1)*y; z' = cos(m*t) - z; par m=0.9").Vary("m", 0.9, 1.1).TorusPoints().Single();
        Near(new Complex(1, -0.3), point.AlphaDot, 1e-10);
    }

    [Theory]
    [InlineData(0.25, "1:4")]
    [InlineData(2.0 / 3, "1:3")]
    [InlineData(0.252, "1:4")]
    public void NamesAStrongResonanceAndItsDistance(double omega, string name)
    {
        var diagram = Field(NormalForm + "u' = fu + 0.1*u^2*cos(t); v' = fv").With("w", omega).Vary("m", -0.1, 0.1).WithSearch(Search.Connected).Orbits();
        Assert.Equal(omega == 0.252 ? Criticality.Supercritical : Criticality.Resonant, ((Onset)diagram.Points.Single()).Criticality);
        Assert.Contains(omega == 0.252 ? $"0.002 from the strong {name}" : name, diagram.Warnings.Single(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(1.0, PointType.CycleBranch)]
    [InlineData(0.5, PointType.PeriodDoubling)]
    public void ADoubleRealMultiplierIsNoTorusPoint(double omega, PointType type)
    {
        var field = Field(NormalForm + "u' = fu + 0.1*u^2*cos(t); v' = fv").With("w", omega);
        var diagram = field.Vary("m", -0.1, 0.1).WithDoublings(1).Orbits();
        Assert.Equal(type, diagram.Points[0].Type);
        Near(0, diagram.Points[0].Value, 1e-10);
        Assert.DoesNotContain(diagram.Points, point => point.Type == PointType.NeimarkSacker && Math.Abs(point.Value) < 1e-6);
    }

    [Fact]
    public void AZeroBetaIsDegenerate() =>
        Assert.Equal(Criticality.Degenerate, Field("x' = m*x - 0.3*y + cos(t); y' = 0.3*x + m*y; par m=-0.1").Vary("m", -0.1, 0.1).TorusPoints().Single().Criticality);

    [Fact]
    public void AFastOscillationIsFolded()
    {
        var point = Field(NormalForm + "u' = fu; v' = fv; z' = cos(t) - z").With("w", 20.69).Vary("m", -0.1, 0.1).TorusPoints().Single();
        Near(0.31, point.Omega, 1e-10);
        Near(new Complex(-0.4, -0.9), point.Exact.Beta, 1e-9);
    }
}
