using Tori.Reports.Json;

namespace Tori.Reports.Sweeps;

/// <summary>What a sweep is of: its values, and by name all else on which its results depend.</summary>
internal sealed record SweepPlan(ParameterRange Over, double[] Values, IReadOnlyDictionary<string, string> Identity)
{
    /// <summary>Where the values give the model different variables, those that all have; otherwise null.</summary>
    public string[]? SharedVariables { get; init; }

    /// <summary>The first thing in which two plans differ; null if they are the same.</summary>
    public string? Difference(SweepPlan other) => Over.Name != other.Over.Name || !Values.SequenceEqual(other.Values)
        ? "list of values"
        : Identity.Keys.Union(other.Identity.Keys).FirstOrDefault(key => Identity.GetValueOrDefault(key) != other.Identity.GetValueOrDefault(key));
}

/// <summary>
/// The folder of a sweep: its plan, and a saved study for each finished value. Every file appears whole or not at all,
/// so a killed sweep loses nothing finished, and shards can share the folder without locks.
/// </summary>
internal sealed class SweepFolder(string path)
{
    private const string PlanName = "sweep.json";

    private string PlanFile => Path.Combine(path, PlanName);

    /// <summary>Makes the folder this plan's, unless it is already another's.</summary>
    public void Claim(SweepPlan plan)
    {
        Directory.CreateDirectory(path);

        // In this order, since another shard writes its plan before its first value.
        if (Directory.EnumerateFiles(path, "value-*.json").Any() && !File.Exists(PlanFile))
            throw new ArgumentException($"'{path}' holds results, but no {PlanName} that says what they are of; use another folder");
        if (!File.Exists(PlanFile))
            AtomicFile.Write(PlanFile, Text(plan), overwrite: false);
        RequireSame(plan);
    }

    public void RequireSame(SweepPlan plan)
    {
        if (Plan().Difference(plan) is { } what)
            throw new ArgumentException($"'{path}' holds a sweep with a different {what}; use another folder");
    }

    public SweepPlan Plan() => !File.Exists(PlanFile) ? throw new ArgumentException($"'{path}' is not the folder of a sweep: it has no {PlanName}") : Read(PlanFile, text => JsonInput.Parse(text, json =>
        new SweepPlan(DiagramReader.Range(json["second"]), json["sweep"].Numbers(), json["identity"].Members.DistinctBy(member => member.Name).ToDictionary(member => member.Name, member => member.Value.Text))
        {
            SharedVariables = json.Find("sharedVariables")?.List(name => name.Text),
        }));

    /// <summary>Null if that value is not finished.</summary>
    public Diagram? Load(SweepPlan plan, int index) =>
        File.Exists(FileOf(index)) ? Read(FileOf(index), text => SweepTable.Row(text, plan, index)) : null;

    public void Save(int index, string json) => AtomicFile.Write(FileOf(index), json);

    private static string Text(SweepPlan plan) => JsonOutput.Document(json =>
    {
        json.Object("second", () => DiagramWriter.Range(json, plan.Over));
        json.Numbers("sweep", plan.Values);
        if (plan.SharedVariables is { } shared)
            json.Texts("sharedVariables", shared);
        json.Object("identity", () =>
        {
            foreach (var (key, value) in plan.Identity)
                json.Text(key, value);
        });
    });

    private static T Read<T>(string file, Func<string, T> parse)
    {
        try
        {
            return parse(File.ReadAllText(file));
        }
        catch (InvalidDataException broken)
        {
            throw new InvalidDataException($"{file}: {broken.Message}");
        }
    }

    private string FileOf(int index) => Path.Combine(path, FormattableString.Invariant($"value-{index + 1:D5}.json"));
}
