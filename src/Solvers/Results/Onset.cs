namespace Tori;

/// <summary>
/// A Hopf or Neimark-Sacker point, where a new oscillation sets in. On an orbit all rates are in θ-time.
/// </summary>
[TypeFormatterSource(typeof(NotebookSource))]
public sealed class Onset : SpecialPoint
{
    internal Onset(PointPlace place)
        : base(place)
    {
    }

    /// <summary>ω: the new frequency, folded into (0, ½) on an orbit.</summary>
    public double Omega { get; internal init; }

    /// <summary>α̇: the derivative of the critical exponent by the parameter.</summary>
    /// <exception cref="InvalidOperationException">The critical exponent is not simple.</exception>
    public Complex AlphaDot => KnownAlphaDot ?? throw Missing();

    /// <summary>Whether the onset is soft or hard.</summary>
    public Criticality Criticality { get; internal init; }

    /// <summary>What happens, in words; or which assumption of the theory fails.</summary>
    public new string Summary
    {
        get => base.Summary;
        internal init => Surroundings = new(new Surroundings(value));
    }

    /// <summary>Whether <see cref="Exact"/> exists.</summary>
    public bool HasExact => KnownExact is not null;

    /// <summary>The coefficients from the second and third derivatives of the field.</summary>
    /// <exception cref="InvalidOperationException">The field is a delegate, or an assumption fails.</exception>
    public NormalForm Exact => KnownExact ?? throw MissingExact();

    /// <summary>
    /// The Fourier approximations at the study's amplitudes, or at three chosen from the model's own scale.
    /// </summary>
    public IReadOnlyList<FourierApproximation> Comparison => [.. LazyComparison.Value.Rows];

    /// <summary>Why <see cref="Comparison"/> is empty although the point has cycles or tori; else null.</summary>
    public string? ComparisonFailure => LazyComparison.Value.Failure;

    internal Complex? KnownAlphaDot { get; init; }

    internal NormalForm? KnownExact { get; init; }

    /// <summary>The series to the order that the study asked for.</summary>
    internal HopfSeries? KnownSeries { get; init; }

    internal Func<int, HopfSeries?>? SeriesOf { get; init; }

    internal Lazy<FourierComparison> LazyComparison { get; init; } = new(new FourierComparison([]));

    internal Func<double, int, FourierApproximation>? Galerkin { get; init; }

    internal Func<double, bool, Torus>? TorusOf { get; init; }

    /// <summary>Solves the Galerkin equations, from F and J alone.</summary>
    /// <param name="eps">The amplitude ε, in the model's units.</param>
    /// <param name="modes">The number M of Fourier modes in the new angle.</param>
    /// <exception cref="ComputationException">There is no such solution near the point.</exception>
    public FourierApproximation Fourier(double eps, int modes = 3)
    {
        Arguments.CheckAmplitude(eps);
        Arguments.CheckModes(modes);
        var solve = Galerkin ?? throw Missing();
        return ComputationException.Guard(() => solve(eps, modes));
    }

    /// <summary>The exact expansion of a Hopf point's cycles up to a power of ε, from 2 to 30.</summary>
    /// <exception cref="InvalidOperationException">
    /// This is no simple Hopf point of formulas, or it was saved with fewer terms.
    /// </exception>
    public HopfSeries Series(int order)
    {
        Arguments.CheckOrder(order);
        if (KnownSeries?.Order >= order)
            return KnownSeries.Truncated(order);
        return ComputationException.Guard(() => SeriesOf?.Invoke(order)) ?? throw Missing();
    }

    /// <summary>The invariant torus of amplitude ε at a Neimark-Sacker point, to full accuracy.</summary>
    /// <param name="eps">The amplitude.</param>
    /// <param name="fromFourier">
    /// Whether to build the coordinates from the M=3 coefficients, even where exact ones exist.
    /// </param>
    /// <exception cref="ComputationException">The amplitude is beyond the reach of the normal form.</exception>
    public Torus Torus(double eps, bool fromFourier = false)
    {
        Arguments.CheckAmplitude(eps);
        var solve = TorusOf ?? throw new InvalidOperationException(
            $"This point was loaded from a file, or no torus is born at it ({Summary}).");
        return ComputationException.Guard(() => solve(eps, fromFourier));
    }

    /// <inheritdoc/>
    public override string ToString() => $"{base.ToString()}, omega = {Format.Number(Omega, 10)}; {Summary}";

    private InvalidOperationException Missing() =>
        new($"This point was loaded from a file, or has no such coefficients ({Summary}).");

    /// <summary>A point where every assumption holds can lack only the derivatives.</summary>
    private InvalidOperationException MissingExact()
    {
        bool isGeneric = Criticality is Criticality.Supercritical or Criticality.Subcritical;
        return isGeneric && KnownAlphaDot is not null
            ? new("A field given as a delegate has no higher derivatives; use Fourier(eps).")
            : Missing();
    }
}
