using static Tori.Cli.Options;

namespace Tori.Cli;

/// <summary>A command, what it accepts, and its help.</summary>
internal sealed class Command(
    string name, string summary, Option[] options, Func<Actions, int> action, params string[] examples)
{
    private const string Purpose = "Finds where an ODE model starts to oscillate, where a second frequency appears, "
        + "and whether each onset is soft or hard.";

    private static readonly Option[]
        Reading = [Expression, Set, Json],
        Equilibria = [Vary, .. Reading, Eps, Modes, Order, Coefficients, Until, At, Cli.Options.Search, Csv, Report],
        Orbits = [.. Equilibria, Period, MaxPeriod, Tolerance, Doublings, FromCycle];

    public static Command[] All { get; } =
    [
        new("check", "Shows what was read, and the field at the start.", [.. Reading, Period],
            actions => actions.Check(),
            "tori check models/lorenz.ode --set r=28", "tori check -e \"x' = y; y' = -sin(x); init x=1\""),
        new("simulate", "Gives a time course, and says what the motion settles on.",
            [Time, Samples, Show, .. Reading, StepTolerance, Period, Csv, Report], actions => actions.Simulate(),
            "tori simulate models/lorenz.ode --set r=28 --time 0:50 --report lorenz.html",
            "tori simulate models/hodgkin-huxley.ode --set iapp=10 --time 0:20 --samples 11 --show v,n"),
        new("hopf", "Follows equilibria, and gives their folds, branch points and Hopf points with coefficients.",
            Equilibria, actions => actions.Hopf(),
            "tori hopf models/lorenz.ode --vary r=2:30",
            "tori hopf models/brusselator.ode --vary b=1:8 --eps 0.2,0.1 --json"),
        new("orbits", "Also follows periodic orbits, with their Floquet multipliers and torus points.", Orbits,
            actions => actions.Orbits(),
            "tori orbits models/forced-van-der-pol.ode --vary lam=0.4:0.8",
            "tori orbits models/rossler.ode --vary a=0.05:0.4 --doublings 2 --at 0.38"),
        new("torus", "Also finds invariant tori: at the values of --at or the amplitudes of --eps, "
                + "else a small one for each point.", [.. Orbits, Mesh, Axes], actions => actions.Torus(),
            "tori torus models/langford.ode --vary a=-1:0.8 --at 0.75 --mesh torus.obj",
            "tori torus models/forced-van-der-pol.ode --vary lam=0.4:0.8 --eps 0.3"),
        new("curve",
            "Follows every type of point in two parameters, and finds the special points on those curves.",
            [Vary, And, .. Reading, SecondAt, Kinds, Tongues, Rotation, Csv, Report,
                Period, MaxPeriod, Tolerance, Doublings, FromCycle],
            actions => actions.Curve(),
            "tori curve models/catalytic.ode --vary q2=0.6:2.5 --and k=0.1:1 --report plane.html",
            "tori curve models/forced-van-der-pol.ode --vary lam=0.4:0.8 --and nu=0.73:0.86"),
        new("sweep", "Runs a study at each value of another parameter, on all cores, into one table.",
            [Over, .. Orbits, Cli.Options.Study, Out, Shard, Threads], actions => actions.Sweep(),
            "tori sweep models/forced-van-der-pol.ode --vary lam=0.4:0.8 --over nu=0.86:0.73:14",
            "tori sweep models/brusselator.ode --vary b=1:12 --over a=1:3:200 --study hopf --out runs --shard 1/4"),
        new("merge", "Joins the saved values of a sweep into its table, with no computing.", [Json, Csv, Report],
            actions => actions.Merge(), "tori merge runs", "tori merge part-1 part-2 --json")
        {
            Operand = "DIR...",
            OperandHelp = "The folders that 'tori sweep --out' wrote.",
        },
        new("report",
            "Draws saved results, with no computing. The page goes to standard output unless a file is named.",
            [Report, Csv, Mesh, Axes], actions => actions.Report(),
            "tori report result.json --report result.html")
        {
            Operand = "RESULT",
            OperandHelp = "A file written by --json, or - for standard input.",
        },
        new("completion", "Prints a script that makes a shell complete commands, options and their values.", [],
            actions => actions.Complete(), "eval \"$(tori completion bash)\"", "tori completion fish | source")
        {
            Operand = "SHELL",
            OperandHelp = "bash, zsh or fish.",
            OperandChoices = Completion.Shells,
        },
    ];

    public static string Overview => $"""
        {Purpose}

        Usage: tori COMMAND MODEL [options], tori COMMAND --help, tori --version

        {Columns([.. All.Select(command => (command.Name, command.Summary))])}

        Examples:
          tori hopf models/lorenz.ode --vary r=2:30
          tori torus models/langford.ode --vary a=-1:0.8 --at 0.75
        """;

    public string Name => name;

    public Option[] Options => options;

    public string Operand { get; private init; } = "MODEL";

    public Func<string[]>? OperandChoices { get; init; }

    public bool TakesMany => Operand.EndsWith("...", StringComparison.Ordinal);

    public string Help => $"""
        {summary}

        Usage: tori {name} {Operand} [options]

        {Columns([(Operand, OperandHelp), .. options.Select(Row)])}

        Examples:
          {string.Join("\n  ", examples)}
        """;

    public string Summary => summary;

    private string OperandHelp { get; init; } = "The model's file, or - for standard input.";

    public int Run(Actions actions) => action(actions);

    private static (string, string) Row(Option option) => ($"{option.Name} {option.Placeholder}", option.Description);

    private static string Columns((string Name, string Text)[] rows)
    {
        int width = rows.Max(row => row.Name.Length);
        return string.Join('\n', rows.Select(row => $"  {row.Name.PadRight(width)}  {row.Text}"));
    }
}
