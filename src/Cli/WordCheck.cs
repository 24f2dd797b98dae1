using System.CommandLine.Parsing;

namespace Tori.Cli;

/// <summary>
/// Compares the parser's tokens with the words as typed, and refuses what it would let through: it takes a mistyped
/// option for an operand, and the word after <c>--report=</c>, which may be the model, for the report's name.
/// </summary>
internal sealed class WordCheck(Command command, string[] words, IReadOnlyList<Token> tokens)
{
    private readonly List<string> recorded = [words[0]];
    private readonly HashSet<Option> seen = [];
    private int nextWord = 1, nextToken = 1;
    private bool optionsEnded;
    private string? operand;

    /// <summary>Returns the words on which the results depend.</summary>
    public List<string> Run()
    {
        while (nextWord < words.Length)
        {
            string word = words[nextWord++];
            var token = tokens[nextToken++];
            if (token.Type == TokenType.Option)
            {
                CheckOption(word, token);
                continue;
            }
            if (token.Type == TokenType.DoubleDash && !optionsEnded)
                optionsEnded = true;
            else
                CheckOperand(word);
            recorded.Add(word);
        }
        return recorded;
    }

    private void CheckOperand(string word)
    {
        if (!optionsEnded && word is ['-', _, ..])
            throw Unknown(word);
        if (operand is not null && !command.TakesMany)
            throw new ArgumentException(
                $"'{word}' was not expected, since the {command.Operand} is already '{operand}'");
        operand = word;
    }

    private void CheckOption(string word, Token token)
    {
        if (Grammar.IsHelp(word))
            return;
        var option = Named(word.Split('=')[0]) ?? throw Unknown(word);
        bool isJoined = word != token.Value;
        if (!seen.Add(option) && !option.IsRepeatable)
            throw new ArgumentException($"{option.Name} is given twice");
        if (option.Placeholder is null && isJoined)
            throw new ArgumentException($"{option.Name} takes no value");
        if (option.ChangesResults)
            recorded.Add(word);
        if (option.Placeholder is null)
            return;

        if (isJoined ? word == option.Name + "=" : !ValueFollows())
            throw new ArgumentException($"{option.Name} needs a value, as in {option.Name} {option.Placeholder}");
        nextToken++;
        if (isJoined)
            return;
        if (option.ChangesResults)
            recorded.Add(words[nextWord]);
        nextWord++;
    }

    private bool ValueFollows() =>
        nextWord < words.Length && tokens[nextToken].Type == TokenType.Argument && Named(words[nextWord]) is null;

    private Option? Named(string name) => Array.Find(command.Options, option => option.Name == name);

    private ArgumentException Unknown(string word)
    {
        string name = word.Split('=')[0];
        string[] known = [.. command.Options.Select(option => option.Name), "--help"];
        string advice = Spelling.Suggestion(name, known) ?? $"see 'tori {command.Name} --help'";
        return new($"'{command.Name}' has no option '{name}'; {advice}");
    }
}
