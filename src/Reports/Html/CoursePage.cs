using Tori.Reports.Text;
using static Tori.Reports.Html.Markup;

namespace Tori.Reports.Html;

/// <summary>A simulation as one page.</summary>
internal static class CoursePage
{
    public static string Of(TimeCourse course)
    {
        var model = course.Field.Model;
        string title = ModelSection.Title(model, $"t from {Format.Number(course.Span.From)} to {Format.Number(course.Span.To)}");
        string[] parts =
        [
            Element("h1", title),
            Findings(course),
            Section("Time course", CourseFigures.OverTime(course), Markup.Table(CourseText.Summary(course))),
            course.Names.Count < 2 ? "" : Section("Phase portrait", CourseFigures.Portraits(course)),
            model is null ? "" : Source(course, model),
        ];
        return Page.Document(title, string.Concat(parts));
    }

    private static string Findings(TimeCourse course) => Section(
        "Findings",
        Bullets([course.ToString()], course.Failure is null ? "" : "failures"),
        Bullets([CourseText.Method(course)]),
        Bullets(course.Warnings.Select(warning => $"Warning: {warning}."), "warnings"));

    private static string Source(TimeCourse course, Model model)
    {
        string command = course.Command.Length > 0 ? Element("pre", course.Command) : "";
        return ModelSection.Equations(model, course.Field.Parameters)
            + Section("To reproduce", command, Element("pre", model.Text));
    }
}
