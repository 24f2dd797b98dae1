using System.Text;

namespace Tori.Reports.Text;

/// <summary>Rows of cells, set in columns.</summary>
internal static class Table
{
    public static StringBuilder AppendTable(this StringBuilder text, IReadOnlyList<string[]> rows)
    {
        var widths = new int[rows.Count == 0 ? 0 : rows.Max(row => row.Length)];
        foreach (string[] row in rows)
        {
            for (int k = 0; k < row.Length; k++)
                widths[k] = Math.Max(widths[k], row[k].Length);
        }
        foreach (string[] row in rows)
            text.Append("  ").AppendLine(string.Join("  ", row.Select((cell, k) => cell.PadRight(widths[k]))).TrimEnd());
        return text;
    }

    /// <summary>A number with room for its sign, so that a column of them lines up.</summary>
    public static string Signed(string number) => number.StartsWith('-') ? number : " " + number;

    public static string Cell(double? value, int digits) =>
        value is { } known ? Signed(Format.Number(known, digits)) : " -";
}
