namespace Tori.Symbolic;

/// <summary>Prints a model with its arrays and sums as they were written, so that the text can still be resized.</summary>
internal static class TemplatePrinter
{
    /// <summary>The statements keep their order, on which shift depends.</summary>
    public static IEnumerable<string> Lines(ModelTemplate template, ModelSyntax model, IReadOnlyDictionary<string, double> settings, ModelValues values)
    {
        bool IsSet(Statement statement) =>
            statement.Kind is StatementKind.Parameter or StatementKind.Number && settings.ContainsKey(statement.Name);
        Statement Present(Statement statement) => IsSet(statement)
            ? new Statement(statement.Kind, statement.Name, statement.Position, FormulaExpander.Literal(statement.Position, settings[statement.Name]))
            : statement;

        // An initial formula would override a value that was set, so the state is then listed in its place.
        bool listsState = values.Variables.Any(settings.ContainsKey);
        Statement[] Kept(IEnumerable<Statement> statements) =>
            [.. statements.Where(statement => !listsState || statement.Kind != StatementKind.Initial)];

        var written = model.Statements.ToLookup(statement => statement.Group);
        var lines = template.Groups.SelectMany(group => written[group].Any(IsSet)
            ? Kept(written[group]).Select(statement => Line(Present(statement)))
            : Lines(group, Kept(group.Statements)));
        var state = values.Variables.Zip(values.State).Where(item => listsState && item.Second != 0);
        return lines.Concat(state.Select(item => $"init {item.First} = {Notation.Digits(item.Second)}"));
    }

    public static string Line(Statement statement) => statement.Kind switch
    {
        StatementKind.Parameter => "par ",
        StatementKind.Number => "number ",
        StatementKind.Initial when !statement.IsInitialFormula => "init ",
        StatementKind.Symmetry => "symmetry ",
        _ => "",
    } + Notation.Text.Print(statement);

    private static IEnumerable<string> Lines(StatementGroup group, Statement[] statements) =>
        statements.Length == 0 ? []
        : group.IsBlock ? [$"%[{Notation.Text.Print(group.Range!)}]", .. statements.Select(Line), "%"]
        : [string.Join(", ", statements.Skip(1).Select(Notation.Text.Print).Prepend(Line(statements[0])))];
}
