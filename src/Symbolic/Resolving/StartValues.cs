namespace Tori.Symbolic;

/// <summary>
/// What each name is worth at the start, as a formula of the free parameters. There t is 0, a variable has its initial
/// value, and a definition is its formula in those.
/// </summary>
/// <param name="model">The statements, and the values that were set.</param>
/// <param name="binder">Has bound them all.</param>
/// <param name="initialValues">The statement that gives a name its start in place of its own formula.</param>
/// <param name="builder">Is at the start, and knows the free parameters.</param>
/// <param name="diagnostics">Takes circles and undefined values.</param>
internal sealed class StartValues(
    ModelSyntax model, Binder binder, Dictionary<Statement, Statement> initialValues, GraphBuilder builder, Diagnostics diagnostics)
{
    /// <summary>Whether any start was worked out from another name, so that setting that one can change it.</summary>
    public bool AreLinked { get; private set; }

    public Node Of(Statement statement)
    {
        if (!builder.Values.ContainsKey(statement))
        {
            var order = DefinitionOrder.Sort([statement], Needs, diagnostics);
            diagnostics.ThrowIfErrors();
            foreach (var each in order.Where(each => each.Kind != StatementKind.Function))
            {
                builder.Values[each] = Build(each);
            }
        }

        return builder.Values[statement];
    }

    /// <summary>Null for a variable that was set, or has no initial value.</summary>
    private Statement? Source(Statement statement) =>
        statement.Kind != StatementKind.Equation ? initialValues.GetValueOrDefault(statement, statement)
        : model.Settings.ContainsKey(statement.Name) ? null
        : initialValues.GetValueOrDefault(statement);

    private IEnumerable<Statement> Needs(Statement statement)
    {
        var needs = Source(statement) is { } source ? binder.Uses[source] : [];
        AreLinked |= needs.Count > 0;
        return needs.Where(need => !builder.Values.ContainsKey(need));
    }

    private Node Build(Statement statement)
    {
        if (statement.Kind == StatementKind.Highest)
        {
            throw diagnostics.Fatal(statement.Position, $"{statement.Name} is a highest derivative, which an initial value or a parameter cannot use");
        }

        return Source(statement) is { } source
            ? builder.Build(source)
            : builder.Graph.Constant(model.Settings.GetValueOrDefault(statement.Name));
    }
}
