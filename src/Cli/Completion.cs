namespace Tori.Cli;

/// <summary>Completion scripts. Each holds the whole table of commands, so pressing Tab starts no process.</summary>
internal static class Completion
{
    public static string[] Shells() => ["bash", "zsh", "fish"];

    public static string Script(string? shell) => shell switch
    {
        "bash" => Bash(),
        "zsh" => Zsh(),
        "fish" => Fish(),
        null => throw new ArgumentException("no shell: give bash, zsh or fish"),
        _ => throw new ArgumentException($"'{shell}' is none of bash, zsh and fish"),
    };

    private static string Bash() => $$"""
        _tori() {
            local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD-1]} choices=
            # Bash splits --option=value at the sign.
            if [[ $word == = ]]; then
                word=
            elif [[ $before == = ]]; then
                before=${COMP_WORDS[COMP_CWORD-2]}
            fi
            COMPREPLY=()
        {{Cases("COMP_CWORD == 1", "${COMP_WORDS[1]}")}}
            case $choices in
                FILE) compopt -o default 2>/dev/null ;;
                DIR) compopt -o dirnames 2>/dev/null ;;
                *) COMPREPLY=($(compgen -W "$choices" -- "$word")) ;;
            esac
        }
        complete -F _tori tori
        """;

    private static string Zsh() => $$"""
        _tori() {
            local word=$PREFIX before=${words[CURRENT-1]} choices=
            if [[ $word == --*=* ]]; then
                before=${word%%=*}
                compset -P 1 '*='
            fi
        {{Cases("CURRENT == 2", "${words[2]}")}}
            case $choices in
                FILE) _files ;;
                DIR) _files -/ ;;
                *) compadd -- ${=choices} ;;
            esac
        }
        compdef _tori tori
        """;

    /// <summary>Sets <c>choices</c>, in the syntax that bash and zsh share.</summary>
    private static string Cases(string isAtCommand, string command) => $"""
            if (( {isAtCommand} )); then
                choices='{string.Join(' ', Command.All.Select(each => each.Name))} --help --version'
            else
                case {command} in
        {string.Join('\n', Command.All.SelectMany(Case).Select(line => "            " + line))}
                esac
            fi
        """;

    private static IEnumerable<string> Case(Command command)
    {
        yield return $"{command.Name}) case $before in";
        foreach (var option in command.Options.Where(option => option.Placeholder is not null))
            yield return $"    {option.Name}) choices='{Choices(option.Placeholder!, option.Choices)}' ;;";
        string names = string.Join(' ', command.Options.Select(option => option.Name).Append("--help"));
        yield return $"    *) [[ $word == -* ]] && choices='{names}' || choices='{Choices(command)}' ;;";
        yield return "esac ;;";
    }

    private static string Fish()
    {
        List<string> lines = ["complete -c tori -f", "complete -c tori -s h -l help"];
        lines.Add("complete -c tori -n __fish_use_subcommand -l version");
        foreach (var command in Command.All)
        {
            lines.Add($"complete -c tori -n __fish_use_subcommand -a {command.Name} -d {FishText(command.Summary)}");
            string within = $"complete -c tori -n '__fish_seen_subcommand_from {command.Name}'";
            lines.Add($"{within} {FishChoices(Choices(command))}");
            foreach (var option in command.Options)
            {
                string name = option.Name is ['-', '-', .. var rest] ? $"-l {rest}" : $"-s {option.Name[1..]}";
                if (option.Placeholder is { } form)
                    name += " -r " + FishChoices(Choices(form, option.Choices));
                lines.Add($"{within} {name} -d {FishText(option.Description)}");
            }
        }
        return string.Join('\n', lines);
    }

    private static string FishChoices(string choices) => choices switch
    {
        "FILE" => "-F",
        "DIR" => "-f -a '(__fish_complete_directories)'",
        _ => $"-f -a '{choices}'",
    };

    private static string FishText(string text) => $"'{text.Replace("'", "\\'", StringComparison.Ordinal)}'";

    private static string Choices(Command command) => Choices(command.Operand, command.OperandChoices);

    /// <summary>The words on offer, or FILE or DIR where the shell is to list those.</summary>
    private static string Choices(string placeholder, Func<string[]>? choices) => placeholder.Split('.')[0] switch
    {
        "FILE" or "MODEL" or "RESULT" => "FILE",
        "DIR" => "DIR",
        _ => string.Join(' ', choices?.Invoke() ?? []),
    };
}
