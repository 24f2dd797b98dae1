using Tori.Solvers.Continuation;
using Tori.Solvers.Fourier;
using Tori.Solvers.InvariantTori;
using Tori.Solvers.Studies;

namespace Tori.Solvers.Tests;

public class TorusTests
{
    /// <summary>The torus u² + v² = g under the change x = u + cos t, y = v + u²/4, with rotation number 0.31 + 0.2 g and normal exponent −2g.</summary>
    private const string Hidden = """
        u = x - cos(t); v = y - u^2/4; s = u^2 + v^2; w = 0.31 + 0.2*s; fu = (g-s)*u - w*v; fv = w*u + (g-s)*v
        x' = fu - sin(t); y' = fv + u*fu/2; par m=-0.2; init x=1
        """;

    private static readonly Onset VanDerPol = Shipped("forced-van-der-pol").Vary("lam", 0.4, 0.8).TorusPoints().Single();

    [Theory]
    [InlineData("", true)]
    [InlineData("z' = 0.3*z + s", false)]
    [InlineData("z' = -2000*(z - s)", true)]
    public void AForcedTorusHasItsClosedFormNearAndFar(string more, bool stable)
    {
        foreach (var torus in Field($"{Hidden}\ng = m\n{more}").Vary("m", -0.2, 0.6).Tori(0.001, 0.5).Tori)
        {
            double[] x = torus.At(1, 2);
            double u = x[0] - Math.Cos(1), v = x[1] - u * u / 4;
            Near(torus.Value, u * u + v * v, 1e-8);
            Near(0.31 + 0.2 * torus.Value, torus.RotationNumber, 1e-8);
            Assert.Contains(torus.NormalExponents, exponent => Math.Abs(exponent / (-2 * torus.Value) - 1) < 1e-3);
            Assert.Equal((stable, false), (torus.IsStable, torus.IsLocked));
        }
    }

    [Fact]
    public void AnAutonomousTorusOfSaddleTypeHasItsClosedForm()
    {
        // Two circles, of radius 1 and √m, and a direction that repels for m > −0.05. θ turns at the rate 2 + m.
        var field = Field("""
            s = u^2 + v^2; g = 1 - x^2 - y^2
            x' = g*x - (2+s)*y; y' = (2+s)*x + g*y; u' = (m-s)*u - 0.77*v; v' = 0.77*u + (m-s)*v; z' = (10*m + 0.5)*z
            par m=-0.1; init x=1
            """);
        var torus = field.Vary("m", -0.1, 0.4).FromCycle().Tori(0.3).Tori.Single();
        double[] x = torus.At(0.3, 4);
        Near([1, 0.3, 0], [x[0] * x[0] + x[1] * x[1], x[2] * x[2] + x[3] * x[3], x[4]], 1e-9);
        Near([2.3, 0.77, 0.77 / 2.3], [torus.Frequency, Math.Abs(torus.SecondFrequency), torus.RotationNumber], 1e-9);
        Near([3.5 / 2.3, -0.6 / 2.3, -2 / 2.3], torus.NormalExponents, 1e-4);
        Assert.All(torus.PlaneSection("y", 0), state => Near(1, Math.Abs(state[0]), 1e-9));
    }

    [Fact]
    public void ABranchBetweenTwoPointsIsComputedOnce()
    {
        var diagram = Field($"{Hidden}\ng = 0.01 - m^2").Vary("m", -0.2, 0.2).Tori(-0.05, 0.09999, 0.15);
        Assert.Contains("shrinks into the neimark-sacker", diagram.Branches.Single(branch => branch.Kind == BranchKind.Tori).End.Text, StringComparison.Ordinal);
        Assert.Equal([-0.05, 0.09999], diagram.Tori.Select(torus => torus.Value));
        Assert.Contains("no torus was found at m = 0.15", diagram.Warnings);
    }

    [Fact]
    public void PassesAFoldOfTori()
    {
        var tori = Field($"{Hidden}\ng = m + 2*s - 5*s^2").Vary("m", -0.2, 0.2).Tori(-0.032, 0.01).Tori;
        Near([0.318, 0.342], [tori[0].RotationNumber, tori[1].RotationNumber], 1e-8);
        Assert.Equal([false, true, true], tori.Select(torus => torus.IsStable));
    }

    [Fact]
    public void TrajectoriesStayOnTheSurface()
    {
        var torus = VanDerPol.Torus(0.3);
        double[] end = Integrate(Shipped("forced-van-der-pol").With("lam", torus.Value), torus.At(0, 1), 0, (3 * Math.Tau + 2) / 0.8, 8000);
        Assert.InRange(DistanceFromSection(torus, 2, end), 0, 1e-8);
    }

    [Fact]
    public void TheCircuitsTorusIsUnstableAndOnTheSubcriticalSide()
    {
        var point = Shipped("circuit").Vary("nu", -0.9, -0.55).Until(PointType.NeimarkSacker).TorusPoints().Single();
        var torus = point.Torus(0.02);
        Assert.False(torus.IsStable);
        Near(1, (torus.Value - point.Value) / (point.Exact.Lambda2 * 0.02 * 0.02), 0.05);
        double[] end = Integrate(Shipped("circuit").With("nu", torus.Value), torus.At(0, 1), 0, 7);
        Assert.InRange(Minimum(theta => DistanceFromSection(torus, theta, end)), 0, 1e-7);
    }

    [Fact]
    public void TheParameterAgreesWithTheNormalFormAsTheTorusShrinks()
    {
        double Error(double eps) => Math.Abs(VanDerPol.Torus(eps).Value - VanDerPol.Value - VanDerPol.Exact.Lambda2 * eps * eps);
        HasOrder(4, Error(0.08), Error(0.04), "λ(ε)");
    }

    [Fact]
    public void EitherKindOfCoefficientsGivesTheSameTorus()
    {
        // The two charts measure φ, and so the amplitude, alike to within ε⁵.
        double Gap(double eps) => Math.Abs(VanDerPol.Torus(eps).Value - VanDerPol.Torus(eps, fromFourier: true).Value);
        HasOrder(6, Gap(0.1), Gap(0.05), "the gap in λ");
    }

    [Fact]
    public void TheErrorFallsSpectrallyInEachDirection()
    {
        var findings = new Findings(Shipped("forced-van-der-pol").Vary("lam", 0.4, 0.8).Settings with { WithOrbits = true });
        new BranchStudy(findings).Run();
        var chart = NormalFormChart.At(findings.Bifurcations.Single().Analysis!.Best!, 0.3, isWeak: true);
        double Residual(int theta, int phi)
        {
            var on = chart.On(new TorusGrid(new Mesh(theta), phi));
            var problem = new TorusProblem(on, 1e-4 * Math.Pow(0.5, Math.Min(theta, phi)));
            return TorusDefect.Residual(problem.Orbit, problem.Grid, Newton.Solve(problem, on.Guess(), [on.AmplitudeRow()], problem.Goal with { Floor = 1e-2 }).Value.X);
        }
        int[] modes = [5, 10, 15, 21];
        foreach (double[] errors in (double[][])[[.. modes.Select(count => Residual(count, 35))], [.. modes.Select(count => Residual(42, count))]])
            Assert.All(errors.Zip(errors.Skip(1)), pair => Assert.InRange(pair.Second, 0, pair.First / 10));
    }

    [Fact]
    public void ALockedTorusHasItsRatio()
    {
        // φ′ = 0.2 + 0.001 m + 0.02 m^{3/2} sin(t − 5φ), to leading order, locks while the last term can cancel the second.
        var field = Field("""
            s = x^2 + y^2; re = x^4 - 6*x^2*y^2 + y^4; im = 4*x*y^3 - 4*x^3*y; w = 0.2 + 0.001*m
            x' = (m-s)*x - w*y + 0.02*(re*cos(t) - im*sin(t)); y' = w*x + (m-s)*y + 0.02*(re*sin(t) + im*cos(t)); par m=-0.1
            """);
        var torus = field.Vary("m", -0.1, 0.3).Tori(0.1).Tori.Single();
        Assert.Equal((1, 5), torus.Ratio);
    }

    [Fact]
    public void AnAmplitudeOutOfReachIsRefused() => Assert.Throws<ComputationException>(() => VanDerPol.Torus(30));

    internal static double DistanceFromSection(Torus torus, double theta, double[] state)
    {
        double[] row = torus.Grid.Row(torus.Coefficients, theta);
        return Minimum(phi => Math.Sqrt(Series.Evaluate(row, state.Length, phi).Zip(state, (a, b) => (a - b) * (a - b)).Sum()));
    }

    /// <summary>Of a function on the circle, by ever finer scans about the best angle.</summary>
    private static double Minimum(Func<double, double> f)
    {
        double best = Enumerable.Range(0, 64).Select(k => Math.Tau * k / 64).MinBy(f);
        for (double step = 0.05; step > 1e-10; step /= 2)
            best = new[] { best - step, best, best + step }.MinBy(f);
        return f(best);
    }
}
