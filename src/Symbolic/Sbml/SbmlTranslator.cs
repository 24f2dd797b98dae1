using System.Xml.Linq;
using static Tori.Symbolic.Formulas;

namespace Tori.Symbolic;

/// <summary>
/// An SBML model as statements. What a rate rule or a reaction changes is a variable, what an assignment rule or a
/// kinetic law gives is a definition, and all else is a parameter.
/// </summary>
internal sealed class SbmlTranslator : ISbmlNames
{
    private readonly SbmlModel model;
    private readonly Diagnostics diagnostics;
    private readonly MathMlReader math;
    private readonly ModelTemplate template = new() { IsImported = true };
    private readonly HashSet<Quantity> moving;
    private readonly HashSet<Quantity> takingRates;
    private readonly string time;

    // Functions and rates are defined when a formula first uses them.
    private readonly Dictionary<Quantity, string> extraNames = [];
    private readonly Dictionary<string, string> argumentNames = [];
    private readonly Queue<Action> waiting = [];

    private SbmlTranslator(SbmlModel model, Diagnostics diagnostics)
    {
        (this.model, this.diagnostics) = (model, diagnostics);
        math = new(model, this, diagnostics);
        var dependence = new SbmlDependence(model);
        (moving, takingRates) = (dependence.Moving(), dependence.TakingRates());
        time = model.Fresh(model.Find("t") is null ? "t" : "time");
        template.Respellings[time] = "t";
        foreach (string reserved in ((string[])["t", "pi"]).Where(id => model.Find(id) is not null))
        {
            template.Respellings[reserved] = model.Fresh(reserved);
        }
    }

    public static ModelTemplate Read(string text, Diagnostics diagnostics)
    {
        try
        {
            var (element, level) = SbmlFile.Open(text, diagnostics);
            return new SbmlTranslator(new(element, level, diagnostics), diagnostics).Translate(element);
        }
        catch (SyntaxException error)
        {
            throw diagnostics.Fatal(error.Position, error.Message);
        }
    }

    public Syntax Time(Position position) => new NameSyntax(position, time) { BuiltIn = Meaning.Time };

    public Syntax Value(Quantity quantity, Position position)
    {
        if (quantity.Kind == QuantityKind.Function || IsUnknown(quantity))
        {
            throw new SyntaxException(position, $"'{quantity.Id}' {(IsUnknown(quantity) ? "is given no value" : "is a function, and needs its arguments")}");
        }

        if (quantity is { Kind: QuantityKind.Compartment, Value: null, Start: null, Formula: null })
        {
            diagnostics.Warn(quantity.Position, $"'{quantity.Id}' is given no size, so it is 1");
        }

        return new NameSyntax(position, quantity.Id);
    }

    public Syntax RateOf(Quantity quantity, Position position)
    {
        if (!moving.Contains(quantity) && quantity.Kind != QuantityKind.Function)
        {
            return new NumberSyntax(position, 0);
        }

        if (quantity.Formula is not null || quantity.Kind == QuantityKind.Function)
        {
            throw new SyntaxException(position, $"'rateOf' cannot be taken of '{quantity.Id}', which a formula gives");
        }

        return new NameSyntax(position, Extra(quantity, $"{quantity.Id}_rate", name => Add(StatementKind.Subexpression, name, quantity, Rate(quantity))));
    }

    /// <summary>The model language has no function without arguments, and none that takes a name as <c>rateOf</c> does.</summary>
    public string? FunctionName(Quantity function)
    {
        var (arguments, body) = MathMlReader.Lambda(function);
        if (arguments.Length == 0 || takingRates.Contains(function))
        {
            return null;
        }

        bool isReserved = Function.Find(function.Id, 1) is not null || function.Id.ToUpperInvariant() is "SUM" or "SHIFT" or "T" or "PI";
        return Extra(function, isReserved ? function.Id : null, name =>
            Add(StatementKind.Function, name, function, math.Read(body, null, arguments), Array.ConvertAll(arguments, Argument)));
    }

    public string Argument(string id) =>
        id != time && id is not ("t" or "pi") ? id : argumentNames.GetValueOrDefault(id) ?? (argumentNames[id] = model.Fresh(id + "_"));

    private static bool IsUnknown(Quantity quantity) =>
        quantity is { Kind: QuantityKind.Parameter, Value: null, Start: null, Formula: null, Rate: null };

    private ModelTemplate Translate(XElement element)
    {
        template.Title = (element.Text("name") ?? element.Text("id")) is { Length: > 0 } title ? SbmlElements.Printable(title) : null;
        foreach (var quantity in model.Quantities.Where(each => each.Kind != QuantityKind.Function).OrderBy(each => each.Kind))
        {
            foreach (var each in quantity.Locals.Values.Prepend(quantity).Where(each => !IsUnknown(each)))
            {
                diagnostics.Attempt(() => Declare(each));
            }
        }

        while (waiting.TryDequeue(out var define))
        {
            diagnostics.Attempt(define);
        }

        diagnostics.ThrowIfErrors();
        if (!template.Groups.Exists(group => group.Statements[0].Kind == StatementKind.Equation))
        {
            var clock = new Quantity(QuantityKind.Parameter, model.Fresh("clock"), element);
            diagnostics.Warn(clock.Position, $"the model has no differential equation, so it is given {clock.Id}' = 1");
            Add(StatementKind.Equation, clock.Id, clock, new NumberSyntax(clock.Position, 1));
        }

        return template;
    }

    private void Declare(Quantity quantity)
    {
        if (SbmlElements.Printable(quantity.Element.Text("name") ?? "") is { Length: > 0 } label && label != quantity.Id)
        {
            template.Labels[quantity.Id] = label;
        }

        if (quantity.Formula is { } formula)
        {
            Add(StatementKind.Subexpression, quantity.Id, quantity, math.Read(formula, quantity.Locals));
        }
        else if (quantity is { Rate: null, Pool: { IsAmount: false } pool } && moving.Contains(pool.Compartment))
        {
            DeclareByAmount(quantity, pool);
        }
        else
        {
            DeclareState(quantity.Id, quantity, Start(quantity), moving.Contains(quantity) ? Rate(quantity) : null);
        }
    }

    /// <summary>Where the compartment changes its size, it is the amount that is kept, or that reactions change.</summary>
    private void DeclareByAmount(Quantity species, Pool pool)
    {
        var at = species.Position;
        string amount = model.Fresh($"{species.Id}_amount");
        Add(StatementKind.Subexpression, species.Id, species, Over(new NameSyntax(at, amount), Value(pool.Compartment, at)));
        bool startsAsAmount = species.Start is null && pool.IsGivenAsAmount;
        if (!startsAsAmount)
        {
            // The compartment's own start may read this concentration.
            Add(StatementKind.Initial, species.Id, species, Start(species));
        }

        var start = startsAsAmount ? Given(species) : Times(Value(species, at), Value(pool.Compartment, at));
        DeclareState(amount, species, start, pool.Shares.Count > 0 ? Production(species, pool) : null);
    }

    private void DeclareState(string name, Quantity quantity, Syntax start, Syntax? rate)
    {
        if (rate is not null)
        {
            Add(StatementKind.Equation, name, quantity, rate);
        }

        // A parameter must be finite, and a definition need not be.
        bool isFinite = (start is NegationSyntax ? start.Operands[0] : start) is not NumberSyntax number || double.IsFinite(number.Value);
        Add(rate is not null ? StatementKind.Initial : isFinite ? StatementKind.Parameter : StatementKind.Subexpression, name, quantity, start);
    }

    /// <summary>In the sense that the id has in formulas.</summary>
    private Syntax Start(Quantity quantity)
    {
        if (quantity.Start is { } assigned)
        {
            return math.Read(assigned);
        }

        var given = Given(quantity);
        if (quantity.Pool is not { } pool || pool.IsAmount == pool.IsGivenAsAmount || given is NumberSyntax { Value: 0 })
        {
            return given;
        }

        var size = Value(pool.Compartment, quantity.Position);
        return pool.IsAmount ? Times(given, size) : Over(given, size);
    }

    private Syntax Given(Quantity quantity)
    {
        double value = quantity.Value ?? (quantity.Kind is QuantityKind.Compartment or QuantityKind.Stoichiometry ? 1 : 0);
        if (quantity is { Value: null, Kind: not QuantityKind.Compartment })
        {
            diagnostics.Warn(quantity.Position, $"'{quantity.Id}' is given no initial value, so it is {Notation.Digits(value)}");
        }

        return FormulaExpander.Literal(quantity.Position, value);
    }

    /// <summary>For a concentration c = n/V, it is n′/V − c V′/V.</summary>
    private Syntax Rate(Quantity quantity)
    {
        if (quantity.Rate is { } rule)
        {
            return math.Read(rule);
        }

        var (pool, at) = (quantity.Pool!, quantity.Position);
        var change = Production(quantity, pool);
        if (!pool.IsAmount && moving.Contains(pool.Compartment))
        {
            change = Joined("-", [change, Times(Value(quantity, at), RateOf(pool.Compartment, at))]);
        }

        return pool.IsAmount ? change : Over(change, Value(pool.Compartment, at));
    }

    /// <summary>The rate at which reactions change a species' amount.</summary>
    private Syntax Production(Quantity species, Pool pool)
    {
        var at = species.Position;
        Syntax Term(Share share)
        {
            var factor = share.Formula is not null ? math.Read(share.Formula)
                : share.Stoichiometry is not null ? Value(share.Stoichiometry, at)
                : new NumberSyntax(at, Math.Abs(share.Number));
            return factor is NumberSyntax { Value: 1 } ? Value(share.Reaction, at) : Times(factor, Value(share.Reaction, at));
        }

        var sum = Sum(at, [.. pool.Shares.Select(share => (share.Number < 0, Term(share)))]);
        return pool.Factor is null ? sum : Times(Value(pool.Factor, at), sum);
    }

    /// <summary>The name of a quantity's function or rate. A null for the wanted name keeps the id.</summary>
    private string Extra(Quantity quantity, string? wanted, Action<string> define)
    {
        if (!extraNames.TryGetValue(quantity, out string? name))
        {
            name = extraNames[quantity] = wanted is null ? quantity.Id : model.Fresh(wanted);
            waiting.Enqueue(() => define(name));
        }

        return name;
    }

    private void Add(StatementKind kind, string name, Quantity source, Syntax formula, params string[] arguments) =>
        template.Groups.Add(new(null) { Statements = { new(kind, name, source.Position, formula, arguments) } });
}
