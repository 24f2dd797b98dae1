namespace Tori.Reports;

/// <summary>Phrases that every kind of report shares.</summary>
internal static class Wording
{
    /// <summary>How many digits of a value its error leaves.</summary>
    public static int Digits(double value, double error) => (int)Math.Clamp(Math.Ceiling(Math.Log10((Math.Abs(value) + 1e-300) / (error + 1e-300))), 1, 15);

    public static string Title(Diagram diagram, Onset point) =>
        $"{(point.Type == PointType.Hopf ? "Hopf" : "Neimark-Sacker")} point at {diagram.Varied.Name} = {Format.Number(point.Value, Digits(point.Value, point.ValueError))}";

    public static string Stability(Branch branch)
    {
        // A special point at an end is neutral, and says nothing of the branch.
        var inner = branch.Samples.Count > 2 ? branch.Samples.Skip(1).SkipLast(1).ToList() : branch.Samples;
        return inner.All(sample => sample.IsStable) ? "stable" : inner.Any(sample => sample.IsStable) ? "partly stable" : "unstable";
    }
}
