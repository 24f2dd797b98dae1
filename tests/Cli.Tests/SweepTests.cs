using System.Diagnostics;

namespace Tori.Cli.Tests;

public class SweepTests
{
    private static readonly string[] Brusselator = ["sweep", Run.Shipped("brusselator"), "--vary", "b=1:12", "--over", "a=1:3:5", "--study", "hopf"];

    [Fact]
    public void ThePapersTableIsOneCommand()
    {
        var run = Run.Of("sweep", Run.Shipped("forced-van-der-pol"), "--vary", "lam=0.4:0.8", "--over", "nu=0.86:0.73:14", "--search", "connected", "--json");
        var points = SavedResults.Parse(run.Output).Points.Cast<Onset>().ToList();
        Assert.Equal(Enumerable.Range(0, 14).Select(k => (86 - k) / 100.0), points.Select(point => point.Second!.Value));
        Assert.Equal([0.6840, 0.3392, -1.0372, -0.2386], ((double[])[points[^1].Value, points[^1].Omega, points[^1].AlphaDot.Real, points[^1].AlphaDot.Imaginary]).Select(value => Math.Round(value, 4)));
    }

    [Fact]
    public void TheOutputDoesNotDependOnTheThreads()
    {
        string[] command = ["sweep", Run.Shipped("langford"), "--vary", "a=-1:0.8", "--over", "w=3.3:3.8:6", "--at", "0.5", "--search", "connected", "--json", "--threads"];
        Assert.Equal(Run.Of([.. command, "1"]), Run.Of([.. command, "4"]));
    }

    [Fact]
    public void AKilledSweepResumesWithNothingLostOrRepeated()
    {
        using var scratch = new Scratch();
        const int Count = 60;
        string[] command = ["sweep", Run.Shipped("forced-van-der-pol"), "--vary", "lam=0.4:0.8", "--over", $"nu=0.86:0.73:{Count}", "--search", "connected", "--json"];
        string[] Saved() => Directory.Exists(scratch["runs"]) ? Directory.GetFiles(scratch["runs"], "value-*.json") : [];
        var start = new ProcessStartInfo(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", [typeof(Commands).Assembly.Location, .. command, "--out", scratch["runs"], "--threads", "1"])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using (var process = Process.Start(start)!)
        {
            while (Saved().Length < 2 && !process.WaitForExit(2))
                continue;
            process.Kill();
            process.WaitForExit();
        }
        var finished = Saved().ToDictionary(path => path, File.GetLastWriteTimeUtc);
        Assert.InRange(finished.Count, 2, Count - 1);

        Assert.Equal(Run.Of(command), Run.Of([.. command, "--out", scratch["runs"]]));
        Assert.Equal(Count, Saved().Length);
        Assert.All(finished, file => Assert.Equal(file.Value, File.GetLastWriteTimeUtc(file.Key)));
    }

    [Fact]
    public void ShardsMergeIntoTheWholeSweep()
    {
        using var scratch = new Scratch();
        Assert.Equal(0, Run.Of([.. Brusselator, "--out", scratch["one"], "--shard", "1/3"]).ExitCode);
        Assert.Equal(0, Run.Of([.. Brusselator, "--out", scratch["one"], "--shard", "3/3"]).ExitCode);
        var partial = Run.Of("merge", scratch["one"]);
        Assert.Equal(3, partial.ExitCode);
        Assert.Contains("2 of 5 values are missing: a = 1.5, 3", partial.Error, StringComparison.Ordinal);
        Assert.Contains("hopf", partial.Output, StringComparison.Ordinal);

        Run.Of([.. Brusselator, "--out", scratch["two"], "--shard", "2/3"]);
        Assert.Equal(Run.Of(Brusselator), Run.Of("merge", scratch["one"], scratch["two"]));
        Assert.All(Sweeps.Merge(scratch["two"], scratch["one"]).Points, point => Assert.Equal(1 + Math.Pow(point.Second!.Value, 2), point.Value, 1e-11));
    }

    [Theory]
    [InlineData("initial state", "--set", "x=2.1")]
    [InlineData("order", "--order", "4")]
    [InlineData("Fourier comparison", "--eps", "0.1")]
    [InlineData("tolerance", "--tolerance", "1e-8")]
    public void AFolderOfOtherOptionsIsRefused(string what, params string[] option)
    {
        using var scratch = new Scratch();
        Run.Of([.. Brusselator, "--out", scratch["runs"]]);
        var run = Run.Of([.. Brusselator, "--out", scratch["runs"], .. option]);
        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains($"holds a sweep with a different {what};", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void AFolderOfAnotherModelIsRefusedButNotOneWithOtherComments()
    {
        using var scratch = new Scratch();
        Run Sweep(string model, string over = "b=1:2:2") => Run.Of("sweep", "-e", model + "; y' = x; par a=-1, b=1", "--vary", "a=-1:1", "--over", over, "--study", "hopf", "--out", scratch["runs"]);
        Assert.Equal(0, Sweep("x' = a*x - b*y - x^3").ExitCode);
        Assert.Equal(0, Sweep("# the same\nx'=a*x-b*y-x^3").ExitCode);
        Assert.Contains("different model", Sweep("x' = a*x - b*y + x^3").Error, StringComparison.Ordinal);
        Assert.Contains("different list of values", Sweep("x' = a*x - b*y - x^3", "b=1:2:3").Error, StringComparison.Ordinal);
    }

    [Fact]
    public void OneFailingValueDoesNotEndTheRest()
    {
        var run = Run.Of("sweep", "-e", "x' = a*x - y/b - x^3; y' = x/b; par a=-1, b=1", "--vary", "a=-1:1", "--over", "b=-1:1:3", "--study", "hopf");
        Assert.Equal(3, run.ExitCode);
        Assert.Equal(2, run.Output.Split('\n').Count(line => line.TrimEnd().EndsWith("supercritical", StringComparison.Ordinal)));
        Assert.Contains("(failed)", run.Output, StringComparison.Ordinal);
        Assert.Contains("tori: at b = 0: ", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void ACancelledSweepKeepsItsFinishedValuesAndSavesNoOther()
    {
        using var scratch = new Scratch();
        using var source = new CancellationTokenSource();
        var study = Model.Load(Run.Shipped("brusselator")).Compile().Vary("b", 1, 12).WithCancellation(source.Token).WithProgress(line =>
        {
            if (line.StartsWith("2 of", StringComparison.Ordinal))
                source.Cancel();
        });
        var stopped = Assert.Throws<StudyCanceledException>(() => study.Over("a", 1, 3, 5).WithThreads(1).SavingTo(scratch["runs"]).Equilibria());
        Assert.Equal([1, 1.5], stopped.Partial.SweptValues);
        Assert.Equal(2, Directory.GetFiles(scratch["runs"], "value-*").Length);
    }

    [Theory]
    [InlineData("no shard 4 of 3", "--shard", "4/3")]
    [InlineData("not of the form K/N", "--shard", "2")]
    [InlineData("at least 1", "--threads", "0")]
    public void BadOptionsAreNamed(string message, params string[] option)
    {
        var run = Run.Of([.. Brusselator, .. option]);
        Assert.Equal(2, run.ExitCode);
        Assert.Contains(message, run.Error, StringComparison.Ordinal);
    }
}
