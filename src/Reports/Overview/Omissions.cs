namespace Tori.Reports.Overview;

/// <summary>What a diagram does not cover.</summary>
internal static class Omissions
{
    /// <summary>So many branches that stop short are named.</summary>
    private const int MostNamed = 4;

    /// <summary>A branch that leaves a point has a sample within this share of the range from it.</summary>
    private const double SameValue = 1e-8;

    public static List<string> Of(Diagram diagram)
    {
        List<string> lines = [];
        if (diagram.Failures.Count > 0)
            lines.Add($"The study is incomplete: {Wording.Count(diagram.Failures.Count, "computation")} failed.");
        if (diagram.Second is null)
            lines.AddRange(Unfollowed(diagram));

        string[] stops = diagram.IsSweep ? [] : [.. Stops(diagram)];
        lines.AddRange(stops.Take(MostNamed));
        if (stops.Length > MostNamed)
            lines.Add($"The table of branches has {Wording.Count(stops.Length - MostNamed, "more such end")}.");
        if (diagram.Warnings.Count > 0)
            lines.Add($"See also {(diagram.Warnings.Count == 1 ? "the warning" : $"the {diagram.Warnings.Count} warnings")}.");
        lines.Add(diagram.Second is null
            ? "Solutions to which no branch and no simulation led may exist as well."
            : "Solutions to which the search did not lead may have points of their own.");
        return lines;
    }

    private static IEnumerable<string> Unfollowed(Diagram diagram)
    {
        (PointType Type, BranchKind[] Kinds, string Born, string Remedy)[] rows =
        [
            (PointType.Hopf, [BranchKind.Orbits, BranchKind.RotatingWaves], "cycles", "'tori orbits'"),
            (PointType.NeimarkSacker, [BranchKind.Tori], "tori", "'tori torus' with --at"),
            (PointType.PeriodDoubling, [BranchKind.Orbits], "doubled orbits", "--doublings"),
        ];
        double near = SameValue * (diagram.Varied.To - diagram.Varied.From);
        foreach (var (type, kinds, born, remedy) in rows)
        {
            bool IsFollowed(SpecialPoint point) => diagram.Branches.Where((_, k) => k != point.Branch).Any(branch =>
                kinds.Contains(branch.Kind) && branch.Samples.Any(sample => Math.Abs(sample.Value - point.Value) <= near + point.ValueError));
            var left = MirrorImages.Groups(diagram).FindAll(group => group[0].Type == type && !group.Exists(IsFollowed));
            string places = string.Join(", ", left.Take(MostNamed).Select(group => Format.Measured(group[0].Value, group[0].ValueError, 6)));
            if (left.Count > 0)
                yield return $"The {born} from {diagram.Varied.Name} = {places}{(left.Count > MostNamed ? ", …" : "")} were not followed; see {remedy}.";
        }
    }

    private static IEnumerable<string> Stops(Diagram diagram)
    {
        static bool IsShort(BranchEnd end) => end.Reason is EndReason.LargestPeriod or EndReason.LostSmoothness
            or EndReason.LastValue or EndReason.Cancelled or EndReason.Failed or EndReason.Budget or EndReason.Limit;
        string name = diagram.Second is null ? "Branch" : "Curve";
        return diagram.Branches.SelectMany((branch, k) =>
            ((BranchEnd[])[branch.Start, branch.End]).Where(IsShort).Select(end => $"{name} {k + 1} {end.Text}."));
    }
}
