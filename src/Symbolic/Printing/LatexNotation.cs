using System.Text;

namespace Tori.Symbolic;

/// <summary>Formulas in LaTeX. The user's functions are given, since one may have a built-in's name.</summary>
internal sealed class LatexNotation(NameTable userFunctions) : Notation
{
    public override string Print(Statement statement) => statement switch
    {
        { Kind: StatementKind.Equation, Name: [.., '\''] } => Head(statement) + Prime,
        { Kind: StatementKind.Equation } => $@"\dot{{{Head(statement)}}}",
        _ => Head(statement),
    } + " &= " + Body(statement);

    /// <summary>A statement, followed by the range over which it is repeated.</summary>
    public string Print(Statement statement, RangeSyntax? range) =>
        Print(statement) + (range is null ? "" : $@", \quad j = {Print(range.Operands[0])}, \dots, {Print(range.Operands[1])}");

    protected override string ArrayPart(Syntax syntax) => syntax switch
    {
        IndexedSyntax indexed => $"{Word(string.Concat(indexed.Parts).TrimEnd('_'))}_{{{string.Join(", ", indexed.Operands.Select(Print))}}}",
        RangeSyntax => "j",
        SumSyntax => Bracket($@"\sum_{{i' = {Print(syntax.Operands[0])}}}^{{{Print(syntax.Operands[1])}}} {Print(syntax.Operands[2], Level.Product)}"),
        _ => Print(syntax.Operands[0], Level.Atom),
    };

    protected override string Number(double value) =>
        Digits(value).Split('e') is [var mantissa, var exponent] ? $@"{mantissa} \times 10^{{{exponent}}}" : Digits(value);

    protected override string Name(string name) =>
        Subscripted(name) is var (stem, subscript) && subscript.Length > 0 ? $"{Word(stem)}_{{{Word(subscript)}}}" : Word(name);

    protected override string Bracket(string inner) => $@"\left({inner}\right)";

    protected override string Call(string name, string[] arguments)
    {
        string pattern = (userFunctions.Find(name) == NameTable.Missing ? Function.Find(name, arguments.Length)?.Latex : null) ?? Name(name);
        return pattern.Contains('#', StringComparison.Ordinal)
            ? pattern.Replace("#1", arguments[0], StringComparison.Ordinal).Replace("#2", arguments[^1], StringComparison.Ordinal)
            : pattern + Bracket(string.Join(", ", arguments));
    }

    protected override string Choice(string condition, string then, string otherwise) =>
        $@"\begin{{cases}}{then} & \text{{if }} {condition} \\ {otherwise} & \text{{otherwise}}\end{{cases}}";

    protected override string Operator(string name) => Function.Find(name, 2)!.Latex;

    // a*b/c*d is \frac{a b}{c} d: each divisor takes the factors since the last fraction as its numerator.
    protected override string Product(ChainSyntax product)
    {
        var finished = new StringBuilder();
        var factors = new List<Syntax> { product.Operands[0] };
        for (int i = 1; i < product.Operands.Length; i++)
        {
            if (product.Operators[i - 1].Is('*'))
            {
                factors.Add(product.Operands[i]);
                continue;
            }

            string numerator = factors switch
            {
                [] => "1",
                [var only] => Print(only),
                _ => AppendFactors(new StringBuilder(), factors).ToString(),
            };
            Append(finished, $@"\frac{{{numerator}}}{{{Print(product.Operands[i])}}}");
            factors.Clear();
        }

        return AppendFactors(finished, factors).ToString();
    }

    protected override string Power(Syntax basis, Syntax exponent)
    {
        string text = Print(basis, Level.Atom);
        bool needsBrackets = basis is CallSyntax or NumberSyntax && text.Contains('^', StringComparison.Ordinal);
        return $"{(needsBrackets ? Bracket(text) : text)}^{{{Print(exponent)}}}";
    }

    private static string Word(string word)
    {
        int greek = word.Length == 1 ? Greek.Letters.IndexOf(word[0], StringComparison.Ordinal) : Array.IndexOf(Greek.Names, word);
        string escaped = word.Replace("_", @"\_", StringComparison.Ordinal);
        return greek >= 0 ? @"\" + Greek.Names[greek] : word.Length == 1 || word.All(char.IsAsciiDigit) ? escaped : $@"\mathrm{{{escaped}}}";
    }

    // A dot keeps 2·3 from reading as 23, and 2·½ as a mixed number.
    private static void Append(StringBuilder product, string factor)
    {
        bool needsDot = char.IsAsciiDigit(factor[0]) || factor.StartsWith(@"\frac", StringComparison.Ordinal);
        product.Append(product.Length == 0 ? "" : needsDot ? @" \cdot " : @" \, ").Append(factor);
    }

    private StringBuilder AppendFactors(StringBuilder product, List<Syntax> factors)
    {
        foreach (var factor in factors)
        {
            Append(product, Print(factor, product.Length == 0 ? Level.Product : Level.Power));
        }

        return product;
    }
}
