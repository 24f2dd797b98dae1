namespace Tori.Symbolic;

/// <summary>Formulas in the model language.</summary>
internal sealed class TextNotation : Notation
{
    public override string Print(Statement statement) => statement.Kind switch
    {
        StatementKind.Equation => Head(statement) + "'",
        StatementKind.DerivedParameter => "!" + Head(statement),
        _ => Head(statement) + (statement.IsInitialFormula ? "(0)" : ""),
    } + " = " + Print(statement.Formula);

    protected override string ArrayPart(Syntax syntax) => syntax switch
    {
        IndexedSyntax indexed => indexed.Spell(index => $"[{Print(index)}]"),
        RangeSyntax => $"{Print(syntax.Operands[0])}..{Print(syntax.Operands[1])}",
        SumSyntax => $"sum({Print(syntax.Operands[0])}, {Print(syntax.Operands[1])})of({Print(syntax.Operands[2])})",
        _ => $"[{Print(syntax.Operands[0])}]",
    };

    protected override string Number(double value) => Digits(value);

    protected override string Name(string name) => name;

    protected override string Bracket(string inner) => $"({inner})";

    protected override string Call(string name, string[] arguments) => name + Bracket(string.Join(", ", arguments));

    protected override string Choice(string condition, string then, string otherwise) => $"if({condition})then({then})else({otherwise})";

    protected override string Operator(string name) => name;

    protected override string Product(ChainSyntax product) => Join(product, symbol => symbol.Text, Level.Product);

    protected override string Power(Syntax basis, Syntax exponent) => Print(basis, Level.Atom) + "^" + Print(exponent, Level.Atom);
}
