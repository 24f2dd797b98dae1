namespace Tori.Symbolic;

/// <summary>Formulas in the model language.</summary>
internal sealed class TextNotation : Notation
{
    public override string Print(Statement statement) => statement.Kind switch
    {
        StatementKind.Equation => statement.Name + "'",
        StatementKind.DerivedParameter => "!" + statement.Name,
        StatementKind.Function => Call(statement.Name, statement.Arguments),
        _ => statement.Name,
    } + " = " + Print(statement.Formula);

    protected override string Number(double value) => Digits(value);

    protected override string Name(string name) => name;

    protected override string Bracket(string inner) => $"({inner})";

    protected override string Call(string name, string[] arguments) => name + Bracket(string.Join(", ", arguments));

    protected override string Product(ChainSyntax product) => Join(product, symbol => symbol.Text, Level.Product);

    protected override string Power(Syntax basis, Syntax exponent) => Print(basis, Level.Atom) + "^" + Print(exponent, Level.Atom);
}
