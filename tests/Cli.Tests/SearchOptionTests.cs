namespace Tori.Cli.Tests;

public class SearchOptionTests
{
    private const string Isola = "par p=0\nx' = -x*((x - 2)^2 + p^2 - 1)";

    [Fact]
    public void WhatOnlyTheSearchReachesIsMarkedAndSaved()
    {
        var run = Run.With(Isola, ["hopf", "-", "--vary", "p=-2:2", "--at", "0", "--search", "all", "--json"]);
        Assert.Equal(3, run.Json.GetProperty("equilibria").GetArrayLength());

        var loaded = Assert.IsType<Diagram>(SavedResults.Parse(run.Output));
        Assert.Equal(3, loaded.Equilibria.Count);
        Assert.Equal([(false, 1), (false, 1)], loaded.Points.Select(point => (point.IsConnected, point.Branch!.Value)));
    }

    [Fact]
    public void TheTurnsOfAnAngleAreSaved()
    {
        var run = Run.With("par w=2\na' = w - sin(a)\nv' = cos(a) - v", ["orbits", "-", "--vary", "w=1.5:3", "--at", "2", "--json"]);
        var loaded = Assert.IsType<Diagram>(SavedResults.Parse(run.Output));
        Assert.Equal(Math.Tau, loaded.Orbits.Single().Gain[0], 1e-12);
    }

    [Fact]
    public void MirrorImagesAreGivenOnceWithTheirCount() =>
        Assert.Contains("2 mirror images", Run.Of("hopf", Run.Shipped("lorenz"), "--vary", "r=0.5:30").Output, StringComparison.Ordinal);

    [Fact]
    public void AnUnknownSearchNamesTheKinds()
    {
        var run = Run.With(Isola, ["hopf", "-", "--vary", "p=-2:2", "--search", "some"]);
        Assert.Equal(2, run.ExitCode);
        Assert.Contains("attractors", run.Error, StringComparison.Ordinal);
    }
}
