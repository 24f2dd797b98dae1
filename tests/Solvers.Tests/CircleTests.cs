using Tori.Solvers.Continuation;
using Tori.Solvers.InvariantCircles;
using Tori.Solvers.LinearAlgebra;
using Tori.Solvers.Studies;

namespace Tori.Solvers.Tests;

public class CircleTests
{
    [Fact]
    public void TheCircleConvergesWithTheNinthPowerOfTheSteps()
    {
        // The circle of radius √m turns by 1.31 in each period of the forcing, which is along it.
        var field = Field("s = x^2+y^2; w = 1.31 + 0.3*cos(t); x' = (m-s)*x - w*y; y' = w*x + (m-s)*y; par m=-0.1");
        var findings = new Findings(field.Vary("m", -0.1, 0.3).Settings with { WithOrbits = true, Search = Search.Connected });
        new BranchStudy(findings).Run();
        var (problem, x) = CircleGuess.OfNormalForm(findings.Bifurcations.Single().Analysis!.Best!, 0.3, 1e-13, 0.09);
        double Error(int steps)
        {
            var coarse = problem with { Laps = problem.Laps with { Knots = Laps.EqualSteps(steps) } };
            double[] guess = coarse.Import(problem, x);
            double[] solved = Newton.Solve(coarse, guess, [Newton.Fixing(CircleProblem.Parameter, guess)], Newton.Exact).Value.X;
            double radius = Vectors.Norm(coarse.Orbit.Dynamics.ToModel(coarse.Paths(solved).AsSpan(0, 2)));
            return Math.Abs(radius - 0.3) + Math.Abs(Math.Abs(coarse.MeanAdvance(solved)) / Math.Tau - 1.31);
        }
        Assert.InRange(Math.Log2(Error(8) / Error(16)), 8.5, 10);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(33)]
    [InlineData(150)]
    public void DenseFactorsAgreeWithMathNet(int order)
    {
        var random = new Random(order);
        double[] matrix = [.. Enumerable.Range(0, order * order).Select(_ => random.NextDouble() - 0.5)];
        double[] right = Vectors.Generic(order);
        var expected = MathNet.Numerics.LinearAlgebra.Double.DenseMatrix.Create(order, order, (i, j) => matrix[i * order + j])
            .Solve(new MathNet.Numerics.LinearAlgebra.Double.DenseVector([.. right]));
        new DenseLu(matrix, order).Solve(right);
        Near([.. expected], right, 1e-10);
    }

    [Fact]
    public void MemoryIsRefusedBeforeItIsTaken()
    {
        var refusal = Assert.Throws<ResolutionException>(() => Memory.Require(1e11, "the laps"));
        Assert.StartsWith("the laps need about 93 GB", refusal.Message, StringComparison.Ordinal);
    }
}
