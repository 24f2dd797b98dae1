using System.Xml.Linq;
using static Tori.Symbolic.Formulas;

namespace Tori.Symbolic;

/// <summary>The operators of SBML's subset of MathML, in those of the model language.</summary>
internal static class MathMlOperators
{
    /// <summary>These have the same names there.</summary>
    private static readonly string[] Unary =
    [
        "abs", "exp", "ln", "floor", "factorial", "not", "sin", "cos", "tan", "sec", "csc", "cot", "sinh", "cosh", "tanh",
        "sech", "csch", "coth", "arcsin", "arccos", "arctan", "arcsec", "arccsc", "arccot", "arcsinh", "arccosh", "arctanh",
        "arcsech", "arccsch", "arccoth",
    ];

    /// <summary>The symbol of a comparison, which can join any number of operands; null for any other operator.</summary>
    public static string? Comparison(string name) => name switch
    {
        "eq" => "==",
        "lt" => "<",
        "gt" => ">",
        "leq" => "<=",
        "geq" => ">=",
        _ => null,
    };

    /// <summary>The element that can come before an operator's operand.</summary>
    public static string? Qualifier(string name) => name switch
    {
        "root" => "degree",
        "log" => "logbase",
        _ => null,
    };

    public static Syntax Apply(XElement head, Syntax? qualifier, Syntax[] operands)
    {
        var at = head.Parent!.Position();
        string name = head.Name.LocalName;
        Syntax Number(double value) => new NumberSyntax(at, value);
        return (name, operands) switch
        {
            ("plus" or "or" or "xor", []) => Number(0),
            ("times" or "and", []) => Number(1),
            ("plus", _) => Joined("+", operands),
            ("times", _) => Joined("*", operands),
            ("minus", [var x]) => new NegationSyntax(at, x),
            ("minus", [_, _]) => Joined("-", operands),
            ("divide", [_, _]) => Joined("/", operands),
            ("power", [var x, var y]) => new PowerSyntax(at, x, y),
            ("root", [var x]) => qualifier switch
            {
                null or NumberSyntax { Value: 2 } => Call(at, "sqrt", x),
                NumberSyntax { Value: 3 } => Call(at, "cbrt", x),
                _ => new PowerSyntax(at, x, Over(Number(1), qualifier)),
            },
            ("log", [var x]) => qualifier is null or NumberSyntax { Value: 10 } ? Call(at, "log10", x) : Call(at, "log", qualifier, x),
            ("ceiling", [var x]) => Call(at, "ceil", x),
            ("and" or "or" or "xor", [var x]) => Call(at, "!=", x, Number(0)),
            ("and", _) => Balanced(at, "&", operands),
            ("or", _) => Balanced(at, "|", operands),
            ("xor" or "min" or "max", [_, ..]) => Balanced(at, name, operands),
            ("neq", [_, _]) => Call(at, "!=", operands),
            ("implies", [var x, var y]) => Call(at, "|", Call(at, "not", x), y),
            ("quotient" or "rem", [_, _]) => Call(at, name, operands),
            (_, [var x]) when Unary.Contains(name) => Call(at, name, x),
            _ => throw head.Error($"SBML has no operator {head.Tag()} of {operands.Length} operand{(operands.Length == 1 ? "" : "s")}"),
        };
    }
}
