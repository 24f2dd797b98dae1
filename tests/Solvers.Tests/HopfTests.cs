namespace Tori.Solvers.Tests;

public class HopfTests
{
    private static readonly Onset Lorenz = Shipped("lorenz").Vary("r", 2, 30).HopfPoints().Single();

    [Fact]
    public void LorenzHasItsClosedForms()
    {
        // r, ω and α̇R are the paper's closed forms; β comes from a separate dense code.
        const double R = 470.0 / 19, B = 8.0 / 3;
        Near(R, Lorenz.Value, 1e-12);
        Assert.InRange(Math.Abs(Lorenz.Value - R), 0, Lorenz.ValueError);
        Near(Math.Sqrt(B * (R + 10)), Lorenz.Omega, 1e-12);
        Near(B * (9 - B) / (2 * (B * (R + 10) + (11 + B) * (11 + B))), Lorenz.AlphaDot.Real, 1e-14);
        Near(new Complex(0.00127774767, -0.0138288786), Lorenz.Exact.Beta, 5e-11);
        Assert.Equal("subcritical: unstable cycles for r < 24.7368", Lorenz.Summary);
    }

    [Fact]
    public void ThePracticalFormulasHaveSecondOrder() => Orders.HoldAt(Lorenz, 1);

    [Fact]
    public void ThreeModesAreWithinTheCorollarysBoundsOfTheTrueCycle()
    {
        // The corollary does not count on superconvergence, so its orders are lower bounds against the converged solution.
        double[] Errors(double eps)
        {
            var (three, many) = (Lorenz.Fourier(eps), Lorenz.Fourier(eps, 16));
            return [Math.Abs(three.Value - many.Value), Math.Abs(three.Omega - many.Omega),
                .. Enumerable.Range(0, 4).Select(m => Math.Pow(eps, 1 + m % 2) * Orders.Gap(three.Map.H(m), many.Map.H(m)))];
        }
        foreach (var (large, small, order) in Errors(3).Zip(Errors(1.5), [4, 4, 3, 4, 3, 4]))
            Assert.True(Math.Log2(large / small) > order - 0.1, $"{large}, {small}");
    }

    [Fact]
    public void ManyModesGiveATrueCycle()
    {
        var cycle = Lorenz.Fourier(4, 24);
        Near(cycle.At(2), Integrate(Shipped("lorenz").With("r", cycle.Value), cycle.At(0), 0, 2 / cycle.Omega), 1e-10);
    }

    [Fact]
    public void ANonlinearityThatIsNoPolynomialIsDealiased()
    {
        // One mode of x″ + x = (mu − 0.1 e^{x}) x′ balances when mu = 0.1·2 I₁(a)/a, with the amplitude a of x.
        var cycle = Field("x' = y; y' = -x + (mu - 0.1*exp(x))*y; par mu=0").Vary("mu", 0, 5).HopfPoints().Single().Fourier(4, 1);
        double amplitude = double.Hypot(cycle.At(0)[0], cycle.At(Math.PI / 2)[0]);
        Near(0.2 * MathNet.Numerics.SpecialFunctions.BesselI1(amplitude) / amplitude, cycle.Value, 1e-11);
    }

    [Fact]
    public void ANormalFormGivesBackItsOwnCoefficients()
    {
        var point = Field("s = x^2+y^2; x' = m*x - (2+3*m)*y + s*(-0.3*x - 0.7*y); y' = (2+3*m)*x + m*y + s*(0.7*x - 0.3*y); par m=-0.2").Vary("m", -0.3, 0.3).HopfPoints().Single();
        Near(new Complex(-0.3, 0.7), point.Exact.Beta, 1e-15);
        Near(new Complex(1, 3), point.AlphaDot, 1e-15);
        Near([0.3, 1.6, -0.3], [point.Exact.Lambda2, point.Exact.Omega2, point.Exact.L1], 1e-14);
        Near(0, Distance([1, -Complex.ImaginaryOne], point.Exact.Map.Q.At(0)), 1e-15);
    }

    [Fact]
    public void TheMapSplitsAlongTheCentreManifold()
    {
        // z = (x² + y²)/2 is the centre manifold, and the critical plane needs no change.
        var map = Field("x' = m*x - y - x*z; y' = x + m*y - y*z; z' = -2*z + x^2 + y^2; par m=-0.1").Vary("m", -0.2, 0.2).HopfPoints().Single().Exact.Map;
        Near(0, Distance([0, 0, 0.5], map.Hyperbolic(0).At(0)), 1e-14);
        Near(0, Distance([0, 0], map.Critical(0).At(0)), 1e-14);
    }

    [Theory]
    [InlineData("s = x^2+y^2; x' = m*x - y - x*s^2; y' = x + m*y - y*s^2", "the real part of beta is zero, and the fifth-order term makes the onset soft")]
    [InlineData("x' = y; y' = m*(1 - x^2)*y - x", "zero to within")]
    [InlineData("x' = y; y' = m*y - x + x^2", "zero to within")]
    [InlineData("x' = m^3*x - y - x^3; y' = x + m^3*y", "transversally")]
    [InlineData("x' = -m^2*x - y - x^3; y' = x - m^2*y", "transversally")]
    [InlineData("x' = m*x - y - x^3; y' = x + m*y; u' = -2.3*v; v' = 2.3*u", "another exponent")]
    public void SaysWhichAssumptionFails(string equations, string reason)
    {
        var point = Field(equations + "; par m=-0.13").Vary("m", -0.2, 0.3).HopfPoints().Single();
        Assert.Equal(Criticality.Degenerate, point.Criticality);
        Assert.Contains(reason, point.Summary, StringComparison.Ordinal);
    }

    [Fact]
    public void ADelegateNeedsNoHigherDerivatives()
    {
        var field = VectorField.FromDelegate((x, p, _) => [10 * (x[1] - x[0]), p[0] * x[0] - x[1] - x[0] * x[2], x[0] * x[1] - 8.0 / 3 * x[2]],
            ["x", "y", "z"], [7, 7, 19], [new("r", 20)]);
        var point = field.Vary("r", 2, 30).HopfPoints().Single();
        Near(Lorenz.Value, point.Value, 1e-9);
        Near(Lorenz.Fourier(0.5).Beta, point.Fourier(0.5).Beta, 1e-8);
        Assert.Equal((Criticality.Subcritical, false), (point.Criticality, point.HasExact));
        Assert.Throws<InvalidOperationException>(() => point.Exact);
    }

    [Theory]
    [InlineData("catalytic", "q2", 0.6, 2.5)]
    [InlineData("reactor", "d", 0.01, 0.3)]
    [InlineData("hodgkin-huxley", "iapp", 0, 200)]
    public void TheDefaultAmplitudeShowsSecondOrder(string model, string parameter, double from, double to)
    {
        var points = Shipped(model).Vary(parameter, from, to).HopfPoints();
        Assert.Equal(2, points.Count);
        foreach (var point in points)
            HasOrder(2, (point.Comparison[0].Beta - point.Exact.Beta).Magnitude, (point.Comparison[1].Beta - point.Exact.Beta).Magnitude, model);
    }
}
