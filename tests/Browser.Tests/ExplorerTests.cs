using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.Playwright;

namespace Tori.Browser.Tests;

/// <summary>On circles of radius √(m − 1) with the period π, so that every value on the screen is known.</summary>
public class ExplorerTests(Chromium chromium) : IClassFixture<Chromium>
{
    private static readonly Lazy<Diagram> Circles = new(() =>
        Model.Parse("par m=0.5; g = m - 1 - x^2 - y^2; x' = g*x - 2*y; y' = 2*x + g*y; aux area=100*(x^2+y^2)")
            .Compile().Vary("m", 0.01, 5).Orbits());

    private IPage page = null!;

    private ILocator Stage => page.Locator(".stage");

    [Fact]
    public async Task ThePointerReadsValuesAndChoosesASolution()
    {
        await Open();
        await MoveTo(4, 0.8);
        double[] free = await Numbers(".readout");
        Assert.Equal(4, free[0], 0.03);
        Assert.Equal(0.8, free[1], 0.03);

        await MoveTo(3, -Math.Sqrt(2));
        await page.Mouse.DownAsync();
        await page.Mouse.UpAsync();
        Assert.StartsWith("Branch 2: stable orbit at m = ", await page.Locator(".chosen").InnerTextAsync(), StringComparison.Ordinal);
        Assert.Equal(await page.Locator(".readout").InnerTextAsync(), await page.Locator(".chosen").InnerTextAsync());
        double[] chosen = await Numbers(".chosen");
        Assert.Equal(3, chosen[1], 0.6);
        Assert.Equal(Math.Sqrt(chosen[1] - 1), chosen[3], 0.002);
        Assert.Equal(Math.PI, chosen[4], 1e-5);
        Assert.Equal(["x against t", "x against y", "Im μ against Re μ"], await SolutionPlots());

        await MoveTo(3, 0);
        await page.Mouse.DownAsync();
        await page.Mouse.UpAsync();
        Assert.StartsWith("Branch 1: unstable equilibrium", await page.Locator(".chosen").InnerTextAsync(), StringComparison.Ordinal);
        Assert.Equal(["Im α against Re α"], await SolutionPlots());
        Assert.Empty(chromium.Faults);
    }

    [Fact]
    public async Task TheWheelZoomsAboutThePointerAndADragPans()
    {
        await Open();
        double[] whole = await Ticks("x");
        var (x, y) = await MoveTo(4, 0.8);
        for (int notch = 0; notch < 4; notch++)
            await page.Mouse.WheelAsync(0, -200);
        await page.WaitForFunctionAsync("document.querySelector('.stage text.x').textContent > 3.7");
        await page.Mouse.MoveAsync(x + 1, y);
        Assert.Equal(4, (await Numbers(".readout"))[0], 0.02);

        double before = (await Ticks("x")).Average();
        await page.Mouse.DownAsync();
        await page.Mouse.MoveAsync(x - 400, y, new() { Steps = 4 });
        await page.Mouse.UpAsync();
        Assert.True((await Ticks("x")).Average() > before);

        await page.GetByText("Reset").ClickAsync();
        Assert.Equal(whole, await Ticks("x"));
        await page.Keyboard.DownAsync("Shift");
        await MoveTo(0.9, -0.3);
        await page.Mouse.DownAsync();
        await MoveTo(1.3, 0.5);
        await page.Mouse.UpAsync();
        Assert.All(await Ticks("x"), tick => Assert.InRange(tick, 0.88, 1.32));
        Assert.All(await Ticks("y"), tick => Assert.InRange(tick, -0.32, 0.52));
        Assert.Empty(chromium.Faults);
    }

    [Fact]
    public async Task AuxPeriodAndLogarithmsCanBePlotted()
    {
        await Open();
        var plotted = page.GetByLabel("Plot", new() { Exact = true });
        await plotted.SelectOptionAsync("area");
        Assert.Equal(400, (await Ticks("y")).Max());
        Assert.Equal("area against t", (await SolutionPlots())[0]);

        await page.GetByLabel("log x").CheckAsync();
        await page.GetByLabel("log y").CheckAsync();
        Assert.Subset((await Ticks("x")).ToHashSet(), new HashSet<double> { 0.01, 0.1, 1 });
        Assert.DoesNotContain(0, await Ticks("y"));

        await plotted.SelectOptionAsync("period");
        Assert.All(await Ticks("y"), tick => Assert.Equal(Math.PI, tick, 0.5));
        Assert.DoesNotContain("NaN", await Stage.InnerHTMLAsync(), StringComparison.Ordinal);
        Assert.Empty(chromium.Faults);
    }

    [Fact]
    public async Task EverythingWorksByKeyboard()
    {
        await Open();
        double start = (await Numbers(".chosen"))[1];
        await Stage.PressAsync("ArrowRight");
        Assert.True((await Numbers(".chosen"))[1] > start);
        await Stage.PressAsync("ArrowUp");
        Assert.StartsWith("Branch 1", await page.Locator(".chosen").InnerTextAsync(), StringComparison.Ordinal);
        await Stage.PressAsync("n");
        Assert.StartsWith("H1. At m = 1 an equilibrium starts", await page.Locator(".chosen").InnerTextAsync(), StringComparison.Ordinal);

        double[] whole = await Ticks("x");
        for (int press = 0; press < 100; press++)
            await page.Keyboard.PressAsync("+");
        double[] close = await Ticks("x");
        Assert.All(close, tick => Assert.Equal(1, tick, 1e-9));
        Assert.Distinct(close);
        for (int press = 0; press < 5; press++)
            await page.Keyboard.PressAsync("Shift+ArrowRight");
        Assert.True((await Ticks("x")).Max() > close.Max());
        await Stage.PressAsync("0");
        Assert.Equal(whole, await Ticks("x"));
        Assert.Empty(chromium.Faults);
    }

    [Fact]
    public async Task APlaneShowsItsCurvesAndShadesItsTongues()
    {
        var study = Model.Load(Chromium.Shipped("forced-van-der-pol")).Compile().Vary("nu", 0.79, 0.82);
        page = await chromium.Open(study.WithKinds(PointType.NeimarkSacker).WithTongue(1, 5).Curves("lam", 0.5, 0.6).ToHtml());
        Assert.Subset((await Stage.Locator("text").AllTextContentsAsync()).ToHashSet(), new HashSet<string> { "NS, supercritical", "tongue edge", "1/5" });
        Assert.Equal(1, await Stage.Locator("polygon").CountAsync());
        await page.GetByLabel("Go to").SelectOptionAsync("1/5");
        Assert.Contains("the tongue 1/5 opens", await page.Locator(".chosen").InnerTextAsync(), StringComparison.Ordinal);
        Assert.Equal(3, (await SolutionPlots()).Length);
        Assert.Empty(chromium.Faults);
    }

    [Fact]
    public async Task ResultsThatWereSavedWithoutShapesSaySo()
    {
        string json = Circles.Value.ToJson();
        page = await chromium.Open(SavedResults.Parse(json[..json.IndexOf(",\"sketches\"", StringComparison.Ordinal)] + "}").ToHtml());
        await MoveTo(3, Math.Sqrt(2));
        await page.Mouse.DownAsync();
        await page.Mouse.UpAsync();
        Assert.Contains("saved without shapes", await page.Locator(".solution").InnerTextAsync(), StringComparison.Ordinal);
        Assert.Equal(["Im μ against Re μ"], await SolutionPlots());
        Assert.Empty(chromium.Faults);
    }

    private static double Number(string text) => double.Parse(text.Replace('−', '-'), CultureInfo.InvariantCulture);

    private async Task Open() => page = await chromium.Open(SavedResults.Parse(Circles.Value.ToJson()).ToHtml());

    private async Task<double[]> Numbers(string selector) =>
        [.. Regex.Matches(await page.Locator(selector).InnerTextAsync(), @"−?\d+(\.\d+)?").Select(number => Number(number.Value))];

    private async Task<double[]> Ticks(string axis) => [.. (await Stage.Locator($"text.{axis}").AllTextContentsAsync()).Select(Number)];

    private Task<string[]> SolutionPlots() => page.Locator(".solution svg").EvaluateAllAsync<string[]>("all => all.map(svg => svg.ariaLabel)");

    /// <summary>Finds the place as a reader would, from the ticks.</summary>
    private async Task<(float X, float Y)> MoveTo(double across, double up)
    {
        async Task<float> Pixel(string axis, double value)
        {
            double[] ticks = await Ticks(axis);
            double[] places = await Stage.Locator($"text.{axis}").EvaluateAllAsync<double[]>($"all => all.map(tick => +tick.getAttribute('{axis}'))");
            return (float)double.Lerp(places[0], places[^1], (value - ticks[0]) / (ticks[^1] - ticks[0]));
        }
        var box = (await Stage.BoundingBoxAsync())!;
        var (x, y) = (box.X + await Pixel("x", across), box.Y + await Pixel("y", up));
        await page.Mouse.MoveAsync(x, y);
        return (x, y);
    }
}
