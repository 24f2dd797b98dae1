namespace Tori.Reports;

/// <summary>Phrases that every kind of report shares.</summary>
internal static class Wording
{
    public static string Title(Diagram diagram, Onset point) =>
        $"{(point.Type == PointType.Hopf ? "Hopf" : "Neimark-Sacker")} point at {diagram.Varied.Name} = {Format.Measured(point.Value, point.ValueError)}";

    public static List<string[]> TorusTable(Diagram diagram) =>
    [
        [diagram.Varied.Name, "ε", "rotation number", "frequencies", "normal exponent", "modes", "residual", ""],
        .. diagram.Tori.Select(torus => (string[])[Format.Number(torus.Value, 10), torus.Eps is { } eps ? Format.Number(eps) : "-", torus.RotationText,
            $"{Format.Number(torus.Frequency, 8)}, {Format.Number(Math.Abs(torus.SecondFrequency), 8)}", Format.Measured(torus.NormalExponents[0], torus.NormalExponentError, 5),
            $"{torus.Grid.Theta.Modes} × {torus.Grid.PhiModes}", Format.Number(torus.Residual, 1), torus.IsStable ? "stable" : "unstable"]),
    ];

    public static string Stability(Branch branch)
    {
        // A special point at an end is neutral, and says nothing of the branch.
        var inner = branch.Samples.Count > 2 ? branch.Samples.Skip(1).SkipLast(1).ToList() : branch.Samples;
        return inner.All(sample => sample.IsStable) ? "stable" : inner.Any(sample => sample.IsStable) ? "partly stable" : "unstable";
    }
}
