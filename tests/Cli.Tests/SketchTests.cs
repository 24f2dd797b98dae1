using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Tori.Cli.Tests;

/// <summary>The shapes that a study saves for its page.</summary>
public class SketchTests
{
    /// <summary>Its cycles are circles of radius √m, with the period π.</summary>
    private const string Circles = "par m=-1; number k=1; g = m - x^2 - y^2; x' = g*x - 2*y; y' = 2*x + g*y; aux power=k*m*(x^2+y^2)";

    private const int MostBytes = 5_000_000;

    [Fact]
    public void ASketchFollowsItsOrbitAndItsAuxFollowsTheParameters()
    {
        var json = Run.Of("orbits", "-e", Circles, "--set", "k=3", "--vary", "m=-1:1", "--json").Json;
        var samples = json.GetProperty("branches")[1].GetProperty("points").EnumerateArray().Skip(1).ToList();
        var sketches = json.GetProperty("sketches").GetProperty("branches")[1].EnumerateArray().Skip(1).ToList();
        Assert.True(samples.Count > 3);
        foreach (var (sample, sketch) in samples.Zip(sketches))
        {
            double m = sample.GetProperty("value").GetDouble();
            double[] times = Numbers(sketch.GetProperty("times"));
            double[][] rows = [.. Numbers(sketch.GetProperty("laps")[0]).Chunk(3)];
            var first = new System.Numerics.Complex(rows[0][0], rows[0][1]);
            Assert.Equal(Math.PI, times[^1] - times[0], 1e-4);
            Assert.Equal(3 * m * m, sketch.GetProperty("auxMaximum")[0].GetDouble(), 1e-8);
            foreach (var (time, row) in times.Zip(rows))
            {
                var expected = System.Numerics.Complex.FromPolarCoordinates(Math.Sqrt(m), first.Phase + 2 * (time - times[0]));
                Assert.Equal(0, (expected - new System.Numerics.Complex(row[0], row[1])).Magnitude / Math.Sqrt(m), 3e-4);
            }
        }
    }

    [Theory]
    [InlineData("orbits", "-e", Circles, "--set", "k=3", "--vary", "m=-1:1")]
    [InlineData("hopf", "-e", "par m=-1; x' = m - x; aux root=sqrt(x)", "--vary", "m=-1:1")]
    public void ThePageOfSavedResultsExploresWhatTheStudyDoes(params string[] study)
    {
        static string Data(string page) => Regex.Match(page, "<script type=\"application/json\">(.*?)</script>").Groups[1].Value;
        using var scratch = new Scratch();
        string json = Run.Of([.. study, "--json", "--report", scratch["page.html"]]).Output;
        string direct = Data(File.ReadAllText(scratch["page.html"]));
        Assert.NotEmpty(direct);
        Assert.Equal(direct, Data(Run.With(json, ["report", "-"]).Output));
    }

    [Theory]
    [InlineData("\"laps\":[[", "\"laps\":[[1,", "'sketches.branches[1][1].laps[0]' should have")]
    [InlineData("\"sketches\":{\"variables\":[\"x\"", "\"sketches\":{\"variables\":[\"w\"", "is no variable")]
    public void ADamagedSketchIsRefusedWithItsPlace(string part, string damage, string message)
    {
        string json = Run.Of("orbits", "-e", Circles, "--vary", "m=-1:1", "--json").Output;
        var run = Run.With(json.Replace(part, damage, StringComparison.Ordinal), ["report", "-"]);
        Assert.Equal(2, run.ExitCode);
        Assert.Contains(message, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void APageWithNoRoomForEverythingSaysSo()
    {
        var model = Model.Parse($"{Circles}\n{string.Concat(Enumerable.Repeat($"# {new string('<', 1000)}\n", 1300))}");
        string page = model.Compile().Vary("m", -1, 1).Orbits().ToHtml();
        Assert.InRange(Encoding.UTF8.GetByteCount(page), 1, MostBytes);
        Assert.Contains("it leaves out 1 part", page, StringComparison.Ordinal);
        Assert.Contains("class=\"explorer\"", page, StringComparison.Ordinal);
    }

    private static double[] Numbers(JsonElement list) => [.. list.EnumerateArray().Select(item => item.GetDouble())];
}
