using System.Numerics;

namespace Tori.Compile.Tests;

public class DerivativeTests
{
    [Fact]
    public void RandomFormulasAgreeWithCauchysIntegral()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 150; trial++)
        {
            var (model, equations) = RandomFormula.System(random, depth: 4);
            var grid = Grid.Random(random, 3, 1);
            var kernels = new FormulaKernels(model, Backend.Interpreted);
            double[][] results = grid.Run(kernels);
            double[] point = [.. grid.States, .. grid.Parameters, .. grid.Times];
            double[] u = [.. grid.U, 0, 0, 0], v = [.. grid.V, 0, 0, 0], w = [.. grid.W, 0, 0, 0];
            double[][][] directions = [[], [u], [u, v], [u, v, w], [Unit(3)], [Unit(3), u], [Unit(5)]];
            double[][] jacobian = model.Compile().With("a", point[3]).With("b", point[4]).Jacobian(grid.States, point[5]);
            for (int row = 0; row < 3; row++)
            {
                var pairs = directions.Select((along, kernel) => (along, results[kernel][row])).Concat(jacobian[row].Select((entry, column) => (new[] { Unit(column) }, entry)));
                foreach (var (along, actual) in pairs)
                {
                    double expected = Cauchy(equations[row].Value, point, along);
                    Assert.True(Math.Abs(expected - actual) <= 1e-9 * (1 + Math.Abs(expected)), $"order {along.Length} of {equations[row].Text}: {actual}, not {expected}");
                }
            }
        }
    }

    [Fact]
    public void PrintedModelsHaveTheSameValues()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 200; trial++)
        {
            var model = RandomFormula.System(random, depth: 5).Model.With("a", random.NextDouble());
            double[] state = RandomFormula.Numbers(random, 3);
            Assert.Equal(model.Compile().Evaluate(state, 0.3), Model.Parse(model.ToString()).Compile().Evaluate(state, 0.3));
        }
    }

    [Theory]
    [InlineData("x^n", 0, new double[] { 0, 0, 2, 0, 0 })]
    [InlineData("x^n/(1 + x^n)", 0, new double[] { 0, 0, 2, 0, 0 })]
    [InlineData("x^3", -2, new double[] { -8, 12, -12, 6, 0 })]
    [InlineData("1/(1 + exp(n*x))", 500, new double[] { 0, 0, 0, 0, 0 })]
    [InlineData("tanh(n*x)", 500, new double[] { 1, 0, 0, 0, 0 })]
    [InlineData("sqrt(n - 2) + x", 1, new[] { 1, 1, 0, 0, double.PositiveInfinity })]
    public void DerivativesAreRightWhereTheChainRuleMeetsZeroTimesInfinity(string formula, double x, double[] expected)
    {
        double[][] results = new Grid([2], [0], [x], [1], [1], [1]).Run(Model.Parse($"par n=2; x' = {formula}").Compile().Kernels);
        Assert.Equal(expected, results[..5].Select(result => result[0]));
    }

    [Fact]
    public void TheSlopeOfTanhKeepsItsRelativeAccuracy() =>
        Assert.Equal(1, Model.Parse("x' = tanh(x)").Compile().Jacobian([30])[0][0] / (4 * Math.Exp(-60)), 1e-14);

    private static double[] Unit(int index) => [.. Enumerable.Range(0, 6).Select(i => i == index ? 1.0 : 0)];

    // D^k f(d1, ..., dk) is the coefficient of s1·...·sk in f(x + Σ si di): a mean over one small circle for each si.
    private static double Cauchy(Func<Complex[], Complex> function, double[] point, double[][] directions)
    {
        const int Nodes = 8;
        const double Radius = 0.015;
        Complex Mean(Complex[] at, int level) => level == directions.Length ? function(at) : Enumerable.Range(0, Nodes)
            .Select(k => Complex.FromPolarCoordinates(Radius, 2 * Math.PI * k / Nodes))
            .Aggregate(Complex.Zero, (sum, s) => sum + (Mean([.. at.Select((x, i) => x + (s * directions[level][i]))], level + 1) / s / Nodes));
        return Mean([.. point.Select(x => new Complex(x, 0))], 0).Real;
    }
}
