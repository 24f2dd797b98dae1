using System.CommandLine;
using System.CommandLine.Parsing;

namespace Tori.Cli;

/// <summary>The words of one command, which System.CommandLine sorts into options and operands.</summary>
internal sealed class CommandLine
{
    private readonly Grammar grammar;
    private readonly ParseResult result;
    private readonly List<string> recorded;

    public CommandLine(Command command, string[] words)
    {
        grammar = new Grammar(command);
        result = grammar.Parse(words);
        recorded = new WordCheck(command, words, result.Tokens).Run();
        if (result.Errors.Count > 0)
            throw new ArgumentException(result.Errors[0].Message);
        Operands = Texts(result.GetResult(grammar.Operands));
    }

    public List<string> Operands { get; }

    public string? Operand => Operands.Count > 0 ? Operands[0] : null;

    public bool WantsHelp => result.GetResult(grammar.Help) is { Implicit: false };

    public bool Has(Option option) => Given(option) is not null;

    public List<string> All(Option option) => Texts(Given(option));

    public string? Text(Option option) => Given(option)?.Tokens[0].Value;

    public string Required(Option option) =>
        Text(option) ?? throw new ArgumentException($"{option.Name} {option.Placeholder} is required");

    /// <summary>
    /// The command without the options that do not change its results,
    /// quoted for a POSIX shell so that no text in it can run.
    /// </summary>
    public override string ToString() => "tori " + string.Join(' ', recorded.ConvertAll(Quoted));

    private static string Quoted(string word)
    {
        bool isPlain = word.Length > 0;
        foreach (char letter in word)
            isPlain &= char.IsAsciiLetterOrDigit(letter) || "-_=:,./+".Contains(letter, StringComparison.Ordinal);
        return isPlain ? word : $"'{word.Replace("'", "'\\''", StringComparison.Ordinal)}'";
    }

    private static List<string> Texts(SymbolResult? symbol) =>
        symbol is null ? [] : [.. symbol.Tokens.Select(token => token.Value)];

    private OptionResult? Given(Option option) =>
        grammar.Symbol(option) is { } symbol && result.GetResult(symbol) is { Implicit: false } given ? given : null;
}
