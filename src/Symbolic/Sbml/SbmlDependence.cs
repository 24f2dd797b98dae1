using System.Xml.Linq;

namespace Tori.Symbolic;

/// <summary>Which quantities of an SBML model depend on which, as far as their formulas show.</summary>
internal sealed class SbmlDependence
{
    private readonly SbmlModel model;
    private readonly ILookup<string, Quantity> readers;

    public SbmlDependence(SbmlModel model)
    {
        this.model = model;
        readers = model.Quantities.SelectMany(reader => Reads(reader).Select(id => (id, reader))).ToLookup(each => each.id, each => each.reader);
    }

    /// <summary>All that can change with time.</summary>
    public HashSet<Quantity> Moving() =>
        WithReaders(each => each.Rate is not null || each.Pool is { Shares.Count: > 0 } || Uses(each, "time") || Uses(each, "rateOf"));

    /// <summary>All whose formula takes a rate, itself or through others.</summary>
    public HashSet<Quantity> TakingRates() => WithReaders(each => Uses(each, "rateOf"));

    private static IEnumerable<XElement> Terms(Quantity quantity) => quantity.Formula?.DescendantsAndSelf() ?? [];

    private static bool Uses(Quantity quantity, string symbol) =>
        Terms(quantity).Any(term => MathMlReader.Symbol(term) == symbol);

    private static IEnumerable<string> Reads(Quantity quantity)
    {
        // With no rule, a concentration is an amount over the size of its compartment.
        if (quantity is { Formula: null, Pool: { IsAmount: false } pool })
        {
            return [pool.Compartment.Id];
        }

        var arguments = Terms(quantity).Where(term => term.Name.LocalName == "bvar").Select(term => term.Value.Trim());
        return Terms(quantity).Where(term => term.Name.LocalName == "ci").Select(term => term.Value.Trim()).Except(arguments.Concat(quantity.Locals.Keys));
    }

    private HashSet<Quantity> WithReaders(Func<Quantity, bool> isSource)
    {
        var found = model.Quantities.Where(isSource).ToHashSet();
        var waiting = new Queue<Quantity>(found);
        while (waiting.TryDequeue(out var quantity))
        {
            foreach (var reader in readers[quantity.Id].Where(found.Add))
            {
                waiting.Enqueue(reader);
            }
        }

        return found;
    }
}
