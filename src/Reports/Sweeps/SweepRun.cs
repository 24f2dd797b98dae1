using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using Tori.Solvers.Studies;

namespace Tori.Reports.Sweeps;

/// <summary>Everything that defines a sweep but the kind of its studies. Shards are counted from 0.</summary>
internal sealed record SweepSettings(StudySettings Study, ParameterRange Over, double[] Values)
{
    public string? Folder { get; init; }

    public (int Index, int Count) Shard { get; init; } = (0, 1);

    public int Threads { get; init; } = Environment.ProcessorCount;
}

/// <summary>Computes the values of a sweep. Each starts from the model's initial state, so none depends on another or on the threads.</summary>
internal sealed class SweepRun(SweepSettings settings, string kind, double[] at, Func<Study, Diagram> compute)
{
    private readonly StudySettings study = settings.Study;

    public Diagram Run()
    {
        var plan = new SweepPlan(settings.Over, settings.Values, Identity());
        var folder = settings.Folder is { } path ? new SweepFolder(path) : null;
        folder?.Claim(plan);
        int[] own = [.. Enumerable.Range(0, plan.Values.Length).Where(index => index % settings.Shard.Count == settings.Shard.Index)];
        var rows = new Diagram?[plan.Values.Length];
        foreach (int index in own)
            rows[index] = folder?.Load(plan, index);

        int[] open = Array.FindAll(own, index => rows[index] is null);
        int done = own.Length - open.Length;
        var unsaved = new string?[rows.Length];
        void Finish(int index)
        {
            string json = StudyAt(plan.Values[index], () => study.Progress?.Invoke($"{done} of {own.Length} values are done")).ToJson();
            rows[index] = SweepTable.Row(json, plan, index);
            Interlocked.Increment(ref done);
            try
            {
                folder?.Save(index, json);
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
            {
                unsaved[index] = $"{Wording.AtValue(plan.Over, plan.Values[index])}the study could not be saved: {failure.Message}";
            }
        }

        Diagram Table(params string[] more) => SweepTable.Of(plan, rows, new Findings(study).ToDiagram(), [.. unsaved.OfType<string>(), .. more]);
        try
        {
            Parallel.ForEach(Partitioner.Create(open, EnumerablePartitionerOptions.NoBuffering), new ParallelOptions { MaxDegreeOfParallelism = settings.Threads }, Finish);
        }
        catch (AggregateException stopped) when (stopped.InnerException is OperationCanceledException && study.Cancellation.IsCancellationRequested)
        {
            throw new StudyCanceledException(Table($"the sweep was cancelled with {own.Length - done} of {own.Length} values to go"), study.Cancellation);
        }
        catch (AggregateException stopped)
        {
            ExceptionDispatchInfo.Throw(stopped.InnerException!);
        }
        return Table().RequireWhole();
    }

    private Diagram StudyAt(double value, Action report)
    {
        study.Cancellation.ThrowIfCancellationRequested();

        // The comparison would be most of the time and of the saved text, and the table does not show it.
        var single = study with { Field = study.Field.With(settings.Over.Name, value), ComparesUnasked = false, Progress = study.Progress is null ? null : _ => report() };
        try
        {
            return compute(new Study(single));
        }
        catch (StudyException incomplete)
        {
            return incomplete.Partial;
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            // The model can be undefined at one value, and a user's delegate can throw.
            var findings = new Findings(single);
            findings.Failures.Add(failure.Message);
            return findings.ToDiagram();
        }
    }

    private Dictionary<string, string> Identity()
    {
        static string Numbers(IEnumerable<double> values, int digits = 17) => string.Join(" ", values.Select(value => Format.Number(value, digits)));
        var field = study.Field;

        // A delegate is known by a value that it gives; machines may differ in its last digits.
        string formulas = field.Model?.ToString()
            ?? $"{string.Join(" ", field.Variables)}: {Numbers(field.Evaluate([.. field.InitialState.Select((x, i) => x * 1.01 + 0.01 / (i + 1))], 0.1), 10)}";
        return new()
        {
            ["set of parameter values"] = string.Join(" ", field.Parameters.Select(pair => $"{pair.Key}={Numbers([pair.Value])}")),
            ["initial state"] = Numbers(field.InitialState),
            ["model"] = formulas,
            ["symmetry"] = field.Symmetry is { } generator ? $"{Numbers(generator.Values)}; {string.Join(" ", generator.Rows.Concat(generator.Columns))}" : "",
            ["forcing period"] = Numbers(field.Forcing is { } period ? [period.Value(field.ParameterValues)] : [], 10),
            ["varied range"] = $"{study.Axis.Name} {Numbers([study.Axis.From, study.Axis.To])}",
            ["kind of study"] = $"{kind} {Numbers(at)}",
            ["Fourier comparison"] = $"{study.Modes}: {Numbers(study.Amplitudes)}",
            ["order"] = Numbers([study.Order]),
            ["tolerance"] = Numbers([study.Tolerance]),
            ["largest period"] = Numbers([study.MaxPeriod ?? 0]),
            ["number of doublings"] = Numbers([study.Doublings]),
            ["start"] = study.FromCycle ? "cycle" : "state",
            ["last point"] = study.StopAt?.Name() ?? "",
        };
    }
}
