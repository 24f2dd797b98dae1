using Tori.Solvers.Continuation;
using Tori.Solvers.InvariantCircles;
using Tori.Solvers.InvariantTori;

namespace Tori.Solvers.BeyondTori;

/// <summary>A place where a normal exponent of a branch of tori, or a pair of them, passes zero.</summary>
/// <param name="Type">What happens there.</param>
/// <param name="Torus">The nearest torus that was solved for.</param>
/// <param name="Value">λ.</param>
/// <param name="RotationNumber">Folded.</param>
/// <param name="Index">How many normal exponents are larger.</param>
internal sealed record TorusCrossing(PointType Type, CircleSolution Torus, Estimate Value, double RotationNumber, int Index)
{
    /// <summary>Whether resonance spreads it over the interval that its error gives.</summary>
    public bool IsBlurred { get; init; }
}

/// <summary>
/// Locates such a place in one step. Where the normal bundle is reducible, its exponents are smooth along the branch, and
/// weighted Birkhoff averages give them to nearly all digits. Newton's equations are singular at the place itself, so λ
/// is interpolated, as a function of the exponent, from pairs of tori on either side.
/// </summary>
/// <param name="step">The step in which the count of unstable exponents changes.</param>
/// <param name="index">How many stay unstable.</param>
internal sealed class TorusCrossingSearch(Segment<CircleProblem> step, int index)
{
    /// <summary>The Fourier tail of the tori that are solved for.</summary>
    private const double Tolerance = 1e-9;

    // An exponent is sought to this share of itself, over at most so many turns.
    private const double ExponentShare = 1e-7;
    private const int MostTurns = 2048;

    /// <summary>The search ends at this error, as a share of λ's scale.</summary>
    private const double Goal = 2e-9;

    /// <summary>An error above this share of the scale is that of a bundle that does not reduce.</summary>
    private const double Blur = 1e-5;

    /// <summary>In u: how far outside the step a torus may be tried, since the step's own exponents are rough.</summary>
    private const double Stray = 0.6;

    /// <summary>The two exponents of a pair agree to this share of their change over the step.</summary>
    private const double SameRate = 0.01;

    /// <summary>In u: the distance of each pair of tori from the place as it is known so far.</summary>
    private static readonly double[] Offsets = [0.15, 0.015, 0.004];

    private readonly List<Reading> readings = [];

    /// <summary>The step's own exponents give the first place to look, as a value of u.</summary>
    public TorusCrossing Run(CircleSolution first, CircleSolution last)
    {
        var (before, after) = (Rate(first.Exponents), Rate(last.Exponents));
        double u = before / (before - after) is > 0 and < 1 and var share ? share : 0.5;
        Estimate? value = null;
        foreach (double offset in Offsets)
        {
            var pair = Outcome.Of(() => (Reading[])[Read(u - offset), Read(u + offset)]);
            if (pair.Failed || Array.Exists(pair.Value, reading => reading.Winding.LockedPeriod > 0))
                break;
            readings.AddRange(pair.Value);
            u = AtZero(reading => reading.U).Value;
            if (!(u is > -Stray and < 1 + Stray))
                break;
            value = readings.Count > 2 ? AtZero(reading => reading.Torus.Value) : null;
            if (value?.Error < Goal * step.Problem.Orbit.Axis.Scale)
                break;
        }

        bool isPair = Math.Abs(first.Exponents.Unstable - last.Exponents.Unstable) > 1 && readings.TrueForAll(
            reading => Math.Abs(reading.Rate - reading.Exponents.Values[index + 1]) < SameRate * Math.Abs(after - before) + 10 * reading.Exponents.Error);
        var nearest = readings.MinBy(reading => Math.Abs(reading.Rate))?.Torus ?? (Math.Abs(before) < Math.Abs(after) ? first : last);
        if (value?.Error < Blur * step.Problem.Orbit.Axis.Scale)
        {
            bool turnsBack = (readings[^1].Torus.Value - value.Value) * (readings[^2].Torus.Value - value.Value) > 0;
            double rotation = AtZero(reading => reading.Winding.Rotation).Value;
            return new(TypeOf(nearest, isPair, turnsBack), nearest, value, Math.Abs(rotation - Math.Round(rotation)), index);
        }

        double[] values = Array.ConvertAll([0, 0.25, 0.5, 0.75, 1], at => step.Guess(at)[CircleProblem.Parameter]);
        var interval = new Estimate((values.Min() + values.Max()) / 2, (values.Max() - values.Min()) / 2);
        bool folds = step.Start.Tangent[CircleProblem.Parameter] * step.End.Tangent[CircleProblem.Parameter] < 0;
        return new(TypeOf(nearest, isPair, folds), nearest, interval, nearest.Winding.Folded, index) { IsBlurred = true };
    }

    private PointType TypeOf(CircleSolution torus, bool isPair, bool turnsBack)
    {
        if (isPair)
            return PointType.TorusHopf;
        if (new NormalBundle(torus, index).Doubles)
            return PointType.TorusDoubling;
        return turnsBack ? PointType.TorusFold : PointType.TorusBranch;
    }

    private double Rate(NormalExponents exponents) => exponents.Values[Math.Min(index, exponents.Values.Length - 1)];

    private Reading Read(double u)
    {
        var torus = step.Solved(u, Tolerance);
        var winding = Winding.Of(torus.Problem.MapOf(torus.X), Tolerance);
        var exponents = NormalExponents.Of(new CircleFlow(torus.Problem, torus.X), winding, ExponentShare, MostTurns);
        return new(u, torus, winding, exponents, Rate(exponents));
    }

    /// <summary>The error is what the furthest reading adds, and what the exponents' own errors move.</summary>
    private Estimate AtZero(Func<Reading, double> quantity)
    {
        double Through(List<Reading> nodes) =>
            Vectors.Dot(Roots.Lagrange([.. nodes.Select(node => node.Rate)], 0), [.. nodes.Select(quantity)]);
        var (a, b) = (readings[^2], readings[^1]);
        double slope = Math.Abs((quantity(a) - quantity(b)) / (a.Rate - b.Rate));
        double value = Through(readings);
        double noise = slope * (Math.Max(a.Exponents.Error, b.Exponents.Error) + Tolerance) + Tolerance * Math.Abs(value);
        return new(value, Math.Abs(value - Through(readings[1..])) + noise);
    }

    private sealed record Reading(double U, CircleSolution Torus, Winding Winding, NormalExponents Exponents, double Rate);
}
