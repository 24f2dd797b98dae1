namespace Tori.Reports.Json;

/// <summary>The JSON of <c>tori simulate</c>.</summary>
internal static class CourseWriter
{
    public static string Of(TimeCourse course) =>
        JsonOutput.Document(course.Field.Variables, course.Field.Parameters, course.Warnings, json =>
        {
            json.Texts("failures", course.Failure is { } failure ? [failure] : []);
            if (course.Command.Length > 0)
                json.Text("command", course.Command);
            json.Object("verdict", () => Verdict(json, course));
            json.Number("tolerance", course.Tolerance);
            json.Number("steps", course.Steps);
            json.Number("stiffSteps", course.StiffSteps);
            json.Numbers("finalState", course.FinalState);
            json.Numbers("times", course.Times);
            json.Object("series", () =>
            {
                foreach (string name in course.Names)
                    json.Numbers(name, course[name]);
            });
        });

    private static void Verdict(JsonOutput json, TimeCourse course)
    {
        json.Text("behaviour", Names.Of(course.Behaviour));
        json.Text("text", course.ToString());
        json.Number("period", course.Period);
        json.Number("largestExponent", course.LargestExponent);
        json.Number("largestExponentError", course.LargestExponentError);
        json.Number("until", course.JudgedUntil);
    }
}
