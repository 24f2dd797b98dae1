using Tori.Reports.Json;

namespace Tori.Reports.Sweeps;

/// <summary>Joins the studies of a sweep into one diagram.</summary>
internal static class SweepTable
{
    /// <summary>One value's study. A fresh one goes through its JSON too, so that resuming changes no digit.</summary>
    public static Diagram Row(string json, SweepPlan plan, int index) =>
        JsonInput.Parse(json, input => DiagramReader.Read(input, plan.Over, plan.Values[index], plan.SharedVariables));

    /// <summary>A row is null where the value was not computed.</summary>
    public static Diagram Of(SweepPlan plan, Diagram?[] rows, Diagram heading, params string[] failures)
    {
        List<(double Value, Diagram Study)> done = [.. rows.Index().Where(row => row.Item is not null).Select(row => (plan.Values[row.Index], row.Item!))];
        IEnumerable<string> Placed(Func<Diagram, IEnumerable<string>> texts) =>
            done.SelectMany(row => texts(row.Study).Select(text => Wording.AtValue(plan.Over, row.Value) + text));

        // What every value warns of is said once.
        List<string> common = done.Count < 2 ? [] : [.. done[0].Study.Warnings.Where(warning => done.TrueForAll(row => row.Study.Warnings.Contains(warning)))];

        string[] cut = plan.SharedVariables is null ? []
            : [$"the variables change with {plan.Over.Name}, so states hold only those that every value has; a saved sweep has them all in its files"];

        // A point's branch is counted through the whole table.
        int branchesBefore = 0;
        foreach (var (_, study) in done)
        {
            foreach (var point in study.Points)
                point.Branch += branchesBefore;
            branchesBefore += study.Branches.Count;
        }
        return new()
        {
            Variables = plan.SharedVariables ?? heading.Variables,
            Parameters = heading.Parameters.Where(pair => pair.Key != plan.Over.Name).ToDictionary(),
            Model = heading.Model,
            Varied = heading.Varied,
            Second = plan.Over,
            IsSweep = true,
            SweptValues = done.ConvertAll(row => row.Value),
            Branches = [.. done.SelectMany(row => row.Study.Branches)],
            Points = [.. done.SelectMany(row => row.Study.Points)],
            Equilibria = [.. done.SelectMany(row => row.Study.Equilibria)],
            Orbits = [.. done.SelectMany(row => row.Study.Orbits)],
            Tori = [.. done.SelectMany(row => row.Study.Tori)],
            Warnings = [.. cut, .. common, .. Placed(study => study.Warnings.Except(common))],
            Failures = [.. Placed(study => study.Failures), .. failures],
        };
    }
}
