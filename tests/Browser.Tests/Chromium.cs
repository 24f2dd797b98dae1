using Microsoft.Playwright;

namespace Tori.Browser.Tests;

/// <summary>One headless browser for a class of tests. Its pages are offline, and any request or script error is a fault.</summary>
public sealed class Chromium : IAsyncLifetime
{
    private IPlaywright playwright = null!;
    private IBrowser browser = null!;

    public List<string> Faults { get; } = [];

    public static string Shipped(string name) => Path.Combine(AppContext.BaseDirectory, "models", name + ".ode");

    public async Task InitializeAsync()
    {
        string program = Environment.GetEnvironmentVariable("PATH")!.Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, "chromium"))
            .First(File.Exists);
        playwright = await Playwright.CreateAsync();
        browser = await playwright.Chromium.LaunchAsync(new()
        {
            ExecutablePath = program,
            Args = ["--disable-background-networking", "--disable-component-update", "--disable-quic"],
        });
    }

    public async Task<IPage> Open(string html, int width = 1000, bool runsScripts = true)
    {
        Faults.Clear();
        var page = await browser.NewPageAsync(new()
        {
            Offline = true,
            JavaScriptEnabled = runsScripts,
            ViewportSize = new() { Width = width, Height = 1400 },
        });
        page.PageError += (_, error) => Faults.Add(error);
        page.Request += (_, request) => Faults.Add(request.Url);
        await page.SetContentAsync(html);
        return page;
    }

    public async Task DisposeAsync()
    {
        await browser.DisposeAsync();
        playwright.Dispose();
    }
}
