using System.Text.RegularExpressions;

namespace Tori.Tests;

/// <summary>Writes small SBML files. A formula is given in prefix form between backticks, as `(times k S)`.</summary>
internal static partial class SbmlText
{
    private static readonly string[] Constants = ["pi", "true", "false", "exponentiale", "infinity", "notanumber"];
    private static readonly string[] Containers = ["piecewise", "piece", "otherwise", "degree", "logbase", "lambda", "bvar"];

    /// <summary>The body starts on line 2.</summary>
    public static string File(string body, int level = 3, string model = "", string root = "") =>
        $"<sbml xmlns=\"http://www.sbml.org/sbml/level{level}/version2{(level == 3 ? "/core" : "")}\" level=\"{level}\" version=\"2\" {root}>"
        + $"<model {model}>\n{Formula().Replace(body, match => MathMl(match.Groups[1].Value))}</model></sbml>";

    private static string MathMl(string formula)
    {
        var words = new Queue<string>(formula.Replace("(", " ( ").Replace(")", " ) ").Split(' ', StringSplitOptions.RemoveEmptyEntries));
        return $"<math xmlns=\"http://www.w3.org/1998/Math/MathML\">{Next(words)}</math>";
    }

    public static string Reaction(string id, string reactant, string product, string law) =>
        $"<reaction id='{id}'>{Side("Reactants", reactant)}{Side("Products", product)}<kineticLaw>{law}</kineticLaw></reaction>";

    private static string Side(string name, string species) =>
        species.Length == 0 ? "" : $"<listOf{name}><speciesReference species='{species}' stoichiometry='1'/></listOf{name}>";

    /// <summary>A csymbol is marked @, and a function of the model #.</summary>
    private static string Next(Queue<string> words)
    {
        string word = words.Dequeue();
        if (word != "(")
        {
            return Atom(word);
        }

        string head = words.Dequeue();
        string operands = "";
        while (words.Peek() != ")")
        {
            operands += Next(words);
        }

        words.Dequeue();
        return Containers.Contains(head) ? $"<{head}>{operands}</{head}>" : $"<apply>{(head[0] is '@' or '#' ? Atom(head) : $"<{head}/>")}{operands}</apply>";
    }

    private static string Atom(string word) => word[0] switch
    {
        '@' => $"<csymbol encoding='text' definitionURL='http://www.sbml.org/sbml/symbols/{word[1..]}'> s </csymbol>",
        '<' => word.Replace('~', ' '),
        '-' or (>= '0' and <= '9') => $"<cn> {word} </cn>",
        _ => Constants.Contains(word) ? $"<{word}/>" : $"<ci> {word.TrimStart('#')} </ci>",
    };

    [GeneratedRegex("`([^`]*)`")]
    private static partial Regex Formula();
}
