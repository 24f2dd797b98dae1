using static Tori.Reports.Csv.Column;
using static Tori.Reports.Csv.CsvTable;

namespace Tori.Reports.Csv;

/// <summary>A time course with a row for each time.</summary>
internal static class CourseCsv
{
    public static string Of(TimeCourse course)
    {
        var table = new CsvTable(["t", .. Named(course.Names)]);
        double[][] columns = [course.Times, .. course.Names.Select(name => course[name])];
        for (int k = 0; k < columns[0].Length; k++)
            table.Add(columns.Select(column => Cell(column[k])));
        return table.ToString();
    }
}
