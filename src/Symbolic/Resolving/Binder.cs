namespace Tori.Symbolic;

/// <summary>Gives every name in every formula its meaning, and notes which declarations each statement uses.</summary>
internal sealed class Binder(ModelSyntax model, Scope scope, Diagnostics diagnostics)
{
    public Dictionary<Syntax, Meaning> Meanings { get; } = [];

    /// <summary>The declarations that each statement's formula names, but a function's own.</summary>
    public Dictionary<Statement, List<Statement>> Uses { get; } = [];

    public void Bind(Statement statement)
    {
        Uses[statement] = [];
        var arguments = statement.Arguments.Length == 0 ? null : new NameTable(statement.Arguments);
        var spellings = new HashSet<string>();
        var hidden = new List<NameSyntax>();
        Visit(statement.Formula, isBase: false);

        // In f(v) = ...V..., with a global V, XPPAUT means the argument and mathematics the global.
        foreach (var use in hidden)
        {
            string argument = statement.Arguments.First(name => name.Equals(use.Name, StringComparison.OrdinalIgnoreCase));
            if (spellings.Contains(argument))
            {
                diagnostics.Warn(use.Position, $"in '{statement.Name}', '{use.Name}' is the model's own name; XPPAUT would read the argument '{argument}'");
            }
            else
            {
                diagnostics.Error(use.Position, $"'{use.Name}' could be the model's own name or the argument '{argument}'; spell it as the argument, or rename the argument");
            }
        }

        void Visit(Syntax syntax, bool isBase)
        {
            var meaning = syntax switch
            {
                NameSyntax name => FindName(name, isBase),
                CallSyntax call => scope.FindFunction(call),
                _ => null,
            };
            if (meaning is not null)
            {
                Record(statement, syntax, meaning);
            }

            for (int i = 0; i < syntax.Operands.Length; i++)
            {
                Visit(syntax.Operands[i], isBase: syntax is PowerSyntax && i == 0);
            }
        }

        Meaning? FindName(NameSyntax use, bool isBase)
        {
            int index = arguments is null || use.BuiltIn is not null ? NameTable.Missing : scope.Find(arguments, use.Name);
            if (index == NameTable.Missing)
            {
                return scope.FindValue(use, isBase);
            }

            spellings.Add(use.Name);
            if (arguments!.FindExactly(use.Name) < 0 && scope.HasExactly(use.Name))
            {
                hidden.Add(use);
                return scope.FindValue(use, isBase);
            }

            if (index == NameTable.Ambiguous)
            {
                diagnostics.Error(use.Position, arguments.DescribeAmbiguity(use.Name));
                return null;
            }

            return new Meaning.Argument(index);
        }
    }

    /// <summary>A function may call itself if an 'if' can end the recursion.</summary>
    private static bool HasChoice(Syntax syntax) =>
        syntax is CallSyntax { Name: "if" } || Array.Exists(syntax.Operands, HasChoice);

    private void Record(Statement statement, Syntax syntax, Meaning meaning)
    {
        Meanings[syntax] = meaning;
        var used = (meaning as Meaning.Declared)?.Statement;
        bool readsTime = statement.IsValue && meaning == Meaning.Time && !model.IsImported;
        if (readsTime || (statement.Kind == StatementKind.Number && used is not null))
        {
            string hint = statement.Kind == StatementKind.Number && !readsTime ? $"; to derive it from parameters, write par {statement.Name} = ..." : "";
            diagnostics.Error(syntax.Position, $"the value of '{statement.Name}' must be made of numbers, and cannot use '{used?.Name ?? "t"}'{hint}");
        }
        else if (used is not null && !(used == statement && used.Kind == StatementKind.Function && HasChoice(used.Formula)))
        {
            Uses[statement].Add(used);
            WarnOfReading(statement, used, syntax.Position);
        }
    }

    private void WarnOfReading(Statement statement, Statement used, Position position)
    {
        if (model.IsImported)
        {
            return;
        }

        if (statement.Kind == StatementKind.Subexpression
            && used.Kind == StatementKind.Subexpression
            && used.Position.Order > statement.Position.Order)
        {
            diagnostics.Warn(position, $"'{used.Name}' is defined further down and is read with its present value; XPPAUT would use a stale one");
        }
        else if (statement.Kind == StatementKind.Parameter && used.Kind is StatementKind.Equation or StatementKind.Subexpression)
        {
            diagnostics.Warn(position, $"'{statement.Name}' is a parameter, so it takes the value that '{used.Name}' has at the start");
        }
    }
}
