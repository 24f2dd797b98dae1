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
            model is null ? "" : ModelSection.Equations(model, course.Field.Parameters),
            .. model is null ? [] : ModelSection.ToReproduce(model, course.Command),
        ];
        return Page.Document(title, Page.Fitted(parts));
    }

    private static string Findings(TimeCourse course) => Section(
        "Findings",
        Bullets([course.ToString()], course.Failure is null ? "" : "failures"),
        Bullets([CourseText.Method(course)]),
        Bullets(course.Warnings.Select(warning => $"Warning: {warning}."), "warnings"));
}
