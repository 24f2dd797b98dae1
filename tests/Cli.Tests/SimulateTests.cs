using System.Text.Json;

namespace Tori.Cli.Tests;

public class SimulateTests
{
    private const string Spring = "x'=y; y'=-k*x; init x=1\npar k=4\nnumber m=3\nforce=-k*x\naux energy=y^2+k*x^2";

    [Fact]
    public void GivesVariablesAndAuxQuantitiesAtEqualTimes()
    {
        var json = Simulate(Spring, "--time", "1:2", "--samples", "11", "--json").Json;
        Assert.Equal(["x", "y", "energy"], json.GetProperty("series").EnumerateObject().Select(each => each.Name));
        double[] times = Numbers(json.GetProperty("times"));
        Assert.Equal((11, 1, 2), (times.Length, times[0], times[^1]));
        Assert.All(times.Zip(Series(json, "x")), at => Assert.Equal(Math.Cos(2 * (at.First - 1)), at.Second, 1e-7));
        Assert.All(Series(json, "energy"), energy => Assert.Equal(4, energy, 1e-6));
        Assert.Equal("cycle", json.GetProperty("verdict").GetProperty("behaviour").GetString());
        Assert.Equal(Math.PI, json.GetProperty("verdict").GetProperty("period").GetDouble(), 1e-6);
    }

    [Theory]
    [InlineData(Spring, "k", 9)]
    [InlineData(Spring, "m", 3)]
    [InlineData(Spring, "force", -9)]
    [InlineData("x'=-f; f=k*x; init x=1\npar k=1\naux f=2*f", "f", 18)]
    [InlineData("x[1..2]'=0; init x2=5\npar k=1\naux d[1..2]=k*x[j]", "d2", 45)]
    [InlineData("x'=0; init x=2\npar k=1\naux broken=(", "x", 2)]
    public void ShowsAnyName(string model, string name, double first)
    {
        var run = Simulate(model, "--time", "0:1", "--set", "k=9", "--show", name, "--json");
        Assert.Equal(first, Series(run.Json, name)[0]);
    }

    [Fact]
    public void FeelsABriefPulseAndGivesNoVerdictOnAperiodicDriving()
    {
        var json = Simulate("x'=exp(-((t-37)/0.05)^2)", "--time", "-10:100", "--json").Json;
        Assert.Equal(0.05 * Math.Sqrt(Math.PI), Series(json, "x")[^1], 1e-7);
        Assert.Equal("unsettled", json.GetProperty("verdict").GetProperty("behaviour").GetString());
    }

    [Theory]
    [InlineData("x'=x^2; init x=1", "x blows up near t = 1")]
    [InlineData("x'=1000*x; init x=1", "outgrows the range of numbers")]
    [InlineData("x'=-1; y'=sqrt(x); init x=1", "beyond t = 1, where the field is singular or undefined")]
    [InlineData("x'=-sign(x); init x=1", "slides along the switch at -e:1:5")]
    public void KeepsWhatWasComputedBeforeTheEnd(string model, string reason)
    {
        var run = Simulate(model, "--time", "0:3", "--samples", "11", "--json");
        Assert.Equal(3, run.ExitCode);
        Assert.Contains(reason, run.Error, StringComparison.Ordinal);
        Assert.InRange(Series(run.Json, "x").Length, 3, 4);
    }

    [Fact]
    public void PrintsWhatItHasWhenCancelled()
    {
        var run = Run.With("", ["simulate", "-e", Spring, "--time", "0:1e9", "--json"], new(canceled: true));
        Assert.Equal(3, run.ExitCode);
        Assert.Equal([1], Series(run.Json, "x"));
    }

    [Fact]
    public void LeavesOutUndefinedValuesAndKeepsTextInert()
    {
        using var scratch = new Scratch();
        var run = Simulate(
            "x'=1 # <script>alert(1)</script>\naux r=1/x",
            "--time", "0:1", "--samples", "3", "--csv", scratch["csv"], "--report", scratch["page.html"]);
        Assert.Contains("'r' has no finite value", run.Error, StringComparison.Ordinal);
        Assert.Equal(["t,x,r", "0,0,"], File.ReadAllLines(Path.Combine(scratch["csv"], "time-course.csv"))[..2]);
        string page = File.ReadAllText(scratch["page.html"]);
        Assert.Contains("Phase portrait", page, StringComparison.Ordinal);
        Assert.DoesNotMatch("<script>[^(]|NaN|Infinity", page + run.Output);
    }

    [Theory]
    [InlineData(Spring, "", "--time FROM:TO is required")]
    [InlineData(Spring, "--time 5", "not of the form FROM:TO")]
    [InlineData(Spring, "--time 1:1", "empty")]
    [InlineData(Spring, "--time 1:0", "forwards")]
    [InlineData(Spring, "--time 0:inf", "not a number")]
    [InlineData(Spring, "--time 0:1 --samples 1", "at least 2")]
    [InlineData(Spring, "--time 0:1 --samples 2000000000", "at most")]
    [InlineData(Spring, "--time 0:1 --tolerance 0", "tolerance must be")]
    [InlineData(Spring, "--time 0:1 --show enrgy", "did you mean 'energy'")]
    [InlineData("x'=1/t", "--time 0:1", "'x' is not a finite number")]
    [InlineData("x'=1\naux a=b", "--time 0:1", "-e:2:7: unknown name 'b'")]
    [InlineData("x'=sin(t)", "--time 0:1 --period 3", "does not repeat")]
    public void RefusesBadInput(string model, string options, string message)
    {
        var run = Simulate(model, options.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(message, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void SimulatesADelegateAndCopiesItsArraysOut()
    {
        var field = VectorField.FromDelegate((x, p, t) => [p[0] * t * x[0]], ["=x"], [1], [new("a", -2)]);
        var course = field.Simulate(0, 1).Showing("=x", "a").Run();
        Array.ForEach([course.Times, course["=x"], course.FinalState], Array.Clear);
        Assert.Equal(Math.Exp(-1), course["=x"][^1], 1e-8);
        Assert.Equal((1, -2, course["=x"][^1]), (course.Times[^1], course["a"][0], course.FinalState[0]));

        using var scratch = new Scratch();
        course.SaveCsv(scratch["csv"]);
        Assert.Equal("t,'=x,a", File.ReadLines(Path.Combine(scratch["csv"], "time-course.csv")).First());
    }

    private static Run Simulate(string model, params string[] options) => Run.Of(["simulate", "-e", model, .. options]);

    private static double[] Series(JsonElement json, string name) =>
        Numbers(json.GetProperty("series").GetProperty(name));

    private static double[] Numbers(JsonElement list) => [.. list.EnumerateArray().Select(each => each.GetDouble())];
}
