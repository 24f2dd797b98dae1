namespace Tori.Cli.Tests;

public class CommandTests
{
    private const string Oscillator = "x' = y; y' = (mu - x^2)*y - x; par mu=-1";

    [Fact]
    public void HopfPrintsExactBesideFourierAndSaysWhatHappens()
    {
        var run = Run.Of("hopf", Run.Shipped("lorenz"), "--vary", "r=2:30");
        Assert.Equal(0, run.ExitCode);
        Assert.Matches("^warning: no stable equilibrium was found from r = 24.7368.*is chaotic.*\\s*$", run.Error);
        Assert.Contains("subcritical: unstable cycles for r < 24.7368", run.Output, StringComparison.Ordinal);
        Assert.Matches(@"βR +0\.001277747667 ( *0\.00127\d+ ){3} *\S+ +2\.00", run.Output);
    }

    [Fact]
    public void JsonHasThePromisedKeys()
    {
        var json = Run.Of("orbits", Run.Shipped("langford"), "--vary", "a=-1:0.75", "--at", "-0.5", "--eps", "0.04,0.02", "--json").Json;
        Assert.Equal(1, json.GetProperty("schema").GetInt32());
        var torus = json.GetProperty("points")[1];
        Assert.Equal("neimark-sacker", torus.GetProperty("type").GetString());
        Assert.Equal(0.697587660326, torus.GetProperty("value").GetDouble(), 1e-9);
        Assert.Equal(-0.0428629647, torus.GetProperty("exact").GetProperty("beta")[0].GetDouble(), 1e-9);
        Assert.Equal(0.02, torus.GetProperty("fourier")[1].GetProperty("eps").GetDouble());
        Assert.Equal(3, json.GetProperty("orbits")[0].GetProperty("multipliers").GetArrayLength());
    }

    [Fact]
    public void CheckReadsStandardInputAndAppliesEverySet()
    {
        var json = Run.With(Oscillator, ["check", "-", "--set", "mu=1/2,y=2", "--set", "x=1", "--json"]).Json;
        Assert.Equal([2, -2], json.GetProperty("field").EnumerateArray().Select(value => value.GetDouble()));
    }

    [Fact]
    public void HelpShowsExamples()
    {
        var run = Run.Of("hopf", "--help");
        Assert.Equal(0, run.ExitCode);
        Assert.Contains("tori hopf models/lorenz.ode", run.Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("'mu'", "--vary", "muu=0:1")]
    [InlineData("empty", "--vary", "mu=1:1")]
    [InlineData("NAME=FROM:TO", "--vary", "mu=1")]
    [InlineData("'one' is not a number", "--vary", "mu=0:one")]
    [InlineData("positive", "--vary", "mu=0:1", "--eps", "-1")]
    [InlineData("outside the range", "--vary", "mu=0:1", "--at", "2")]
    [InlineData("comma", "--vary", "mu=0:1", "--set", "mu=0,5")]
    [InlineData("--vary")]
    public void BadOptionsGetExitTwoAndNoOutput(string message, params string[] options)
    {
        var run = Run.Of(["orbits", "-e", Oscillator, .. options]);
        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(message, run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("x' = a*xx; par a=1", "-e:1:8:")]
    [InlineData("x' = a*ln(x - 1); par a=1", "'x'")]
    [InlineData("x' = cos(t) - a*x; par a=1", "orbits")]
    public void BadModelsGetExitTwo(string model, string message)
    {
        var run = Run.Of("hopf", "-e", model, "--vary", "a=0:1");
        Assert.Equal(2, run.ExitCode);
        Assert.Contains(message, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void AFailureStillPrintsWhatWasFound()
    {
        var run = Run.Of("hopf", "-e", Oscillator + "; z' = sqrt(0.5 - mu) - z", "--vary", "mu=-1:1", "--json");
        Assert.Equal(3, run.ExitCode);
        Assert.Equal("hopf", run.Json.GetProperty("points")[0].GetProperty("type").GetString());
        Assert.Contains("mu = 0.5", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void AnInterruptionStillPrints()
    {
        var run = Run.With("", ["orbits", "-e", Oscillator, "--vary", "mu=-1:1", "--json"], new CancellationToken(canceled: true));
        Assert.Equal(3, run.ExitCode);
        Assert.Equal("cancelled", run.Json.GetProperty("branches")[0].GetProperty("end").GetProperty("reason").GetString());
    }

    [Fact]
    public void WritesCsvAndChecksTheFolderFirst()
    {
        using var scratch = new Scratch();
        Assert.Equal(0, Run.Of("orbits", "-e", Oscillator, "--vary", "mu=-1:1", "--at", "1", "--csv", scratch["out"]).ExitCode);
        Assert.StartsWith("hopf,", File.ReadAllLines(scratch["out/points.csv"])[1], StringComparison.Ordinal);
        Assert.Equal("t,x,y", File.ReadAllLines(scratch["out/orbit-1.csv"])[0]);
        var refused = Run.Of("hopf", "-e", Oscillator, "--vary", "mu=-1:1", "--csv", scratch["out/points.csv/below"]);
        Assert.Equal((2, ""), (refused.ExitCode, refused.Output));
    }

    [Fact]
    public void TorusWritesItsSurfaceSectionsAndMesh()
    {
        using var scratch = new Scratch();
        var run = Run.Of("torus", Run.Shipped("langford"), "--vary", "a=-1:0.75", "--json", "--csv", scratch["out"], "--mesh", scratch["torus.obj"], "--axes", "z,x,y");
        var torus = run.Json.GetProperty("tori").EnumerateArray().Single();
        Assert.InRange(torus.GetProperty("residual").GetDouble(), 0, 1e-8);
        var surface = torus.GetProperty("surface");
        Assert.Equal(surface.GetArrayLength() * surface[0].GetArrayLength() + 1, File.ReadAllLines(scratch["out/torus-1.csv"]).Length);
        Assert.Equal("theta,phi,x,y,z", File.ReadLines(scratch["out/sections-1.csv"]).First());

        // A closed quadrilateral mesh of genus one has as many faces as vertices.
        string[] mesh = File.ReadAllLines(scratch["torus.obj"]);
        Assert.Equal(mesh.Count(line => line[0] == 'v'), mesh.Count(line => line[0] == 'f'));
        Assert.Equal(surface[0][0][2].GetDouble(), double.Parse(mesh[1].Split(' ')[1], System.Globalization.CultureInfo.InvariantCulture), 1e-7);
    }

    [Fact]
    public void CsvKeepsNamesAsText()
    {
        using var scratch = new Scratch();
        VectorField.FromDelegate((x, p, _) => [p[0] - x[0]], ["=cmd(\"a\",1)"], [0], [new("a", 0)]).Vary("a", 0, 1).Equilibria().SaveCsv(scratch["out"]);
        Assert.Contains("\"'=cmd(\"\"a\"\",1)\"", File.ReadAllText(scratch["out/points.csv"]), StringComparison.Ordinal);
    }
}
