using System.Globalization;
using System.Runtime.CompilerServices;

namespace Tori.Symbolic;

/// <summary>
/// Writes out the indices, sums and shifts of formulas, and counts the work against one limit for the whole model.
/// </summary>
internal sealed class FormulaExpander(
    Declarations declarations,
    IReadOnlyDictionary<string, double> settings,
    XppautIndices xppaut,
    Diagnostics diagnostics)
{
    private const int CharactersInTerm = 8;

    // Null marks a value that is being worked out.
    private readonly Dictionary<StatementInstance, double?> constants = [];
    private long terms;
    private int depth;

    /// <summary>The parameters that went into indices and bounds.</summary>
    public HashSet<string> FoldedParameters { get; } = [];

    /// <summary>A constant as the parser would give it, with its sign apart, so that it prints with the right brackets.</summary>
    public static Syntax Literal(Position position, double value) =>
        value < 0 ? new NegationSyntax(position, new NumberSyntax(position, -value)) : new NumberSyntax(position, value);

    public void Count(long count, Position position)
    {
        if ((terms += count) > Limits.ArrayTerms)
        {
            throw diagnostics.Fatal(position, $"written out, the arrays and sums exceed the limit of {Limits.ArrayTerms} terms");
        }
    }

    public string Name(StatementInstance instance) =>
        instance.Template.Indexed is { } indexed ? Name(indexed, instance, null) : instance.Name;

    public int Bound(Syntax bound, StatementInstance within) => Whole(bound, within, null, truncates: false);

    public Syntax Formula(StatementInstance instance) =>
        instance.Template.Kind is StatementKind.Number or StatementKind.Parameter && settings.TryGetValue(instance.Name, out double value)
            ? Literal(instance.Template.Position, value)
            : Expand(instance.Template.Formula, instance, null);

    private static void RequireStack(Position position, bool isShallow = true)
    {
        if (!isShallow || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            throw new SyntaxException(position, $"with its constants written out, this formula is nested too deeply; the limit is {Limits.Nesting} constants");
        }
    }

    private Syntax Expand(Syntax syntax, StatementInstance within, int? counter)
    {
        var position = syntax.Position;
        RequireStack(position);

        // What is not repeated is bounded by the length of the text.
        Count(within.Index is null && counter is null ? 0 : syntax is CallSyntax ? 4 : 1, position);
        return syntax switch
        {
            NumberSyntax => syntax,
            NameSyntax name => Folded(name, within),
            IndexedSyntax indexed => Folded(new NameSyntax(position, Name(indexed, within, counter)) { IsIndexed = true }, within),
            IndexSyntax or RangeSyntax => Literal(position, within.Index ?? throw new SyntaxException(position, "'j' has no value here; it needs a range, as in x[1..5]' = ...")),
            CounterSyntax => Literal(position, counter ?? throw new SyntaxException(position, "i' has a value only in the term of a sum")),
            BracketSyntax => Literal(position, Bracket(syntax.Operands[0], within, counter)),
            SumSyntax sum => Sum(sum, within, counter),
            CallSyntax call when IsShift(call) => Shift(call, within, counter),
            CallSyntax call => new CallSyntax(position, call.Name, Operands(syntax, within, counter)),
            IndexedCallSyntax call => new CallSyntax(position, Name(call.Name, within, counter), Operands(syntax, within, counter)),
            ChainSyntax chain => new ChainSyntax(Operands(syntax, within, counter), chain.Operators),
            NegationSyntax => new NegationSyntax(position, Expand(syntax.Operands[0], within, counter)),
            _ => Power((PowerSyntax)syntax, within, counter),
        };
    }

    private PowerSyntax Power(PowerSyntax power, StatementInstance within, int? counter)
    {
        var basis = Expand(power.Operands[0], within, counter);
        xppaut.CompareBase(power, basis, within);
        return new PowerSyntax(power.Position, basis, Expand(power.Operands[1], within, counter));
    }

    private double Bracket(Syntax index, StatementInstance within, int? counter)
    {
        double value = Value(index, within, counter);
        xppaut.Compare(index, value, within);
        return value;
    }

    private string Digits(Syntax index, StatementInstance within, int? counter)
    {
        int value = Whole(index, within, counter, truncates: false);
        xppaut.Compare(index, value, within);
        return value.ToString(CultureInfo.InvariantCulture);
    }

    private Syntax[] Operands(Syntax syntax, StatementInstance within, int? counter) =>
        Array.ConvertAll(syntax.Operands, operand => Expand(operand, within, counter));

    private string Name(IndexedSyntax indexed, StatementInstance within, int? counter)
    {
        string name = indexed.Spell(index => Digits(index, within, counter));
        Count(name.Length / CharactersInTerm, indexed.Position);
        return name.Length > Limits.NameLength ? throw new SyntaxException(indexed.Position, $"with its indices, this name is longer than the limit of {Limits.NameLength} characters")
            : name.Contains('-', StringComparison.Ordinal) ? throw new SyntaxException(indexed.Position, $"an index cannot be negative: there is no '{name}'")
            : name;
    }

    private Syntax Sum(SumSyntax sum, StatementInstance within, int? counter)
    {
        int first = Whole(sum.Operands[0], within, counter, truncates: true);
        int count = Math.Max(0, Whole(sum.Operands[1], within, counter, truncates: true) - first + 1);
        Count(count, sum.Position);
        var parts = new Syntax[count];
        for (int i = 0; i < count; i++)
        {
            parts[i] = Expand(sum.Operands[2], within, first + i);
        }

        return parts switch
        {
            [] => new NumberSyntax(sum.Position, 0),
            [var only] => only,
            _ => new ChainSyntax(parts, [.. Enumerable.Repeat(Token.Symbol("+", sum.Position), count - 1)]),
        };
    }

    private bool IsShift(CallSyntax call) =>
        call.Name.Equals("shift", StringComparison.OrdinalIgnoreCase) && declarations.Find(call.Name)?.Template.Kind != StatementKind.Function;

    private Syntax Shift(CallSyntax call, StatementInstance within, int? counter)
    {
        var start = call.Operands switch
        {
            [NameSyntax plain, _] => plain,
            [IndexedSyntax indexed, _] => new NameSyntax(indexed.Position, Name(indexed, within, counter)),
            _ => throw new SyntaxException(call.Position, "'shift' takes a name and a number of places, as in shift(x0, 2)"),
        };
        string name = declarations.Shift(start, Whole(call.Operands[1], within, counter, truncates: true));
        return within.HasArgument(start.Name) || within.HasArgument(name)
            ? throw new SyntaxException(call.Position, $"an argument of '{within.Name}' hides a name in this shift from '{start.Name}' to '{name}'; rename the argument")
            : Folded(new NameSyntax(call.Position, name), within);
    }

    /// <summary>The constants in a value become numbers here, so that it is not taken for one that follows others.</summary>
    private Syntax Folded(NameSyntax name, StatementInstance within) =>
        within.Template.IsValue && declarations.Find(name.Name)?.Template.Kind == StatementKind.Number
            ? Literal(name.Position, Constant(name, within))
            : name;

    private int Whole(Syntax syntax, StatementInstance within, int? counter, bool truncates) =>
        IndexArithmetic.Whole(Value(syntax, within, counter), syntax.Position, truncates);

    private double Value(Syntax syntax, StatementInstance within, int? counter) =>
        Evaluate(Expand(syntax, within, counter), within);

    private double Evaluate(Syntax expanded, StatementInstance within) =>
        IndexArithmetic.Evaluate(expanded, name => Constant(name, within), declarations);

    private double Constant(NameSyntax use, StatementInstance within)
    {
        string name = use.Name;
        var declared = declarations.Find(name);
        if (within.HasArgument(name))
        {
            throw new SyntaxException(use.Position, $"an index or bound cannot use the argument '{name}'");
        }

        switch (declared?.Template.Kind)
        {
            case null when name == "π" || name.Equals("pi", StringComparison.OrdinalIgnoreCase):
                return Math.PI;
            case null when name == "e":
                return Math.E;
            case null:
                throw new SyntaxException(use.Position, $"'{name}' is not a 'number' constant{(name is "j" or "J" ? "; write the index as [j]" : "")}");
            case StatementKind.Equation or StatementKind.Function:
                throw new SyntaxException(use.Position, $"a constant is needed here, and '{name}' is not one");
            case StatementKind.Parameter:
                FoldedParameters.Add(declared.Name);
                break;
        }

        if (!constants.TryAdd(declared, null))
        {
            return constants[declared] ?? throw new SyntaxException(use.Position, $"'{name}' has no value: it depends on itself, or its formula has an error");
        }

        try
        {
            RequireStack(use.Position, ++depth <= Limits.Nesting);
            return (constants[declared] = Evaluate(Formula(declared), declared)).Value;
        }
        finally
        {
            depth--;
        }
    }
}
