namespace Tori.Solvers.Tests;

public class SeriesTests
{
    private static Onset Hopf(string text) => Field(text).Vary("mu", -0.3, 0.3).HopfPoints().Single();

    [Fact]
    public void RadialRatesComeBackAsTheirTaylorSeries()
    {
        // The cycles are circles with mu = e^{ε²} − 1 and ω = 2 + sin ε² + mu².
        var series = Hopf("r = x^2+y^2; g = mu + 1 - exp(r); w = 2 + sin(r) + mu^2; x' = g*x - w*y; y' = w*x + g*y; par mu=-0.1").Series(12);
        double[] lambda = [0, 1, 1 / 2.0, 1 / 6.0, 1 / 24.0, 1 / 120.0, 1 / 720.0], omega = [2, 1, 1, 1 - 1 / 6.0, 14 / 24.0, 31 / 120.0, 62 / 720.0];
        Near(lambda, series.Lambda, 1e-12);
        Near(omega, series.Omega, 1e-12);
        Assert.All(Enumerable.Range(0, 7), j => Assert.True(Math.Abs(series.Lambda[j] - lambda[j]) <= series.LambdaErrors[j] && Math.Abs(series.Omega[j] - omega[j]) <= series.OmegaErrors[j]));
    }

    [Fact]
    public void VanDerPolsFrequencyHasLindstedtsSeries()
    {
        // ω = 1 − mu²/16 + 17 mu⁴/3072 + 35 mu⁶/884736 + O(mu⁸).
        var series = Hopf("x' = y; y' = (mu - x^2)*y - x; par mu=-0.1").Series(14);
        double Gap(double eps) => series.ValueAt(eps) is var mu ? Math.Abs(series.OmegaAt(eps) - (1 - mu * mu / 16 + 17 * Math.Pow(mu, 4) / 3072 + 35 * Math.Pow(mu, 6) / 884736)) : 0;
        Assert.InRange(Gap(0.3), 0, 1e-14);
    }

    [Theory]
    [InlineData("lorenz", "r", 2, 30, 6, 1)]
    [InlineData("brusselator", "b", 1, 8, 4, 0.1)]
    [InlineData("reactor", "d", 0.01, 0.3, 8, 0.04)]
    [InlineData("hodgkin-huxley", "iapp", 0, 20, 6, 0.5)]
    [InlineData("lorenz", "r", 2, 30, 10, 2.5)]
    public void TheErrorAgainstManyGalerkinModesFallsAtTheNextOrder(string model, string name, double from, double to, int order, double eps)
    {
        var point = Shipped(model).Vary(name, from, to).HopfPoints()[0];
        var (series, large, small) = (point.Series(order), point.Fourier(eps, 24), point.Fourier(eps / 2, 24));
        Near([point.Exact.Lambda2, point.Exact.Omega2], [series.Lambda[1], series.Omega[1]], 1e-11);
        double Observed(Func<FourierApproximation, double> error) => Math.Log2(error(large) / error(small));
        Assert.InRange(Observed(row => Math.Abs(row.Value - series.ValueAt(row.Eps))), order + 1.7, order + 2.3);
        Assert.InRange(Observed(row => Math.Abs(row.Omega - series.OmegaAt(row.Eps))), order + 1.7, order + 2.3);

        // The state has every power, so at amplitudes clear of rounding the term after the next still shows.
        Assert.InRange(Observed(row => Apart(series, row)), order + 0.9, order + 2);
    }

    [Fact]
    public void TheFifthOrderTermDecidesADegeneratePointInAnyCoordinates()
    {
        // w′ = (mu + i)w + 0.7i w|w|² + (c + 2i) w|w|⁴, seen through u = x + x·y + y², v = y, whose linear part is the identity.
        foreach (double c in (double[])[-1.5, 0.25])
        {
            var point = Field("y = v; x = (u - v^2)/(1 + v); r = x^2+y^2; g = mu + c*r^2; w = 1 + 0.7*r + 2*r^2; dx = g*x - w*y; dy = w*x + g*y; u' = dx*(1+y) + (x + 2*y)*dy; v' = dy; par mu=-0.1, c=1")
                .With("c", c).Vary("mu", -0.3, 0.3).HopfPoints().Single();
            Assert.Equal(Criticality.Degenerate, point.Criticality);
            Near(c, point.Beta2Real!.Value, 1e-11);
            Near(-c, point.Series(4).Lambda[2], 1e-11);
            Assert.Contains(c < 0 ? "soft, with stable cycles for mu > 0" : "hard, with unstable cycles for mu < 0", point.Summary, StringComparison.Ordinal);
        }
    }

    [Fact]
    public void ACentreIsLeftUndecided()
    {
        var point = Hopf("x' = y; y' = mu*y - sin(x) + x^2; par mu=-0.1");
        Assert.Contains("terms of higher order decide", point.Summary, StringComparison.Ordinal);
        var series = point.Series(10);
        Assert.All(Enumerable.Range(0, 6), j => Assert.InRange(Math.Abs(series.Lambda[j]), 0, series.LambdaErrors[j]));
    }

    [Theory]
    [InlineData("tanh(r)", new[] { 1, 0, -1 / 3.0, 0, 2 / 15.0 })]
    [InlineData("(1+r)^p - 1", new[] { 2.5, 1.875, 0.3125, -0.0390625, 0.01171875 })]
    [InlineData("r^n + r/(1-r)", new[] { 1.0, 1, 2, 1, 1 })]
    [InlineData("if(r<1)then(asin(r))else(sqrt(r-1))", new[] { 1, 0, 1 / 6.0, 0, 3 / 40.0 })]
    [InlineData("1 - r/(exp(r)-1)", new[] { 0.5, -1 / 12.0, 0, 1 / 720.0, 0 })]
    [InlineData("atan2(r, 1) + besselj(0, 2*r) - 1", new[] { 1, -1, -1 / 3.0, 0.25, 0.2 })]
    public void EveryKindOfFunctionHasItsTaylorCoefficients(string formula, double[] expected) =>
        Near(expected, Hopf($"r = x^2+y^2; g = mu - ({formula}); x' = g*x - y; y' = x + g*y; par mu=-0.1, p=2.5, n=3").Series(10).Lambda[1..], 1e-11);

    /// <summary>The distance between the two cycles, after the shift in φ that aligns their first modes.</summary>
    private static double Apart(HopfSeries series, FourierApproximation row)
    {
        double[] angles = [.. Enumerable.Range(0, 64).Select(k => Math.Tau * k / 64)];
        Complex First(Func<double, double[]> cycle) => angles.Aggregate(Complex.Zero, (sum, phi) => sum + cycle(phi)[0] * Complex.FromPolarCoordinates(1, -phi));
        double shift = (First(phi => series.At(row.Eps, phi)) / First(phi => row.At(phi))).Phase;
        return angles.Max(phi => series.At(row.Eps, phi).Zip(row.At(phi + shift), (a, b) => Math.Abs(a - b)).Max());
    }
}
