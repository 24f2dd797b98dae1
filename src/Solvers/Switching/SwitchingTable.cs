using Tori.Solvers.Bifurcations;
using Tori.Solvers.Studies;

namespace Tori.Solvers.Switching;

/// <summary>The branch that leaves one type of point.</summary>
/// <param name="Type">The type.</param>
/// <param name="Stage">When in a study the branch is followed.</param>
/// <param name="IsWanted">Whether a study with these settings follows it.</param>
/// <param name="SeedsAt">The way onto it; where several exponents cross together, onto each branch that is found.</param>
internal sealed record Switch(
    PointType Type, Stage Stage, Func<Bifurcation, StudySettings, bool> IsWanted, Func<Bifurcation, Seed[]> SeedsAt);

/// <summary>From the type of a point to the branch that leaves it.</summary>
internal static class SwitchingTable
{
    private static readonly Switch[] Rows =
    [
        new(PointType.Branch, Stage.Equilibria, (_, _) => true, BranchSeed.AtBranchPoint),
        new(PointType.Hopf, Stage.Orbits, WantsCycles, HopfCycles.SeedsAt),
        new(PointType.RotatingWave, Stage.Orbits, (_, settings) => settings.WithOrbits, BranchSeed.AtBranchPoint),
        new(PointType.CycleBranch, Stage.Orbits, (_, settings) => settings.WithOrbits, BranchSeed.AtBranchPoint),
        new(PointType.PeriodDoubling, Stage.Orbits, WantsDoubledOrbits, BranchSeed.AtDoubling),
        new(PointType.NeimarkSacker, Stage.Orbits, WantsModulatedWaves, HopfCycles.SeedsAt),
    ];

    /// <summary>Null if no branch leaves the point, or none that the study wants.</summary>
    public static Switch? For(Bifurcation point, StudySettings settings) =>
        Array.Find(Rows, row => row.Type == point.Type && row.IsWanted(point, settings));

    private static bool WantsCycles(Bifurcation point, StudySettings settings) =>
        settings.WithOrbits && !(Math.Tau / point.Analysis!.Omega >= settings.MaxPeriod);

    private static bool WantsDoubledOrbits(Bifurcation point, StudySettings settings) =>
        point.Doublings < settings.Doublings && !(2 * point.Solution.Period >= settings.MaxPeriod);

    /// <summary>The tori of a rotating wave are orbits in its frame. Other tori are a problem of their own.</summary>
    private static bool WantsModulatedWaves(Bifurcation point, StudySettings settings) =>
        point.Solution.IsSteady && settings.TorusValues.Length > 0 && settings.Axis.Contains(point.Crossing.Value);
}
