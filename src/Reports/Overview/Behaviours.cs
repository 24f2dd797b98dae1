namespace Tori.Reports.Overview;

/// <summary>What the model does, in plain words: over a range stretch by stretch, and on a plane kind by kind.</summary>
internal static class Behaviours
{
    /// <summary>Of more stretches than this, the widest are told.</summary>
    private const int MostStretches = 14;

    // The digits of a stretch's ends, unless it takes more to tell them apart; and of what is read between samples.
    private const int EndDigits = 6;
    private const int RoughDigits = 3;

    /// <summary>Periods that are read between samples agree to this share.</summary>
    private const double SamePeriod = 0.02;

    /// <summary>An end nearer to zero than this share of the range is rounding.</summary>
    private const double Zero = 1e-9;

    public static List<string> Of(Diagram diagram) =>
        diagram.IsSweep ? OfSweep(diagram) : diagram.Second is null ? OfRange(diagram) : OfPlane(diagram);

    private static List<string> OfRange(Diagram diagram)
    {
        var all = Attractors.ByStretch(diagram);
        var told = all.OrderByDescending(each => each.Stretch.To - each.Stretch.From).Take(MostStretches).OrderBy(each => each.Stretch.From);
        List<string> lines = [.. told.Select(each => $"{Where(diagram.Varied, each.Stretch)} {What(diagram, each.Stretch, each.Stable)}.")];
        if (all.Count > MostStretches)
            lines.Add($"This leaves out {all.Count - MostStretches} of the stretches, the narrowest.");
        return lines;
    }

    private static string Where(ParameterRange range, Stretch stretch)
    {
        string End(double value, int digits) =>
            Format.Number(Math.Abs(value) < Zero * (range.To - range.From) && value != range.From ? 0 : value, digits);
        int digits = End(stretch.From, EndDigits) == End(stretch.To, EndDigits) ? EndDigits + 2 : EndDigits;
        return $"For {range.Name} from {End(stretch.From, digits)} to {End(stretch.To, digits)}";
    }

    private static string What(Diagram diagram, Stretch stretch, List<Attractor> stable)
    {
        string[] ways = [.. Alike(stable, stretch).Select(alike => Way(alike, stretch))];
        return stable.Count switch
        {
            0 => Unexplained(diagram, stretch),
            1 => $"the model {ways[0]}",
            2 => $"the model is bistable: it {string.Join(", or ", ways)}",
            _ => $"the model has {stable.Count} stable states: it {string.Join(", or ", ways)}",
        };
    }

    /// <summary>
    /// Those of one kind whose periods agree, such as mirror images or two responses to a forcing, are told together.
    /// </summary>
    private static List<List<Attractor>> Alike(List<Attractor> stable, Stretch stretch)
    {
        double Period(Attractor attractor) => attractor.Over(stretch, attractor.PeriodOf).DefaultIfEmpty(1).Min();
        List<List<Attractor>> groups = [];
        foreach (var attractor in stable.OrderBy(each => each.Kind).ThenBy(Period))
        {
            if (groups is [.., var last] && last[0].Kind == attractor.Kind && Period(attractor) < (1 + SamePeriod) * Period(last[0]))
                last.Add(attractor);
            else
                groups.Add([attractor]);
        }
        return groups;
    }

    private static string Way(List<Attractor> alike, Stretch stretch)
    {
        string ways = alike.Count > 1 ? $" in one of {alike.Count} ways" : "";
        string periods = Span(" with a period of", alike.SelectMany(each => each.Over(stretch, each.PeriodOf)));
        string rotations = Span(" with a rotation number of", alike.SelectMany(each => each.Over(stretch, sample => sample.RotationNumber)));
        return alike[0].Kind switch
        {
            BranchKind.Equilibria => alike.Count > 1 ? $"rests at one of {alike.Count} equilibria" : "rests",
            BranchKind.RotatingWaves => $"turns as a wave{ways}{periods}",
            BranchKind.Tori => $"moves on a torus{ways}{rotations}",
            _ => $"oscillates{ways}{periods}",
        };
    }

    private static string Span(string name, IEnumerable<double> values)
    {
        double[] known = [.. values];
        string Rough(double value) => Format.Number(Format.Rounded(value, RoughDigits));
        return known.Length == 0 ? "" : $"{name} {string.Join(" to ", ((string[])[Rough(known.Min()), Rough(known.Max())]).Distinct())}";
    }

    /// <summary>Where no branch is stable, a single torus or a simulation may tell what the model does.</summary>
    private static string Unexplained(Diagram diagram, Stretch stretch)
    {
        string name = diagram.Varied.Name;
        if (diagram.Tori.FirstOrDefault(torus => torus.IsStable && stretch.Holds(torus.Value)) is { } torus)
            return $"no stable branch was found; at {name} = {Format.Number(torus.Value)} the model moves on a torus";
        return diagram.Warnings.Select(SimulationNote.Read).FirstOrDefault(note => note is not null && stretch.Holds(note.Value)) is { } found
            ? $"no stable branch was found; at {name} = {Format.Number(found.Value)} the motion {found.Fate.Replace("is chaotic", "is irregular (chaotic)", StringComparison.Ordinal)}"
            : "no stable branch was found, so what the model does there is not known";
    }

    private static List<string> OfPlane(Diagram diagram)
    {
        static string Meaning(BranchKind kind) => kind switch
        {
            BranchKind.HopfCurve => "an equilibrium starts to oscillate",
            BranchKind.FoldCurve => "two solutions meet and vanish",
            BranchKind.NeimarkSackerCurve => "a second frequency appears",
            BranchKind.PeriodDoublingCurve => "an orbit doubles its period",
            BranchKind.CycleFoldCurve => "two cycles meet and vanish",
            BranchKind.BranchCurve => "two branches cross",
            BranchKind.HomoclinicCurve => "cycles end in a loop through a saddle",
            BranchKind.TongueEdge => "the two frequencies start to lock",
            _ => "the tori keep their rotation number",
        };
        static string Line(IGrouping<BranchKind, Branch> curves) =>
            $"On {curves.Count()} {Wording.Name(curves.Key)}{(curves.Count() > 1 ? "s" : "")}, {Meaning(curves.Key)}.";
        return [.. diagram.Branches.GroupBy(curve => curve.Kind).Select(Line).DefaultIfEmpty("No curve was found in the ranges.")];
    }

    private static List<string> OfSweep(Diagram diagram)
    {
        static string Kind(SpecialPoint point) =>
            (point is Onset onset ? Names.Of(onset.Criticality) + " " : "") + Names.Of(point.Type);
        string Line(IGrouping<string, SpecialPoint> points)
        {
            double[] values = [.. points.Select(point => point.Second!.Value).Distinct()];
            return $"There is a {points.Key} point at {values.Length} of the {diagram.SweptValues.Count} values of {diagram.Second!.Name}, "
                + $"from {Format.Number(values.Min())} to {Format.Number(values.Max())}.";
        }
        return [.. diagram.Points.GroupBy(Kind).Select(Line).DefaultIfEmpty("No special point was found at any value.")];
    }
}
