namespace Tori.Symbolic;

/// <summary>Statements to a graph: declare the names, bind their uses, order the definitions, build the nodes.</summary>
internal sealed class Resolver
{
    private readonly ModelSyntax model;
    private readonly Diagnostics diagnostics;
    private readonly Binder binder;
    private readonly GraphBuilder builder;
    private readonly Dictionary<Statement, Statement> initialValues = [];
    private readonly List<(Statement Variable, Statement Rate)> rates = [];

    private Resolver(ModelSyntax model, Diagnostics diagnostics)
    {
        this.model = model;
        this.diagnostics = diagnostics;
        var scope = new Scope(model, diagnostics);
        binder = new Binder(scope, diagnostics);
        foreach (var statement in model.Statements)
        {
            binder.Bind(statement);
            bool isOfVariable = statement.Kind is StatementKind.Initial or StatementKind.Symmetry;
            if (!isOfVariable || scope.FindVariable(statement) is not { } variable)
            {
                continue;
            }

            if (statement.Kind == StatementKind.Symmetry)
            {
                rates.Add((variable, statement));
            }
            else if (statement.IsInitialFormula || initialValues.GetValueOrDefault(variable) is not { IsInitialFormula: true })
            {
                initialValues[variable] = statement;
            }
        }

        var definitions = DefinitionOrder.Sort(model.Statements, binder.Uses, diagnostics);
        diagnostics.ThrowIfErrors();
        builder = new GraphBuilder(binder.Meanings, diagnostics);
        DeclareInputs(StatementKind.Equation, Inputs.State);
        DeclareInputs(StatementKind.Parameter, Inputs.Parameter);
        foreach (var statement in All(StatementKind.Number).Concat(definitions))
        {
            Define(statement);
        }
    }

    public static (ResolvedField Field, ModelValues Values) Resolve(ModelSyntax model, Diagnostics diagnostics)
    {
        var resolver = new Resolver(model, diagnostics);
        var result = (resolver.Field(), resolver.Values());
        diagnostics.ThrowIfErrors();
        return result;
    }

    /// <summary>A further formula of the model's parameters, such as a period, in a graph of its own.</summary>
    public static (ExpressionGraph Graph, Node Value) ResolveInvariant(ModelSyntax model, string name, string text)
    {
        var diagnostics = new Diagnostics($"<{name}>");
        var statement = new Statement(StatementKind.Subexpression, name, Position.Start, StatementParser.ParseFormula(text, diagnostics));
        var resolver = new Resolver(model, diagnostics);
        resolver.binder.Bind(statement);
        diagnostics.ThrowIfErrors();
        var value = resolver.BuildInvariant(statement);
        diagnostics.ThrowIfErrors();
        return (resolver.builder.Graph, value);
    }

    /// <summary>The values of some of the model's own statements, in a graph of their own.</summary>
    public static (ExpressionGraph Graph, Node[] Values) ResolveQuantities(
        ModelSyntax model, Statement[] statements, Diagnostics diagnostics)
    {
        var builder = new Resolver(model, diagnostics).builder;
        Node Value(Statement statement) => builder.Values.GetValueOrDefault(statement) ?? builder.Build(statement);
        var values = Array.ConvertAll(statements, Value);
        diagnostics.ThrowIfErrors();
        return (builder.Graph, values);
    }

    private static string[] Names(Statement[] statements) => Array.ConvertAll(statements, statement => statement.Name);

    private Statement[] All(StatementKind kind) => [.. model.Statements.Where(statement => statement.Kind == kind)];

    private void DeclareInputs(StatementKind kind, Inputs input)
    {
        int index = 0;
        foreach (var statement in All(kind))
        {
            builder.Values[statement] = builder.Graph.Input(input, index++);
        }
    }

    private void Define(Statement statement)
    {
        if (statement.Kind != StatementKind.Function)
        {
            builder.Values[statement] = statement.Kind == StatementKind.DerivedParameter ? BuildInvariant(statement) : builder.Build(statement);
        }
    }

    private Node BuildInvariant(Statement statement)
    {
        var node = builder.Build(statement);
        if (!node.IsInvariant)
        {
            diagnostics.Error(statement.Position, $"'{statement.Name}' may depend on parameters only, not on variables or 't'");
        }

        return node;
    }

    private ResolvedField Field()
    {
        var equations = All(StatementKind.Equation);
        return new ResolvedField
        {
            Source = diagnostics.Source,
            Graph = builder.Graph,
            Equations = Array.ConvertAll(equations, builder.Build),
            EquationPositions = Array.ConvertAll(equations, equation => equation.Position),
            TimePositions = builder.TimePositions,
            Switches = [.. builder.Switches],
            Constants = Evaluate(All(StatementKind.Number)),
            Symmetry = DeclaredSymmetry.Read(equations, rates, builder, diagnostics),
        };
    }

    private ModelValues Values()
    {
        var variables = All(StatementKind.Equation);
        var parameters = All(StatementKind.Parameter);
        var state = Evaluate(Array.ConvertAll(variables, variable => initialValues.GetValueOrDefault(variable)));
        return new ModelValues(Names(variables), state, Names(parameters), Evaluate(parameters));
    }

    private double[] Evaluate(Statement?[] statements)
    {
        var values = new double[statements.Length];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = statements[i] is { } statement ? builder.Build(statement).Value : 0;
        }

        return values;
    }
}
