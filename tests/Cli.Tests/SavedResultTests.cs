using System.Text.Json;
using Microsoft.DotNet.Interactive.Formatting;

namespace Tori.Cli.Tests;

public class SavedResultTests
{
    private static readonly string VersionOne = Path.Combine(AppContext.BaseDirectory, "saved", "version-1.json");

    [Theory]
    [InlineData("torus", "langford", "--vary", "a=-1:0.75")]
    [InlineData("orbits", "van-der-pol", "--vary", "mu=-1:12", "--at", "12")]
    [InlineData("orbits", "duffing", "--vary", "nu=0.6:2.5")]
    [InlineData("torus", "kuramoto-sivashinsky", "--set", "L=8", "--vary", "lam=2:18")]
    [InlineData("hopf", "lorenz", "--vary", "r=2:30", "--order", "7")]
    [InlineData("curve", "circuit", "--vary", "nu=-0.7:-0.5", "--and", "gam=-0.7:-0.5")]
    [InlineData("curve", "forced-van-der-pol", "--vary", "nu=0.79:0.82", "--and", "lam=0.5:0.6", "--kinds", "neimark-sacker", "--tongues", "1/5")]
    [InlineData("torus", "lopsided-van-der-pol", "--set", "nu=0.78", "--vary", "lam=0.52:0.6", "--at", "0.52")]
    [InlineData("sweep", "langford", "--vary", "a=-1:0.75", "--over", "w=3.4:3.5:2", "--study", "torus")]
    [InlineData("sweep", "brusselator", "--vary", "b=1:6", "--over", "a=1:2:2", "--at", "6")]
    public void WhatIsLoadedIsSavedAgainUnchanged(string command, string model, params string[] options)
    {
        var run = Run.Of([command, Run.Shipped(model), .. options, "--json"]);
        var loaded = SavedResults.Parse(run.Output);
        AssertClose(run.Json, JsonDocument.Parse(loaded.ToJson()).RootElement, "");
        Assert.DoesNotContain("NaN", loaded.ToHtml(), StringComparison.Ordinal);
    }

    [Fact]
    public void AVersionOneFileOpensWhole()
    {
        // The file's model is w′ = (m + 0.31i − |w|²) w beside a driven z, so its torus at m = 0.04 is the circle |w| = 0.2.
        var diagram = SavedResults.Load(VersionOne);
        double[] state = diagram.Tori.Single().At(1, 2);
        Assert.Equal(0.2, double.Hypot(state[0], state[1]), 1e-9);
        Assert.Equal((Math.Cos(1) + Math.Sin(1)) / 2, diagram.Points.Single().Orbit.At(1)[2], 1e-12);
        Assert.Equal(-1, ((Onset)diagram.Points[0]).Exact.Beta.Real, 1e-10);
        AssertClose(JsonDocument.Parse(File.ReadAllText(VersionOne)).RootElement, JsonDocument.Parse(diagram.ToJson()).RootElement, "");
        Assert.Contains("<canvas", Run.Of("report", VersionOne).Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("version-1-series.json")]
    [InlineData("version-1-curves.json")]
    public void VersionOneSeriesAndCurvesOpenWhole(string name)
    {
        string text = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "saved", name));
        AssertClose(JsonDocument.Parse(text).RootElement, JsonDocument.Parse(SavedResults.Parse(text).ToJson()).RootElement, "");
    }

    [Fact]
    public void AVersionOneSweepResumes()
    {
        // The folder holds the first of two values.
        using var scratch = new Scratch();
        Directory.CreateDirectory(scratch["runs"]);
        foreach (string file in Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "saved", "version-1-sweep")))
            File.Copy(file, Path.Combine(scratch["runs"], Path.GetFileName(file)));
        var study = Model.Parse("x' = (a-b)*x - y - x^3; y' = x; par a=-1, b=0").Compile().Vary("a", -1, 1);
        Assert.Equal([0.25, 0.5], study.Over("b", 0.25, 0.5, 2).SavingTo(scratch["runs"]).Equilibria().Points.Select(point => Math.Round(point.Value, 12)));
    }

    [Theory]
    [InlineData("\"schema\":1", "\"schema\":2", "schema 2")]
    [InlineData("\"valueError\":", "\"other\":", "'points[0]' has no 'valueError'")]
    [InlineData("\"kind\":\"tori\"", "\"kind\":3", "'branches[1].kind' is not a text")]
    [InlineData("\"surface\":[", "\"surface\":[[],", "surface")]
    [InlineData("\"tori\":[", "\"tori\":[[", "broken at line 1")]
    public void ADamagedFileIsRefusedWithItsPlace(string part, string damage, string message)
    {
        var run = Run.With(File.ReadAllText(VersionOne).Replace(part, damage, StringComparison.Ordinal), ["report", "-"]);
        Assert.Equal(2, run.ExitCode);
        Assert.Contains(message, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void TheReportQuotesItsCommandForAShell()
    {
        using var scratch = new Scratch();
        Run.Of("hopf", "-e", "x' = a - x; par a=0 # $(touch it)", "--vary", "a=0:1", "--report", scratch["page.html"]);
        Assert.Contains(@"tori hopf -e 'x'\'' = a - x; par a=0 # $(touch it)' --vary a=0:1", System.Net.WebUtility.HtmlDecode(File.ReadAllText(scratch["page.html"])), StringComparison.Ordinal);
    }

    [Fact]
    public void ANotebookShowsTablesAndPlots()
    {
        var diagram = SavedResults.Load(VersionOne);
        foreach (object result in (object[])[diagram, diagram.Tori[0], diagram.Points[0].Orbit])
            Assert.Contains("<svg", result.ToDisplayString(Formatter.GetPreferredMimeTypesFor(result.GetType()).First()), StringComparison.Ordinal);
        Assert.Contains("<th>exact</th>", diagram.Points[0].ToDisplayString("text/html"), StringComparison.Ordinal);
    }

    /// <summary>Every key of the first is in the second, with the same value to rounding.</summary>
    private static void AssertClose(JsonElement expected, JsonElement actual, string path)
    {
        if (expected.ValueKind == JsonValueKind.Object)
        {
            foreach (var member in expected.EnumerateObject())
                AssertClose(member.Value, actual.GetProperty(member.Name), $"{path}.{member.Name}");
        }
        else if (expected.ValueKind == JsonValueKind.Array)
        {
            Assert.Equal(expected.GetArrayLength(), actual.GetArrayLength());
            foreach (var (first, second) in expected.EnumerateArray().Zip(actual.EnumerateArray()))
                AssertClose(first, second, path);
        }
        else
        {
            Assert.True(expected.ValueKind == JsonValueKind.Number
                ? Math.Abs(expected.GetDouble() - actual.GetDouble()) <= 1e-11 * (1 + Math.Abs(expected.GetDouble()))
                : expected.ToString() == actual.ToString(), $"{path}: {expected} became {actual}");
        }
    }
}
