namespace Tori.Cli;

/// <summary>What each command does. Each returns its exit code.</summary>
internal sealed class Actions(CommandLine line, Terminal terminal)
{
    private readonly Request request = new(line, terminal);

    public int Check()
    {
        var model = request.Model();
        var field = request.Field(model);
        terminal.Warn(model.Warnings);
        terminal.Output.Write(line.Has(Options.Json) ? field.ToJson() + Environment.NewLine : field.ToText());
        return ExitCode.Done;
    }

    public int Hopf() => Run(study => study.Equilibria());

    public int Orbits() => Run(study => study.Orbits(request.At));

    public int Torus() => Run(study => study.Tori(request.At));

    public int Report()
    {
        var diagram = request.Saved();
        var destinations = new Destinations(line, diagram.Variables);
        if (destinations.IsEmpty)
            terminal.Output.Write(diagram.ToHtml());
        destinations.Save(diagram);
        return ExitCode.Done;
    }

    private int Run(Func<Study, Diagram> compute)
    {
        var model = request.Model();
        var destinations = new Destinations(line, model.Variables);
        var diagram = WithPartial(() => compute(request.Study(model))).WithCommand(line.ToString());
        terminal.ClearProgress();
        if (line.Has(Options.Json) || diagram.Branches.Count > 0)
            terminal.Output.Write(line.Has(Options.Json) ? diagram.ToJson() + Environment.NewLine : diagram.ToText());
        terminal.Output.Flush();
        terminal.Warn(diagram.Warnings);
        int exitCode = terminal.Fail(diagram.Failures.Count == 0 ? ExitCode.Done : ExitCode.Failed, diagram.Failures);
        destinations.Save(diagram);
        return exitCode;
    }

    private static Diagram WithPartial(Func<Diagram> compute)
    {
        try
        {
            return compute();
        }
        catch (StudyException incomplete)
        {
            return incomplete.Partial;
        }
        catch (StudyCanceledException cancelled)
        {
            return cancelled.Partial;
        }
    }
}
