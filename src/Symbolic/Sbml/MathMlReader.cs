using System.Xml.Linq;
using static Tori.Symbolic.Formulas;

namespace Tori.Symbolic;

/// <summary>What the ids and symbols of a formula stand for.</summary>
internal interface ISbmlNames
{
    Syntax Time(Position position);

    Syntax Value(Quantity quantity, Position position);

    Syntax RateOf(Quantity quantity, Position position);

    /// <summary>The name of a function that gets a definition of its own; null if it must be written out.</summary>
    string? FunctionName(Quantity function);

    string Argument(string id);
}

/// <summary>Content MathML to a formula.</summary>
internal sealed class MathMlReader(SbmlModel model, ISbmlNames names, Diagnostics diagnostics)
{
    /// <summary>The value that level 3 fixes, from CODATA 2006.</summary>
    private const double Avogadro = 6.02214179e23;

    private const string SymbolPrefix = "http://www.sbml.org/sbml/symbols/";

    private int terms;

    /// <summary>The name of a csymbol, such as <c>time</c>; null for any other element.</summary>
    public static string? Symbol(XElement element) => element.Name.LocalName == "csymbol"
        ? (element.Text("definitionURL") ?? "").Replace(SymbolPrefix, "", StringComparison.Ordinal)
        : null;

    public static (string[] Arguments, XElement Body) Lambda(Quantity function)
    {
        var lambda = function.Formula is { } given ? Bare(given) : null;
        if (lambda?.Name.LocalName != "lambda" || lambda.Elements().ToArray() is not [.. var variables, var body])
        {
            throw function.Element.Error($"the function '{function.Id}' has no <lambda> with a formula");
        }

        string[] arguments = Array.ConvertAll(variables, variable => variable.Name.LocalName == "bvar"
            ? IdOf(Bare(Only(variable)))
            : throw variable.Error("a <lambda> has its arguments as <bvar>, and then one formula"));
        return arguments.Distinct().Count() == arguments.Length
            ? (arguments, body)
            : throw lambda.Error($"two arguments of '{function.Id}' have the same id");
    }

    /// <param name="formula">An element in <c>math</c>.</param>
    /// <param name="locals">The parameters of a kinetic law.</param>
    /// <param name="arguments">Those of the function whose body it is.</param>
    public Syntax Read(XElement formula, Dictionary<string, Quantity>? locals = null, params string[] arguments) =>
        Read(formula, new(locals ?? [], arguments.ToDictionary(id => id, _ => (Passed?)null)), depth: 0);

    private static XElement Bare(XElement element)
    {
        while (element.Name.LocalName == "semantics")
        {
            element = element.Elements().FirstOrDefault() ?? throw element.Error("<semantics> has no formula");
        }

        return element;
    }

    private static XElement Only(XElement parent) =>
        parent.Elements().ToArray() is [var only] ? only : throw parent.Error($"{parent.Tag()} must hold one formula");

    private static string IdOf(XElement element) =>
        element.Name.LocalName == "ci" ? SbmlElements.Identifier(element, element.Value.Trim()) : throw element.Error($"expected a <ci>, but found {element.Tag()}");

    private static double Number(XElement number)
    {
        List<string> parts = [""];
        foreach (var node in number.Nodes())
        {
            if (node is XText text)
            {
                parts[^1] += text.Value;
            }
            else
            {
                parts.Add(node is XElement { Name.LocalName: "sep" } ? "" : throw node.Error("a <cn> can hold only a number"));
            }
        }

        return (number.Text("type"), parts, number.Text("base")) switch
        {
            (null or "real" or "integer", [var digits], null or "10") => SbmlElements.ParseNumber(number, digits),
            ("e-notation", [var mantissa, var exponent], null or "10") => SbmlElements.ParseNumber(number, $"{mantissa.Trim()}e{exponent.Trim()}"),
            ("rational", [var top, var bottom], null or "10") => SbmlElements.ParseNumber(number, top) / SbmlElements.ParseNumber(number, bottom),
            _ => throw number.Error("a <cn> must be a decimal real or integer, or an e-notation or rational with one <sep/>"),
        };
    }

    private static SyntaxException Unknown(XElement symbol) => symbol.Error(Symbol(symbol) == "delay"
        ? "'delay' cannot be used: delay equations are not supported"
        : $"the csymbol '{SbmlElements.Printable(Symbol(symbol)!)}' cannot be used here");

    private Syntax Read(XElement element, Context context, int depth)
    {
        element = Bare(element);
        var at = element.Position();
        if (depth > Limits.Nesting)
        {
            throw element.Error($"with its pieces and functions, this formula is nested deeper than the limit of {Limits.Nesting}");
        }

        if (++terms > Limits.ExpandedTerms)
        {
            throw diagnostics.Fatal(at, $"written out, the formulas exceed the limit of {Limits.ExpandedTerms} terms");
        }

        Syntax Literal(double value) => FormulaExpander.Literal(at, value);
        return element.Name.LocalName switch
        {
            "cn" => Literal(Number(element)),
            "ci" => Name(element, context, depth),
            "apply" => Apply(element, context, depth + 1),
            "piecewise" => Piecewise(element, context, depth + 1),
            "true" => Literal(1),
            "false" => Literal(0),
            "infinity" => Literal(double.PositiveInfinity),
            "notanumber" => Literal(double.NaN),
            "exponentiale" => Call(at, "exp", Literal(1)),
            "pi" => model.Find("pi") is null ? new NameSyntax(at, "pi") { BuiltIn = Meaning.Pi } : Literal(Math.PI),
            "csymbol" when Symbol(element) == "time" => names.Time(at),
            "csymbol" when Symbol(element) == "avogadro" => Literal(Avogadro),
            "csymbol" => throw Unknown(element),
            _ => throw element.Error($"{element.Tag()} is no formula in SBML's subset of MathML"),
        };
    }

    private Syntax Name(XElement name, Context context, int depth)
    {
        string id = IdOf(name);
        if (!context.Arguments.TryGetValue(id, out var passed))
        {
            return names.Value(Find(name, context), name.Position());
        }

        return passed is null ? new NameSyntax(name.Position(), names.Argument(id)) : Read(passed.Formula, passed.Context, depth + 1);
    }

    private Quantity Find(XElement name, Context context) =>
        context.Locals.GetValueOrDefault(IdOf(name)) ?? model.Require(name, IdOf(name));

    private Syntax Apply(XElement apply, Context context, int depth)
    {
        if (apply.Elements().ToArray() is not [var first, .. var operands])
        {
            throw apply.Error("<apply> has no operator");
        }

        Syntax Operand(XElement operand) => Read(operand, context, depth);
        var head = Bare(first);
        string name = head.Name.LocalName;
        var at = apply.Position();
        if (name == "csymbol")
        {
            return Symbol(head) == "rateOf" && operands is [var target] ? RateOf(target, context) : throw Unknown(head);
        }

        if (name == "ci")
        {
            return CallOwn(head, operands, context, depth);
        }

        if (MathMlOperators.Comparison(name) is { } symbol && operands.Length > 0)
        {
            // a < b < c is a < b and b < c.
            Syntax[] pairs = [.. operands.Zip(operands[1..], (a, b) => Call(at, symbol, Operand(a), Operand(b)))];
            return pairs.Length == 0 ? new NumberSyntax(at, 1) : Balanced(at, "&", pairs);
        }

        var qualifier = Array.Find(operands, operand => operand.Name.LocalName == MathMlOperators.Qualifier(name));
        Syntax[] rest = [.. operands.Where(operand => operand != qualifier).Select(Operand)];
        return MathMlOperators.Apply(head, qualifier is null ? null : Operand(Only(qualifier)), rest);
    }

    private Syntax RateOf(XElement target, Context context)
    {
        target = Bare(target);
        while (context.Arguments.GetValueOrDefault(IdOf(target)) is { } passed)
        {
            (target, context) = (Bare(passed.Formula), passed.Context);
        }

        return names.RateOf(Find(target, context), target.Position());
    }

    private Syntax CallOwn(XElement head, XElement[] operands, Context context, int depth)
    {
        var function = model.Require(head, IdOf(head));
        var (arguments, body) = function.Kind == QuantityKind.Function ? Lambda(function) : throw head.Error($"'{function.Id}' is not a function");
        if (arguments.Length != operands.Length)
        {
            throw head.Error($"'{function.Id}' takes {arguments.Length} argument{(arguments.Length == 1 ? "" : "s")} but is given {operands.Length}");
        }

        return names.FunctionName(function) is { } name
            ? Call(head.Position(), name, Array.ConvertAll(operands, operand => Read(operand, context, depth)))
            : Read(body, new([], arguments.Zip(operands).ToDictionary(each => each.First, each => (Passed?)new(each.Second, context))), depth);
    }

    /// <summary>The first piece whose condition holds. With none, and no <c>otherwise</c>, the value is undefined.</summary>
    private Syntax Piecewise(XElement piecewise, Context context, int depth)
    {
        XElement[] pieces = [.. piecewise.Elements()];
        var otherwise = pieces is [.., { Name.LocalName: "otherwise" } last] ? last : null;
        int count = pieces.Length - (otherwise is null ? 0 : 1);
        var result = otherwise is null ? new NumberSyntax(piecewise.Position(), double.NaN) : Read(Only(otherwise), context, depth + count);
        for (int k = count - 1; k >= 0; k--)
        {
            result = pieces[k].Name.LocalName == "piece" && pieces[k].Elements().ToArray() is [var value, var condition]
                ? Call(pieces[k].Position(), "if", Read(condition, context, depth + k), Read(value, context, depth + k), result)
                : throw pieces[k].Error("a <piecewise> has pieces, each with a value and a condition, and then perhaps an <otherwise>");
        }

        return result;
    }

    /// <summary>An argument is null in the function's own definition.</summary>
    private sealed record Context(Dictionary<string, Quantity> Locals, Dictionary<string, Passed?> Arguments);

    /// <summary>The argument of a call that is being written out.</summary>
    private sealed record Passed(XElement Formula, Context Context);
}
