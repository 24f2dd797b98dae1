namespace Tori.Reports;

/// <summary>Points that a symmetry of the model maps onto each other. Tables give them once, with their count.</summary>
internal static class MirrorImages
{
    /// <summary>Their periods and frequencies agree to this share.</summary>
    private const double SameRate = 1e-6;

    /// <summary>Their values agree to this share of the range, beyond their errors.</summary>
    private const double SameValue = 1e-11;

    /// <summary>In the order of the first of each.</summary>
    public static List<List<SpecialPoint>> Groups(Diagram diagram)
    {
        List<List<SpecialPoint>> groups = [];
        foreach (var point in diagram.Points)
        {
            if (groups.Find(group => AreImages(group[0], point, diagram.Varied)) is { } known)
                known.Add(point);
            else
                groups.Add([point]);
        }
        return groups;
    }

    /// <summary>The first point of each group.</summary>
    public static List<SpecialPoint> Representatives(Diagram diagram) => Groups(diagram).ConvertAll(group => group[0]);

    /// <summary>The numbers of the branches that a group lies on.</summary>
    public static string Branches(List<SpecialPoint> group) =>
        string.Join(", ", group.ConvertAll(Wording.BranchOf).Distinct());

    /// <summary>Empty for a point that has no image.</summary>
    public static string Count(List<SpecialPoint> group) => group.Count == 1 ? "" : $"{group.Count} mirror images";

    private static bool AreImages(SpecialPoint a, SpecialPoint b, ParameterRange range)
    {
        static bool Agree(double? first, double? second) =>
            first == second || Math.Abs(first / second - 1 ?? 1) < SameRate;
        return a.Type == b.Type
            && a.Second == b.Second
            && Math.Abs(a.Value - b.Value) <= a.ValueError + b.ValueError + SameValue * (range.To - range.From)
            && Agree(a.Period, b.Period)
            && Agree((a as Onset)?.Omega, (b as Onset)?.Omega);
    }
}
