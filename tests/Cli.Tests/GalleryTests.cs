using System.Text.RegularExpressions;

namespace Tori.Cli.Tests;

/// <summary>Runs each command of docs/gallery.md, and compares with the words and the picture that follow it.</summary>
public class GalleryTests
{
    private static readonly string Docs = Path.Combine(AppContext.BaseDirectory, "docs");

    private static readonly MatchCollection Entries = Regex.Matches(
        File.ReadAllText(Path.Combine(Docs, "gallery.md")).ReplaceLineEndings("\n"),
        @"\n    tori (?<words>.+) --report (?<name>.+)\.html\n\n(> (?<says>.+)\n)+\n!\[.*\]\((?<picture>.+)\)");

    public static TheoryData<string> Names => [.. Entries.Select(entry => entry.Groups["name"].Value)];

    [Fact]
    public void EveryPictureHasItsEntry() => Assert.Equal(Directory.GetFiles(Path.Combine(Docs, "gallery"), "*.svg").Length, Entries.Count);

    [Theory]
    [MemberData(nameof(Names))]
    public void TheCommandGivesItsWordsAndItsPicture(string name)
    {
        static string[] Labels(string svg) =>
            [.. Regex.Matches(svg[..svg.IndexOf("</svg>", StringComparison.Ordinal)], "class=\"label\"[^>]*>([^<]*)").Select(label => label.Groups[1].Value).Order()];
        var entry = Entries.Single(each => each.Groups["name"].Value == name).Groups;
        string[] words = entry["words"].Value.Split(' ');
        using var scratch = new Scratch();
        var run = Run.Of([words[0], Path.Combine(AppContext.BaseDirectory, words[1]), .. words[2..], "--report", scratch["page.html"]]);

        Assert.Equal(0, run.ExitCode);
        Assert.All(entry["says"].Captures, sentence => Assert.Contains(sentence.Value, run.Output, StringComparison.Ordinal));
        Assert.Equal(Labels(File.ReadAllText(Path.Combine(Docs, entry["picture"].Value))), Labels(File.ReadAllText(scratch["page.html"])));
    }
}
