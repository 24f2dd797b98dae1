namespace Tori.Cli;

/// <summary>One command line, read into the library's objects.</summary>
internal sealed class Request(CommandLine line, Terminal terminal)
{
    public double[] At => Values.Numbers("--at", line.Text(Options.At));

    public Diagram Saved() => line.Operand switch
    {
        null => throw new ArgumentException("no results: give a file, or - for standard input"),
        "-" => SavedResults.Parse(new StreamReader(terminal.Input()).ReadToEnd()),
        var path => File.Exists(path) ? SavedResults.Load(path) : throw new ArgumentException($"there is no file '{path}'"),
    };

    public Model Model()
    {
        var model = (line.Operand, line.Text(Options.Expression)) switch
        {
            (null, null) => throw new ArgumentException("no model: give a file, - for standard input, or -e TEXT"),
            (null, { } text) => Tori.Model.Parse(text, "-e"),
            ("-", null) => Tori.Model.Read(terminal.Input(), "<stdin>"),
            ({ } path, null) => File.Exists(path) ? Tori.Model.Load(path)
                : throw new ArgumentException(Directory.Exists(path) ? $"'{path}' is a folder, not a model" : $"there is no file '{path}'"),
            _ => throw new ArgumentException("give the model as a file or by -e, not both"),
        };
        return line.Has(Options.Set) ? WithSettings(model) : model;
    }

    public VectorField Field(Model model) => line.Text(Options.Period) is { } period ? model.Compile().WithPeriod(period) : model.Compile();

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
            sweep = shard.Split('/') is [var k, var n] ? sweep.Shard(Values.Count("--shard", k), Values.Count("--shard", n)) : throw new ArgumentException($"--shard: '{shard}' is not of the form K/N");
        if (line.Text(Options.Out) is not { } folder)
            return sweep;
        Destinations.CheckFolder("--out", folder);
        return sweep.SavingTo(folder);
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

    /// <summary>A name that is unknown so far waits for the others, since a constant can add variables to an array.</summary>
    private Model WithSettings(Model model)
    {
        var assignments = line.All(Options.Set).SelectMany(list => list.Split(',')).Select(text => Values.Assignment("--set", text)).ToList();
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
