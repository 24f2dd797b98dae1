using System.Text.Json;

namespace Tori.Benchmarks;

/// <summary>A number that both programs must reach, and where each kind of output has it.</summary>
/// <remarks>A reader gives null if the output lacks the number.</remarks>
internal sealed record AutoAnswer(
    double Expected,
    Func<Diagram, double?> InDiagram,
    Func<JsonElement, double?> InJson,
    Func<AutoPoint[], double?> InAuto)
{
    /// <summary>The error that a printed number of six digits may have, relative to its size.</summary>
    private const double PrintedError = 1e-5;

    /// <summary>The error allowed, by default 1e-8 of the answer.</summary>
    public double Tolerance { get; init; } = 1e-8 * Math.Abs(Expected);

    /// <summary>The parameter at the torus point where the branch is stopped.</summary>
    public static AutoAnswer TorusPoint(double value) => new(
        value,
        diagram => diagram.Points[^1].Value,
        json => Number(Items(json, "points").Last(), "value"),
        points => points.LastOrDefault(point => point.Type == "TR")?.Value);

    /// <summary>The period of the one orbit asked of Tori, which is the last of AUTO's steps.</summary>
    public static AutoAnswer LastPeriod(double period) =>
        Period(period, points => points.LastOrDefault(point => point.Type == "EP"));

    /// <summary>The period of the one orbit asked of Tori, which is AUTO's first user point.</summary>
    public static AutoAnswer MarkedPeriod(double period) =>
        Period(period, points => points.FirstOrDefault(point => point.Type == "UZ"));

    /// <summary>The parameter at the first fold of cycles.</summary>
    public static AutoAnswer CycleFold(double value) => new(
        value,
        diagram => diagram.Points.FirstOrDefault(point => point.Type == PointType.CycleFold)?.Value,
        json => Items(json, "points")
            .Where(point => point.GetProperty("type").ValueEquals("cycle-fold"))
            .Select(point => Number(point, "value"))
            .FirstOrDefault(),
        points => points.FirstOrDefault(point => point.Type == "LP")?.Value);

    /// <summary>The parameter where the branch of cycles ends, which is AUTO's last user point.</summary>
    public static AutoAnswer End(double value) => new(
        value,
        diagram => diagram.Branches[^1].Samples[^1].Value,
        json => Number(Items(Items(json, "branches").Last(), "points").Last(), "value"),
        points => points.LastOrDefault(point => point.Type == "UZ")?.Value);

    /// <summary>The upper of two Hopf points that the cycles join. AUTO ends there, and Tori may start there.</summary>
    public static AutoAnswer Reaches(double value) => End(value) with
    {
        InDiagram = diagram => diagram.Branches[^1].Samples.Max(sample => sample.Value),
        InJson = json => Items(Items(json, "branches").Last(), "points").Max(point => Number(point, "value")),
    };

    public bool IsIn(Diagram diagram) => IsNear(InDiagram(diagram), Tolerance);

    public bool IsIn(JsonElement json) => IsNear(InJson(json), Tolerance);

    public bool IsSavedIn(AutoPoint[] points) => IsNear(InAuto(points), Tolerance);

    public bool IsPrintedIn(AutoPoint[] points) =>
        IsNear(InAuto(points), Math.Max(Tolerance, PrintedError * Math.Abs(Expected)));

    private bool IsNear(double? found, double tolerance) => found is { } x && Math.Abs(x - Expected) < tolerance;

    private static AutoAnswer Period(double period, Func<AutoPoint[], AutoPoint?> find) => new(
        period,
        diagram => diagram.Orbits is [var orbit, ..] ? orbit.Period : null,
        json => Items(json, "orbits").Select(orbit => Number(orbit, "period")).FirstOrDefault(),
        points => find(points)?.Period);

    private static JsonElement.ArrayEnumerator Items(JsonElement json, string key) =>
        json.GetProperty(key).EnumerateArray();

    private static double? Number(JsonElement json, string key) => json.GetProperty(key).GetDouble();
}
