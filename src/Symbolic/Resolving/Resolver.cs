namespace Tori.Symbolic;

/// <summary>Statements to a graph: declare the names, bind their uses, order the definitions, build the nodes.</summary>
internal sealed class Resolver
{
    private readonly ModelSyntax model;
    private readonly Diagnostics diagnostics;
    private readonly Binder binder;
    private readonly ExpressionGraph graph = new();
    private readonly GraphBuilder builder;
    private readonly StartValues starts;
    private readonly ModelValues values;
    private readonly Dictionary<Statement, Statement> initialValues = [];
    private readonly List<(Statement Variable, Statement Rate)> rates = [];

    private Resolver(ModelSyntax model, Diagnostics diagnostics)
    {
        this.model = model;
        this.diagnostics = diagnostics;
        var scope = new Scope(model, diagnostics);
        binder = new Binder(model, scope, diagnostics);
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

        var definitions = DefinitionOrder.Sort(
            model.Statements.Where(statement => statement.IsDefinition),
            statement => binder.Uses[statement].Where(used => used.IsDefinition),
            diagnostics);
        diagnostics.ThrowIfErrors();
        builder = NewBuilder();
        var atStart = NewBuilder(isAtStart: true);
        starts = new(model, binder, initialValues, atStart, diagnostics);
        DeclareInputs(builder, StatementKind.Equation, Inputs.State);
        DeclareParameters(atStart);
        values = Values();
        if (All(StatementKind.Relation) is [_, ..] relations)
        {
            SolveForHighest(relations, definitions);
        }

        Define(builder, definitions);
    }

    public static (ResolvedField Field, ModelValues Values) Resolve(ModelSyntax model, Diagnostics diagnostics)
    {
        var resolver = new Resolver(model, diagnostics);
        var result = (resolver.Field(), resolver.values);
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
        var nodes = Array.ConvertAll(statements, Value);
        diagnostics.ThrowIfErrors();
        return (builder.Graph, nodes);
    }

    private static string[] Names(Statement[] statements) => Array.ConvertAll(statements, statement => statement.Name);

    private Statement[] All(StatementKind kind) => [.. model.Statements.Where(statement => statement.Kind == kind)];

    private GraphBuilder NewBuilder(bool isAtStart = false) =>
        new(graph, binder.Meanings, diagnostics) { IsAtStart = isAtStart, AllowsNonFinite = model.IsImported };

    private void DeclareInputs(GraphBuilder target, StatementKind kind, Inputs input)
    {
        int index = 0;
        foreach (var statement in All(kind))
        {
            target.Values[statement] = graph.Input(input, index++);
        }
    }

    /// <summary>Whether a parameter's value names something else, which it then follows.</summary>
    private bool IsTied(Statement parameter) => binder.Uses[parameter].Count > 0;

    /// <summary>A tied parameter keeps its place among the inputs, but formulas get its formula.</summary>
    private void DeclareParameters(GraphBuilder atStart)
    {
        var parameters = All(StatementKind.Parameter);
        DeclareInputs(builder, StatementKind.Parameter, Inputs.Parameter);
        foreach (var parameter in parameters.Where(parameter => !IsTied(parameter)))
        {
            atStart.Values[parameter] = builder.Values[parameter];
        }

        foreach (var parameter in parameters.Where(IsTied))
        {
            builder.Values[parameter] = starts.Of(parameter);
        }

        foreach (var (side, position) in atStart.Switches)
        {
            builder.Switches[side] = position;
        }
    }

    /// <summary>The definitions are built once with the highest derivatives as unknowns, since they may contain them.</summary>
    private void SolveForHighest(Statement[] relations, List<Statement> definitions)
    {
        var trial = NewBuilder();
        foreach (var (statement, node) in builder.Values)
        {
            trial.Values[statement] = node;
        }

        var unknowns = All(StatementKind.Highest);
        DeclareInputs(trial, StatementKind.Highest, Inputs.U);
        Define(trial, definitions);
        var solution = new ImplicitSystem(graph, relations, unknowns, values, diagnostics).Solve(Array.ConvertAll(relations, trial.Build));
        foreach (var (unknown, node) in unknowns.Zip(solution))
        {
            builder.Values[unknown] = node;
        }
    }

    private void Define(GraphBuilder target, List<Statement> definitions)
    {
        foreach (var statement in All(StatementKind.Number).Concat(definitions).Where(each => each.Kind != StatementKind.Function))
        {
            var node = target.Build(statement);
            target.Values[statement] = statement.Kind == StatementKind.DerivedParameter && !node.IsInvariant ? Frozen(statement, node) : node;
        }
    }

    /// <summary>A <c>!</c> name that reads a variable keeps its first value, as in XPPAUT.</summary>
    private Node Frozen(Statement statement, Node moving)
    {
        if ((moving.Reads & Inputs.Time) != 0)
        {
            diagnostics.Error(statement.Position, $"'{statement.Name}' may depend on parameters and initial values only, not on 't'; remove the '!'");
        }

        diagnostics.Warn(
            statement.Position,
            $"'{statement.Name}' reads a variable, so it keeps its value at the initial state, as in XPPAUT; remove the '!' to let it change");
        return starts.Of(statement);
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

        // A relation is built only for the places of its switches and of the time.
        Array.ForEach(All(StatementKind.Relation), relation => builder.Build(relation));
        return new ResolvedField
        {
            Source = diagnostics.Source,
            Graph = builder.Graph,
            Equations = Array.ConvertAll(equations, builder.Build),
            EquationPositions = Array.ConvertAll(equations, equation => equation.Position),
            TimePositions = builder.TimePositions,
            Switches = [.. builder.Switches],
            Constants = Array.ConvertAll(All(StatementKind.Number), number => builder.Values[number].Value),
            HasLinkedStarts = starts.AreLinked,
            Symmetry = DeclaredSymmetry.Read(equations, rates, builder, diagnostics),
        };
    }

    private ModelValues Values()
    {
        var variables = All(StatementKind.Equation);
        var parameters = All(StatementKind.Parameter);
        var constants = NewBuilder(isAtStart: true);
        double[] free = Array.ConvertAll(parameters, parameter => IsTied(parameter) ? 0 : constants.Build(parameter).Value);
        Statement[] all = [.. variables, .. parameters];
        var nodes = Array.ConvertAll(all, starts.Of);
        double[] numbers = Evaluation.Of(nodes, free, [], time: 0);
        var formulas = new Node?[all.Length];
        for (int i = 0; i < all.Length; i++)
        {
            formulas[i] = (i < variables.Length ? !nodes[i].IsConstant : IsTied(all[i])) ? nodes[i] : null;
            if (!double.IsFinite(numbers[i]))
            {
                string fault = double.IsNaN(numbers[i]) ? "not a real number" : "infinite";
                diagnostics.Error(initialValues.GetValueOrDefault(all[i], all[i]).Position, $"at the start, '{all[i].Name}' is {fault}");
            }
        }

        return new ModelValues(Names(variables), numbers[..variables.Length], Names(parameters), numbers[variables.Length..], formulas);
    }
}
