using System.Xml.Linq;
using Microsoft.Playwright;

namespace Tori.Browser.Tests;

public class PageTests(Chromium chromium) : IClassFixture<Chromium>
{
    private const string Trap = "</pre></script><script>document.title='run'</script><img src=x onerror=\"document.title='run'\">";

    private static readonly Lazy<string> Langford = new(() =>
        Model.Parse($"# {Trap}\n{File.ReadAllText(Chromium.Shipped("langford"))}", "<b>model")
            .Compile().Vary("a", -1, 0.75).Tori(0.72).WithCommand(Trap).ToHtml());

    [Fact]
    public async Task TextStaysText()
    {
        var page = await chromium.Open(Langford.Value);
        Assert.Equal("Findings", await page.Locator("h2").First.InnerTextAsync());
        Assert.Equal(Trap, await page.Locator("pre").First.InnerTextAsync());
        Assert.NotEqual("run", await page.TitleAsync());

        // A readable name of SBML reaches the explorer's data.
        string sbml = File.ReadAllText(Path.ChangeExtension(Chromium.Shipped("selkov"), "xml"));
        var document = XDocument.Parse(sbml);
        document.Descendants().First(element => element.Name.LocalName == "species").SetAttributeValue("name", Trap);
        await page.SetContentAsync(Model.Parse(document.ToString()).Compile().Vary("supply", 0.1, 1).Orbits().ToHtml());
        Assert.Contains("</script>", await page.GetByLabel("Plot", new() { Exact = true }).InnerTextAsync(), StringComparison.Ordinal);
        Assert.NotEqual("run", await page.TitleAsync());
        Assert.Empty(chromium.Faults);
    }

    [Fact]
    public async Task ATorusTurnsByPointerAndByKey()
    {
        var page = await chromium.Open(Langford.Value);
        Assert.Contains("stable torus", await page.Locator(".chosen").InnerTextAsync(), StringComparison.Ordinal);
        Assert.Equal(2, await page.Locator("canvas").CountAsync());
        foreach (var canvas in await page.Locator("canvas").AllAsync())
        {
            Task<string> Picture() => canvas.EvaluateAsync<string>("canvas => canvas.toDataURL()");
            string first = await Picture();
            await canvas.DragToAsync(canvas, new() { TargetPosition = new() { X = 20, Y = 20 } });
            string second = await Picture();
            await canvas.PressAsync("ArrowLeft");
            Assert.True(first.Length > 50_000);
            Assert.Distinct([first, second, await Picture()]);
        }
        Assert.Empty(chromium.Faults);
    }

    [Fact]
    public async Task EveryFigureIsSavedAsSvg()
    {
        var page = await chromium.Open(Langford.Value);
        var figures = await page.Locator("figure").AllAsync();
        Assert.True(figures.Count > 10);
        foreach (var figure in figures)
        {
            // Chromium drops downloads that come in a burst.
            await page.WaitForTimeoutAsync(120);
            var download = await page.RunAndWaitForDownloadAsync(() => figure.GetByText("Save SVG").ClickAsync());
            var svg = XDocument.Load(await download.PathAsync()).Root!;
            Assert.EndsWith(".svg", download.SuggestedFilename, StringComparison.Ordinal);
            Assert.Equal(XName.Get("svg", "http://www.w3.org/2000/svg"), svg.Name);
            Assert.NotEmpty(svg.Descendants(svg.Name.Namespace + "polyline"));
            Assert.DoesNotMatch("NaN|pointer", svg.ToString());
        }
    }

    [Fact]
    public async Task NothingIsClippedOrOverlapsOnANarrowScreen()
    {
        var page = await chromium.Open(Model.Load(Chromium.Shipped("hodgkin-huxley")).Compile().Vary("iapp", 0, 200).Orbits().ToHtml(), width: 340);
        await page.EvaluateAsync("document.querySelectorAll('details').forEach(part => part.open = true)");
        await page.WaitForFunctionAsync("[...document.querySelectorAll('math')].every(term => term.getBoundingClientRect().right <= innerWidth)");
        Assert.True(await page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"));
        Assert.Equal(0, await page.EvaluateAsync<int>("""
            [...document.querySelectorAll('svg')].flatMap(svg => {
              const boxes = [...svg.querySelectorAll('.label')].map(label => label.getBBox());
              const meet = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width && Math.abs(a.y - b.y) < 12;
              return boxes.filter((a, k) => boxes.slice(0, k).some(b => meet(a, b)));
            }).length
            """));
        Assert.Empty(chromium.Faults);
    }

    [Fact]
    public async Task PrintUnfoldsTheTablesAndHidesTheControls()
    {
        var page = await chromium.Open(Model.Load(Chromium.Shipped("abc-reaction")).Compile().Vary("d", 0, 0.4).Equilibria().ToHtml());
        var table = page.Locator("details table").First;
        Assert.False(await table.IsVisibleAsync());
        await page.EmulateMediaAsync(new() { Media = Media.Print });
        await page.EvaluateAsync("dispatchEvent(new Event('beforeprint'))");
        Assert.True(await table.IsVisibleAsync());
        Assert.Equal(0, await page.Locator("button:visible, select:visible").CountAsync());
        Assert.True(await page.Locator(".stage svg").IsVisibleAsync());
    }

    [Fact]
    public async Task WithNoScriptTheDiagramIsStillDrawn()
    {
        var page = await chromium.Open(Langford.Value, runsScripts: false);
        Assert.Equal(["H1", "NS1"], await page.Locator(".explorer svg .label").AllTextContentsAsync());
    }
}
