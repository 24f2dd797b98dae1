using Tori.Solvers.Curves;
using Tori.Solvers.LinearAlgebra;
using Tori.Solvers.Studies;
using Tori.Solvers.Switching;

namespace Tori.Solvers.Tests;

public class ConditionTests
{
    [Theory]
    [InlineData("catalytic", "q2", 0.6, 2.5, "k", PointType.Hopf)]
    [InlineData("catalytic", "q2", 0.6, 2.5, "k", PointType.Fold)]
    [InlineData("forced-van-der-pol", "lam", 0.4, 0.8, "nu", PointType.NeimarkSacker)]
    [InlineData("circuit", "nu", -0.9, -0.55, "gam", PointType.NeimarkSacker)]
    [InlineData("circuit", "nu", -0.9, -0.55, "gam", PointType.CycleFold)]
    [InlineData("rossler", "a", 0, 0.5, "c", PointType.PeriodDoubling)]
    public void ItsSlopeIsTheLimitOfItsDifferences(string model, string name, double from, double to, string second, PointType type)
    {
        var field = Shipped(model);
        var findings = new Findings(field.Vary(name, from, to).Until(type).Settings with { WithOrbits = true });
        new BranchStudy(findings).Run();
        var crossing = findings.Bifurcations.First(point => point.Type == type).Crossing;
        var (problem, x, _) = CurveStart.At(crossing, [Arguments.Range(field, second, -1, 1), findings.Settings.Axis]).Value;
        ConditionTest Test(double[] at) => problem.Condition.Test(problem, problem.SheetAt(problem.BaseAt(at)), at, null);

        // Smooth, like the solution, and with a part in every scalar unknown.
        double[] direction = [.. x.Zip(Vectors.Generic(x.Length), (size, share) => size * share)];
        double[] difference = Test(x.Plus(1e-6, direction)).Value.Minus(Test(x.Plus(-1e-6, direction)).Value).Times(5e5);
        Near(difference, Test(x).Slope(direction), 1e-5 * Vectors.Norm(difference));
    }
}
