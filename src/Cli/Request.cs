using System.CommandLine;

namespace Tori.Cli;

/// <summary>One command line, read into the library's objects.</summary>
internal sealed class Request(string[] arguments, ParseResult parsed, Options options, Terminal terminal)
{
    public bool Json => parsed.GetValue(options.Json);

    public double[] At => Values.Numbers("--at", Text(options.At));

    /// <summary>The command line, quoted for a POSIX shell so that no text in it can run as a command.</summary>
    public string Command => string.Join(' ', arguments.Select(word =>
        word.Length > 0 && word.All(letter => char.IsAsciiLetterOrDigit(letter) || "-_=:,./+".Contains(letter, StringComparison.Ordinal))
            ? word
            : $"'{word.Replace("'", "'\\''", StringComparison.Ordinal)}'").Prepend("tori"));

    public Diagram Saved() => parsed.GetValue(options.Result) switch
    {
        "-" => SavedResults.Parse(new StreamReader(terminal.Input()).ReadToEnd()),
        var path => File.Exists(path) ? SavedResults.Load(path) : throw new ArgumentException($"there is no file '{path}'"),
    };

    /// <summary>Null if the option was not given, or is not one of this command's.</summary>
    public string? Text(Option<string> option) => parsed.GetResult(option) is null ? null : parsed.GetValue(option);

    public Model Model()
    {
        var model = (parsed.GetValue(options.Model), Text(options.Expression)) switch
        {
            (null, null) => throw new ArgumentException("no model: give a file, - for standard input, or -e TEXT"),
            (null, { } text) => Tori.Model.Parse(text, "-e"),
            ("-", null) => Tori.Model.Read(terminal.Input(), "<stdin>"),
            ({ } path, null) => File.Exists(path) ? Tori.Model.Load(path)
                : throw new ArgumentException(path.StartsWith('-') ? $"unknown option '{path}'" : Directory.Exists(path) ? $"'{path}' is a folder, not a model" : $"there is no file '{path}'"),
            _ => throw new ArgumentException("give the model as a file or by -e, not both"),
        };
        // A name that is unknown so far waits for the others, since a constant can add variables to an array.
        var assignments = (parsed.GetValue(options.Set) ?? []).SelectMany(list => list.Split(',')).Select(text => Values.Assignment("--set", text)).ToList();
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

    public VectorField Field(Model model) => Text(options.Period) is { } period ? model.Compile().WithPeriod(period) : model.Compile();

    public Study Study(Model model)
    {
        var (name, ends) = Values.Range("--vary", Text(options.Vary)!, "NAME=FROM:TO");
        var study = Field(model).Vary(name, Values.Number("--vary", ends[0]), Values.Number("--vary", ends[1]))
            .WithAmplitudes(Values.Numbers("--eps", Text(options.Eps)))
            .WithCancellation(terminal.Cancellation);
        if (terminal.ShowsProgress)
            study = study.WithProgress(terminal.Progress);
        if (Text(options.Modes) is { } modes)
            study = study.WithModes(Values.Count("--modes", modes));
        if (Text(options.Until) is { } type)
            study = study.Until(Values.PointType("--until", type));
        if (Text(options.MaxPeriod) is { } period)
            study = study.WithMaxPeriod(Values.Number("--max-period", period));
        if (Text(options.Tolerance) is { } tolerance)
            study = study.WithTolerance(Values.Number("--tolerance", tolerance));
        if (Text(options.Doublings) is { } doublings)
            study = study.WithDoublings(Values.Count("--doublings", doublings));
        return parsed.GetResult(options.FromCycle) is not null && parsed.GetValue(options.FromCycle) ? study.FromCycle() : study;
    }
}
