namespace Tori.Reports.Csv;

/// <summary>The folder of a study's CSV files, which holds those of one run only.</summary>
internal static class CsvFolder
{
    public static void Save(Diagram diagram, string folder)
    {
        Directory.CreateDirectory(folder);
        var written = new HashSet<string>();
        foreach (var (name, text) in DiagramCsv.Of(diagram))
        {
            AtomicFile.Write(Path.Combine(folder, name), text);
            written.Add(name);
        }
        foreach (string file in Directory.GetFiles(folder))
        {
            string name = Path.GetFileName(file);
            if (IsOptional(name) && !written.Contains(name))
                File.Delete(file);
        }
    }

    /// <summary>Whether some studies write a file of exactly this name, and others do not.</summary>
    private static bool IsOptional(string name) => name.Split('-', '.') switch
    {
        ["orbit" or "torus" or "sections", [not '0', ..] number, _] parts =>
            number.All(char.IsAsciiDigit) && name == $"{parts[0]}-{number}.csv",
        _ => name == "equilibria.csv",
    };
}
