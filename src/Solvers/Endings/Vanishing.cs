using Tori.Solvers.Bifurcations;
using Tori.Solvers.Switching;

namespace Tori.Solvers.Endings;

/// <summary>Recognises the point into which a cycle, or a circle of equilibria, shrinks.</summary>
internal static class Vanishing
{
    /// <summary>Cycles have vanished once they are this share of the largest on their branch.</summary>
    private const double Vanished = 1e-3;

    // How near a known point must be to a vanished cycle: as a share of the range, and in weighted state.
    private const double NearValue = 1e-4;
    private const double NearState = 0.03;

    /// <summary>
    /// The end of the branch if it has come, and the point if that is known. A Hopf point's normal form lets a branch
    /// end early, unless a value that was asked for lies between.
    /// </summary>
    public static (BranchEnd? End, Bifurcation? Point) At(
        BaseSolution cycle, double share, List<Bifurcation> known, double[] asked)
    {
        bool Explains(Bifurcation point) =>
            point is { Analysis: { } analysis, Solution.IsSteady: true }
            && HopfCycles.Explains(analysis, cycle)
            && !Array.Exists(asked, at => (at - point.Crossing.Value) * (at - cycle.Value) < 0);

        if ((share < Vanished ? Nearest(cycle, known) : known.Find(Explains)) is { } point)
            return (new(EndReason.Bifurcation, $"shrinks into {point.Description}"), point);
        if (share >= Vanished)
            return (null, null);
        string text = $"shrinks into a point near {cycle.Place}, on equilibria that this study did not follow";
        return (new(EndReason.Bifurcation, text), null);
    }

    private static Bifurcation? Nearest(BaseSolution cycle, List<Bifurcation> known)
    {
        double Distance(Bifurcation point) => point.Signature.StateDistance(cycle.Signature);
        return known
            .Where(point => point.Solution.IsSteady && (point.Analysis is not null || point.Crossing.Multiplicity > 1))
            .Where(point => Math.Abs(point.Crossing.Value - cycle.Value) < NearValue * cycle.Axis.Scale)
            .Where(point => Distance(point) < NearState)
            .MinBy(Distance);
    }
}
