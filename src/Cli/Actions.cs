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

    public int Simulate() => new SimulateAction(line, request, terminal).Run();

    public int Hopf() => Run(study => study.Equilibria(request.At));

    public int Orbits() => Run(study => study.Orbits(request.At));

    public int Torus() => Run(study => study.Tori(request.At));

    public int Curve() => Run(study =>
    {
        var (name, from, to) = request.Range(Options.And);
        return study.Curves(name, from, to);
    });

    public int Sweep() => Run(study => (line.Text(Options.Study) ?? "orbits") switch
    {
        "hopf" => request.Sweep(study).Equilibria(request.At),
        "orbits" => request.Sweep(study).Orbits(request.At),
        "torus" => request.Sweep(study).Tori(request.At),
        var other => throw new ArgumentException($"--study: '{other}' is none of hopf, orbits and torus"),
    });

    public int Merge() => Show(new Destinations(line, []), () => Sweeps.Merge([.. line.Operands]));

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
        return Show(new Destinations(line, model.Variables), () => compute(request.Study(model)));
    }

    private int Show(Destinations destinations, Func<Diagram> compute)
    {
        var diagram = WithPartial(compute).WithCommand(line.ToString());
        terminal.ClearProgress();
        if (line.Has(Options.Json) || diagram.Branches.Count > 0 || diagram.SweptValues.Count > 0 || diagram.Failures.Count == 0)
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
