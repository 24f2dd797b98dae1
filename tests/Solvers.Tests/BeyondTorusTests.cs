namespace Tori.Solvers.Tests;

/// <summary>Points of tori, tongues and two forcings. The closed forms are hidden by a shear.</summary>
public class BeyondTorusTests
{
    /// <summary>A forced orbit with the pair (m + g r − r²) ± i(w − 0.1 r), where r = c² + d² and x = c + 0.3 cos t + 0.2 d².</summary>
    private const string Hidden = """
        par m=-0.5, w=0.43
        c = x - 0.3*cos(t) - 0.2*d^2; r = c^2 + d^2; turn = w - 0.1*r
        fc = growth*c - turn*d; fd = growth*d + turn*c
        x' = fc - 0.3*sin(t) + 0.4*d*fd; d' = fd

        """;

    private const string Plain = Hidden + "growth = m - r\n";

    private const string Lopsided = "par lam=0.8, nu=0.78; init x=1.9; x' = y + 0.4*x*(1-x^2/3) + 0.1*x^2; y' = -x + lam*cos(nu*t)";

    /// <summary>A normal bundle that turns at the rate `half`.</summary>
    private const string Bundle = "\nk = -0.3 - p^2 - q^2; p' = k*p - half*q + 0.5*(u*p + v*q); q' = k*q + half*p + 0.5*(v*p - u*q)";

    private static SpecialPoint Exactly(Diagram diagram, PointType type, double value, double rotation)
    {
        var point = Assert.Single(diagram.Points, point => point.Type >= PointType.TorusFold);
        Assert.Equal(type, point.Type);
        Assert.InRange(Math.Abs(point.Value - value), 0, point.ValueError);
        Assert.InRange(point.ValueError, 0, 1e-7);
        Near(rotation, point.RotationNumber!.Value, 1e-7);
        return point;
    }

    private static IEnumerable<BranchSample> EdgesAt(Diagram diagram, double second) => diagram.Branches
        .Where(curve => curve.Kind == BranchKind.TongueEdge)
        .SelectMany(curve => curve.Samples.Where(sample => sample.Second == second));

    [Fact]
    public void ToriFoldWhereTheirRadiusHasADoubleRoot()
    {
        var diagram = Field(Hidden + "growth = m + 0.9*r - r^2").Vary("m", -0.5, 0.2).Tori(0.1);
        Exactly(diagram, PointType.TorusFold, -0.2025, 0.385);
        Assert.All(diagram.Branches, branch => Assert.Empty(branch.Lockings));
    }

    [Fact]
    public void AThirdFrequencyAppearsWhereAPairCrosses()
    {
        var field = Field(Plain + "k = 0.7*r - 0.2 - p^2 - q^2; p' = k*p - 0.2718*q; q' = k*q + 0.2718*p");
        Exactly(field.Vary("m", -0.5, 0.5).Tori(0.4), PointType.TorusHopf, 2.0 / 7, 0.43 - 0.2 / 7);
    }

    [Fact]
    public void BothToriOfABrokenSymmetryAreFollowed()
    {
        var diagram = Field(Plain + "p' = (r - 0.25 - p^2)*p").Vary("m", -0.5, 0.45).Tori(0.41);
        Exactly(diagram, PointType.TorusBranch, 0.25, 0.405);
        Near([-0.4, 0.4], [.. diagram.Tori.Where(torus => torus.IsStable).Select(torus => torus.Mean[2]).Order()], 1e-8);
    }

    /// <summary>The bundle makes half a turn with φ, or with θ. Along it the rate is 0.5 |(u, v)| − 0.3 − p² − q².</summary>
    [Theory]
    [InlineData("u = c; v = d; half = turn/2", 0.385 / 2)]
    [InlineData("u = r*cos(t)/0.6; v = r*sin(t)/0.6; half = 0.5", 1 - 2 * 0.385)]
    public void ADoubledTorusIsFollowedInEitherAngle(string twist, double rotation)
    {
        var diagram = Field(Plain + twist + Bundle).Vary("m", -0.5, 0.47).WithDoublings(1).Tori(0.45);
        Exactly(diagram, PointType.TorusDoubling, 0.36, 0.394);
        var doubled = Assert.Single(diagram.Tori, torus => torus.IsStable);
        Near(rotation, doubled.RotationNumber, 1e-8);
        Near(rotation < 0.2 ? 0.5 * Math.Sqrt(0.45) - 0.3 : 0.075, doubled.MeanSquare[2] + doubled.MeanSquare[3], 1e-8);
    }

    [Fact]
    public void ADoubledTorusFromASimulationEndsAtItsDoubling()
    {
        var diagram = Field(Plain + "init x=0.5, p=0.1; u = c; v = d; half = turn/2" + Bundle).Vary("m", -0.5, 0.53).Tori(0.51);
        var doubled = Assert.Single(diagram.Branches, branch => branch.Samples[^1].RotationNumber < 0.2);
        Assert.Equal(EndReason.Bifurcation, doubled.Start.Reason);
        Near(0.36, doubled.Samples[0].Value, 1e-7);
        Assert.Equal(doubled.Samples.OrderBy(sample => sample.Value), doubled.Samples);
    }

    [Fact]
    public void EveryTorusHasItsTimeAverages()
    {
        var study = Field(Plain).Vary("m", -0.5, 0.5);
        foreach (var torus in study.Tori(0.3).Tori.Concat(study.WithAmplitudes(0.2).Tori().Tori))
        {
            double r = torus.Value;
            Near([0.1 * r, 0], torus.Mean, 1e-8);
            Near([r / 2 + 0.045 + 0.015 * r * r, r / 2], torus.MeanSquare, 1e-8);
        }
    }

    [Fact]
    public void ToriOfOneRotationNumberLieOnTheirLine()
    {
        double rotation = (3 - Math.Sqrt(5)) / 2;
        var diagram = Field(Plain).Vary("m", -0.5, 0.5).WithRotations(1 - rotation).Curves("w", 0.35, 0.45, 0.41);
        var curve = Assert.Single(diagram.Branches, curve => curve.Kind == BranchKind.TorusCurve);
        Assert.All(curve.Samples, sample => Near(rotation, sample.Second!.Value - 0.1 * sample.Value, 1e-8));
        Assert.Single(curve.Samples, sample => sample.Second == 0.41);
        Assert.Equal(EndReason.LeftRange, curve.End.Reason);
    }

    /// <summary>
    /// In z′ = (m + iw − |z|²) z + 0.3 z̄^{q−1} e^{iθ}, orbits lock while |w − 1/q| ≤ 0.3 |z|^{q−2}, nearly. The folds of
    /// (m − r)² + (w − 1/q)² = 0.09 r^{q−2} are exact. An autonomous cycle can stand for the forcing.
    /// </summary>
    [Theory]
    [InlineData(4, "a = cos(t); b = sin(t)")]
    [InlineData(5, "a = cos(t); b = sin(t)")]
    [InlineData(5, "init a=1, x=0; a' = (1-a^2-b^2)*a - b; b' = (1-a^2-b^2)*b + a")]
    public void TheEdgesOfATongueAreTheFoldsOfItsNormalForm(int q, string clock)
    {
        string power = q == 4 ? "u = x^3 - 3*x*y^2; v = y^3 - 3*x^2*y" : "u = x^4 - 6*x^2*y^2 + y^4; v = 4*x*y^3 - 4*x^3*y";
        var field = Field($"""
            par m=-0.05, w={1.0 / q + 0.01}; {clock}; {power}; k = m - x^2 - y^2
            x' = k*x - w*y + 0.3*(u*a - v*b); y' = k*y + w*x + 0.3*(u*b + v*a)
            """);
        var study = (clock.Contains('\'', StringComparison.Ordinal) ? field.Vary("w", 0.17, 0.23).FromCycle() : field.Vary("w", 1.0 / q - 0.04, 1.0 / q + 0.04));
        var diagram = study.WithKinds(PointType.NeimarkSacker).WithTongue(1, q).Curves("m", -0.1, 0.1, 0.08);

        double r = 0.08;
        for (int k = 0; k < 100; k++)
            r = 0.08 + 0.045 * (q - 2) * Math.Pow(r, q - 3);
        double half = Math.Sqrt(0.09 * Math.Pow(r, q - 2) - Math.Pow(0.08 - r, 2));
        Near([1.0 / q - half, 1.0 / q + half], [.. EdgesAt(diagram, 0.08).Select(sample => sample.Value).Order()], 1e-8);
        Assert.Single(diagram.Points, point => point.RotationNumber == 1.0 / q);
    }

    /// <summary>Two methods that share no equations: the return map of tori, and folds of orbits.</summary>
    [Fact]
    public void TheLockingOfABranchEndsOnTheEdgesOfItsTongue()
    {
        var tori = Field(Lopsided).Vary("lam", 0.5, 0.8).Tori(0.52);
        var locking = Assert.Single(tori.Branches.SelectMany(branch => branch.Lockings), locking => locking.Ratio == (1, 5));
        var plane = Field(Lopsided).Vary("lam", 0.52, 0.6).WithKinds(PointType.NeimarkSacker).WithTongue(4, 5).Curves("nu", 0.775, 0.81, 0.78);
        Near([locking.From, locking.To], [.. EdgesAt(plane, 0.78).Select(sample => sample.Value).Order()], locking.Error);
        Assert.InRange(locking.Error, 0, 1e-5);
    }

    [Fact]
    public void ALinearResponseToTwoForcingsIsTheSumOfBoth()
    {
        var field = Field("par f=1, w=1.3; x' = -0.5*x + f*cos(t) + sin(w*t + 1) + 0.5*cos(2*w*t)").With("w", Math.Sqrt(2));
        var torus = Assert.Single(field.Vary("f", 0.5, 2).Tori(2).Tori);
        Near((4 / 1.25 + 1 / 2.25 + 0.25 / 8.25) / 2, Assert.Single(torus.MeanSquare), 1e-9);
        Near([1, Math.Sqrt(2), -0.5], [torus.Frequency, Math.Abs(torus.SecondFrequency), Assert.Single(torus.NormalExponents)], 1e-6);
        Assert.Single(torus.At(0, 0));
    }

    /// <summary>With x = u + sin t + sin √2 t, the field is u′ = a + u − u³, whose folds are at ±2/√27.</summary>
    [Fact]
    public void TheResponseToTwoForcingsFolds()
    {
        var field = Field("par a=-0.6; u = x - sin(t) - sin(sqrt(2)*t); x' = 0.2*(a + u - u^3) + cos(t) + sqrt(2)*cos(sqrt(2)*t)");
        var diagram = field.Vary("a", -0.7, 0.7).Tori(0);
        Near([-2 / Math.Sqrt(27), 2 / Math.Sqrt(27)], diagram.Values(PointType.TorusFold), 1e-7);
        Near([-1, 0, 1], [.. diagram.Tori.Select(torus => torus.Mean[0]).Order()], 1e-8);
    }

    [Fact]
    public void WhatCannotBeAskedIsRefused()
    {
        var study = Field(Plain).Vary("m", -0.5, 0.5);
        Assert.Contains("doublings", Assert.Throws<ArgumentException>(() => study.WithTongue(2, 4)).Message, StringComparison.Ordinal);
        Assert.Throws<ArgumentException>(() => study.WithTongue(1, 0));
        Assert.Throws<ArgumentException>(() => study.WithTonguesUpTo(21));
        Assert.Contains("tongue", Assert.Throws<ArgumentException>(() => study.WithRotations(0.4)).Message, StringComparison.Ordinal);
        var three = Field("par a=1; x' = -a*x + cos(t) + cos(sqrt(2)*t) + cos(pi*t)").Vary("a", 1, 2);
        Assert.Contains("third", Assert.Throws<ModelException>(() => three.Tori()).Message, StringComparison.Ordinal);
    }
}
