namespace Tori.Cli;

/// <summary>What each command does. Each returns its exit code.</summary>
internal sealed class Actions(CommandLine line, Terminal terminal)
{
    private readonly Request request = new(line, terminal);
    private readonly Destinations destinations = new(line, terminal);

    public int Check()
    {
        var model = request.Model();
        destinations.Check(request.Inputs(model), model.Variables, OwnFiles.OfStudy);
        var field = request.Field(model);
        terminal.Warn(model.Warnings);
        string text;
        using (terminal.Waits.Begin("checking the model"))
            text = line.Has(Options.Json) ? field.ToJson() + Environment.NewLine : field.ToText();
        terminal.Print(text);
        return ExitCode.Done;
    }

    public int Simulate() => new SimulateAction(line, request, terminal).Run();

    public int Hopf() => Run(study => study.Equilibria(request.At));

    public int Orbits() => Run(study => study.Orbits(request.At));

    public int Torus() => Run(study => study.Tori(request.At));

    public int Curve() => Run(study =>
    {
        var (name, from, to) = request.Range(Options.And);
        var kinds = line.Text(Options.Kinds)?.Split(',').Select(kind => Values.PointType("--kinds", kind)) ?? [];
        if (line.Text(Options.Tongues) is { } tongues)
        {
            study = tongues.Contains('/', StringComparison.Ordinal)
                ? Values.Ratios("--tongues", tongues).Aggregate(study, (wider, ratio) => wider.WithTongue(ratio.P, ratio.Q))
                : study.WithTonguesUpTo(Values.Count("--tongues", tongues));
        }
        study = study.WithRotations(Values.Numbers("--rotation", line.Text(Options.Rotation)));
        return study.WithKinds([.. kinds]).Curves(name, from, to, Values.Numbers("--at", line.Text(Options.SecondAt)));
    });

    public int Sweep() => Run(study => (line.Text(Options.Study) ?? "orbits") switch
    {
        "hopf" => request.Sweep(study).Equilibria(request.At),
        "orbits" => request.Sweep(study).Orbits(request.At),
        "torus" => request.Sweep(study).Tori(request.At),
        var other => throw new ArgumentException($"--study: '{other}' is none of hopf, orbits and torus"),
    });

    public int Merge()
    {
        destinations.Check(request.SweepInputs(), [], OwnFiles.OfStudy);
        return Show(() =>
        {
            using (terminal.Waits.Begin("reading the sweep"))
                return Sweeps.Merge([.. line.Operands]);
        });
    }

    public int Report()
    {
        var diagram = request.Saved();
        destinations.Check(request.OperandInputs(), diagram.Variables, OwnFiles.OfStudy);
        string page = "";
        if (destinations.IsEmpty)
        {
            using (terminal.Waits.Begin("drawing the page"))
                page = diagram.ToHtml();
        }
        destinations.Deliver(diagram, () => terminal.Print(page));
        return ExitCode.Done;
    }

    public int Complete()
    {
        terminal.Print(Completion.Script(line.Operand) + "\n");
        return ExitCode.Done;
    }

    private int Run(Func<Study, Diagram> compute)
    {
        var model = request.Model();
        destinations.Check(request.Inputs(model), model.Variables, OwnFiles.OfStudy);
        return Show(() => compute(request.Study(model)));
    }

    private int Show(Func<Diagram> compute)
    {
        var diagram = WithPartial(compute).WithCommand(line.ToString());
        terminal.ClearProgress();
        destinations.Deliver(diagram, () => Print(diagram));
        return terminal.Fail(diagram.Failures.Count == 0 ? ExitCode.Done : ExitCode.Failed, diagram.Failures);
    }

    private void Print(Diagram diagram)
    {
        if (line.Has(Options.Json))
            terminal.Print(diagram.ToJson() + Environment.NewLine);
        else if (diagram.Branches.Count > 0 || diagram.SweptValues.Count > 0 || diagram.Failures.Count == 0)
            terminal.Print(diagram.ToText(AsksForCoefficients()));
        terminal.Warn(diagram.Warnings);
    }

    private bool AsksForCoefficients() =>
        line.Has(Options.Coefficients) || line.Has(Options.Eps) || line.Has(Options.Order) || line.Has(Options.Modes);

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
