namespace Tori.Symbolic;

/// <summary>
/// Makes a system of first order. If x″ is the highest derivative of x, then x and x′ are variables, and x″ is an unknown
/// of the relations; every equation becomes one of those.
/// </summary>
internal sealed class OrderReduction(Diagnostics diagnostics)
{
    private const int Listed = 8;

    // By the name of the variable, in the order of first appearance.
    private readonly OrderedDictionary<string, NameSyntax> highest = [];

    public static List<Statement> Of(List<Statement> statements, Diagnostics diagnostics)
    {
        // An equation that could not be read would be missed in the count.
        diagnostics.ThrowIfErrors();
        return new OrderReduction(diagnostics).Reduce(statements);
    }

    private static string Stem(string name) => name.TrimEnd('\'');

    private static IEnumerable<NameSyntax> Derivatives(Syntax formula) =>
        formula.Names().Where(use => use.Name.EndsWith('\''));

    private static string Count(int count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    private static Statement AsRelation(Statement statement)
    {
        var position = statement.Position;
        Syntax[] arguments = [.. statement.Arguments.Select(argument => new NameSyntax(position, argument))];
        Syntax left = statement.Kind switch
        {
            StatementKind.Equation => new NameSyntax(position, statement.Name + "'"),
            StatementKind.Function => new CallSyntax(position, statement.Name, arguments),
            _ => new NameSyntax(position, statement.Name),
        };
        return Statement.Relating(left, statement.Formula, group: statement.Group);
    }

    private List<Statement> Reduce(List<Statement> written)
    {
        var statements = written.ConvertAll(each => each.Kind == StatementKind.Equation ? AsRelation(each) : each);
        foreach (var statement in statements.Where(each => each.Kind == StatementKind.Relation || each.IsDefinition))
        {
            Note(statement.Formula);
        }

        // F = m*x″ defines F only if nothing else does. Of several such statements, the first does.
        var declared = statements.Where(each => each.IsDeclaration).ToLookup(each => each.Name);
        bool IsDefinedElsewhere(Statement each) =>
            !ReferenceEquals(each, declared[each.Name].MinBy(other => Derivatives(other.Formula).Any()));
        bool IsRelation(Statement each) =>
            each.Kind is StatementKind.Subexpression or StatementKind.Function
            && (highest.ContainsKey(each.Name) || IsDefinedElsewhere(each) || IsBuiltIn(each))
            && Derivatives(each.Formula).Any();
        statements = statements.ConvertAll(each => IsRelation(each) ? AsRelation(each) : each);

        var relations = statements.FindAll(each => each.Kind == StatementKind.Relation);
        RequireVariables(statements);
        RequireSquare(relations);
        diagnostics.ThrowIfErrors();
        return [.. InOrderOf(relations).SelectMany(Chain), .. statements];
    }

    private static bool IsBuiltIn(Statement statement) =>
        statement.Kind == StatementKind.Function && Function.Find(statement.Name, statement.Arguments.Length) is not null;

    private void Note(Syntax formula)
    {
        foreach (var use in Derivatives(formula))
        {
            if (!highest.TryGetValue(Stem(use.Name), out var known) || known.Name.Length < use.Name.Length)
            {
                highest[Stem(use.Name)] = use;
            }
        }
    }

    private void RequireVariables(List<Statement> statements)
    {
        foreach (var statement in statements.Where(each => each.IsDeclaration && highest.ContainsKey(each.Name)))
        {
            string place = $"is declared on line {statement.Position.Line}";
            diagnostics.Error(highest[statement.Name].Position, $"only a variable has a derivative, and '{statement.Name}' {place} as something else");
        }

        if (highest.Sum(pair => (long)pair.Value.Name.Length - pair.Key.Length) > Limits.ArrayTerms)
        {
            diagnostics.Error(Position.Start, $"with their derivatives, the variables exceed the limit of {Limits.ArrayTerms}");
        }

        diagnostics.ThrowIfErrors();
    }

    private void RequireSquare(List<Statement> relations)
    {
        if (relations.Count == highest.Count && highest.Count > 0)
        {
            return;
        }

        string names = string.Join(", ", highest.Values.Take(Listed).Select(use => use.Name)) + (highest.Count > Listed ? ", ..." : "");
        string counter = highest.ContainsKey("i") ? "; i' is a counter only in the term of a sum" : "";
        diagnostics.Error(
            highest.GetValueOrDefault("i")?.Position ?? relations.LastOrDefault()?.Position ?? Position.Start,
            $"the model has {Count(relations.Count, "equation")} for {Count(highest.Count, "highest derivative")} ({names}), and needs one for each{counter}");
    }

    /// <summary>Each equation brings the first new highest derivative in it, so x′ = …, y′ = … keep their order.</summary>
    private IEnumerable<NameSyntax> InOrderOf(List<Statement> relations)
    {
        List<NameSyntax> ordered = [];
        var left = highest.Values.Select(use => use.Name).ToHashSet();
        foreach (var relation in relations)
        {
            ordered.AddRange(Derivatives(relation.Formula).Where(use => left.Remove(use.Name)).Take(1));
        }

        return ordered.Concat(highest.Values.Where(use => left.Contains(use.Name)));
    }

    /// <summary>(x)′ = x′, (x′)′ = x″, and the declaration of x″.</summary>
    private static IEnumerable<Statement> Chain(NameSyntax top)
    {
        var position = top.Position;
        for (string name = Stem(top.Name); name != top.Name; name += "'")
        {
            yield return new(StatementKind.Equation, name, position, new NameSyntax(position, name + "'")) { IsImplied = true };
        }

        yield return new(StatementKind.Highest, top.Name, position, new NumberSyntax(position, 0));
    }
}
