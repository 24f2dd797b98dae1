namespace Tori.Cli;

/// <summary>What <c>tori simulate</c> does.</summary>
internal sealed class SimulateAction(CommandLine line, Request request, Terminal terminal)
{
    public int Run()
    {
        var model = request.Model();
        var simulator = Simulator(request.Field(model));
        var destinations = new Destinations(line, terminal);
        destinations.Check(request.Inputs(model), model.Variables, OwnFiles.OfSimulation);
        var course = simulator.Run().WithCommand(line.ToString());

        destinations.Deliver(course, () =>
        {
            terminal.Print(line.Has(Options.Json) ? course.ToJson() + Environment.NewLine : course.ToText());
            terminal.Warn(course.Warnings);
        });
        return course.Failure is { } failure ? terminal.Fail(ExitCode.Failed, [failure]) : ExitCode.Done;
    }

    private Simulator Simulator(VectorField field)
    {
        string span = line.Required(Options.Time);
        if (span.Split(':') is not [var from, var to])
            throw new ArgumentException($"--time: '{span}' is not of the form FROM:TO");
        var simulator = field.Simulate(Values.Number("--time", from), Values.Number("--time", to));
        if (line.Text(Options.Samples) is { } samples)
            simulator = simulator.WithSamples(Values.Count("--samples", samples));
        if (line.Text(Options.Show) is { } names)
            simulator = simulator.Showing(names.Split(',', StringSplitOptions.TrimEntries));
        if (line.Text(Options.StepTolerance) is { } tolerance)
            simulator = simulator.WithTolerance(Values.Number("--tolerance", tolerance));
        return simulator.WithCancellation(terminal.Cancellation);
    }
}
