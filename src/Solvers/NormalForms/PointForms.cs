namespace Tori.Solvers.NormalForms;

/// <summary>
/// The normal form of each type of point, in the notation of Kuznetsov's Elements of Applied Bifurcation Theory.
/// What is said to be stable is so within the centre manifold.
/// </summary>
internal static class PointForms
{
    public static PointForm Fold { get; } = new(
        "ξ' = a ξ²", (solution, _) => [CentreMode.Zero(solution)], 2, ["a"], (manifold, _) => [manifold.Rate(0, 2).Real]);

    public static PointForm Doubling { get; } = new(
        "ξ' = alphaDot (λ - λ*) ξ + beta ξ³, where ξ changes sign in each period",
        (orbit, _) => [CentreMode.Flip(orbit)],
        3,
        ["beta", "alphaDot"],
        (manifold, orbit) => [manifold.Rate(0, 3).Real, manifold.GrowthAlong(orbit.Slope())]);

    public static PointForm BogdanovTakens { get; } = new(
        "x' = y, y' = a x² + b x y",
        (solution, _) => CentreMode.DoubleZero(solution),
        2,
        ["a", "b"],
        (manifold, _) => [manifold.Rate(1, 2, 0).Real, (manifold.Rate(1, 1, 1) + 2 * manifold.Rate(0, 2, 0)).Real])
    {
        SignOf = ["a", "b"],
        Nearby = form =>
            $"the Hopf curve bears {(form["s"] < 0 ? "stable" : "unstable")} cycles, which end on a curve of homoclinic orbits",
    };

    public static PointForm ZeroHopf { get; } = new(
        "ξ' = b ξ² + c |z|², z' = iωz + (d + ie) ξ z, with theta = d/b",
        (solution, omegas) => [CentreMode.Zero(solution), .. CentreMode.Pair(solution, omegas[0])],
        2,
        ["theta", "b", "c", "d", "e"],
        (manifold, _) =>
        {
            var (b, c, d) = (manifold.Rate(0, 2).Real, manifold.Rate(0, 0, 1, 1).Real, manifold.Rate(1, 1, 1));
            return [b == 0 ? 0 : d.Real / b, b, c, d.Real, d.Imaginary];
        })
    {
        SignOf = ["b", "c"],
        Nearby = form => (form["s"] * form["theta"] < 0, form["s"] > 0) switch
        {
            (true, true) => "a Neimark-Sacker curve leaves it, and its tori end near a loop between two saddle-foci",
            (true, false) => "a Neimark-Sacker curve leaves it, and its tori grow until they leave the neighbourhood",
            _ => "the Hopf curve bears saddle cycles, and no torus lies nearby",
        },
    };

    private static PointForm Cusp { get; } = Fold with
    {
        Equations = "ξ' = c ξ³",
        Order = 3,
        Names = ["c"],
        Read = (manifold, _) => [manifold.Rate(0, 3).Real],
        SignOf = ["c"],
        Nearby = form => "inside the wedge there are three solutions, of which "
            + (form["s"] < 0 ? "the outer two are stable" : "the middle one is stable"),
    };

    private static PointForm Bautin { get; } = new(
        "r' = c r⁵, φ' = ω + twist r², with z = r exp(iφ)",
        (solution, omegas) => CentreMode.Pair(solution, omegas[0]),
        5,
        ["c", "twist"],
        (manifold, _) => [manifold.Rate(0, 3, 2).Real, manifold.Rate(0, 2, 1).Imaginary])
    {
        SignOf = ["c"],
        Nearby = form => "a curve of folds of cycles leaves it, beside which "
            + (form["s"] < 0 ? "a stable cycle surrounds an unstable one" : "an unstable cycle surrounds a stable one"),
    };

    private static PointForm GeneralizedDoubling { get; } = Doubling with
    {
        Equations = "ξ' = e ξ⁵, where ξ changes sign in each period",
        Order = 5,
        Names = ["e"],
        Read = (manifold, _) => [manifold.Rate(0, 5).Real],
        SignOf = ["e"],
        Nearby = form => "a curve of folds of doubled orbits leaves it, beside which the "
            + $"{(form["s"] < 0 ? "larger" : "smaller")} of the two is stable",
    };

    private static PointForm DoubleHopf { get; } = new(
        "r₁' = r₁ (p11 r₁² + p12 r₂²), r₂' = r₂ (p21 r₁² + p22 r₂²), with ω₁ > ω₂, theta = p12/p22, delta = p21/p11",
        (solution, omegas) => [.. CentreMode.Pair(solution, omegas[0]), .. CentreMode.Pair(solution, omegas[1])],
        3,
        ["theta", "delta", "p11", "p12", "p21", "p22"],
        (manifold, _) =>
        {
            var (p11, p12) = (manifold.Rate(0, 2, 1).Real, manifold.Rate(0, 1, 0, 1, 1).Real);
            var (p21, p22) = (manifold.Rate(2, 1, 1, 1).Real, manifold.Rate(2, 0, 0, 2, 1).Real);
            return [p12 / p22, p21 / p11, p11, p12, p21, p22];
        })
    {
        SignOf = ["p11", "p22"],
        Nearby = form => "two Neimark-Sacker curves leave it, and between them lies "
            + (form["s"] * (1 - form["theta"] * form["delta"]) < 0, form["s"] < 0, form["p11"] < 0) switch
            {
                (true, _, _) => "a saddle torus",
                (_, true, _) => "a torus that gains a third frequency",
                (_, _, true) => "a stable torus",
                _ => "a repelling torus",
            },
    };

    /// <summary>Null for a type that has none here. Hopf and Neimark-Sacker points have their own expansion.</summary>
    public static PointForm? Of(PointType type) => type switch
    {
        PointType.Fold or PointType.CycleFold => Fold,
        PointType.PeriodDoubling => Doubling,
        PointType.Cusp or PointType.CycleCusp => Cusp,
        PointType.Bautin => Bautin,
        PointType.BogdanovTakens => BogdanovTakens,
        PointType.ZeroHopf => ZeroHopf,
        PointType.DoubleHopf => DoubleHopf,
        PointType.GeneralizedPeriodDoubling => GeneralizedDoubling,
        _ => null,
    };
}
