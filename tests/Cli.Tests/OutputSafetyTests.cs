namespace Tori.Cli.Tests;

public sealed class OutputSafetyTests : IDisposable
{
    private const string Text = "x' = y; y' = (a - x^2)*y - b*x; par a=-1, b=1";
    private const string Hopf = "tori hopf m.ode --vary a=-1:-0.5";
    private const string Sweep = "tori sweep m.ode --vary a=-1:1 --over b=1:2:2 --study hopf";

    /// <summary>Prints more than a pipe holds.</summary>
    private const string Flood = "simulate m.ode --time 0:1 --samples 20000 --csv out";

    private readonly Scratch scratch = new();

    public OutputSafetyTests() => File.WriteAllText(scratch["m.ode"], Text);

    public void Dispose() => scratch.Dispose();

    [ShellTheory]
    [InlineData($"{Hopf} --report ./m.ode")]
    [InlineData($"ln -s m.ode link; {Hopf} --report link")]
    [InlineData("ln m.ode hard; tori torus m.ode --vary a=-1:1 --mesh hard")]
    [InlineData("tori hopf - --vary a=-1:1 --report m.ode < m.ode")]
    [InlineData($"{Hopf} >> m.ode")]
    [InlineData($"ln m.ode orbit-7.csv; {Hopf} --csv .")]
    [InlineData("ln -s m.ode time-course.csv; tori simulate m.ode --time 0:1 --csv .")]
    [InlineData($"ln m.ode sweep.json; {Sweep} --out .")]
    [InlineData($"{Hopf} --json > r.json; tori report r.json --report r.json")]
    [InlineData($"{Sweep} --out runs > table; tori merge runs --report runs/value-00001.json")]
    [InlineData("ln -s . here; ln -s new link; tori torus m.ode --vary a=-1:1 --mesh here/new --report link")]
    [InlineData($"{Hopf} --csv . --report points.csv")]
    [InlineData($"{Hopf} --report page > page")]
    [InlineData("echo '#include m.ode' > outer.ode; tori hopf outer.ode --vary a=-1:1 --report m.ode")]
    public async Task AFileIsNotUsedTwice(string script)
    {
        var run = await Shell.Run(scratch, script);
        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains("is the same file as", run.Error, StringComparison.Ordinal);
        Assert.Equal(Text, File.ReadAllText(scratch["m.ode"]));
    }

    [ShellTheory]
    [InlineData("true", "/dev/stdout")]
    [InlineData("mkfifo pipe", "pipe")]
    [InlineData("ln -s /proc/self/fd/1 link", "link")]
    [InlineData("ln -s new link", "link")]
    public async Task PipesAndLinksAreAccepted(string setup, string name)
    {
        await Shell.Run(scratch, setup);
        Assert.Null(Record.Exception(() => Writable.CheckFile("--report", scratch[name])));
    }

    [Fact]
    public void AnotherMeshFormatIsRefused()
    {
        var run = Run.Of("torus", "-e", Text, "--vary", "a=-1:1", "--mesh", scratch["t.PLY"]);
        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(".obj or .stl", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void AMeshWithNoTorusReplacesAnEarlierOne()
    {
        File.WriteAllText(scratch["t.obj"], "v 1 2 3");
        var run = Run.Of("torus", "-e", Text, "--vary", "a=-1:-0.5", "--mesh", scratch["t.obj"]);
        Assert.True(run.ExitCode == 0, run.Error);
        Assert.Contains("is empty", run.Error, StringComparison.Ordinal);
        Assert.DoesNotContain("v 1 2 3", File.ReadAllText(scratch["t.obj"]), StringComparison.Ordinal);
    }

    [ShellTheory]
    [InlineData($"{Hopf} --report kept > /dev/full", "^tori: cannot write to standard output: [^\n]+\n$")]
    [InlineData("touch kept; tori --version > /dev/full", "^tori: cannot write to standard output: [^\n]+\n$")]
    [InlineData("tori hopf m.ode --vary a=-1:1 --report kept > table 2> /dev/full", "^$")]
    [InlineData($"set -o pipefail; tori {Flood} --report kept | head -1", "^$")]
    [InlineData($"mkdir -p out/points.csv; {Hopf} --csv out --report kept", "^tori: cannot write to 'out': [^\n]+\n$")]
    public async Task AFailedWriteLosesNoOtherOutput(string script, string error)
    {
        var run = await Shell.Run(scratch, script);
        Assert.Matches(error, run.Error);
        Assert.Equal(3, run.ExitCode);
        Assert.True(File.Exists(scratch["kept"]));
    }

    [ShellTheory]
    [InlineData("TERM")]
    [InlineData("HUP")]
    public async Task ASignalKeepsWhatWasFound(string signal)
    {
        var run = await Shell.Run(scratch, $"""
            env --default-signal dotnet "$TORI" sweep m.ode --vary a=-1:1 --over b=1:2:9999 --threads 1 \
                --out runs --json --report page &
            until [ -e runs/value-00001.json ]; do sleep 0.1; done
            kill -{signal} $!; kill -{signal} $!; wait $!
            """);
        Assert.Equal(3, run.ExitCode);
        Assert.NotEqual(0, run.Json.GetProperty("points").GetArrayLength());
        Assert.True(File.Exists(scratch["page"]));
    }

    [ShellTheory]
    // Writing more than a pipe holds ends only once the command is reading.
    [InlineData("check - < pipe", "head -c 200000 /dev/zero | tr '\\0' ' ' > pipe", "reading the model")]
    [InlineData($"{Flood} > pipe", "until [ -e out/time-course.csv ]; do sleep 0.1; done", "writing to standard")]
    public async Task ASignalEndsAWait(string command, string ready, string activity)
    {
        var run = await Shell.Run(scratch, $"""
            mkfifo pipe; exec 3<> pipe
            dotnet "$TORI" {command} &
            {ready}
            kill -TERM $!; wait $!
            """);
        Assert.Equal(3, run.ExitCode);
        Assert.Contains($"stopped while {activity}", run.Error, StringComparison.Ordinal);
    }
}
