using System.Text;

namespace Tori.Reports.Text;

/// <summary>A time course as the command line prints it.</summary>
internal static class CourseText
{
    /// <summary>About what the default tolerance leaves after many steps.</summary>
    private const int Digits = 7;

    /// <summary>Enough to tell close times apart.</summary>
    private const int TimeDigits = 12;

    public static string Of(TimeCourse course)
    {
        var text = new StringBuilder().AppendLine(course.ToString()).AppendLine(Method(course)).AppendLine();
        return text.AppendTable(course.IsEvenlySampled ? Samples(course) : Summary(course)).ToString();
    }

    public static string Method(TimeCourse course)
    {
        string steps = $"{course.Steps} steps, {course.StiffSteps} of them stiff, "
            + $"at the tolerance {Format.Number(course.Tolerance)}.";
        return course.JudgedUntil > course.Span.To
            ? $"{steps} For the verdict the motion was followed on to t = {Format.Number(course.JudgedUntil)}."
            : steps;
    }

    public static List<string[]> Summary(TimeCourse course)
    {
        double[] times = course.Times;
        List<string[]> rows =
            [["", $" t = {Format.Number(times[0])}", $" t = {Format.Number(times[^1])}", " least", " greatest"]];
        foreach (string name in course.Names)
        {
            double[] values = course[name];
            double[] finite = Array.FindAll(values, double.IsFinite) is [_, ..] some ? some : [double.NaN];
            rows.Add([name, Cell(values[0]), Cell(values[^1]), Cell(finite.Min()), Cell(finite.Max())]);
        }
        return rows;
    }

    private static List<string[]> Samples(TimeCourse course)
    {
        double[] times = course.Times;
        double[][] series = [.. course.Names.Select(name => course[name])];
        List<string[]> rows = [[" t", .. course.Names.Select(Table.Signed)]];
        for (int k = 0; k < times.Length; k++)
            rows.Add([Table.Cell(times[k], TimeDigits), .. series.Select(values => Cell(values[k]))]);
        return rows;
    }

    private static string Cell(double value) => Table.Cell(double.IsFinite(value) ? value : null, Digits);
}
