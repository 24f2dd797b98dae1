using System.Globalization;
using System.Text;

namespace Tori.Reports.Csv;

/// <summary>
/// A CSV file as RFC 4180 has it, with numbers that read back exactly and text that a spreadsheet will not run.
/// </summary>
internal sealed class CsvTable
{
    private readonly StringBuilder text = new();

    public CsvTable(Column[] header) => Add(Column.UniqueNames(header).Select(Cell));

    public static string Cell(double? value) =>
        value is { } known && double.IsFinite(known) ? (known + 0.0).ToString("R", CultureInfo.InvariantCulture) : "";

    public static string Cell(string value)
    {
        string inert = value.Length > 0 && "=+-@\t\r".Contains(value[0], StringComparison.Ordinal) ? "'" + value : value;
        return inert.AsSpan().ContainsAny(",\"\r\n") ? $"\"{inert.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : inert;
    }

    public static IEnumerable<string> Cells(params IEnumerable<double> values) => values.Select(value => Cell(value));

    public void Add(IEnumerable<string> cells) => text.AppendJoin(',', cells).Append("\r\n");

    public override string ToString() => text.ToString();
}
