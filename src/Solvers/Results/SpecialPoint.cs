namespace Tori;

/// <summary>A bifurcation. Hopf and Neimark-Sacker points are of the derived type <see cref="Onset"/>.</summary>
public class SpecialPoint
{
    internal SpecialPoint(PointPlace place) => Place = place;

    /// <summary>What happens here.</summary>
    public PointType Type => Place.Type;

    /// <summary>The value of the varied parameter.</summary>
    public double Value => Place.Value;

    /// <summary>On a curve or in a sweep, the value of the second parameter.</summary>
    public double? Second => Place.Second;

    /// <summary>An estimate of the error in <see cref="Value"/>.</summary>
    public double ValueError => Place.ValueError;

    /// <summary>On a curve, an estimate of the error in <see cref="Second"/>.</summary>
    public double? SecondError => Place.SecondError;

    /// <summary>
    /// The real part of the fifth-order coefficient β₂: at a Bautin point, at a Hopf point where βR is zero, and
    /// wherever a series was asked for.
    /// </summary>
    public double? Beta2Real => Place.FifthOrder?.Value;

    /// <summary>The equilibrium or saddle, or a point of the orbit or torus at θ = 0.</summary>
    public double[] State => [.. Place.State];

    /// <summary>
    /// On a curve, the frequencies of the pairs that lie on the imaginary axis, the largest first; else empty.
    /// </summary>
    public double[] Frequencies => [.. Place.Frequencies];

    /// <summary>The period, if the point is on an orbit.</summary>
    public double? Period => Place.Orbit?.Period;

    /// <summary>The speed c at which the solution turns along the model's symmetry, if it does.</summary>
    public double? Speed => Place.Speed;

    /// <summary>
    /// At a rotating-wave point, c*: the speed's share in the unit direction (state, speed) in which the waves leave
    /// it.
    /// </summary>
    public double? SpeedShare => Place.SpeedShare;

    /// <summary>The orbit on which the point lies.</summary>
    /// <exception cref="InvalidOperationException">The point is an equilibrium.</exception>
    public PeriodicOrbit Orbit =>
        Place.Orbit ?? throw new InvalidOperationException($"A {Names.Of(Type)} point is not on a periodic orbit.");

    /// <summary>The index of its branch in <see cref="Diagram.Branches"/>; null in a file that did not record it.</summary>
    public int? Branch { get; internal set; }

    /// <summary>False if only a search reached its branch.</summary>
    public bool IsConnected { get; internal set; } = true;

    /// <summary>What lies nearby, in words, or why that is not known. It is empty where the type says all.</summary>
    public string Summary => Surroundings.Value.Summary;

    /// <summary>The normal form of a fold, a period doubling or a point of two parameters, if it has one.</summary>
    public LocalForm? NormalForm => Surroundings.Value.Form;

    /// <summary>At a homoclinic orbit, the eigenvalues of the saddle, which is its <see cref="State"/>; else empty.</summary>
    public Complex[] Eigenvalues => [.. Place.Eigenvalues];

    /// <summary>At a homoclinic orbit, the sum of the real parts of the leading unstable and stable eigenvalues.</summary>
    public double? SaddleQuantity => Place.SaddleQuantity;

    /// <summary>At a point of tori or the tip of a tongue, the rotation number, folded into [0, ½].</summary>
    public double? RotationNumber => Place.RotationNumber;

    internal PointPlace Place { get; }

    internal Lazy<Surroundings> Surroundings { get; init; } = Tori.Surroundings.None;

    /// <inheritdoc/>
    public override string ToString() => $"{Names.Of(Type)} at {Place.Describe(12)}";
}

/// <summary>What every special point has.</summary>
internal sealed record PointPlace(
    PointType Type,
    string Parameter,
    double Value,
    double ValueError,
    double[] State,
    PeriodicOrbit? Orbit)
{
    public string? SecondParameter { get; init; }

    public double? Second { get; init; }

    public double? SecondError { get; init; }

    public Estimate? FifthOrder { get; init; }

    public double[] Frequencies { get; init; } = [];

    public double? Speed { get; init; }

    public double? SpeedShare { get; init; }

    public Complex[] Eigenvalues { get; init; } = [];

    public double? SaddleQuantity { get; init; }

    public double? RotationNumber { get; init; }

    public string Describe(int digits)
    {
        string first = $"{Parameter} = {Format.Measured(Value, ValueError, digits)}";
        return Second is { } second
            ? $"{first}, {SecondParameter} = {Format.Measured(second, SecondError ?? 0, digits)}"
            : first;
    }
}
