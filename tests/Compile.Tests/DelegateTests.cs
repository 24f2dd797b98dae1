namespace Tori.Compile.Tests;

public class DelegateTests
{
    private static readonly Dictionary<string, double> NoParameters = [];

    [Fact]
    public void DifferencesAgreeWithSymbolicDerivatives()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 60; trial++)
        {
            var exact = RandomFormula.System(random, depth: 4).Model.Compile();
            var wrapped = VectorField.FromDelegate((x, p, t) => exact.With("a", p[0]).With("b", p[1]).Evaluate(x, t), exact.Variables, [0, 0, 0], exact.Parameters);
            var grid = Grid.Random(random, 3, 2);
            double[][] expected = grid.Run(exact.Kernels), actual = grid.Run(wrapped.Kernels);
            foreach (int kernel in new[] { 0, 1, 4, 6 })
            {
                Assert.All(expected[kernel].Zip(actual[kernel]), pair => Assert.Equal(pair.First, pair.Second, 1e-9));
            }
        }
    }

    [Theory]
    [InlineData("exp(u) - 1 + u", 0, 2)]
    [InlineData("exp(u) - 1 + u", 1e-17, 2)]
    [InlineData("u/(1 + u) + u", 0, 2)]
    [InlineData("tanh(u) - 3*u", 0, -2)]
    [InlineData("sin(u)", 0, 1)]
    [InlineData("ln(u)", 1e-3, 1e3)]
    [InlineData("sin(u - 1000)", 1000, 1)]
    [InlineData("cos(u) - 1 + u^3", 0, 0)]
    public void DifferencesCopeWithAnyScale(string formula, double u, double slope)
    {
        var unscaled = Model.Parse($"u' = {formula}").Compile();
        foreach (double scale in new[] { 1e-9, 1e-6, 1e-3, 1, 1e3, 1e6, 1e9 })
        {
            foreach (double start in new[] { 0, scale })
            {
                var field = VectorField.FromDelegate((x, _, _) => [scale * unscaled.Evaluate([x[0] / scale])[0]], ["x"], [start], NoParameters);
                double actual = field.Jacobian([u * scale])[0][0];
                Assert.True(Math.Abs(actual - slope) <= 1e-8 * Math.Max(1, Math.Abs(slope)), $"{actual} at scale {scale}, starting from {start}");
            }
        }
    }

    [Fact]
    public void AGivenJacobianIsUsed()
    {
        var field = VectorField.FromDelegate((x, _, _) => [x[1], 0], (_, _, _) => [[1, 2], [3, 4]], ["x", "y"], [0, 0], NoParameters);
        Assert.Equal([[1, 2], [3, 4]], field.Jacobian([5, 6]));
        Assert.False(field.Kernels.HasHigherDerivatives);
        Assert.Null(field.Forcing);
    }

    [Fact]
    public void AFunctionOfTimeNeedsItsPeriod()
    {
        var field = VectorField.FromDelegate((x, p, t) => [x[0] * Math.Cos(p[0] * t)], ["x"], [0], [new("nu", 2)]);
        Assert.Contains("WithPeriod", Assert.Throws<ArgumentException>(() => field.Forcing).Message);
        Assert.True(field.WithPeriod(Math.PI).Kernels.DependsOnTime);
        Assert.Equal(Math.PI, field.WithPeriod(Math.PI).Forcing!.Value([2]));
        Assert.Equal(Math.PI / 2, field.WithPeriod("2*pi/nu").Forcing!.Value([4]));
    }

    [Fact]
    public void MistakesAreNamed()
    {
        Assert.Contains("'x'", Assert.Throws<ArgumentException>(() => VectorField.FromDelegate((x, _, _) => x, ["x"], [0], [new("x", 1)])).Message);
        Assert.Throws<ArgumentException>(() => VectorField.FromDelegate((x, _, _) => x, ["x"], [0, 0], NoParameters));
        Assert.Throws<InvalidOperationException>(() => VectorField.FromDelegate((_, _, _) => [1, 2], ["x"], [0], NoParameters).Evaluate([0]));
    }
}
