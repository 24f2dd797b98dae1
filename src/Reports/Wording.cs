namespace Tori.Reports;

/// <summary>Phrases that every kind of report shares.</summary>
internal static class Wording
{
    public static string Title(Diagram diagram, Onset point) =>
        $"{(point.Type == PointType.Hopf ? "Hopf" : "Neimark-Sacker")} point at {diagram.Varied.Name} = {Format.Measured(point.Value, point.ValueError)}";

    public static string Stability(Branch branch)
    {
        // A special point at an end is neutral, and says nothing of the branch.
        var inner = branch.Samples.Count > 2 ? branch.Samples.Skip(1).SkipLast(1).ToList() : branch.Samples;
        return inner.All(sample => sample.IsStable) ? "stable" : inner.Any(sample => sample.IsStable) ? "partly stable" : "unstable";
    }
}
