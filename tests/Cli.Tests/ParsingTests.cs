namespace Tori.Cli.Tests;

public class ParsingTests
{
    private const string Decay = "x' = a - x; par a=0, b=1";

    [Theory]
    [InlineData("did you mean 'hopf'?", "hpof")]
    [InlineData("did you mean 'simulate'?", "sim")]
    [InlineData("see 'tori --help'", "zebra")]
    [InlineData("no option '--vray'; did you mean '--vary'?", "hopf", "m", "--vray=a=0:1")]
    [InlineData("did you mean '--json'?", "hopf", "-json")]
    [InlineData("no option '--mesh'; see", "hopf", "--mesh", "t.obj")]
    [InlineData("no option '--at:1'", "hopf", "--at:1")]
    [InlineData("--at is given twice", "hopf", "--at", "1", "--at=2")]
    [InlineData("--json is given twice", "hopf", "--json", "--json")]
    [InlineData("--json takes no value", "hopf", "--json=true")]
    [InlineData("--at needs a value", "hopf", "--at")]
    [InlineData("--at needs a value", "hopf", "--at", "--json")]
    [InlineData("--set needs a value", "hopf", "--set", "--json")]
    [InlineData("--report needs a value", "hopf", "--report=", "model.ode")]
    [InlineData("'b' was not expected", "check", "a", "b")]
    [InlineData("no file 'true'", "check", "--json", "true")]
    [InlineData("no file 'm'", "check", "--set", "a=1", "m")]
    [InlineData("no file '--json'", "check", "--", "--json")]
    [InlineData("no file '--'", "check", "--", "--")]
    [InlineData("no file '@words'", "check", "@words")]
    [InlineData("no file '[suggest]'", "check", "[suggest]")]
    [InlineData("no file 'check'", "check", "check")]
    [InlineData("no file 'tori'", "check", "tori")]
    [InlineData("no file '/h'", "check", "/h")]
    [InlineData("no file ''", "check", "")]
    [InlineData("--csv: the name is empty", "hopf", "-e", Decay, "--csv", "")]
    [InlineData("none of bash, zsh and fish", "completion", "csh")]
    public void AMistakeIsNamed(string message, params string[] words)
    {
        var run = Run.Of(words);
        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(message, run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("-h")]
    [InlineData("-?")]
    [InlineData("--help", "-h")]
    public void HelpHasShortNames(params string[] words) =>
        Assert.Equal(Run.Of("sweep", "--help"), Run.Of(["sweep", .. words]));

    [Fact]
    public void TheVersionIsBare() => Assert.Matches(@"^\d+\.\d+\.\d+\s*$", Run.Of("--version").Output);

    [Fact]
    public void TheCommandIsRecordedAsTypedWithoutWhatChangesNoResult()
    {
        string[] words = ["sweep", "--vary=a=-2:0", "--threads=1", "--at", "-1,-2", "--out", "o", "--json", "--", "-"];
        var line = new CommandLine(Command.All.Single(command => command.Name == "sweep"), words);
        Assert.Equal("tori sweep --vary=a=-2:0 --at -1,-2 --json -- -", line.ToString());
        Assert.Equal(("a=-2:0", "-1,-2", "-"), (line.Text(Options.Vary), line.Text(Options.At), line.Operand));
    }

    [ShellTheory]
    [InlineData("hopf", "ho")]
    [InlineData("--set --search", "hopf --se")]
    [InlineData("attractors all", "hopf --search a")]
    [InlineData("connected attractors all", "hopf --search =")]
    [InlineData("neimark-sacker", "orbits --until = nei")]
    [InlineData("torus", "sweep --study t")]
    [InlineData("zsh", "completion z")]
    public async Task BashCompletes(string expected, string typed)
    {
        using var scratch = new Scratch();
        var run = await Shell.Run(scratch, $$"""
            eval "$(tori completion bash)"
            COMP_WORDS=(tori {{typed}}); COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
            _tori; echo -n "${COMPREPLY[*]}"
            """);
        Assert.Equal((expected, ""), (run.Output, run.Error));
    }
}
