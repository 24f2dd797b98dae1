namespace Tori.Cli;

/// <summary>Runs a command line, and maps its failures to exit codes.</summary>
internal static class Commands
{
    public static int Run(string[] words, Terminal terminal)
    {
        int exitCode = Attempt(words, terminal);
        return exitCode == ExitCode.Done && terminal.HasLostOutput ? ExitCode.Failed : exitCode;
    }

    private static int Attempt(string[] words, Terminal terminal)
    {
        try
        {
            if (words is [] || Grammar.IsHelp(words[0]))
                return Print(terminal, Command.Overview);
            if (words is ["--version"])
                return Print(terminal, typeof(Commands).Assembly.GetName().Version!.ToString(3));
            var command = Array.Find(Command.All, command => command.Name == words[0]) ?? throw Unknown(words[0]);
            var line = new CommandLine(command, words);
            return line.WantsHelp ? Print(terminal, command.Help) : command.Run(new Actions(line, terminal));
        }
        catch (ModelException failure)
        {
            foreach (var error in failure.Errors)
                terminal.Tell($"{error}");
            return ExitCode.BadInput;
        }
        catch (Exception failure) when (failure is ComputationException || WriteFailure.IsFullDisk(failure))
        {
            return terminal.Fail(ExitCode.Failed, [failure.Message]);
        }
        catch (Exception failure) when (IsBadInput(failure))
        {
            return terminal.Fail(ExitCode.BadInput, [failure.Message]);
        }
        catch (Exception failure)
        {
            return terminal.Fail(ExitCode.Failed, [$"internal error ({failure.GetType().Name}): {failure.Message}"]);
        }
    }

    private static bool IsBadInput(Exception failure) => failure
        is (ArgumentException and not (ArgumentOutOfRangeException or ArgumentNullException))
        or IOException or UnauthorizedAccessException or InvalidDataException;

    private static ArgumentException Unknown(string word)
    {
        string[] known = [.. Command.All.Select(command => command.Name), "--help", "--version"];
        return new($"there is no command '{word}'; {Spelling.Suggestion(word, known) ?? "see 'tori --help'"}");
    }

    private static int Print(Terminal terminal, string text)
    {
        terminal.Print(text + Environment.NewLine);
        return ExitCode.Done;
    }
}

internal static class ExitCode
{
    public const int Done = 0, BadInput = 2, Failed = 3;
}
