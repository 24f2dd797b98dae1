namespace Tori.Cli;

/// <summary>
/// The words after a command, sorted into its options and operands. The word after an option is its value even if it
/// starts with a minus. System.CommandLine would do this too, but loading it is a tenth of a short run.
/// </summary>
internal sealed class CommandLine
{
    private readonly List<string> shown = [];
    private readonly Dictionary<Option, List<string>> given = [];

    public CommandLine(Command command, string[] words)
    {
        shown.Add(words[0]);
        bool optionsEnded = false;
        for (int i = 1; i < words.Length; i++)
        {
            string word = words[i];
            shown.Add(word);
            if (optionsEnded || word is "-" or not ['-', ..])
                Operands.Add(Operand is null || command.TakesMany ? word : throw new ArgumentException($"'{word}' was not expected, since the {command.Operand} is already '{Operand}'"));
            else if (word == "--")
                optionsEnded = true;
            else if (IsHelp(word))
                WantsHelp = true;
            else
                i += Read(command, word, i + 1 < words.Length ? words[i + 1] : null);
        }
    }

    public List<string> Operands { get; } = [];

    public string? Operand => Operands.Count > 0 ? Operands[0] : null;

    public bool WantsHelp { get; }

    public static bool IsHelp(string word) => word is "--help" or "-h" or "-?";

    public bool Has(Option option) => given.ContainsKey(option);

    public List<string> All(Option option) => given.GetValueOrDefault(option) ?? [];

    public string? Text(Option option) => Has(option) ? given[option][0] : null;

    public string Required(Option option) => Text(option) ?? throw new ArgumentException($"{option.Name} {option.Placeholder} is required");

    /// <summary>The command without the options that do not change its results, quoted for a POSIX shell so that no text in it can run.</summary>
    public override string ToString() => "tori " + string.Join(' ', shown.ConvertAll(word =>
        word.Length > 0 && Array.TrueForAll(word.ToCharArray(), letter => char.IsAsciiLetterOrDigit(letter) || "-_=:,./+".Contains(letter, StringComparison.Ordinal))
            ? word
            : $"'{word.Replace("'", "'\\''", StringComparison.Ordinal)}'"));

    /// <summary>Returns how many further words it took.</summary>
    private int Read(Command command, string word, string? next)
    {
        string[] parts = word.Split('=', 2);
        Option? Named(string? name) => Array.Find(command.Options, option => option.Name == name);
        var option = Named(parts[0]) ?? throw new ArgumentException($"'{command.Name}' has no option '{parts[0]}'; see 'tori {command.Name} --help'");
        if (Has(option) && !option.IsRepeatable)
            throw new ArgumentException($"{option.Name} is given twice");
        if (option.Placeholder is null && parts.Length > 1)
            throw new ArgumentException($"{option.Name} takes no value");
        bool takesNext = option.Placeholder is not null && parts.Length == 1;
        if (takesNext && (next is null || Named(next) is not null))
            throw new ArgumentException($"{option.Name} needs a value, as in {option.Name} {option.Placeholder}");
        given[option] = [.. All(option), takesNext ? next! : parts[^1]];
        if (!option.ChangesResults)
            shown.RemoveAt(shown.Count - 1);
        else if (takesNext)
            shown.Add(next!);
        return takesNext ? 1 : 0;
    }
}
