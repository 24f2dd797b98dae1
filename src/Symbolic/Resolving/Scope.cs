namespace Tori.Symbolic;

/// <summary>
/// The names that a model declares, and the rules by which a spelling finds one. A failed search is reported and gives
/// null.
/// </summary>
internal sealed class Scope
{
    private readonly ModelSyntax model;
    private readonly Diagnostics diagnostics;
    private readonly NameTable names = new([]);
    private readonly List<Statement> declarations = [];

    public Scope(ModelSyntax model, Diagnostics diagnostics)
    {
        this.model = model;
        this.diagnostics = diagnostics;
        foreach (var statement in model.Statements)
        {
            if (statement.IsDeclaration)
            {
                Declare(statement);
            }
        }
    }

    public bool HasExactly(string name) => name is "t" or "pi" || names.FindExactly(name) >= 0;

    /// <summary>Where a spelling is in a table, by the rules of the model's format.</summary>
    public int Find(NameTable table, string name) => model.IsImported ? table.FindExactly(name) : table.Find(name);

    /// <summary>A name without arguments. The base of a power is where 'e' is expected to be Euler's number.</summary>
    public Meaning? FindValue(NameSyntax use, bool isBase)
    {
        string name = use.Name;
        if (use.BuiltIn is { } builtIn)
        {
            return builtIn;
        }

        int index = Find(names, name);
        if (name is "t" or "pi" && !model.IsImported)
        {
            if (index != NameTable.Missing)
            {
                diagnostics.Warn(use.Position, $"'{name}' is {(name == "t" ? "the time" : "the number π")} here, not the model's own name that differs from it in case");
            }

            return name == "t" ? Meaning.Time : Meaning.Pi;
        }

        if (index == NameTable.Missing)
        {
            return FindUndeclared(use, isBase);
        }

        var declaration = Declaration(index, name, use.Position);
        if (declaration?.Kind == StatementKind.Function)
        {
            return Fail(use.Position, $"'{name}' is a function and needs its arguments in brackets");
        }

        if (name == "e" && declaration?.Name == "E")
        {
            diagnostics.Warn(use.Position, "'e' is read as the model's 'E'; write exp(...) for the exponential");
        }

        return declaration is null ? null : new Meaning.Declared(declaration);
    }

    public Meaning? FindFunction(CallSyntax call)
    {
        int index = Find(names, call.Name);
        if (index >= 0 && declarations[index] is { Kind: StatementKind.Function } function)
        {
            return Checked(call, function.Arguments.Length, new Meaning.Declared(function));
        }

        if (index == NameTable.Ambiguous)
        {
            return Fail(call.Position, names.DescribeAmbiguity(call.Name));
        }

        if (Function.Find(call.Name, call.Operands.Length) is { } builtIn)
        {
            return Checked(call, builtIn.Arity, new Meaning.BuiltIn(builtIn));
        }

        if (index >= 0)
        {
            return Fail(call.Position, $"'{call.Name}' is not a function; multiplication is written with '*'");
        }

        var functions = NamesOf(StatementKind.Function).Concat(Function.All.SelectMany(row => row.Names).Where(name => !Function.IsOperator(name)));
        return Unsupported.Function(call.Name) is { } refusal
            ? Fail(call.Position, refusal)
            : Unknown(call.Position, call.Name, $"unknown function '{call.Name}'{NameTable.Suggestion(call.Name, functions)}");
    }

    /// <summary>The equation of the variable that an initial value or a symmetry is for.</summary>
    public Statement? FindVariable(Statement statement)
    {
        int index = names.Find(statement.Name);
        var declaration = index == NameTable.Missing ? null : Declaration(index, statement.Name, statement.Position);
        if (index != NameTable.Ambiguous && declaration?.Kind != StatementKind.Equation && !model.IsImported)
        {
            string subject = statement.Kind == StatementKind.Initial ? "an initial value" : "a symmetry";
            string hint = declaration?.Kind == StatementKind.Highest
                ? "; the equations determine a highest derivative"
                : NameTable.Suggestion(statement.Name, NamesOf(StatementKind.Equation));
            Unknown(statement.Position, statement.Name, $"'{statement.Name}' has {subject} but no differential equation{hint}");
            return null;
        }

        return declaration;
    }

    private void Declare(Statement statement)
    {
        string name = statement.Name;
        if (name is "t" or "pi" && !model.IsImported)
        {
            diagnostics.Error(statement.Position, $"'{name}' is built in and cannot be declared; choose another name");
        }
        else if (!names.Add(name))
        {
            var first = declarations[names.Find(name)].Position;
            string place = first.Source == statement.Position.Source ? "" : $" of '{first.Source}'";
            diagnostics.Error(
                statement.Position, $"'{name}' is declared twice; the first is on line {first.Line}{place}");
        }
        else
        {
            declarations.Add(statement);
            if (statement.Kind == StatementKind.Function && Function.Find(name, statement.Arguments.Length) is not null)
            {
                diagnostics.Warn(statement.Position, $"'{name}' replaces the built-in function of that name");
            }
        }
    }

    private Meaning? FindUndeclared(NameSyntax use, bool isBase)
    {
        string name = use.Name;
        if (name == "T")
        {
            diagnostics.Warn(use.Position, "'T' is not declared, so it is read as the time 't'");
            return Meaning.Time;
        }

        if (name == "e")
        {
            if (!isBase)
            {
                diagnostics.Warn(use.Position, "'e' is not declared, so it is read as Euler's number 2.718...");
            }

            return Meaning.Euler;
        }

        return name == "π" || name.Equals("pi", StringComparison.OrdinalIgnoreCase) ? Meaning.Pi
            : model.OutputNames.Contains(name) ? Fail(use.Position, $"'{name}' is an 'aux' quantity, which formulas cannot use; define it without 'aux'")
            : use.IsIndexed ? Fail(use.Position, $"unknown name '{name}': the index is out of range, or the array is not declared")
            : name == "j" && model.Statements.Any(s => s.Group?.Range is not null) ? Fail(use.Position, "unknown name 'j'; write the index of a range as [j]")
            : Function.Find(name, 1) is not null ? Unknown(use.Position, name, $"'{name}' is a function and needs its arguments in brackets")
            : Unknown(use.Position, name, $"unknown name '{name}'{NameTable.Suggestion(name, names.Names)}");
    }

    private Statement? Declaration(int index, string name, Position position)
    {
        if (index == NameTable.Ambiguous)
        {
            diagnostics.Error(position, names.DescribeAmbiguity(name));
            return null;
        }

        return declarations[index];
    }

    private IEnumerable<string> NamesOf(StatementKind kind) =>
        declarations.Where(s => s.Kind == kind).Select(s => s.Name);

    private Meaning? Checked(CallSyntax call, int arity, Meaning meaning) => call.Operands.Length == arity
        ? meaning
        : Fail(call.Position, $"'{call.Name}' takes {arity} argument{(arity == 1 ? "" : "s")} but is given {call.Operands.Length}");

    private Meaning? Unknown(Position position, string name, string message) =>
        model.UnreadNames.Contains(name) ? null : Fail(position, message);

    private Meaning? Fail(Position position, string message)
    {
        diagnostics.Error(position, message);
        return null;
    }
}
