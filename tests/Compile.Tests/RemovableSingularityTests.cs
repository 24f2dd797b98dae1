namespace Tori.Compile.Tests;

public class RemovableSingularityTests
{
    /// <summary>Each formula is c₀ + c₁u + c₂u² + c₃u³ + c₄u⁴ + … in u = x − root.</summary>
    [Theory]
    [InlineData("x/(exp(x) - 1)", 0, 1, -0.5, 1.0 / 12, 0, -1.0 / 720)]
    [InlineData("-x/(1 - exp(x))", 0, 1, -0.5, 1.0 / 12, 0, -1.0 / 720)]
    [InlineData("x*(exp(x) - 1)^-1", 0, 1, -0.5, 1.0 / 12, 0, -1.0 / 720)]
    [InlineData("1/(-1 + e^x)*x", 0, 1, -0.5, 1.0 / 12, 0, -1.0 / 720)]
    [InlineData("0.1*(25-x)/(exp((25-x)/10)-1)", 25, 1, 0.05, 1.0 / 1200, 0, -1.0 / 7200000)]
    [InlineData("(.1*x+4)/(1-exp(-(x+40)/10))", -40, 1, 0.05, 1.0 / 1200, 0, -1.0 / 7200000)]
    [InlineData("trap(x - h, k)/k", 3, 1, -0.25, 1.0 / 48, 0, -1.0 / 11520)]
    [InlineData("x*(2 - exp(-x))/(1 - exp(-x)) - x", 0, 1, 0.5, 1.0 / 12, 0, -1.0 / 720)]
    [InlineData("(1 - exp(-x))/x", 0, 1, -0.5, 1.0 / 6, -1.0 / 24, 1.0 / 120)]
    [InlineData("sin(x)/x", 0, 1, 0, -1.0 / 6, 0, 1.0 / 120)]
    [InlineData("(1 - cos(x))/x^2", 0, 0.5, 0, -1.0 / 24, 0, 1.0 / 720)]
    [InlineData("x/sinh(x)", 0, 1, 0, -1.0 / 6, 0, 7.0 / 360)]
    [InlineData("x*coth(x)", 0, 1, 0, 1.0 / 3, 0, -1.0 / 45)]
    [InlineData("ln(1 + x)/x", 0, 1, -0.5, 1.0 / 3, -0.25, 0.2)]
    public void TheValueAndThreeDerivativesHoldAtAndNearTheZero(string formula, double root, double c0, double c1, double c2, double c3, double c4)
    {
        var field = Model.Parse($"par h=3, k=2; trap(a,b) = a/(exp(a/b) - 1)\nx' = {formula}").Compile();
        foreach (double offset in (double[])[0, 1e-13, -1e-8])
        {
            double u = root + offset - root;
            double[] expected = [c0 + (c1 * u), c1 + (2 * c2 * u), (2 * c2) + (6 * c3 * u), (6 * c3) + (24 * c4 * u)];
            foreach (var (wanted, got) in expected.Zip(Derivatives(field, root + offset)))
            {
                Assert.Equal(wanted, got, 2e-14);
            }
        }

        // Away from the zero, the formula with its 0/0 hidden from the rewrite is accurate by itself.
        var plain = Model.Parse($"par h=3, k=2; trap(a,b) = a/(exp(a/b) - 1 + 0*a)\nx' = {formula.Replace("exp(", "exp(0*x*x + ", StringComparison.Ordinal)}").Compile();
        foreach (double u in (double[])[-0.9, 0.45, 1.2, 13])
        {
            foreach (var (wanted, got) in Derivatives(plain, root + u).Zip(Derivatives(field, root + u)))
            {
                Assert.Equal(wanted, got, 1e-9 * (1 + Math.Abs(wanted)));
            }
        }
    }

    [Fact]
    public void ATruePoleIsLeftAlone() => Assert.True(double.IsInfinity(Model.Parse("par a=0, b=1; x' = (x - b)/(exp(x - a) - 1)").Compile().Evaluate([0])[0]));

    private static double[] Derivatives(VectorField field, double x)
    {
        var at = new GridPoints(field.ParameterValues, [0.0], [x]);
        double[] one = [1], results = new double[4];
        field.Kernels.Field(at, results.AsSpan(0, 1));
        field.Kernels.Jacobian(at, results.AsSpan(1, 1));
        field.Kernels.Second(at, one, one, results.AsSpan(2, 1));
        field.Kernels.Third(at, one, one, one, results.AsSpan(3, 1));
        return results;
    }
}
