namespace Tori.Solvers.Tests;

public class CurveTests
{
    private static SpecialPoint At(Diagram diagram, PointType type, double value, double second, double tolerance = 1e-10)
    {
        var point = Assert.Single(diagram.Points, point => point.Type == type && double.Hypot(point.Value - value, point.Second!.Value - second) < 1e-4);
        Near([value, second], [point.Value, point.Second!.Value], tolerance);
        return point;
    }

    /// <summary>The place is a closed form, so the stated errors must cover the true ones.</summary>
    private static SpecialPoint Exactly(Diagram diagram, PointType type, double value, double second, double tolerance = 1e-10)
    {
        var point = At(diagram, type, value, second, tolerance);
        Assert.InRange(Math.Abs(point.Value - value), 0, point.ValueError);
        Assert.InRange(Math.Abs(point.Second!.Value - second), 0, point.SecondError!.Value);
        return point;
    }

    [Fact]
    public void AClosedHopfCurveIsFollowedOnceThroughItsTurningPoints()
    {
        var diagram = Field("m = 1-a^2-b^2; r = x^2+y^2; g = (a-0.6)*r + 3*b*r^2; x' = (m+g)*x - (2+b+r)*y; y' = (2+b+r)*x + (m+g)*y; par a=0, b=0").Vary("a", -2, 2).WithKinds(PointType.Hopf).Curves("b", -2, 2);
        var curve = Assert.Single(diagram.Branches);
        Assert.Equal((BranchKind.HopfCurve, EndReason.Closed), (curve.Kind, curve.End.Reason));
        double turned = curve.Samples.Zip(curve.Samples.Skip(1), (a, b) => (new Complex(b.Value, b.Second!.Value) / new Complex(a.Value, a.Second!.Value)).Phase).Sum();
        Near(Math.Tau, Math.Abs(turned), 1e-9);
        Assert.All(curve.Samples, sample =>
        {
            Near(1, double.Hypot(sample.Value, sample.Second!.Value), 1e-12);
            Near(2 + sample.Second.Value, sample.Omega!.Value, 1e-12);
            Near(new Complex(sample.Value - 0.6, 1), sample.Beta!.Value, 1e-11);
            Assert.Equal(Math.Abs(sample.Value - 0.6) < 1e-9 ? Criticality.Degenerate : sample.Value > 0.6 ? Criticality.Subcritical : Criticality.Supercritical, sample.Criticality);
        });
        Assert.Equal(2, diagram.Points.Count);
        Near(2.4, Exactly(diagram, PointType.Bautin, 0.6, 0.8).Beta2Real!.Value, 1e-9);
        Near(-2.4, Exactly(diagram, PointType.Bautin, 0.6, -0.8).Beta2Real!.Value, 1e-9);
    }

    [Theory]
    [InlineData("a", "b")]
    [InlineData("b", "a")]
    public void TheModelMayStartExactlyOnASpecialPoint(string first, string second)
    {
        var diagram = Field("r = x^2+y^2; x' = (a + b*r - r^2)*x - y; y' = x + (a + b*r - r^2)*y; par a=0, b=0").Vary(first, -1, 1).Curves(second, -1, 1);
        Near(-1, Exactly(diagram, PointType.Bautin, 0, 0).Beta2Real!.Value, 1e-12);
        Assert.Equal([BranchKind.HopfCurve, BranchKind.CycleFoldCurve], diagram.Branches.Select(curve => curve.Kind));
    }

    [Fact]
    public void TwoCloseBautinPointsAreBothFound()
    {
        var diagram = Field("g = ((b-0.3)^2 - 1e-6)*(x^2+y^2); x' = (a+g)*x - y; y' = x + (a+g)*y; par a=-0.5, b=0").Vary("a", -1, 1).Curves("b", -1, 1);
        Assert.Equal(2, diagram.Points.Count);
        At(diagram, PointType.Bautin, 0, 0.299);
        At(diagram, PointType.Bautin, 0, 0.301);
    }

    [Fact]
    public void AHopfCurveEndsAtABogdanovTakensPoint()
    {
        // Hopf points lie on a = 0 with ω² = −b. For b > 0 that line holds neutral saddles.
        var diagram = Field("x' = y; y' = a + b*x + x^2 - x*y; par a=-0.1, b=-0.5; init x=-0.1").Vary("a", -1, 1).Curves("b", -1, 1);
        Exactly(diagram, PointType.BogdanovTakens, 0, 0);
        Assert.Single(diagram.Points);
        Assert.All(Assert.Single(diagram.Branches, curve => curve.Kind == BranchKind.HopfCurve).Samples, sample => Near(-sample.Second!.Value, Math.Pow(sample.Omega!.Value, 2), 1e-11));
        Assert.All(Assert.Single(diagram.Branches, curve => curve.Kind == BranchKind.FoldCurve).Samples, sample => Near(Math.Pow(sample.Second!.Value, 2) / 4, sample.Value, 1e-12));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e5)]
    [InlineData(1e-5)]
    public void TheStirredReactorHasItsCuspAndDoubleZeroInAnyUnits(double unit)
    {
        // Folds have 4 = B x(1 − x) and d = x e^{−Bx/4}/(1 − x); the trace vanishes there at x = 1/4.
        var diagram = Field("par d=0.05, B=14, s=1; x' = s*(-x + d*(1-x)*exp(y/s)); y' = s*(-4*y + s*B*d*(1-x)*exp(y/s)); init x=0.06").With("s", unit).With("y", 0.2 * unit).Vary("d", 0.01, 0.5).Curves("B", 5, 25);
        Exactly(diagram, PointType.Cusp, Math.Exp(-2), 16);
        Exactly(diagram, PointType.BogdanovTakens, Math.Exp(-4.0 / 3) / 3, 64.0 / 3);
        Assert.Equal(3, diagram.Points.Count);
    }

    [Fact]
    public void ACurveThatMissesTheModelsOwnValuesIsFound()
    {
        var diagram = Field("x' = (a+b-1.5)*x - y - x^3; y' = x + (a+b-1.5)*y; par a=-3, b=0.1").Vary("a", 0, 1).Curves("b", 0, 1);
        Assert.All(Assert.Single(diagram.Branches).Samples, sample => Near(1.5, sample.Value + sample.Second!.Value, 1e-12));
    }

    [Fact]
    public void ACurveOnAnotherSheetIsFound()
    {
        // From z = 0, Newton's method finds z = 1 + b where b is small, and z = −3 + 2.9b where it is large. Only the second has Hopf points.
        var diagram = Field("g = a - 2*(z + 3 - 2.9*b)^2; x' = g*x - y - x^3; y' = x + g*y; z' = (z - 1 - b)*(z + 3 - 2.9*b); par a=-0.5, b=0").Vary("a", -1, 1).Curves("b", 0, 1);
        Assert.All(Assert.Single(diagram.Branches).Samples, sample => Near([0, 2.9 * sample.Second!.Value - 3], [sample.Value, sample.State[2]], 1e-12));
    }

    [Fact]
    public void AFoldCurveThroughZeroForcingIsFollowedOnce()
    {
        var diagram = Field("x' = a - x^2 + b*cos(t); par a=1, b=0.01; init x=1").Vary("a", -1, 2).Curves("b", -1, 1);

        // With x = u′/u this is Mathieu's equation, whose lowest characteristic value gives a = b²/2 + O(b⁴).
        Assert.All(Assert.Single(diagram.Branches).Samples, sample => Near(Math.Pow(sample.Second!.Value, 2) / 2, sample.Value, Math.Pow(sample.Second.Value, 4) + 1e-11));
    }

    [Fact]
    public void ThePoleOfBetaAtAZeroHopfPointIsNoBautinPoint()
    {
        var diagram = Field("x' = (a+z)*x - y; y' = x + (a+z)*y; z' = b - z^2 - (x^2+y^2)*(1+z); par a=-0.3, b=0.2; init z=0.4").Vary("a", -0.5, 0.5).Curves("b", -0.5, 0.5);
        Near([1], Exactly(diagram, PointType.ZeroHopf, 0, 0).Frequencies, 1e-12);
        Assert.DoesNotContain(diagram.Points, point => point.Type == PointType.Bautin);
        Assert.Equal([BranchKind.HopfCurve, BranchKind.FoldCurve, BranchKind.NeimarkSackerCurve], diagram.Branches.Select(curve => curve.Kind).Order());

        // On the cycles z = −a, and the trace −2z − r² of the system in (r, z) vanishes where b = 2a − a².
        Assert.All(diagram.Branches.Single(curve => curve.Kind == BranchKind.NeimarkSackerCurve).Samples, sample => Near(2 * sample.Value - sample.Value * sample.Value, sample.Second!.Value, 1e-9));
    }

    [Fact]
    public void TwoHopfCurvesCrossAtADoubleHopfPoint()
    {
        var diagram = Field("r = x^2+y^2; s = u^2+v^2; x' = (a-r-2*s)*x - y; y' = x + (a-r-2*s)*y; u' = (b+3*r+s)*u - 2.6*v; v' = 2.6*u + (b+3*r+s)*v; par a=-0.3, b=-0.2").Vary("a", -0.5, 0.5).Curves("b", -0.5, 0.5);
        Near([2.6, 1], Exactly(diagram, PointType.DoubleHopf, 0, 0).Frequencies, 1e-12);
        Assert.Equal(2, diagram.Branches.Count(curve => curve.Kind == BranchKind.HopfCurve));
        Assert.Contains(diagram.Branches, curve => curve.Kind == BranchKind.NeimarkSackerCurve && curve.Samples.All(sample => Math.Abs(3 * sample.Value + sample.Second!.Value) < 1e-9));
    }

    [Theory]
    [InlineData("c' = -c + cos(t); d' = -d + c")]
    [InlineData("c' = c*(1-c^2-d^2) - d; d' = d*(1-c^2-d^2) + c; init c=1")]
    public void ATorusCurveHasItsResonancesAndItsChencinerPoint(string clock)
    {
        // The pair a ± ib is modulated by a clock of period 2π with mean zero, which leaves its exponents alone and multiplies β by a positive number.
        var study = Field($"g = a + 0.2*c + (b-0.4)*(x^2+y^2); x' = g*x - b*y; y' = b*x + g*y; par a=-0.1, b=0.3; {clock}").Vary("a", -0.3, 0.3);
        var diagram = study.FromCycle().Curves("b", 0.1, 0.7);
        Assert.Equal(BranchKind.NeimarkSackerCurve, Assert.Single(diagram.Branches).Kind);
        Exactly(diagram, PointType.Resonance14, 0, 0.25);
        Exactly(diagram, PointType.Resonance13, 0, 1.0 / 3);
        Exactly(diagram, PointType.Chenciner, 0, 0.4);
        Exactly(diagram, PointType.Resonance12, 0, 0.5, 1e-8);
        Exactly(diagram, PointType.Resonance13, 0, 2.0 / 3);
        Assert.Equal(5, diagram.Points.Count);
    }

    [Fact]
    public void ATorusCurveEndsAtTheTongueOfMathieusEquation()
    {
        // At a = 0 the equation is Mathieu's with q = 0.1, whose first tongue lies between b = b₁/4 and a₁/4, here as their power series.
        static double Edge(double q) => (1 + q - q * q / 8 - Math.Pow(q, 3) / 64 - Math.Pow(q, 4) / 1536 + 11 * Math.Pow(q, 5) / 36864 + 49 * Math.Pow(q, 6) / 589824) / 4;
        var diagram = Field("x' = y; y' = a*y - (b + 0.05*cos(t))*x - x^2*y; par a=-0.1, b=0.2").Vary("a", -0.2, 0.2).Curves("b", 0.15, 0.35);
        At(diagram, PointType.Resonance12, 0, Edge(-0.1), 1e-10);
        At(diagram, PointType.Resonance12, 0, Edge(0.1), 1e-10);
        Assert.Equal(2, diagram.Branches.Count(curve => curve.Kind == BranchKind.NeimarkSackerCurve));
        Assert.Single(diagram.Branches, curve => curve.Kind == BranchKind.PeriodDoublingCurve);
    }

    [Fact]
    public void TheForcedVanDerPolCurveAgreesWithAutoAndWithOneParameterStudies()
    {
        var field = Shipped("forced-van-der-pol");
        var diagram = field.Vary("lam", 0.3, 0.8).Curves("nu", 0.73, 0.92);

        // Reference values, computed independently of Tori.
        At(diagram, PointType.Resonance14, 0.591775804, 0.7783432352, 1e-9);
        At(diagram, PointType.Resonance13, 0.6782516128, 0.733046722, 1e-9);
        var sample = diagram.Branches.Single(curve => curve.Kind == BranchKind.NeimarkSackerCurve).Samples.MinBy(each => Math.Abs(each.Second!.Value - 0.82))!;
        var point = field.With("nu", sample.Second!.Value).Vary("lam", 0.4, 0.8).TorusPoints().Single();
        Near([point.Value, point.Omega], [sample.Value, sample.Omega!.Value], 1e-10);
        Near(point.Exact.Beta, sample.Beta!.Value, 1e-8);

        // The curve ends on a curve of folds, where both multipliers are 1.
        var end = Assert.Single(diagram.Points, each => each.Type == PointType.Resonance11);
        Near(2, end.Orbit.Multipliers[0] + end.Orbit.Multipliers[1], 1e-8);
        Assert.Single(diagram.Points, each => each.Type == PointType.Cusp);
    }

    [Fact]
    public void TheCatalyticModelHasItsKnownBautinPoints()
    {
        // Reference values, computed independently of Tori.
        var diagram = Shipped("catalytic").Vary("q2", 0.6, 2.5).Curves("k", 0.1, 1);
        Near(-194.225086, At(diagram, PointType.Bautin, 0.891319, 0.232487, 1e-6).Beta2Real!.Value, 1e-5);
        Near(-60.030847, At(diagram, PointType.Bautin, 0.924255, 0.305879, 1e-6).Beta2Real!.Value, 1e-5);
        Assert.Equal([PointType.Bautin, PointType.Bautin, PointType.BogdanovTakens, PointType.BogdanovTakens, PointType.Cusp], diagram.Points.Select(point => point.Type).Order());
    }

    [Fact]
    public void ADelegateHasCurvesToo()
    {
        var field = VectorField.FromDelegate((x, p, _) => p[0] - p[1] * p[1] + (p[1] - 0.5) * (x[0] * x[0] + x[1] * x[1]) is var g ? [g * x[0] - x[1], x[0] + g * x[1]] : [],
            ["x", "y"], [0, 0], [new("a", -0.5), new("b", 0)]);
        var diagram = field.Vary("a", -1, 1).Curves("b", -0.9, 0.9);
        Assert.Null(At(diagram, PointType.Bautin, 0.25, 0.5, 1e-5).Beta2Real);
        Assert.All(Assert.Single(diagram.Branches).Samples, sample => Near(Math.Pow(sample.Second!.Value, 2), sample.Value, 1e-8));
    }

    [Fact]
    public void ACentreAtOnePlaceIsNoCurveOfFolds()
    {
        // With no fifth-order term, every circle is an orbit at the Bautin point.
        var field = Model.Parse("par a=-0.5, b=0; g=a-b^2+(b-0.5)*(x^2+y^2); x'=g*x-y; y'=x+g*y").Compile();
        var diagram = field.Vary("a", -1, 1).Curves("b", -0.9, 0.9);
        Assert.Equal(BranchKind.HopfCurve, Assert.Single(diagram.Branches).Kind);
        Assert.Contains(diagram.Warnings, warning => warning.Contains("neutral solutions lies at a = 0.25, b = 0.5", StringComparison.Ordinal));
    }
}
