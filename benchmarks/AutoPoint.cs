using System.Globalization;

namespace Tori.Benchmarks;

/// <summary>A labelled cycle in AUTO's output: its two-letter type, the parameter and the period.</summary>
internal sealed record AutoPoint(string Type, double Value, double Period)
{
    /// <summary>AUTO prints a type's letters, and saves its number.</summary>
    private static readonly Dictionary<string, string> Types = new()
    {
        ["5"] = "LP",
        ["8"] = "TR",
        ["9"] = "EP",
        ["-4"] = "UZ",
    };

    /// <summary>The points that AUTO printed, to six digits. Equilibria, which come first, are left out.</summary>
    public static AutoPoint[] Printed(string output) =>
    [
        .. Rows(output[Math.Max(0, output.IndexOf("PERIOD", StringComparison.Ordinal))..])
            .Where(row => Types.ContainsValue(row[2]))
            .Select(row => From(row[2], row)),
    ];

    /// <summary>The points in a saved diagram (fort.7, or b.NAME), to eleven digits.</summary>
    public static AutoPoint[] Saved(string diagram) =>
    [
        .. Rows(diagram)
            .Where(row => row[0] != "0" && Types.ContainsKey(row[2]))
            .Select(row => From(Types[row[2]], row)),
    ];

    /// <summary>A row has the branch, step, type, label and parameter first, and the period last.</summary>
    private static AutoPoint From(string type, string[] row) => new(type, Number(row[4]), Number(row[^1]));

    private static IEnumerable<string[]> Rows(string text) => text
        .Split('\n')
        .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        .Where(row => row.Length > 5);

    private static double Number(string word) => double.Parse(word, CultureInfo.InvariantCulture);
}
