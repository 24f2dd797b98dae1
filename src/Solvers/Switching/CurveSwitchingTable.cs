using Tori.Solvers.Continuation;
using Tori.Solvers.Curves;
using Tori.Solvers.Floquet;
using Tori.Solvers.Studies;

namespace Tori.Solvers.Switching;

/// <summary>A curve that passes through a special point of another, or leaves it.</summary>
/// <param name="Name">What its points are, for messages.</param>
/// <param name="Passes">Whether there is one at a point with this normal form, and the study wants it.</param>
/// <param name="Start">The way onto it.</param>
internal sealed record CurveSwitch(
    string Name, Func<CurvePoint, Lazy<Surroundings>, StudySettings, bool> Passes, Func<CurvePoint, Outcome<Node<CriticalProblem>>> Start)
{
    /// <summary>Whether its solutions are orbits although the point's is an equilibrium.</summary>
    public bool IsOfOrbits { get; init; }
}

/// <summary>From a special point of a curve to the other curves through it.</summary>
internal static class CurveSwitchingTable
{
    private static readonly CurveSwitch[] Rows =
    [
        new(
            "the other pair",
            (point, _, _) => point.Other == ExponentKind.Complex,
            point => CurveStart.OfPair(point.Probe.Critical, point.OtherOmega)),
        new(
            "folds or branch points",
            (point, _, _) => point.Other == ExponentKind.Real && !IsDouble(point),
            point => CurveStart.OfZero(point.Probe.Critical)),
        new(
            "period doublings",
            (point, _, _) => point.Other == ExponentKind.Antiperiodic && !IsDouble(point),
            point => CurveStart.OfDoublings(point.Probe.Critical)),
        new("the pair", (point, _, _) => IsDouble(point), point => CurveStart.BesideCollision(point.Probe.Critical)),
        new("folds of cycles", (point, _, settings) => BearsCycles(point, PointType.Bautin, settings), SmallOrbits.Folds) { IsOfOrbits = true },
        new(
            "torus points",
            (point, near, settings) => BearsCycles(point, PointType.ZeroHopf, settings) && near.Value.Form is { } form && form["s"] * form["theta"] < 0,
            SmallOrbits.ToriOfZeroHopf) { IsOfOrbits = true },
        new(
            "torus points of the faster cycles",
            (point, _, settings) => BearsCycles(point, PointType.DoubleHopf, settings),
            point => SmallOrbits.ToriOfDoubleHopf(point, 0)) { IsOfOrbits = true },
        new(
            "torus points of the slower cycles",
            (point, _, settings) => BearsCycles(point, PointType.DoubleHopf, settings),
            point => SmallOrbits.ToriOfDoubleHopf(point, 1)) { IsOfOrbits = true },
        new(
            "folds of doubled orbits",
            (point, _, settings) => point.Type == PointType.GeneralizedPeriodDoubling && settings.Doublings > 0,
            SmallOrbits.DoubledFolds),
    ];

    public static IEnumerable<CurveSwitch> For(CurvePoint point, Lazy<Surroundings> near, StudySettings settings) =>
        Rows.Where(row => row.Passes(point, near, settings));

    /// <summary>Whether a second multiplier joins the curve's own at 1 or −1.</summary>
    private static bool IsDouble(CurvePoint point) =>
        point.Other != ExponentKind.Complex && point.Other == point.Probe.Node.Problem.Condition.Critical;

    /// <summary>With a rotation symmetry the small solutions are waves, which the lines find.</summary>
    private static bool BearsCycles(CurvePoint point, PointType type, StudySettings settings) =>
        point.Type == type && settings.WantsCurvesOfOrbits && point.Solution.Dynamics.Rotation is null;
}
