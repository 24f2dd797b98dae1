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

    public Study Study(Model model)
    {
        var (name, ends) = Values.Range("--vary", line.Required(Options.Vary), "NAME=FROM:TO");
        var study = Field(model).Vary(name, Values.Number("--vary", ends[0]), Values.Number("--vary", ends[1]))
            .WithAmplitudes(Values.Numbers("--eps", line.Text(Options.Eps)))
            .WithCancellation(terminal.Cancellation);
        if (terminal.ShowsProgress)
            study = study.WithProgress(terminal.Progress);
        if (line.Text(Options.Modes) is { } modes)
            study = study.WithModes(Values.Count("--modes", modes));
        if (line.Text(Options.Until) is { } type)
            study = study.Until(Values.PointType("--until", type));
        if (line.Text(Options.MaxPeriod) is { } period)
            study = study.WithMaxPeriod(Values.Number("--max-period", period));
        if (line.Text(Options.Tolerance) is { } tolerance)
            study = study.WithTolerance(Values.Number("--tolerance", tolerance));
        if (line.Text(Options.Doublings) is { } doublings)
            study = study.WithDoublings(Values.Count("--doublings", doublings));
        return line.Has(Options.FromCycle) ? study.FromCycle() : study;
    }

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
