namespace Tori.Cli.Tests;

/// <summary>What is left on the disk after a run.</summary>
public sealed class OutputFileTests : IDisposable
{
    private const string Text = "x' = y; y' = (a - x^2)*y - x; par a=-1";
    private const string Report = "tori hopf m.ode --vary a=-1:-0.5 > table --report";

    private readonly Scratch scratch = new();

    public OutputFileTests() => File.WriteAllText(scratch["m.ode"], Text);

    public void Dispose() => scratch.Dispose();

    [ShellTheory]
    [InlineData($"echo old > page; ln -s page link; {Report} link; test -L link")]
    [InlineData($"ln -s page link; {Report} link; test -L link")]
    [InlineData($"mkfifo pipe; cat pipe > page & {Report} pipe; wait; test -p pipe")]
    [InlineData($"touch page; chmod 640 page; {Report} page; test $(stat -c %a page) = 640")]
    public async Task WritingKeepsWhatKindOfFileItIs(string script)
    {
        var run = await Shell.Run(scratch, "set -e\n" + script);
        Assert.True(run.ExitCode == 0, run.Error);
        Assert.Contains("</html>", File.ReadAllText(scratch["page"]), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("omega", "period")]
    [InlineData("type", "error")]
    [InlineData("branch", "stable")]
    public void NoTwoColumnsShareAName(string parameter, string variable)
    {
        string model = $"{variable}' = y; y' = ({parameter} - {variable}^2)*y - {variable}; par {parameter}=-1";
        var run = Run.Of("orbits", "-e", model, "--vary", $"{parameter}=-1:1", "--at", "0.5", "--csv", scratch["out"]);
        Assert.True(run.ExitCode == 0, run.Error);
        string[][] headers = [.. Directory.GetFiles(scratch["out"]).Select(file => File.ReadLines(file).First().Split(','))];
        Assert.All(headers, header => Assert.Equal(header.Distinct(), header));
        Assert.Contains(headers, header => header.Any(name => name.Contains($"model {parameter}", StringComparison.Ordinal)));
    }

    [Fact]
    public void AnEarlierRunsTablesGoAndOtherFilesStay()
    {
        string[] command = ["orbits", "-e", Text, "--vary", "a=-1:1", "--csv", scratch["out"], "--at"];
        Assert.Equal(0, Run.Of([.. command, "0.2,0.5"]).ExitCode);
        Assert.True(File.Exists(scratch["out/orbit-2.csv"]));
        File.WriteAllText(scratch["out/orbit-mine.csv"], "mine");

        Assert.Equal(0, Run.Of([.. command, "0.2"]).ExitCode);
        Assert.Equal(
            ["orbit-1.csv", "orbit-mine.csv"],
            Directory.GetFiles(scratch["out"], "orbit-*").Select(Path.GetFileName).Order());
    }

    /// <summary>In a closed surface that faces one way, each directed edge occurs once, and so does its reverse.</summary>
    [Fact]
    public void AnStlMeshIsAClosedSurface()
    {
        const int HeaderLength = 80;
        var run = Run.Of("torus", Run.Shipped("langford"), "--vary", "a=-1:0.8", "--at", "0.75", "--mesh", scratch["t.stl"]);
        Assert.True(run.ExitCode == 0, run.Error);

        using var reader = new BinaryReader(File.OpenRead(scratch["t.stl"]));
        (float, float, float) Next() => (reader.ReadSingle(), reader.ReadSingle(), reader.ReadSingle());
        reader.ReadBytes(HeaderLength);
        int triangles = reader.ReadInt32();
        HashSet<((float, float, float) From, (float, float, float) To)> edges = [];
        for (int i = 0; i < triangles; i++)
        {
            var (_, a, b, c) = (Next(), Next(), Next(), Next());
            edges.UnionWith([(a, b), (b, c), (c, a)]);
            reader.ReadUInt16();
        }

        Assert.Equal(reader.BaseStream.Length, reader.BaseStream.Position);
        Assert.Equal(3 * triangles, edges.Count);
        Assert.All(edges, edge => Assert.Contains((edge.To, edge.From), edges));

        // Euler's characteristic of a torus is 0.
        Assert.Equal(0, edges.DistinctBy(edge => edge.From).Count() - (edges.Count / 2) + triangles);
    }

    [Fact]
    public void ASavedResultNeedsNoIncludedFile()
    {
        File.WriteAllText(scratch["outer.ode"], "#include m.ode\n");
        var run = Run.Of("hopf", scratch["outer.ode"], "--vary", "a=-1:1", "--json");
        File.Delete(scratch["m.ode"]);
        File.WriteAllText(scratch["saved.json"], run.Output);
        var report = Run.Of("report", scratch["saved.json"], "--report", scratch["page"]);
        Assert.True(report.ExitCode == 0, report.Error);
        Assert.Contains("<math", File.ReadAllText(scratch["page"]), StringComparison.Ordinal);
    }
}
