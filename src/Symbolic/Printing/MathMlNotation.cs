using System.Net;

namespace Tori.Symbolic;

/// <summary>Formulas in MathML, which a browser sets without any script.</summary>
internal sealed class MathMlNotation : Notation
{
    private const string Open = "<math displaystyle=\"true\">";
    private const string Close = "</math>";

    /// <summary>A longer sum is not set as a numerator, where it could not be broken.</summary>
    private const int FewTerms = 4;

    protected override string Prime => "<mtext>′</mtext>";

    protected override string Counter => Name("i'");

    /// <summary>A browser breaks no line within a formula, so each term of a sum is one of its own.</summary>
    public override string Print(Statement statement)
    {
        string head = statement.Kind == StatementKind.Equation ? Head(statement) + Prime : Head(statement);
        string body = RightSide(statement) switch
        {
            ChainSyntax { IsSum: true } sum => Terms(sum),
            ChainSyntax { Operands: [ChainSyntax { IsSum: true, Operands.Length: > FewTerms } sum, var divisor] } product
                when product.Operators[0].Is('/') => $"<mo>[</mo>{Terms(sum)}<mo>]</mo><mo>/</mo>{Print(divisor, Level.Power)}",
            _ => Body(statement),
        };
        return $"<dt>{Open}{head}<mo form=\"infix\">=</mo>{Close}</dt><dd>{Open}{body}{Close}";
    }

    /// <summary>An entry of a definition list: the statement, and the range over which it is repeated.</summary>
    public string Print(Statement statement, RangeSyntax? range)
    {
        string repeated = range is null
            ? ""
            : $"{Open}<mspace width=\"2em\"></mspace><mi>j</mi><mo>=</mo>{Print(range.Operands[0])}<mo>,</mo><mi>…</mi><mo>,</mo>{Print(range.Operands[1])}{Close}";
        return $"{Print(statement)}{repeated}</dd>";
    }

    protected override string ArrayPart(Syntax syntax) => syntax switch
    {
        IndexedSyntax indexed => $"<msub>{Word(string.Concat(indexed.Parts).TrimEnd('_'))}<mrow>{List(indexed.Operands.Select(Print))}</mrow></msub>",
        RangeSyntax => Name("j"),
        SumSyntax => $"<munderover><mo>∑</mo><mrow>{Counter}<mo>=</mo>{Print(syntax.Operands[0])}</mrow><mrow>{Print(syntax.Operands[1])}</mrow></munderover>{Print(syntax.Operands[2], Level.Product)}",
        _ => Print(syntax.Operands[0], Level.Atom),
    };

    protected override string Number(double value) => $"<mn>{Digits(value)}</mn>";

    protected override string Name(string name) =>
        Subscripted(name) is var (stem, subscript) && subscript.Length > 0 ? $"<msub>{Word(stem)}{Word(subscript)}</msub>" : Word(name);

    protected override string Symbol(string text) => $"<mo>{Sign(text)}</mo>";

    protected override string Negated(string operand) => $"<mrow>{Symbol("-")}{operand}</mrow>";

    protected override string Bracket(string inner) => $"<mrow><mo>(</mo>{inner}<mo>)</mo></mrow>";

    protected override string Call(string name, string[] arguments) =>
        name == "sqrt" ? $"<msqrt>{List(arguments)}</msqrt>" : Name(name) + Bracket(List(arguments));

    protected override string Choice(string condition, string then, string otherwise) =>
        $"<mrow><mo>{{</mo><mtable><mtr><mtd>{then}</mtd><mtd><mtext>if&#160;</mtext>{condition}</mtd></mtr><mtr><mtd>{otherwise}</mtd><mtd><mtext>otherwise</mtext></mtd></mtr></mtable></mrow>";

    protected override string Operator(string name) => Symbol(name);

    // A divisor takes all the factors before it as its numerator.
    protected override string Product(ChainSyntax product)
    {
        var result = new System.Text.StringBuilder(Print(product.Operands[0], product.Operators[0].Is('/') ? Level.Sum : Level.Product));
        for (int i = 1; i < product.Operands.Length; i++)
        {
            _ = product.Operators[i - 1].Is('/')
                ? result.Insert(0, "<mfrac><mrow>").Append("</mrow><mrow>").Append(Print(product.Operands[i])).Append("</mrow></mfrac>")
                : result.Append(product.Operands[i] is NumberSyntax ? "<mo>·</mo>" : "<mspace width=\"0.17em\"></mspace>").Append(Print(product.Operands[i], Level.Power));
        }

        return result.ToString();
    }

    protected override string Power(Syntax basis, Syntax exponent) =>
        $"<msup><mrow>{Print(basis, Level.Atom)}</mrow><mrow>{Print(exponent)}</mrow></msup>";

    private string Terms(ChainSyntax sum) =>
        Join(sum, symbol => $"{Close}{Open}<mo form=\"infix\">{Sign(symbol.Text)}</mo>", Level.Sum);

    private static string Sign(string text) => text == "-" ? "−" : WebUtility.HtmlEncode(text);

    private static string Word(string word) =>
        char.IsAsciiDigit(word.FirstOrDefault()) ? $"<mn>{WebUtility.HtmlEncode(word)}</mn>" : $"<mi>{WebUtility.HtmlEncode(Greek.Letter(word) ?? word.Replace('\'', '′'))}</mi>";
}
