namespace Tori.Reports.Html;

/// <summary>A run of a branch that is drawn in one style.</summary>
/// <param name="Samples">In order.</param>
/// <param name="Colour">That of its kind.</param>
/// <param name="Name">What the legend calls it; null for nothing.</param>
/// <param name="IsDashed">Whether it is unstable, or a hard onset.</param>
internal sealed record Stroke(List<BranchSample> Samples, string Colour, string? Name, bool IsDashed);

/// <summary>A special point, its label, and the sample at which it is drawn.</summary>
internal sealed record Mark(SpecialPoint Point, string Label, BranchSample Sample);

/// <summary>What the main figure shows, whatever is on its axes. The static plot and the explorer both draw it.</summary>
internal sealed class Drawing(Diagram diagram)
{
    /// <summary>A branch is drawn this share of the range beyond its ends.</summary>
    private const double Overhang = 0.05;

    public static string TongueColour => Chart.Palette[3];

    public List<Stroke> Strokes { get; } =
        [.. diagram.Branches.SelectMany(branch => diagram.Second is null ? OfBranch(diagram, branch) : OfCurve(branch))];

    public List<Mark> Marks { get; } = MarksOf(diagram);

    /// <summary>The outline of each tongue: up one edge, and down the other.</summary>
    public List<List<BranchSample>> Tongues { get; } =
    [
        .. diagram.Branches.Where(curve => curve is { Kind: BranchKind.TongueEdge, Samples.Count: > 1 })
            .GroupBy(edge => (edge.Samples[0].RotationNumber, edge.Samples[0].Value, edge.Samples[0].Second))
            .Where(edges => edges.Count() == 2)
            .Select(edges => edges.First().Samples.Concat(edges.Last().Samples.Reverse()).ToList()),
    ];

    public string LabelOf(SpecialPoint point) => Marks.Find(mark => mark.Point == point)!.Label;

    public static string Name(PointType type, Criticality? criticality) =>
        (type == PointType.NeimarkSacker ? "NS" : type == PointType.Hopf ? "Hopf" : Names.Of(type).Replace('-', ' '))
        + (criticality is { } known ? $", {Names.Of(known)}" : "");

    /// <summary>Each type has a colour of its own. A hard onset is dashed instead.</summary>
    public static string Colour(PointType type, Criticality? criticality) => type switch
    {
        _ when criticality is not null && !IsDecided(criticality) => Chart.Faint,
        PointType.Hopf => Chart.Palette[0],
        PointType.Homoclinic => Chart.Palette[1],
        PointType.NeimarkSacker => Chart.Palette[2],
        PointType.CycleFold => Chart.Palette[3],
        PointType.PeriodDoubling => Chart.Palette[4],
        PointType.Fold => Chart.Ink,
        _ => Chart.Palette[5],
    };

    private static bool IsDecided(Criticality? criticality) =>
        criticality is Criticality.Supercritical or Criticality.Subcritical;

    private static IEnumerable<Stroke> OfBranch(Diagram diagram, Branch branch)
    {
        var (from, to) = (diagram.Varied.From, diagram.Varied.To);
        bool IsShown(BranchSample sample) =>
            Math.Abs(sample.Value - Math.Clamp(sample.Value, from, to)) <= Overhang * (to - from);

        // A special point is neutral, so a step from it has the stability of its other end.
        var special = diagram.Points.Select(point => point.Value).ToHashSet();
        bool? IsStable(BranchSample a, BranchSample b) =>
            IsShown(a) && IsShown(b) ? (special.Contains(a.Value) ? b : a).IsStable : null;
        string colour = branch.Kind == BranchKind.Equilibria ? Chart.Ink : Chart.Palette[((int)branch.Kind - 1) % Chart.Palette.Length];
        return Runs.Of(branch.Samples, IsStable)
            .Where(run => run.Key is not null)
            .Select(run => new Stroke(run.Items, colour, Wording.Name(branch.Kind), run.Key == false));
    }

    private static IEnumerable<Stroke> OfCurve(Branch curve)
    {
        if (curve.Kind is BranchKind.TongueEdge or BranchKind.TorusCurve)
            return [new([.. curve.Samples], curve.Kind == BranchKind.TongueEdge ? TongueColour : Chart.Palette[5], Wording.Name(curve.Kind), false)];
        var type = curve.Kind switch
        {
            BranchKind.HopfCurve => PointType.Hopf,
            BranchKind.FoldCurve => PointType.Fold,
            BranchKind.PeriodDoublingCurve => PointType.PeriodDoubling,
            BranchKind.CycleFoldCurve => PointType.CycleFold,
            BranchKind.BranchCurve => PointType.Branch,
            BranchKind.HomoclinicCurve => PointType.Homoclinic,
            _ => PointType.NeimarkSacker,
        };
        return Runs.Of(curve.Samples, (a, b) => IsDecided(a.Criticality) ? a.Criticality : b.Criticality).Select(run => new Stroke(
            run.Items,
            Colour(type, run.Key),
            run.Key is null || IsDecided(run.Key) ? Name(type, run.Key) : null,
            run.Key == Criticality.Subcritical));
    }

    /// <summary>Mirror images share a label, such as H1, which ties them to their row in the table.</summary>
    private static List<Mark> MarksOf(Diagram diagram)
    {
        static string Label(SpecialPoint point, int number) => point.Type switch
        {
            PointType.TongueTip => Wording.RotationText(point.RotationNumber ?? 0),
            PointType.Bautin => $"GH{number}",
            PointType.Chenciner => $"CH{number}",
            PointType.Homoclinic => $"Hom{number}",
            PointType.FlipNeimarkSacker => $"PDNS{number}",
            >= PointType.Resonance11 and <= PointType.Resonance14 => $"R{Names.Of(point.Type)[^1]}.{number}",
            _ => string.Concat(Names.Of(point.Type).Split('-').Select(word => word[..1].ToUpperInvariant())) + number,
        };
        var labels = MirrorImages.Groups(diagram).GroupBy(group => group[0].Type)
            .SelectMany(ofType => ofType.SelectMany((group, k) => group.Select(point => (point, Label(point, k + 1)))))
            .ToDictionary();
        return [.. diagram.Points.Select(point => new Mark(point, labels[point], SampleAt(diagram, point)))];
    }

    /// <summary>A point at the end of a branch, such as a homoclinic orbit, may have no sample, and is given one.</summary>
    private static BranchSample SampleAt(Diagram diagram, SpecialPoint point)
    {
        var own = diagram.Branches.ElementAtOrDefault(point.Branch ?? -1)?.Samples ?? [];
        var found = own.Where(sample => sample.Value == point.Value && sample.Second == point.Second)
            .MinBy(sample => sample.State.Zip(point.State, (a, b) => Math.Abs(a - b)).Sum());
        if (found is not null)
            return found;
        double[][] states = point.Place.Orbit is { } orbit ? [.. orbit.Curve().Select(each => each.State)] : [point.State];
        int[] variables = [.. Enumerable.Range(0, point.State.Length)];
        return new()
        {
            Value = point.Value,
            Second = point.Second,
            State = point.State,
            Minimum = Array.ConvertAll(variables, i => states.Min(state => state[i])),
            Maximum = Array.ConvertAll(variables, i => states.Max(state => state[i])),
            Period = point.Period,
            Exponents = point.Eigenvalues,
        };
    }
}
