using System.CommandLine;
using CommandSymbol = System.CommandLine.Command;
using OptionSymbol = System.CommandLine.Option;

namespace Tori.Cli;

/// <summary>One command as System.CommandLine's symbols. The others are not built, to keep start-up short.</summary>
internal sealed class Grammar
{
    private readonly Dictionary<Option, OptionSymbol> symbols = [];
    private readonly CommandSymbol root = new("tori");

    public Grammar(Command command)
    {
        var named = new CommandSymbol(command.Name) { Operands, Help };
        foreach (var option in command.Options)
        {
            symbols[option] = SymbolFor(option);
            named.Add(symbols[option]);
        }
        root.Add(named);
    }

    public Argument<string[]> Operands { get; } = new("operands") { Arity = ArgumentArity.ZeroOrMore };

    public Option<bool> Help { get; } = new("--help", "-h", "-?") { Arity = ArgumentArity.Zero };

    public static bool IsHelp(string word) => word is "--help" or "-h" or "-?";

    /// <summary>Null if the command has no such option.</summary>
    public OptionSymbol? Symbol(Option option) => symbols.GetValueOrDefault(option);

    public ParseResult Parse(string[] words) => root.Parse(words, new ParserConfiguration
    {
        EnablePosixBundling = false,

        // A model's text may start with @, as XPPAUT's options do.
        ResponseFileTokenReplacer = null,
    });

    private static OptionSymbol SymbolFor(Option option) => option switch
    {
        { Placeholder: null } => new Option<bool>(option.Name) { Arity = ArgumentArity.Zero },
        { IsRepeatable: true } => new Option<string[]>(option.Name) { Arity = ArgumentArity.OneOrMore },
        _ => new Option<string>(option.Name),
    };
}
