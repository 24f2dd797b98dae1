namespace Tori;

/// <summary>A bifurcation. Hopf and Neimark-Sacker points are of the derived type <see cref="Onset"/>.</summary>
public class SpecialPoint
{
    internal SpecialPoint(PointPlace place) => Place = place;

    /// <summary>What happens here.</summary>
    public PointType Type => Place.Type;

    /// <summary>The value of the varied parameter.</summary>
    public double Value => Place.Value;

    /// <summary>On a curve in two parameters, the value of the second.</summary>
    public double? Second => Place.Second;

    /// <summary>An estimate of the error in <see cref="Value"/>.</summary>
    public double ValueError => Place.ValueError;

    /// <summary>The equilibrium, or the orbit's point at θ = 0.</summary>
    public double[] State => Place.State;

    /// <summary>The period, if the point is on an orbit.</summary>
    public double? Period => Place.Orbit?.Period;

    /// <summary>The speed c at which the solution turns along the model's symmetry, if it does.</summary>
    public double? Speed => Place.Speed;

    /// <summary>At a rotating-wave point, c*: the speed's share in the unit direction (state, speed) in which the waves leave it.</summary>
    public double? SpeedShare => Place.SpeedShare;

    /// <summary>The orbit on which the point lies.</summary>
    /// <exception cref="InvalidOperationException">The point is an equilibrium.</exception>
    public PeriodicOrbit Orbit => Place.Orbit ?? throw new InvalidOperationException($"A {Names.Of(Type)} point is not on a periodic orbit.");

    internal PointPlace Place { get; }

    /// <inheritdoc/>
    public override string ToString() => $"{Names.Of(Type)} at {Place.Parameter} = {Format.Measured(Value, ValueError, 12)}";
}

/// <summary>What every special point has.</summary>
internal sealed record PointPlace(PointType Type, string Parameter, double Value, double ValueError, double[] State, PeriodicOrbit? Orbit)
{
    public double? Second { get; init; }

    public double? Speed { get; init; }

    public double? SpeedShare { get; init; }
}
