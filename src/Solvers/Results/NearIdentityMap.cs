using Tori.Solvers.NormalForms;

namespace Tori;

/// <summary>
/// x = v + ε Re(q e^{iφ}) + ε² (h₀ + Re(h₂ e^{2iφ})) + ε³ Re(h₁ e^{iφ} + h₃ e^{3iφ}), in the model's units.
/// </summary>
public sealed class NearIdentityMap
{
    private const int HighestHarmonic = 3;

    private readonly Lazy<MapTerm>?[] terms;

    internal NearIdentityMap(FourierSeries q, FourierSeries p, Lazy<MapTerm>?[] terms) =>
        (Q, P, this.terms) = (q, p, terms);

    /// <summary>The critical vector q = p₁ − i p₂.</summary>
    public FourierSeries Q { get; }

    /// <summary>Its adjoint p, with conj(p)·q = 1.</summary>
    public FourierSeries P { get; }

    /// <summary>The m for which h_m exists.</summary>
    internal int[] KnownTerms => Array.FindAll(Vectors.Indices(terms.Length), Has);

    internal bool HasPhase => Term(0).Phase is not null;

    /// <summary>h_m, for m from 0 to 3.</summary>
    public FourierSeries H(int m) => Term(m).Whole;

    /// <summary>The coefficients of ĥ: the two components of h_m along p₁ and p₂, as â_m − i b̂_m.</summary>
    public FourierSeries Critical(int m) => Term(m).Critical;

    /// <summary>
    /// The coefficient of h̊ on an autonomous orbit: the component of h_m along dv/dθ, as å_m − i b̊_m.
    /// </summary>
    public FourierSeries Phase(int m) =>
        Term(m).Phase ?? throw new InvalidOperationException("Only an autonomous orbit has a phase direction.");

    /// <summary>The coefficients of h̃: what is left of h_m, as a vector in the model's own variables.</summary>
    public FourierSeries Hyperbolic(int m) => Term(m).Hyperbolic;

    /// <inheritdoc/>
    public override string ToString() => $"near-identity map with q = {Q}";

    internal static NearIdentityMap Of(Coefficients source)
    {
        var frame = source.Frame;
        Lazy<MapTerm>? Deferred(ComplexField? term) => term is null ? null : new(() => MapTerm.Of(frame, term));
        return new(
            FourierSeries.OfVector(frame.Base, frame.Q),
            FourierSeries.OfAdjoint(frame.Base, frame.P),
            Array.ConvertAll(source.Terms, Deferred));
    }

    internal bool Has(int m) => terms[m] is not null;

    private MapTerm Term(int m)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(m);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(m, HighestHarmonic);
        return terms[m]?.Value ?? throw new InvalidOperationException(
            $"h{m} does not exist here: there are too few modes, or it is resonant.");
    }
}

/// <summary>One h_m, split along the critical plane, the orbit's own direction and the rest.</summary>
internal sealed record MapTerm(
    FourierSeries Whole,
    FourierSeries Critical,
    FourierSeries Hyperbolic,
    FourierSeries? Phase)
{
    public static MapTerm Of(CriticalMode frame, ComplexField term)
    {
        int points = frame.Mesh.Points;
        ComplexField Along(ComplexField adjoint) => adjoint.DotPointwise(term, points);

        // The hyperbolic part is what the centre directions leave.
        ComplexField[] vectors = [.. frame.Neutral, frame.Q, frame.Q.Conjugate()];
        ComplexField[] adjoints = [.. frame.NeutralAdjoints, frame.P, frame.P.Conjugate()];
        var hyperbolic = term;
        for (int k = 0; k < vectors.Length; k++)
            hyperbolic = hyperbolic.Plus(-1, vectors[k].TimesPointwise(Along(adjoints[k])));

        // A real vector x has the components z₁ + i z₂ = 2 conj(p)·x.
        var first = Along(ComplexField.Of(frame.P.Real)).Times(2);
        var second = Along(ComplexField.Of(frame.P.Imaginary)).Times(-2);
        var critical = new ComplexField(
            Dense.SideBySide(first.Real, second.Real, points),
            Dense.SideBySide(first.Imaginary, second.Imaginary, points));

        return new(
            FourierSeries.OfVector(frame.Base, term),
            FourierSeries.Of(frame.Mesh, critical),
            FourierSeries.OfVector(frame.Base, hyperbolic),
            frame.Neutral.Count > 0 ? FourierSeries.Of(frame.Mesh, Along(frame.NeutralAdjoints[0])) : null);
    }
}
