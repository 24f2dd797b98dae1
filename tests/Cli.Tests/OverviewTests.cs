using System.Globalization;
using System.Text.RegularExpressions;

namespace Tori.Cli.Tests;

/// <summary>The plain words with which the terminal and the page open, and the numbers that they print.</summary>
public class OverviewTests
{
    /// <summary>r′ = r (m + 2r² − r⁴), turning at the rate 2: a hard onset at 0, and a fold of cycles at −1.</summary>
    private const string HardOnset = "par m=-2; g = m + 2*(x^2+y^2) - (x^2+y^2)^2; x' = g*x - 2*y; y' = 2*x + g*y";

    [Theory]
    [InlineData("orbits", HardOnset, "m=-2:1", "For m from -2 to -1 the model rests.",
        "For m from -1 to 0 the model is bistable: it rests, or oscillates with a period of 3.14.",
        "For m from 0 to 1 the model oscillates with a period of 3.14.")]
    [InlineData("hopf", "par m=-1; x' = m*x - x^3", "m=-1:1", "For m from -1 to 0 the model rests.",
        "For m from 0 to 1 the model is bistable: it rests at one of 2 equilibria.")]
    [InlineData("hopf", "par m=0; x' = 1 - m^2 - x^2; init x=1", "m=-0.5:0.5", "For m from -0.5 to 0.5 the model rests.")]
    [InlineData("hopf", "par m=0; x' = 1 - m^2 - x^2; init x=1", "m=-1.5:1.5", "For m from -1 to 1 the model rests.")]
    [InlineData("hopf", HardOnset, "m=-2:1", "The cycles from m = 0 were not followed; see 'tori orbits'.")]
    public void TheRangeIsToldStretchByStretch(string command, string model, string range, params string[] sentences)
    {
        string output = Run.Of(command, "-e", model, "--vary", range).Output;
        Assert.StartsWith("What the model does", output, StringComparison.Ordinal);
        Assert.Contains(string.Join($"{Environment.NewLine}  ", sentences), output, StringComparison.Ordinal);
    }

    [Fact]
    public void WhereNothingIsStableTheSimulationSpeaks() => Assert.Matches(
        @"from 24\.7368 to 30 no stable branch was found; at r = [\d.]+ the motion is irregular",
        Run.Of("hopf", Run.Shipped("lorenz"), "--vary", "r=2:30").Output);

    [Fact]
    public void ABranchThatStopsShortIsNamed() => Assert.Matches(
        @"(?s)Not covered.*Branch 2 [^\n]*period.*Branches,",
        Run.Of("orbits", Run.Shipped("van-der-pol"), "--vary", "mu=-1:12", "--max-period", "9").Output);

    [Fact]
    public void ManyTablesOfCoefficientsComeOnRequest()
    {
        string[] study = ["hopf", Run.Shipped("abc-reaction"), "--vary", "d=0:0.4"];
        Assert.DoesNotContain("βR", Run.Of(study).Output, StringComparison.Ordinal);
        Assert.Equal(4, Regex.Count(Run.Of([.. study, "--coefficients"]).Output, "βR"));
    }

    [Fact]
    public void RoundingIsNotPrintedAsAValue()
    {
        string output = Run.Of("hopf", Run.Shipped("langford"), "--vary", "a=-1:0").Output;
        Assert.Matches(@"βI +0 +0 +0 +0 +rounding", output);
    }

    [Theory]
    [InlineData("orbits", "hodgkin-huxley", "--vary", "iapp=0:200", "--coefficients")]
    [InlineData("hopf", "lorenz", "--vary", "r=2:30", "--order", "4")]
    [InlineData("curve", "circuit", "--vary", "nu=-0.7:-0.5", "--and", "gam=-0.7:-0.5", "--kinds", "hopf,neimark-sacker")]
    public void APointIsAlwaysPrintedAsARoundingOfOneNumber(string command, string model, params string[] options)
    {
        string[] study = [command, Run.Shipped(model), .. options];
        var printed = Regex.Matches(Run.Of(study).Output, @"-?\d+\.(\d{6,})(?![\de])");
        int seen = 0;
        foreach (var point in SavedResults.Parse(Run.Of([.. study, "--json"]).Output).Points)
        {
            foreach (var number in printed.Where(each => Math.Abs(double.Parse(each.Value, CultureInfo.InvariantCulture) / point.Value - 1) < 1e-7))
            {
                Assert.Equal(point.Value.ToString($"F{number.Groups[1].Length}", CultureInfo.InvariantCulture), number.Value);
                seen++;
            }
        }
        Assert.True(seen > 1);
    }
}
