namespace Tori.Symbolic.Tests;

public sealed class IncludeTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("tori");

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public void FilesAreReadInPlaceAndRelativeToTheirIncluder()
    {
        Write("parts/rates.inc", "par a=2\ndone\npar never=1");
        Write("parts/middle.inc", "y' = a*x\n#include rates.inc");
        var model = Model.Load(Write("m.ode", "x' = -y\n#include parts/middle.inc\nz' = -z"));
        Assert.Equal(["x", "y", "z"], model.Variables);
        Assert.Equal(["a"], model.Parameters.Keys);
        Assert.Equal(["m.ode", "middle.inc", "rates.inc"], model.Files.Select(Path.GetFileName));
        Assert.Equal(model.ToString(), Model.Parse(model.Text).ToString());
    }

    [Theory]
    [InlineData("par a=1\ny' = b", "z' = a", "part.inc:2:6: unknown name 'b'")]
    [InlineData("par a=1\ny' = a", "z' = b", "m.ode:3:6: unknown name 'b'")]
    [InlineData("#include part.inc", "", "includes itself")]
    [InlineData("#include m.ode", "", "includes itself")]
    public void ErrorsNameTheFileAndItsOwnLine(string included, string after, string expected)
    {
        Write("part.inc", included);
        string path = Write("m.ode", $"x' = 1\n#include part.inc\n{after}");
        Assert.Contains(expected, Assert.Throws<ModelException>(() => Model.Load(path)).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("#include the usual terms", "there is no file")]
    [InlineData("  #include part.inc", "is not included")]
    public void ALineThatIncludesNothingSaysSo(string line, string expected)
    {
        Write("part.inc", "y' = 1");
        var model = Model.Load(Write("m.ode", $"x' = 1\n{line}"));
        Assert.Equal(["x"], model.Variables);
        Assert.Contains(expected, Assert.Single(model.Warnings), StringComparison.Ordinal);
    }

    private string Write(string name, string text)
    {
        string path = Path.Combine(folder.FullName, name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllText(path, text);
        return path;
    }
}
