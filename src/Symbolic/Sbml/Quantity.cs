using System.Xml.Linq;

namespace Tori.Symbolic;

internal enum QuantityKind
{
    Species,
    Compartment,
    Parameter,
    Stoichiometry,
    Reaction,
    Function,
}

/// <summary>Anything that an id stands for in an SBML formula, with all that the file says about its value.</summary>
internal sealed class Quantity(QuantityKind kind, string id, XElement element)
{
    public QuantityKind Kind => kind;

    public string Id => id;

    public XElement Element => element;

    public Position Position { get; } = element.Position();

    /// <summary>From an attribute.</summary>
    public double? Value { get; init; }

    /// <summary>The formula of its initial assignment.</summary>
    public XElement? Start { get; set; }

    /// <summary>The formula of its assignment rule, of a reaction's kinetic law, or a function's lambda.</summary>
    public XElement? Formula { get; set; }

    /// <summary>The formula of its rate rule.</summary>
    public XElement? Rate { get; set; }

    /// <summary>A reaction's local parameters, by their ids there.</summary>
    public Dictionary<string, Quantity> Locals { get; } = [];

    /// <summary>Null for all but a species.</summary>
    public Pool? Pool { get; set; }
}

/// <summary>What is particular to a species.</summary>
/// <param name="Compartment">Where it is.</param>
/// <param name="IsAmount">Whether its id means an amount, and not a concentration.</param>
/// <param name="IsGivenAsAmount">The same for the value in its attribute.</param>
/// <param name="IsHeld">Whether reactions leave it alone.</param>
/// <param name="Factor">From a reaction's extent to its amount, if that is not 1.</param>
internal sealed record Pool(Quantity Compartment, bool IsAmount, bool IsGivenAsAmount, bool IsHeld, Quantity? Factor)
{
    public List<Share> Shares { get; } = [];
}

/// <summary>A reaction's part in the change of a species: a number, times a quantity or a formula if there is one.</summary>
internal sealed record Share(Quantity Reaction, double Number, Quantity? Stoichiometry = null, XElement? Formula = null);
