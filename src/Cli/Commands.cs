namespace Tori.Cli;

/// <summary>Runs a command line, and maps its failures to exit codes.</summary>
internal static class Commands
{
    public static int Run(string[] words, Terminal terminal)
    {
        try
        {
            if (words is [] || CommandLine.IsHelp(words[0]))
                return Print(terminal, Command.Overview);
            if (words is ["--version"])
                return Print(terminal, typeof(Commands).Assembly.GetName().Version!.ToString(3));
            var command = Array.Find(Command.All, command => command.Name == words[0]) ?? throw new ArgumentException($"there is no command '{words[0]}'; see 'tori --help'");
            var line = new CommandLine(command, words);
            return line.WantsHelp ? Print(terminal, command.Help) : command.Run(new Actions(line, terminal));
        }
        catch (ModelException failure)
        {
            foreach (var error in failure.Errors)
                terminal.Error.WriteLine(error);
            return ExitCode.BadInput;
        }
        catch (Exception failure) when (failure is (ArgumentException and not (ArgumentOutOfRangeException or ArgumentNullException)) or IOException or UnauthorizedAccessException or InvalidDataException)
        {
            return terminal.Fail(ExitCode.BadInput, [failure.Message]);
        }
        catch (Exception failure)
        {
            return terminal.Fail(ExitCode.Failed, [failure is ComputationException ? failure.Message : $"internal error ({failure.GetType().Name}): {failure.Message}"]);
        }
    }

    private static int Print(Terminal terminal, string text)
    {
        terminal.Output.WriteLine(text);
        return ExitCode.Done;
    }
}

internal static class ExitCode
{
    public const int Done = 0, BadInput = 2, Failed = 3;
}
