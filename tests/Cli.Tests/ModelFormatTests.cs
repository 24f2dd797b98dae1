using Tori.Tests;

namespace Tori.Cli.Tests;

public sealed class ModelFormatTests : IDisposable
{
    private static readonly string Selkov = Path.ChangeExtension(Run.Shipped("selkov"), "xml");

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void SbmlIsKnownByItsContentAndItsNamesStayText()
    {
        string text = File.ReadAllText(Selkov).Replace("after Sel'kov", "&lt;script&gt;&#x9B;").Replace("adenosine", "&lt;b&gt;");
        var run = Run.With(text, ["orbits", "-", "--vary", "supply=0.1:1", "--at", "0.6", "--json"]);
        Assert.True(run.ExitCode == 0, run.Error);

        var report = Run.With(run.Output, ["report", "-", "--report", scratch["page"]]);
        Assert.True(report.ExitCode == 0, report.Error);
        string page = File.ReadAllText(scratch["page"]);
        Assert.Contains("<h1>Glycolytic oscillations &lt;script&gt;: ", page, StringComparison.Ordinal);
        Assert.Contains("&lt;b&gt; diphosphate", page, StringComparison.Ordinal);
        Assert.DoesNotContain("<b> diphosphate", page, StringComparison.Ordinal);
        Assert.StartsWith($"Glycolytic oscillations <script>{Environment.NewLine}", Run.With(text, ["check", "-"]).Output, StringComparison.Ordinal);
    }

    [Fact]
    public void ARefusalHasItsLineAndTheCodeOfBadInput()
    {
        var run = Run.With(SbmlText.File("<listOfEvents><event/></listOfEvents>"), ["check", "-"]);
        Assert.Equal(2, run.ExitCode);
        Assert.StartsWith("<stdin>:2:15: <event> cannot be used", run.Error, StringComparison.Ordinal);
    }

    /// <summary>The Hopf point of each is at a = n.</summary>
    [Theory]
    [InlineData("number n=1; x'' + (n - a + x^2)*x' + x = 0", 2)]
    [InlineData("par n=1; x'' + (sum(1,n)of(1) - a + x^2)*x' + x = 0", 2)]
    [InlineData("number n=2; par k[1..n]=1; z[1..n]' = -k[j]*z[j]; x'' + (n - a + x^2)*x' + x = 0", 3)]
    public void ASweepCanRunOverWhatShapesTheModel(string model, int sharedVariables)
    {
        string[] outputs = ["--json", "--csv", scratch["csv"], "--report", scratch["page"]];
        var run = Run.Of(["sweep", "-e", model + "\npar a=0", "--vary", "a=0:4", "--over", "n=1:3:3", "--at", "3.5", "--out", scratch["runs"], .. outputs]);
        Assert.True(run.ExitCode == 0, run.Error);
        foreach (string json in (string[])[run.Output, Run.Of("merge", scratch["runs"], "--json").Output])
        {
            var diagram = SavedResults.Parse(json);
            Assert.Equal([1, 2, 3], diagram.Points.Select(point => Math.Round(point.Value, 10)));
            Assert.Equal(sharedVariables, diagram.Variables.Count);
            Assert.All(diagram.Orbits, orbit => Assert.Equal(sharedVariables, orbit.At(0).Length));
        }
    }

    [Fact]
    public void ADecimalCommaInARangeIsCorrected() =>
        Assert.Contains("a point, not a comma: 2.5", Run.Of("hopf", Run.Shipped("lorenz"), "--vary", "r=2,5:30").Error, StringComparison.Ordinal);
}
