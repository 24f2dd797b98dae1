using Microsoft.Playwright;

namespace Tori.Browser.Tests;

public class PageTests
{
    [Fact]
    public async Task TheReportWorksOfflineKeepsTextInertAndTurnsTheTorus()
    {
        const string Trap = "</pre><script>document.title='run'</script><img src=x onerror=\"document.title='run'\">";
        string text = $"# {Trap}\n" + await File.ReadAllTextAsync(Path.Combine(AppContext.BaseDirectory, "models", "langford.ode"));
        string html = Model.Parse(text, "<b>model").Compile().Vary("a", -1, 0.75).Tori().WithCommand(Trap).ToHtml();

        string chromium = Environment.GetEnvironmentVariable("PATH")!.Split(Path.PathSeparator).Select(folder => Path.Combine(folder, "chromium")).First(File.Exists);
        using var playwright = await Playwright.CreateAsync();
        await using var browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium, Args = ["--disable-background-networking", "--disable-component-update", "--disable-quic"] });
        var page = await browser.NewPageAsync(new() { Offline = true, ViewportSize = new() { Width = 420, Height = 900 } });
        List<string> faults = [];
        page.PageError += (_, error) => faults.Add(error);
        page.Request += (_, request) => faults.Add(request.Url);
        await page.SetContentAsync(html);

        Assert.Equal("Findings", await page.Locator("h2").First.InnerTextAsync());
        Assert.NotEqual("run", await page.TitleAsync());
        Assert.Equal(Trap, await page.Locator("pre").First.InnerTextAsync());
        Assert.True(await page.Locator("svg polyline").CountAsync() > 20);
        Assert.True(await page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"));

        var canvas = page.Locator("canvas");
        Task<string> Picture() => canvas.EvaluateAsync<string>("canvas => canvas.toDataURL()");
        string before = await Picture();
        await canvas.DragToAsync(canvas, new() { TargetPosition = new() { X = 20, Y = 20 } });
        Assert.True(before.Length > 50_000);
        Assert.NotEqual(before, await Picture());

        await page.SetContentAsync(Model.Load(Path.Combine(AppContext.BaseDirectory, "models", "catalytic.ode")).Compile().Vary("q2", 0.6, 2.5).Curves("k", 0.1, 1).ToHtml());
        Assert.Subset((await page.Locator("svg").First.Locator("text").AllTextContentsAsync()).ToHashSet(), new HashSet<string> { "Hopf, supercritical", "Hopf, subcritical", "fold", "GH1", "BT2", "C1" });
        Assert.Empty(faults);
    }
}
