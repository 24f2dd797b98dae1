namespace Tori.Symbolic;

/// <summary>Prints a model from its statements. Names and functions stay names, so the output is as long as the input.</summary>
internal static class ModelPrinter
{
    public static string[] Equations(ModelSyntax model, Notation notation) =>
        [.. model.Statements.Where(statement => statement.IsWrittenEquation).Select(notation.Print)];

    public static string[] Definitions(ModelSyntax model, Notation notation) =>
        [.. model.Statements.Where(statement => statement.IsDefinition).Select(notation.Print)];

    /// <summary>The parameters keep their order. One that follows others keeps its formula.</summary>
    public static string[] Lines(ModelSyntax model, double[] constants, ModelValues values, TextNotation notation)
    {
        string Item(string name, double value) => $"{notation.Spelling(name)}={Notation.Digits(value)}";
        var parameters = model.Statements.Where(statement => statement.Kind == StatementKind.Parameter).Select((statement, i) =>
            values.IsTied(i) ? $"{notation.Spelling(statement.Name)}=({notation.Print(statement.Formula)})" : Item(statement.Name, values.ParameterValues[i]));
        return
        [
            .. List("par", parameters),
            .. List("number", Names(model, StatementKind.Number).Zip(constants, Item)),
            .. List("init", values.Variables.Zip(values.State, Item)),
            .. Definitions(model, notation),
            .. Equations(model, notation),
            .. model.Statements.Where(statement => statement.Kind == StatementKind.Symmetry).Select(TemplatePrinter.Line),
        ];
    }

    public static string Latex(ModelTemplate template, ModelSyntax model)
    {
        var notation = new LatexNotation(new NameTable(Names(model, StatementKind.Function)));
        return "\\begin{aligned}\n" + string.Join(" \\\\\n", Formulas(template, notation.Print)) + "\n\\end{aligned}";
    }

    /// <summary>An entry of an HTML definition list for each formula.</summary>
    public static string[] MathMl(ModelTemplate template) => Formulas(template, new MathMlNotation().Print);

    /// <summary>The equations and then the definitions, as they were written.</summary>
    private static string[] Formulas(ModelTemplate template, Func<Statement, RangeSyntax?, string> print)
    {
        IEnumerable<string> Printed(Func<Statement, bool> isWanted) =>
            template.Groups.SelectMany(group => group.Statements.Where(isWanted).Select(statement => print(statement, group.Range)));
        return [.. Printed(statement => statement.IsWrittenEquation), .. Printed(statement => statement.IsDefinition)];
    }

    private static IEnumerable<string> Names(ModelSyntax model, StatementKind kind) =>
        model.Statements.Where(statement => statement.Kind == kind).Select(statement => statement.Name);

    private static IEnumerable<string> List(string keyword, IEnumerable<string> items) =>
        items.Chunk(8).Select(line => $"{keyword} {string.Join(", ", line)}");
}
