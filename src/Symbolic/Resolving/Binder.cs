namespace Tori.Symbolic;

/// <summary>Gives every name in every formula its meaning, and notes which definitions each statement uses.</summary>
internal sealed class Binder(Scope scope, Diagnostics diagnostics)
{
    public Dictionary<Syntax, Meaning> Meanings { get; } = [];

    public Dictionary<Statement, Queue<Statement>> Uses { get; } = [];

    public void Bind(Statement statement)
    {
        Uses[statement] = new Queue<Statement>();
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
            int index = arguments?.Find(use.Name) ?? NameTable.Missing;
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
    private static bool HasChoice(Syntax syntax) => syntax is CallSyntax { Name: "if" } || Array.Exists(syntax.Operands, HasChoice);

    private void Record(Statement statement, Syntax syntax, Meaning meaning)
    {
        Meanings[syntax] = meaning;
        var used = (meaning as Meaning.Declared)?.Statement;
        if (statement.IsValue && (used is not null || meaning == Meaning.Time))
        {
            string hint = statement.Kind == StatementKind.Initial ? "" : $"; to derive it from parameters, write !{statement.Name} = ...";
            diagnostics.Error(syntax.Position, $"the value of '{statement.Name}' must be made of numbers, and cannot use '{used?.Name ?? "t"}'{hint}");
        }
        else if (used is { IsDefinition: true } && !(used == statement && used.Kind == StatementKind.Function && HasChoice(used.Formula)))
        {
            Uses[statement].Enqueue(used);
            if (statement.Kind == StatementKind.Subexpression
                && used.Kind == StatementKind.Subexpression
                && used.Position.Order > statement.Position.Order)
            {
                diagnostics.Warn(syntax.Position, $"'{used.Name}' is defined further down and is read with its present value; XPPAUT would use a stale one");
            }
        }
    }
}
