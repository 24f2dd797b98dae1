using System.Globalization;

namespace Tori.Solvers.Tests;

/// <summary>Places and periods given as bare numbers are AUTO-07p's, or for its missed doublings a separate collocation code's.</summary>
public class HardModelTests
{
    [Fact]
    public void BothEdgesOfANarrowTongueAreFound()
    {
        // Mathieu's b₂/4 and a₂/4 at q = 0.1, from their power series.
        var diagram = Field("x' = y; y' = -(b + 0.05*cos(t))*x - x^3; par b=0.9").Vary("b", 0.8, 1.2).Orbits();
        Near([0.9997916757, 1.0010402900], diagram.Values(PointType.CycleBranch), 1e-9);
    }

    [Fact]
    public void MultipliersThatLeapNearAHomoclinicOrbitMakeNoTorusPoint()
    {
        var diagram = Shipped("circuit").With("gam", -0.408).Vary("nu", -0.9, -0.5).WithSearch(Search.Connected).Orbits();
        Assert.Empty(diagram.Values(PointType.NeimarkSacker));
        Assert.Equal(EndReason.Homoclinic, diagram.Branches[^1].End.Reason);
    }

    [Fact]
    public void CyclesThatSnakeWithNoSaddleEndAndSaySo()
    {
        var diagram = Shipped("snaking").Vary("b", -1, 1).WithSearch(Search.Connected).Orbits();
        Assert.Contains(diagram.Branches, branch => branch.End.Reason == EndReason.Budget && branch.End.Text.StartsWith("snakes", StringComparison.Ordinal));
        Assert.Single(diagram.Warnings, warning => warning.Contains("cascade of folds", StringComparison.Ordinal));
    }

    [Fact]
    public void ARelaxationOscillationNeedsFewModes()
    {
        var orbit = Shipped("van-der-pol").Vary("mu", -1, 100).Orbits(100).Orbits.Single();
        Near(162.83707109, orbit.Period, 2e-8);
        Assert.InRange(orbit.Series.Modes, 0, 250);
    }

    [Fact]
    public void FindsDoublingsWithinAHairOfFolds()
    {
        var diagram = Shipped("hodgkin-huxley").Vary("iapp", 0, 200).Orbits();
        Near([6.26032127451, 7.84234712019, 7.91778549434], diagram.Values(PointType.CycleFold), 1e-8);
        Near([7.84533739783, 7.91777767573], diagram.Values(PointType.PeriodDoubling), 1e-8);
    }

    [Fact]
    public void ATimeMapChangesNoCoefficient()
    {
        // The normal form beside a sharp but decoupled z, which makes the orbit use a time map.
        var point = Field("s = x^2+y^2; x' = (m - 0.4*s)*x - (0.31 + 0.9*s)*y + 0.2*cos(t)*x; y' = (0.31 + 0.9*s)*x + (m - 0.4*s)*y + 0.2*cos(t)*y; z' = 1/(1.002 + cos(t)) - z; par m=-0.1")
            .Vary("m", -0.1, 0.1).TorusPoints().Single();
        Assert.NotNull(point.Orbit.Series.Mesh.Map);
        Near(new Complex(-0.4, 0.9), point.Exact.Beta, 1e-9);
        Near(point.Exact.Beta, point.Fourier(0.01).Beta, 1e-6);
        Near(0.31 + 0.9 * 0.01, point.Torus(0.1).RotationNumber, 1e-6);
    }

    [Theory]
    [InlineData("x' = 10*(y-x); y' = a*x-y-x*z; z' = x*y-8/3*z; par a=20; init x=7, y=7, z=19", 2, 30, "13.92655")]
    [InlineData("g = a - x^2 - y^2; w = 1 - x; x' = g*x - w*y; y' = w*x + g*y; par a=-0.5", -0.5, 2, null)]
    public void EndsPromptlyNearAHomoclinicOrbit(string model, double from, double to, string? place)
    {
        var branch = Field(model).Vary("a", from, to).Orbits().Branches.Single(branch => branch.Kind == BranchKind.Orbits);
        Assert.Equal(place is null ? EndReason.LargestPeriod : EndReason.Homoclinic, branch.End.Reason);
        Assert.Contains(place ?? "a = 0.99999", branch.End.Text, StringComparison.Ordinal);
        Assert.InRange(branch.Samples.Count, 0, 200);
    }

    [Fact]
    public void WorksOnTheLevelSetOfTheInitialState()
    {
        var diagram = Field("""
            x' = 2 - (b+1)*x + x^2*y; y' = b*x - x^2*y; bind = 1.5*x*free^2 - pair; free' = -2*bind; pair' = bind; spare' = 0
            par b=3; init x=2, y=1.5, free=0.25, pair=0.75, spare=4
            """).Vary("b", 1, 6).Orbits(6);
        Near([5], diagram.Values(PointType.Hopf), 1e-12);
        double[] state = diagram.Orbits.Single().At(1);
        Near([1.75, 4], [state[2] + 2 * state[3], state[4]], 1e-10);
        Assert.Equal((2, 3, true), (diagram.Warnings.Count, diagram.Orbits[0].Exponents.Length, diagram.Orbits[0].IsStable));
    }

    /// <summary>Every variable, the parameter and the time get their own unit, between 1e-6 and 1e6.</summary>
    [Theory]
    [InlineData("X' = 10*(Y-X); Y' = A*X-Y-X*Z; Z' = X*Y-8/3*Z", 20, 15, 30, 7, 7, 19)]
    [InlineData("X' = (Z-0.7)*X - 3.5*Y; Y' = 3.5*X + (Z-0.7)*Y; Z' = 0.6 + A*Z - Z^3/3 - (X^2+Y^2)*(1+0.25*Z) + 0.1*Z*X^3", 0.05, -1, 0.75, 0, 0, 1.3)]
    [InlineData("X' = -Y^2 - Z^2 - 0.25*X + 0.5; Y' = X*Y - 4*X*Z - Y + A; Z' = 4*X*Y + X*Z - Z", 0, 0, 2.5, 2, 0, 0)]
    [InlineData("X' = Y + 0.4*X*(1-X^2/3); Y' = -X + A*cos(0.8*S); Z' = X^2 - Z", 0.7, 0.4, 0.8, 1.9, 0, 0)]
    [InlineData("X' = Y; Y' = (A - X^2)*Y - X + Z*X; Z' = X^2/10 - Z", -1, -1, 0.5, 0, 0, 0)]
    [InlineData("X' = Y; Y' = (A - X^2)*Y - X; Z' = X^2 - Z", -1, -1, 0.5, 0, 0, 0)]
    [InlineData("X' = Y; Y' = (A - Z)*Y - X; Z' = X^2 - Z", -1, -1, 0.5, 0, 0, 0)]
    public void UnitsChangeNoPointAndNoVerdict(string equations, double start, double from, double to, double x, double y, double z)
    {
        double[] state = [x, y, z];
        SpecialPoint[] Points(double[] unit)
        {
            string Number(double value) => value.ToString("R", CultureInfo.InvariantCulture);
            string text = $"{equations.Replace("X' =", "fx =", StringComparison.Ordinal).Replace("Y' =", "fy =", StringComparison.Ordinal).Replace("Z' =", "fz =", StringComparison.Ordinal)}\n"
                + $"A = p/{Number(unit[3])}; S = t/{Number(unit[4])}\npar p={Number(start * unit[3])}\n"
                + string.Concat("XYZ".Select((name, i) => $"{name} = u{i}/{Number(unit[i])}; u{i}' = f{char.ToLowerInvariant(name)}*{Number(unit[i] / unit[4])}; u{i}(0) = {Number(state[i] * unit[i])}\n"));
            return [.. Field(text).Vary("p", from * unit[3], to * unit[3]).Orbits().Points];
        }

        var (plain, random) = (Points([1, 1, 1, 1, 1]), new Random(7));
        Assert.NotEmpty(plain);
        for (int trial = 0; trial < 8; trial++)
        {
            double[] unit = [.. Enumerable.Range(0, 5).Select(_ => Math.Pow(10, 12 * random.NextDouble() - 6))];
            var scaled = Points(unit);
            Assert.Equal(plain.Select(point => (point.Type, (point as Onset)?.Criticality)), scaled.Select(point => (point.Type, (point as Onset)?.Criticality)));
            Near([.. plain.Select(point => point.Value)], [.. scaled.Select(point => point.Value / unit[3])], 1e-9);
        }
    }

    [Fact]
    public void ALargeSparseModelHasItsClosedFormHopfPoint()
    {
        // The first sine mode has trace b − 1 − a² − (du + dv) k/len², with k the grid's own eigenvalue.
        const int Points = 100;
        double k = Math.Pow(2 * (Points + 1) * Math.Sin(Math.PI / (2 * (Points + 1))), 2);
        var diagram = Model.Load(Path.Combine(AppContext.BaseDirectory, "models", "brusselator-line.ode")).With("n", Points).Compile().Vary("len", 0.4, 0.55).Orbits(0.55);
        Near([Math.Sqrt(0.012 * k / 0.45)], diagram.Values(PointType.Hopf), 1e-11);
        Assert.InRange(diagram.Orbits.Single().Exponents.Length, 3, 30);
        Assert.True(diagram.Orbits[0].IsStable);
    }
}
