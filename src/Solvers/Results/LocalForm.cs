using Tori.Symbolic;

namespace Tori;

/// <summary>
/// The normal form at a fold, a period doubling or a point of two parameters. Its eigenvectors have unit length in the
/// model's units, and on an orbit its time is θ.
/// </summary>
public sealed class LocalForm
{
    internal LocalForm(string equations, IReadOnlyList<Coefficient> terms)
    {
        Equations = equations;
        Terms = terms;
        Coefficients = new NamedValues(terms.Select(term => KeyValuePair.Create(term.Name, term.Estimate.Value)));
        Errors = new NamedValues(terms.Select(term => KeyValuePair.Create(term.Name, term.Estimate.Error)));
    }

    /// <summary>The equations in which the coefficients stand.</summary>
    public string Equations { get; }

    /// <summary>The coefficients by name. The sign <c>s</c> is 0 where their errors leave it open.</summary>
    public IReadOnlyDictionary<string, double> Coefficients { get; }

    /// <summary>An estimate of the error in each.</summary>
    public IReadOnlyDictionary<string, double> Errors { get; }

    /// <summary>At a period doubling, whether it is soft or hard.</summary>
    public Criticality? Criticality { get; internal init; }

    /// <summary>At a period doubling, β from doubled orbits of a few small amplitudes, which need F and J alone.</summary>
    public IReadOnlyList<(double Eps, double Beta)> Comparison { get => [.. field]; internal init; } = [];

    internal IReadOnlyList<Coefficient> Terms { get; }

    /// <summary>One of the <see cref="Coefficients"/>.</summary>
    public double this[string name] => Coefficients[name];

    /// <inheritdoc/>
    public override string ToString() => string.Join(", ", Terms.Select(term => $"{term.Name} = {term.Estimate}"));
}

internal sealed record Coefficient(string Name, Estimate Estimate);

/// <summary>What is known of a point's surroundings: a sentence, and the normal form if there is one.</summary>
internal sealed record Surroundings(string Summary, LocalForm? Form = null)
{
    public static Lazy<Surroundings> None { get; } = new(new Surroundings(""));
}
