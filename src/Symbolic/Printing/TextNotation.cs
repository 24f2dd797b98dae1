namespace Tori.Symbolic;

/// <summary>Formulas in the model language, with some names spelt otherwise if a table is given.</summary>
internal sealed class TextNotation(Dictionary<string, string>? respellings = null) : Notation
{
    public string Spelling(string name) => respellings?.GetValueOrDefault(name) ?? name;

    public override string Print(Statement statement) => statement.Kind switch
    {
        StatementKind.Equation => Head(statement) + "'",
        StatementKind.DerivedParameter => "!" + Head(statement),
        _ => Head(statement) + (statement.IsInitialFormula ? "(0)" : ""),
    } + " = " + Body(statement);

    protected override string ArrayPart(Syntax syntax) => syntax switch
    {
        IndexedSyntax indexed => indexed.Spell(index => $"[{Print(index)}]"),
        RangeSyntax => $"{Print(syntax.Operands[0])}..{Print(syntax.Operands[1])}",
        SumSyntax => $"sum({Print(syntax.Operands[0])}, {Print(syntax.Operands[1])})of({Print(syntax.Operands[2])})",
        _ => $"[{Print(syntax.Operands[0])}]",
    };

    protected override string Number(double value) => Digits(value);

    protected override string Name(string name) => Spelling(name);

    protected override string Bracket(string inner) => $"({inner})";

    protected override string Call(string name, string[] arguments) => name + Bracket(string.Join(", ", arguments));

    protected override string Choice(string condition, string then, string otherwise) =>
        $"if({condition})then({then})else({otherwise})";

    protected override string Operator(string name) => name;

    protected override string Product(ChainSyntax product) => Join(product, symbol => symbol.Text, Level.Product);

    protected override string Power(Syntax basis, Syntax exponent) =>
        Print(basis, Level.Atom) + "^" + Print(exponent, Level.Atom);
}
