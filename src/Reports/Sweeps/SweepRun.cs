using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using Tori.Reports.Json;

namespace Tori.Reports.Sweeps;

/// <summary>Everything that defines a sweep but the kind of its studies. Shards are counted from 0.</summary>
internal sealed record SweepSettings(Study Study, ParameterRange Over, double[] Values)
{
    public string? Folder { get; init; }

    public (int Index, int Count) Shard { get; init; } = (0, 1);

    public int Threads { get; init; } = Environment.ProcessorCount;
}

/// <summary>
/// Computes the values of a sweep. Each starts from the model's initial state, so none depends on another or on the
/// threads.
/// </summary>
internal sealed class SweepRun(SweepSettings settings, string kind, double[] at, Func<Study, Diagram> compute)
{
    private readonly Study study = settings.Study;

    public Diagram Run()
    {
        var plan = new SweepPlan(settings.Over, settings.Values, Identity()) { SharedVariables = SharedVariables() };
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
            var found = StudyAt(plan.Values[index], () => study.Progress?.Invoke($"{done} of {own.Length} values are done"));
            string json = DiagramWriter.Of(found, withSketches: false);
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

        Diagram Table(params string[] more) =>
            SweepTable.Of(plan, rows, study.Empty(), [.. unsaved.OfType<string>(), .. more]);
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

        var single = study;
        try
        {
            single = study.AtSweptValue(settings.Over.Name, value, report);

            // The values fill the cores, and one thread that was asked for stays one.
            return Cores.Alone(() => compute(single));
        }
        catch (StudyException incomplete)
        {
            return incomplete.Partial;
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            // The model can be undefined at one value, and a user's delegate can throw.
            return single.Empty(failure.Message);
        }
    }

    /// <summary>Null unless the swept name sizes an array of variables.</summary>
    private string[]? SharedVariables()
    {
        string name = settings.Over.Name;
        if (study.Field.Model is not { HasArrays: true } model || model.FoldedName(name) is null)
            return null;
        string[] shared = [.. model.Variables];
        bool differ = false;
        foreach (double value in settings.Values)
        {
            study.Cancellation.ThrowIfCancellationRequested();
            var variables = model.With(name, value).Variables;
            differ |= !variables.SequenceEqual(model.Variables);
            shared = [.. shared.Intersect(variables)];
        }
        Arguments.Require(shared.Length > 0, $"the values of '{name}' give models with no variable in common");
        return differ ? shared : null;
    }

    private Dictionary<string, string> Identity()
    {
        var field = study.Field;

        // A delegate is known by a value that it gives; machines may differ in its last digits.
        string formulas = field.Model?.ToString()
            ?? $"{string.Join(" ", field.Variables)}: {Format.Numbers(field.Evaluate([.. field.InitialState.Select((x, i) => x * 1.01 + 0.01 / (i + 1))], 0.1), 10)}";
        Dictionary<string, string> identity = new()
        {
            ["set of parameter values"] = string.Join(" ", field.Parameters.Select(pair => $"{pair.Key}={Format.Numbers([pair.Value])}")),
            ["initial state"] = Format.Numbers(field.InitialState),
            ["model"] = formulas,
            ["symmetry"] = field.Symmetry is { } generator ? $"{Format.Numbers(generator.Values)}; {string.Join(" ", generator.Rows.Concat(generator.Columns))}" : "",
            ["forcing period"] = Format.Numbers(field.Forcing is { } period ? [period.Value(field.ParameterValues)] : [], 10),
            ["varied range"] = $"{study.Varied.Name} {Format.Numbers([study.Varied.From, study.Varied.To])}",
            ["kind of study"] = $"{kind} {Format.Numbers(at)}",
        };
        foreach (var (option, value) in study.Options())
            identity[option] = value;
        return identity;
    }
}
