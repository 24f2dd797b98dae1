using System.CommandLine;

namespace Tori.Cli;

/// <summary>The commands, their help, and the mapping of failures to exit codes.</summary>
internal static class Commands
{
    public static int Run(string[] arguments, Terminal terminal)
    {
        var options = new Options();
        var root = new Command("tori", """
            Finds where an ODE model starts to oscillate, where a second frequency appears, and whether each onset is soft or hard.

            Examples:
              tori hopf models/lorenz.ode --vary r=2:30
              tori torus models/langford.ode --vary a=-1:0.8 --at 0.75
            """) { new System.CommandLine.Help.HelpOption(), new VersionOption() };
        Option[] reading = [options.Expression, options.Set, options.Json];
        Option[] equilibria = [options.Vary, .. reading, options.Eps, options.Modes, options.Until, options.Csv, options.Report];
        Option[] orbits = [.. equilibria, options.At, options.Period, options.MaxPeriod, options.Tolerance, options.Doublings, options.FromCycle];

        void Add(string name, string summary, string[] examples, Option[] accepted, Func<Actions, int> action, Argument? input = null)
        {
            bool isAsked = arguments.Length > 0 && arguments[0] == name;
            var command = new Command(name, isAsked ? $"{summary}\n\nExamples:\n  {string.Join("\n  ", examples)}" : summary) { input ?? options.Model };
            foreach (var option in accepted)
                command.Add(option);
            command.SetAction(parsed => Guarded(terminal, () => action(new Actions(new Request(arguments, parsed, options, terminal), options, terminal))));
            root.Add(command);
        }

        Add("check", "Shows what was read, and the field at the start.",
            ["tori check models/lorenz.ode --set r=28", "tori check -e \"x' = y; y' = -sin(x); init x=1\""], [.. reading, options.Period], actions => actions.Check());
        Add("hopf", "Follows equilibria, and gives their folds, branch points and Hopf points with coefficients.",
            ["tori hopf models/lorenz.ode --vary r=2:30", "tori hopf models/brusselator.ode --vary b=1:8 --eps 0.2,0.1 --json"], equilibria, actions => actions.Hopf());
        Add("orbits", "Also follows periodic orbits, with their Floquet multipliers and torus points.",
            ["tori orbits models/forced-van-der-pol.ode --vary lam=0.4:0.8", "tori orbits models/rossler.ode --vary a=0.05:0.4 --doublings 2 --at 0.38"], orbits, actions => actions.Orbits());
        Add("torus", "Also finds invariant tori: at the values of --at or the amplitudes of --eps, else a small one for each point.",
            ["tori torus models/langford.ode --vary a=-1:0.8 --at 0.75 --mesh torus.obj", "tori torus models/forced-van-der-pol.ode --vary lam=0.4:0.8 --eps 0.3"],
            [.. orbits, options.Mesh, options.Axes], actions => actions.Torus());
        Add("report", "Draws saved results, with no computing. The page goes to standard output unless a file is named.",
            ["tori report result.json --report result.html"], [options.Report, options.Csv, options.Mesh, options.Axes], actions => actions.Report(), options.Result);

        var result = root.Parse(arguments.Length == 0 ? ["--help"] : arguments, new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false });
        return result.Errors.Count > 0
            ? terminal.Fail(ExitCode.BadInput, [.. result.Errors.Select(error => error.Message), "see 'tori --help'"])
            : result.Invoke(new InvocationConfiguration { Output = terminal.Output, Error = terminal.Error, EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
    }

    private static int Guarded(Terminal terminal, Func<int> action)
    {
        try
        {
            return action();
        }
        catch (ModelException failure)
        {
            foreach (var error in failure.Errors)
                terminal.Error.WriteLine(error);
            return ExitCode.BadInput;
        }
        catch (Exception failure) when (failure is ArgumentException or IOException or UnauthorizedAccessException or InvalidDataException)
        {
            return terminal.Fail(ExitCode.BadInput, [failure.Message]);
        }
        catch (Exception failure)
        {
            return terminal.Fail(ExitCode.Failed, [failure is ComputationException ? failure.Message : $"internal error ({failure.GetType().Name}): {failure.Message}{(Environment.GetEnvironmentVariable("TORI_TRACE") is null ? "" : failure.StackTrace)}"]);
        }
    }
}

internal static class ExitCode
{
    public const int Done = 0, BadInput = 2, Failed = 3;
}
