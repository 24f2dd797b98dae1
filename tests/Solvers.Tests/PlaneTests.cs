namespace Tori.Solvers.Tests;

/// <summary>Curves of orbits, of branch points and of loops, and the normal forms at their points.</summary>
public class PlaneTests
{
    private const string Bogdanov = "par p=0, q=-0.5; init x=-0.1; x' = y; y' = p + q*x + x^2 - x*y";

    /// <summary>On the unit circle, (u, z) has half a twist. Its rates are a + g s² along the twisted axis s, and −1.</summary>
    private const string Twisted = """
        par a=-0.3, g=-1; init x=1
        r = sqrt(x^2+y^2); c = x/r; s = y/r; u = r - 1
        pu = ((1+c)*u + s*z)/2; pz = (s*u + (1-c)*z)/2
        k = a + 1 + g*(pu^2 + pz^2) - (pu^2 + pz^2)^2
        du = k*pu - u - z/2
        x' = du*c - y; y' = du*s + x; z' = k*pz - z + u/2
        """;

    private static Branch Curve(Diagram diagram, BranchKind kind) =>
        Assert.Single(diagram.Branches, branch => branch.Kind == kind);

    private static LocalForm Form(Diagram diagram, PointType type) =>
        Assert.Single(diagram.Points, point => point.Type == type).NormalForm!;

    [Fact]
    public void BranchPointsPersistOnAnInvariantLine()
    {
        var diagram = Field("x' = (a-b)*x - x^3; par a=-0.5, b=0").Vary("a", -1, 1).Curves("b", -1, 1);
        var curve = Curve(diagram, BranchKind.BranchCurve);
        Assert.All(curve.Samples, sample => Near(sample.Second!.Value, sample.Value, 1e-12));
        Assert.Empty(diagram.Warnings);
    }

    [Fact]
    public void FoldsOfCyclesLeaveABautinPointOnAParabola()
    {
        var field = Field("r = x^2+y^2; x' = (a + b*r - r^2)*x - y; y' = x + (a + b*r - r^2)*y; par a=-0.5, b=-0.5");
        var diagram = field.Vary("a", -1, 1).Curves("b", -1, 1, 0.6);
        var curve = Curve(diagram, BranchKind.CycleFoldCurve);
        Assert.All(curve.Samples, sample => Near(-Math.Pow(sample.Second!.Value, 2) / 4, sample.Value, 1e-9));
        Assert.Single(curve.Samples, sample => sample.Second == 0.6);
        Assert.Equal(-1, Form(diagram, PointType.Bautin)["s"]);
    }

    [Fact]
    public void ADoublingTurnsHardWhereItsCubicTermVanishes()
    {
        var study = Field(Twisted).Vary("a", -0.5, 0.5).FromCycle().WithKinds(PointType.PeriodDoubling);
        var diagram = study.Curves("g", -1.2, 0.8);
        var curve = Curve(diagram, BranchKind.PeriodDoublingCurve);
        Assert.All(curve.Samples, sample => Near(0, sample.Value, 1e-9));
        Assert.All(curve.Samples, sample => Near(sample.Second!.Value, sample.Beta!.Value.Real, 1e-7));
        Near(0, Assert.Single(diagram.Points, point => point.Type == PointType.GeneralizedPeriodDoubling).Second!.Value, 1e-7);
    }

    [Fact]
    public void DoubledOrbitsGiveTheCoefficientToSecondOrder()
    {
        var form = Form(Field(Twisted).Vary("a", -0.5, 0.1).FromCycle().Orbits(), PointType.PeriodDoubling);
        Assert.Equal(Criticality.Supercritical, form.Criticality);
        Near(-1, form["beta"], 1e-8);
        HasOrder(2, Math.Abs(form.Comparison[0].Beta + 1), Math.Abs(form.Comparison[1].Beta + 1), "beta");
    }

    /// <summary>Melnikov's integral gives p = −6q²/25; the end is AUTO's, with 100 × 4 collocation points.</summary>
    [Fact]
    public void TheHomoclinicCurveLeavesItsBogdanovTakensPoint()
    {
        var diagram = Field(Bogdanov).Vary("p", -3, 1).Curves("q", -3.5, 1, -3, -0.02);
        var samples = Curve(diagram, BranchKind.HomoclinicCurve).Samples;
        Near(-1.552624391, samples.Single(sample => sample.Second == -3).Value, 1e-8);
        Near(-6.0 / 25, samples.Single(sample => sample.Second == -0.02).Value / 4e-4, 1e-3);
        var form = Form(diagram, PointType.BogdanovTakens);
        Near([1, 1, -1], [Math.Abs(form["a"]), Math.Abs(form["b"]), form["s"]], 1e-9);
    }

    /// <summary>The level y² = x² − x³ is invariant at m = 0, with the saddle's eigenvalues ±1.</summary>
    [Fact]
    public void CyclesEndAtTheExactValueOfTheirLoop()
    {
        var field = Field("par m=-0.3; init x=0.66; h = y^2 - x^2 + x^3; x' = y; y' = x - 1.5*x^2 - y*(h - m)");
        var point = Assert.Single(field.Vary("m", -0.3, 0.2).Orbits().Points, point => point.Type == PointType.Homoclinic);
        Assert.InRange(Math.Abs(point.Value), 0, Math.Min(1e-9, point.ValueError));
        Near(0, point.SaddleQuantity!.Value, 1e-9);
    }

    /// <summary>The start from the point must not depend on how far the saddle moves against the loop's height.</summary>
    [Fact]
    public void ALoopStartsWhereItsSaddleMovesFast()
    {
        var field = Field("""
            par a=-1.7, b=-0.3; init x=0.1
            x' = 0.9*x - 1.21*y - 0.9*z + 0.96*x*y + 0.25*z*x - 0.11*x^3 - 0.04 + a*x
            y' = 0.14*x - 0.82*y - 0.15*z + 0.98*x^2 + 0.39*z*x - 0.33*y^3 - 0.06 + b
            z' = -0.91*x + 0.72*y - 0.42*z - 1.64*x*z - 0.14*z^3 + 0.04
            """);
        var diagram = field.Vary("a", -2, 2).Curves("b", -1.5, 1.5);
        Assert.Empty(diagram.Warnings);
        var ends = diagram.Branches.Select(curve => (curve.Kind, string.Join('|', ((string[])[curve.Start.Text, curve.End.Text]).Order())));
        Assert.Equal(diagram.Branches.Count, ends.Distinct().Count());
    }

    [Fact]
    public void AZeroHopfPointHasItsForm()
    {
        var field = Field("""
            par a=-0.1, b=0.1; init u=-0.3
            u' = a + u^2 + x^2 + y^2
            x' = (b - 0.5*u + u^2)*x - y
            y' = x + (b - 0.5*u + u^2)*y
            """);
        var study = field.Vary("a", -0.2, 0.2).WithKinds(PointType.Hopf, PointType.Fold);
        var diagram = study.Curves("b", -0.2, 0.05);
        var form = Form(diagram, PointType.ZeroHopf);
        Near([1, -0.5], [form["s"], form["theta"]], 1e-9);
        Assert.All(diagram.Branches, curve => Assert.True(curve.Kind is BranchKind.HopfCurve or BranchKind.FoldCurve));
    }

    [Fact]
    public void TorusCurvesLeaveADoubleHopfPointOnItsLines()
    {
        var field = Field("""
            par a=-0.5, b=-0.4; p = x^2+y^2; q = u^2+v^2
            x' = (a - p - 0.5*q)*x - 2.3*y; y' = 2.3*x + (a - p - 0.5*q)*y
            u' = (b - 0.25*p - q)*u - v; v' = u + (b - 0.25*p - q)*v
            """);
        var diagram = field.Vary("a", -1, 1).Curves("b", -1, 1);
        var form = Form(diagram, PointType.DoubleHopf);
        Near([1, 0.5, 0.25], [form["s"], form["theta"], form["delta"]], 1e-9);
        var slopes = diagram.Branches.Where(curve => curve.Kind == BranchKind.NeimarkSackerCurve)
            .Select(curve => curve.Samples[curve.Samples.Count / 2])
            .Select(sample => sample.Second!.Value / sample.Value);
        Near([0.25, 2], [.. slopes.Order()], 1e-8);
    }

    /// <summary>The Hopf curve is outside the ranges. The value is AUTO's, with 100 × 4 collocation points.</summary>
    [Fact]
    public void DoublingsAreFoundOnCyclesThatNoHopfPointLeadsTo()
    {
        var field = Field("par c=2, a=0.1; init x=0.01, y=-0.1, z=0.1; x' = -y - z; y' = x + a*y; z' = 0.2 + z*(x - c)");
        var diagram = field.Vary("a", 0.1, 0.35).WithKinds(PointType.PeriodDoubling).Curves("c", 1.9, 7, 2);
        Near(0.300727093, Curve(diagram, BranchKind.PeriodDoublingCurve).Samples.Single(sample => sample.Second == 2).Value, 2e-9);
    }
}
