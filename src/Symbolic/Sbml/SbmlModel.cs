using System.Xml.Linq;

namespace Tori.Symbolic;

/// <summary>The quantities of an SBML model, with their rules and reactions. What no ODE can express is refused.</summary>
internal sealed class SbmlModel
{
    /// <summary>Units and types do not change a value: SBML converts nothing.</summary>
    private static readonly string[] Lists =
    [
        "listOfFunctionDefinitions", "listOfUnitDefinitions", "listOfCompartmentTypes", "listOfSpeciesTypes",
        "listOfCompartments", "listOfSpecies", "listOfParameters", "listOfInitialAssignments", "listOfRules",
        "listOfConstraints", "listOfReactions", "listOfEvents",
    ];

    /// <summary>Those whose absence has a meaning, so that a misspelling would change the model.</summary>
    private static readonly string[] OptionalAttributes =
    [
        "size", "value", "initialAmount", "initialConcentration", "hasOnlySubstanceUnits", "boundaryCondition", "constant",
        "conversionFactor", "stoichiometry", "spatialDimensions", "fast",
    ];

    private readonly XElement model;
    private readonly int level;
    private readonly Diagnostics diagnostics;
    private readonly OrderedDictionary<string, Quantity> quantities = [];
    private readonly HashSet<string> taken = [];

    public SbmlModel(XElement model, int level, Diagnostics diagnostics)
    {
        (this.model, this.level, this.diagnostics) = (model, level, diagnostics);
        model.RequireOnly(Lists);
        Each(model.List("listOfEvents", "event"), element => throw Refusal(element, "events"));
        Each(model.List("listOfFunctionDefinitions", "functionDefinition"), element => Declare(QuantityKind.Function, element).Formula = element.Math());
        Each(model.List("listOfCompartments", "compartment"), element => Declare(QuantityKind.Compartment, element, "size"));
        Each(model.List("listOfParameters", "parameter"), element => Declare(QuantityKind.Parameter, element, "value"));
        Each(model.List("listOfSpecies", "species"), ReadSpecies);
        Each(model.List("listOfReactions", "reaction"), ReadReaction);
        Each(model.List("listOfRules", "assignmentRule", "rateRule", "algebraicRule"), ReadRule);
        Each(model.List("listOfInitialAssignments", "initialAssignment"), ReadInitialAssignment);
        Each(model.List("listOfConstraints", "constraint"), element => diagnostics.Warn(element.Position(), "constraints are not checked"));
        diagnostics.ThrowIfErrors();
        Each([.. Quantities.Where(each => each.Kind == QuantityKind.Reaction).Select(each => each.Element)], ReadKineticLaw);
        diagnostics.ThrowIfErrors();
        SettleFlatCompartments();
    }

    /// <summary>Without local parameters, in the order of the file's lists.</summary>
    public IEnumerable<Quantity> Quantities => quantities.Values;

    public Quantity? Find(string id) => quantities.GetValueOrDefault(id);

    public Quantity Require(XObject place, string id) =>
        Find(id) ?? throw place.Error($"unknown id '{id}'{NameTable.Suggestion(id, quantities.Keys)}");

    /// <summary>A name that nothing has yet: the wanted one, or that with underscores after it.</summary>
    public string Fresh(string wanted)
    {
        while (!taken.Add(wanted))
        {
            wanted += "_";
        }

        return wanted;
    }

    private static SyntaxException Refusal(XElement element, string what) => element.Error(
        $"{element.Tag()}{(element.Text("id") is { } id ? $" '{SbmlElements.Printable(id)}'" : "")} cannot be used: {what} are not supported");

    private void Each(XElement[] elements, Action<XElement> read)
    {
        foreach (var element in elements)
        {
            diagnostics.Attempt(() =>
            {
                CheckSpelling(element);
                read(element);
            });
        }
    }

    private static void CheckSpelling(XElement element)
    {
        foreach (var attribute in element.Attributes().Where(each => each.Name.Namespace == XNamespace.None && !each.IsNamespaceDeclaration))
        {
            string name = attribute.Name.LocalName;
            if (!OptionalAttributes.Contains(name) && NameTable.SlipOf(name, OptionalAttributes) is { } meant)
            {
                throw attribute.Error($"{element.Tag()} has no attribute '{name}'; did you mean '{meant}'?");
            }
        }
    }

    private Quantity Declare(QuantityKind kind, XElement element, string? valueAttribute = null)
    {
        var quantity = new Quantity(kind, element.Id(), element) { Value = valueAttribute is null ? null : element.Number(valueAttribute) };
        taken.Add(quantity.Id);
        return quantities.TryAdd(quantity.Id, quantity)
            ? quantity
            : throw element.Error($"the id '{quantity.Id}' is used twice; the first is on line {quantities[quantity.Id].Position.Line}");
    }

    private Quantity Require(XElement element, string attribute, QuantityKind kind) =>
        Require(element, element.Id(attribute)) is var found && found.Kind == kind
            ? found
            : throw element.Error($"'{found.Id}' is not a {kind.ToString().ToLowerInvariant()}");

    private void ReadSpecies(XElement element)
    {
        bool hasAmount = element.Text("initialAmount") is not null;
        var species = Declare(QuantityKind.Species, element, hasAmount ? "initialAmount" : "initialConcentration");
        if (hasAmount && element.Text("initialConcentration") is not null)
        {
            throw element.Error($"'{species.Id}' has both an initial amount and an initial concentration");
        }

        var factorOwner = Array.Find([element, model], owner => owner.Text("conversionFactor") is not null);
        species.Pool = new(
            Require(element, "compartment", QuantityKind.Compartment),
            IsAmount: element.Flag("hasOnlySubstanceUnits"),
            IsGivenAsAmount: hasAmount,
            IsHeld: element.Flag("boundaryCondition") || element.Flag("constant"),
            factorOwner is null ? null : Require(factorOwner, "conversionFactor", QuantityKind.Parameter));
    }

    private void ReadReaction(XElement element)
    {
        var reaction = Declare(QuantityKind.Reaction, element);
        if (element.Flag("fast"))
        {
            throw Refusal(element, "fast reactions");
        }

        element.RequireOnly("listOfReactants", "listOfProducts", "listOfModifiers", "kineticLaw");
        Each(element.List("listOfReactants", "speciesReference"), reference => ReadReference(reaction, reference, -1));
        Each(element.List("listOfProducts", "speciesReference"), reference => ReadReference(reaction, reference, 1));
    }

    private void ReadReference(Quantity reaction, XElement reference, double sign)
    {
        reference.RequireOnly("stoichiometryMath");
        var share = new Share(reaction, sign);
        if (reference.Child("stoichiometryMath") is { } given)
        {
            share = share with { Formula = given.Math() ?? throw given.Error("<stoichiometryMath> has no formula") };
        }
        else if (level == 3 && reference.Text("id") is not null)
        {
            share = share with { Stoichiometry = Declare(QuantityKind.Stoichiometry, reference, "stoichiometry") };
        }
        else if (reference.Number("stoichiometry") is { } number)
        {
            share = share with { Number = sign * number };
        }
        else if (level == 3)
        {
            diagnostics.Warn(reference.Position(), "a stoichiometry that is not given is taken as 1");
        }

        if (Require(reference, "species", QuantityKind.Species).Pool is not { IsHeld: false, Shares: var shares })
        {
            return;
        }

        // A species on both sides has its net change, so that a catalyst is no variable.
        bool IsNumber(Share each) => each is { Stoichiometry: null, Formula: null } && each.Reaction == reaction;
        if (IsNumber(share) && shares is [.., var last] && IsNumber(last))
        {
            shares.RemoveAt(shares.Count - 1);
            share = share with { Number = share.Number + last.Number };
        }

        if (share.Number != 0)
        {
            shares.Add(share);
        }
    }

    /// <summary>It comes last, since a local parameter's name must differ from every id.</summary>
    private void ReadKineticLaw(XElement element)
    {
        var reaction = quantities[element.Id()];
        var law = element.Child("kineticLaw");
        reaction.Formula = law?.Math() ?? throw element.Error($"the reaction '{reaction.Id}' has no kinetic law, so its rate is unknown");
        law.RequireOnly("math", "listOfParameters", "listOfLocalParameters");
        Each([.. law.List("listOfParameters", "parameter"), .. law.List("listOfLocalParameters", "localParameter")], local =>
        {
            string id = local.Id();
            var parameter = new Quantity(QuantityKind.Parameter, Fresh($"{reaction.Id}_{id}"), local) { Value = local.Number("value") };
            if (!reaction.Locals.TryAdd(id, parameter))
            {
                throw local.Error($"the id '{id}' is used twice in this kinetic law");
            }
        });
    }

    private void ReadRule(XElement rule)
    {
        if (rule.Name.LocalName == "algebraicRule")
        {
            throw Refusal(rule, "algebraic rules");
        }

        if (Assigned(rule, "variable") is not var (target, formula))
        {
            return;
        }

        if ((target.Formula ?? target.Rate) is not null || target.Pool is { Shares.Count: > 0 })
        {
            throw rule.Error($"'{target.Id}' is already determined by {(target.Pool is { Shares.Count: > 0 } ? "reactions" : "another rule")}");
        }

        _ = rule.Name.LocalName == "rateRule" ? target.Rate = formula : target.Formula = formula;
    }

    private void ReadInitialAssignment(XElement assignment)
    {
        if (Assigned(assignment, "symbol") is var (target, formula))
        {
            target.Start = (target.Start ?? target.Formula) is null
                ? formula
                : throw assignment.Error($"'{target.Id}' already has an initial assignment or an assignment rule");
        }
    }

    /// <summary>Null if there is no formula, which level 3 allows and gives no effect.</summary>
    private (Quantity Target, XElement Formula)? Assigned(XElement element, string attribute)
    {
        element.RequireOnly("math");
        var target = Require(element, element.Id(attribute));
        if (target.Kind is QuantityKind.Reaction or QuantityKind.Function)
        {
            throw element.Error($"'{target.Id}' is a reaction or a function, and cannot be assigned to");
        }

        if (element.Math() is { } formula)
        {
            return (target, formula);
        }

        diagnostics.WarnAtEach(element.Position(), $"this {element.Tag()} has no formula, and so no effect");
        return null;
    }

    /// <summary>A compartment of no dimensions and no size has no concentrations.</summary>
    private void SettleFlatCompartments()
    {
        foreach (var species in Quantities)
        {
            if (species.Pool is { Compartment: var place } pool
                && place.Element.Number("spatialDimensions") == 0
                && (level == 2 || (place.Value is null && (place.Start ?? place.Formula) is null)))
            {
                species.Pool = pool with { IsAmount = true, IsGivenAsAmount = true };
            }
        }
    }
}
