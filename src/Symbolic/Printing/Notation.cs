using System.Globalization;

namespace Tori.Symbolic;

/// <summary>Prints formulas with the brackets that keep their order of evaluation. Subclasses supply the symbols.</summary>
internal abstract class Notation
{
    public static readonly Notation Text = new TextNotation();

    /// <summary>How tightly a formula holds together, from loosest to tightest.</summary>
    protected enum Level
    {
        Condition,
        Sum,
        Product,
        Power,
        Atom,
    }

    /// <summary>The shortest digits that read back as the same number.</summary>
    public static string Digits(double value)
    {
        string digits = value.ToString("R", CultureInfo.InvariantCulture);
        int exponent = digits.IndexOf('E', StringComparison.Ordinal);
        return exponent < 0 ? digits : digits[..exponent] + "e" + int.Parse(digits.AsSpan(exponent + 1), CultureInfo.InvariantCulture).ToString(CultureInfo.InvariantCulture);
    }

    public abstract string Print(Statement statement);

    public string Print(Syntax syntax) => syntax switch
    {
        NumberSyntax number => Number(number.Value),
        NameSyntax name => Primed(name.Name),
        CallSyntax { Name: "if", Operands: [var condition, var then, var otherwise] } => Choice(Print(condition), Print(then), Print(otherwise)),
        CallSyntax call when Function.IsOperator(call.Name) => $"{Print(call.Operands[0], Level.Atom)} {Operator(call.Name)} {Print(call.Operands[1], Level.Atom)}",
        CallSyntax call => Call(call.Name, Array.ConvertAll(call.Operands, Print)),
        NegationSyntax => Negated(Print(syntax.Operands[0], Level.Power)),
        ChainSyntax { IsSum: true } sum => Join(sum, symbol => $" {Symbol(symbol.Text)} ", Level.Sum),
        ChainSyntax product => Product(product),
        PowerSyntax => Power(syntax.Operands[0], syntax.Operands[1]),
        IndexSyntax => Name("j"),
        CounterSyntax => Counter,
        IndexedCallSyntax call => Print(call.Name) + Bracket(List(call.Operands.Select(Print))),
        _ => ArrayPart(syntax),
    };

    /// <summary>The formula, bracketed if it holds together less than the place needs.</summary>
    protected string Print(Syntax syntax, Level needed) =>
        LevelOf(syntax) < needed ? Bracket(Print(syntax)) : Print(syntax);

    protected string Join(ChainSyntax chain, Func<Token, string> separator, Level level) =>
        string.Concat(chain.Operands.Select((operand, i) => i == 0 ? Print(operand, level) : separator(chain.Operators[i - 1]) + Print(operand, level + 1)));

    /// <summary>The name that a statement is about, with its indices and arguments; or the left side of a relation.</summary>
    protected string Head(Statement statement) => statement.Kind == StatementKind.Relation
        ? Print(statement.Formula.Operands[0])
        : (statement.Indexed is { } indexed ? Print(indexed) : Primed(statement.Name))
            + (statement.Kind == StatementKind.Function ? Bracket(List(statement.Arguments.Select(Name))) : "");

    /// <summary>What stands after the '='.</summary>
    protected static Syntax RightSide(Statement statement) =>
        statement.Kind == StatementKind.Relation ? statement.Formula.Operands[1] : statement.Formula;

    protected string Body(Statement statement) => Print(RightSide(statement));

    protected virtual string Prime => "'";

    /// <summary>What follows an underscore, or else the closing digits, is a subscript.</summary>
    protected static (string Stem, string Subscript) Subscripted(string name)
    {
        int underscore = name.IndexOf('_', StringComparison.Ordinal);
        string stem = name.TrimEnd("0123456789".ToCharArray());
        if (underscore == 0)
        {
            return (name, "");
        }

        return underscore > 0 && underscore < name.Length - 1 ? (name[..underscore], name[(underscore + 1)..]) : (stem, name[stem.Length..]);
    }

    protected string List(IEnumerable<string> items) => string.Join(Symbol(",") + " ", items);

    protected virtual string Counter => "i'";

    protected virtual string Symbol(string text) => text;

    protected virtual string Negated(string operand) => "-" + operand;

    /// <summary>An indexed name, a range, a sum or a constant in square brackets.</summary>
    protected abstract string ArrayPart(Syntax syntax);

    protected abstract string Number(double value);

    protected abstract string Name(string name);

    protected abstract string Bracket(string inner);

    protected abstract string Call(string name, string[] arguments);

    protected abstract string Choice(string condition, string then, string otherwise);

    protected abstract string Operator(string name);

    protected abstract string Product(ChainSyntax product);

    protected abstract string Power(Syntax basis, Syntax exponent);

    private string Primed(string name)
    {
        string stem = name.TrimEnd('\'');
        return Name(stem) + string.Concat(Enumerable.Repeat(Prime, name.Length - stem.Length));
    }

    private static Level LevelOf(Syntax syntax) => syntax switch
    {
        CallSyntax call when Function.IsOperator(call.Name) || call.Name.Equals("not", StringComparison.OrdinalIgnoreCase) => Level.Condition,
        ChainSyntax { IsSum: true } => Level.Sum,
        ChainSyntax or NegationSyntax => Level.Product,
        PowerSyntax => Level.Power,
        _ => Level.Atom,
    };
}
