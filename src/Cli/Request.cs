namespace Tori.Cli;

/// <summary>One command line, read into the library's objects.</summary>
internal sealed class Request(CommandLine line, Terminal terminal)
{
    public double[] At => Values.Numbers("--at", line.Text(Options.At));

    /// <summary>Every file that was read for the model. No output may be one of them.</summary>
    public IEnumerable<string> Inputs(Model model)
    {
        ArgumentNullException.ThrowIfNull(model);
        return OperandInputs().Concat(model.Files);
    }

    /// <summary>The file that the operand names, or that standard input may come from.</summary>
    public string[] OperandInputs() =>
        (line.Operand == "-" ? terminal.InputPath : line.Operand) is { } path ? [path] : [];

    public IEnumerable<string> SweepInputs() =>
        line.Operands.SelectMany(folder => OwnFiles.In(folder, OwnFiles.OfSweep));

    public Diagram Saved()
    {
        using var wait = terminal.Waits.Begin("reading the results");
        return line.Operand switch
        {
            null => throw new ArgumentException("no results: give a file, or - for standard input"),
            "-" => SavedResults.Parse(new StreamReader(terminal.Input()).ReadToEnd()),
            var path when File.Exists(path) => SavedResults.Load(path),
            var path => throw new ArgumentException($"there is no file '{path}'"),
        };
    }

    public Model Model()
    {
        using var wait = terminal.Waits.Begin("reading the model");
        var model = (line.Operand, line.Text(Options.Expression)) switch
        {
            (null, null) => throw new ArgumentException("no model: give a file, - for standard input, or -e TEXT"),
            (null, { } text) => Tori.Model.Parse(text, "-e"),
            ("-", null) => Tori.Model.Read(terminal.Input(), "<stdin>"),
            ({ } path, null) when File.Exists(path) => Tori.Model.Load(path),
            ({ } path, null) when Directory.Exists(path) =>
                throw new ArgumentException($"'{path}' is a folder, not a model"),
            ({ } path, null) => throw new ArgumentException($"there is no file '{path}'"),
            _ => throw new ArgumentException("give the model as a file or by -e, not both"),
        };
        return line.Has(Options.Set) ? WithSettings(model) : model;
    }

    public VectorField Field(Model model)
    {
        using var wait = terminal.Waits.Begin("compiling the model");
        return line.Text(Options.Period) is { } period ? model.Compile().WithPeriod(period) : model.Compile();
    }

    public Interval Range(Option option)
    {
        var (name, ends) = Values.Range(option.Name, line.Required(option), option.Placeholder!);
        return new(name, Values.Number(option.Name, ends[0]), Values.Number(option.Name, ends[1]));
    }

    public Sweep Sweep(Study study)
    {
        var (name, from, to) = Range(Options.Over);
        var sweep = study.Over(name, from, to, Values.Count("--over", line.Required(Options.Over).Split(':')[^1]));
        if (line.Text(Options.Threads) is { } threads)
            sweep = sweep.WithThreads(Values.Count("--threads", threads));
        if (line.Text(Options.Shard) is { } shard)
        {
            if (shard.Split('/') is not [var k, var n])
                throw new ArgumentException($"--shard: '{shard}' is not of the form K/N");
            sweep = sweep.Shard(Values.Count("--shard", k), Values.Count("--shard", n));
        }
        return line.Text(Options.Out) is { } folder ? sweep.SavingTo(folder) : sweep;
    }

    public Study Study(Model model)
    {
        var (name, from, to) = Range(Options.Vary);
        var study = Field(model).Vary(name, from, to)
            .WithAmplitudes(Values.Numbers("--eps", line.Text(Options.Eps)))
            .WithCancellation(terminal.Cancellation);
        if (terminal.ShowsProgress)
            study = study.WithProgress(terminal.Progress);
        if (line.Text(Options.Modes) is { } modes)
            study = study.WithModes(Values.Count("--modes", modes));
        if (line.Text(Options.Order) is { } order)
            study = study.WithOrder(Values.Count("--order", order));
        if (line.Text(Options.Until) is { } type)
            study = study.Until(Values.PointType("--until", type));
        if (line.Text(Options.MaxPeriod) is { } period)
            study = study.WithMaxPeriod(Values.Number("--max-period", period));
        if (line.Text(Options.Tolerance) is { } tolerance)
            study = study.WithTolerance(Values.Number("--tolerance", tolerance));
        if (line.Text(Options.Doublings) is { } doublings)
            study = study.WithDoublings(Values.Count("--doublings", doublings));
        if (line.Text(Options.Search) is { } search)
            study = study.WithSearch(Values.Search("--search", search));
        return line.Has(Options.FromCycle) ? study.FromCycle() : study;
    }

    public sealed record Interval(string Name, double From, double To);

    /// <summary>An unknown name waits for the others, since a constant can add variables to an array.</summary>
    private Model WithSettings(Model model)
    {
        var assignments = line.All(Options.Set)
            .SelectMany(list => list.Split(','))
            .Select(text => Values.Assignment("--set", text))
            .ToList();
        foreach (var (name, value) in assignments.ToArray())
        {
            try
            {
                model = model.With(name, value);
                assignments.Remove((name, value));
            }
            catch (ArgumentException)
            {
                continue;
            }
        }
        return assignments.Aggregate(model, (changed, left) => changed.With(left.Name, left.Value));
    }
}
