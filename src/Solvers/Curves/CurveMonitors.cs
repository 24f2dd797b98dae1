using Tori.Solvers.Continuation;
using Tori.Solvers.NormalForms;

namespace Tori.Solvers.Curves;

/// <summary>The special points that are looked for on each kind of curve.</summary>
internal static class CurveMonitors
{
    /// <summary>ω is an unknown, and is solved to about this.</summary>
    private const double OmegaError = 1e-13;

    private static readonly Row[] Table =
    [
        new(IsOfTorusPoints, visit => Resonance(new(3), visit)),
        new(IsOfTorusPoints, visit => Resonance(new(4), visit)),
        new(problem => problem.Condition is FoldCondition, visit => new CuspMonitor(visit)),
        new(_ => true, visit => new SecondCrossingMonitor(visit)),
        new(problem => problem.Condition is ShiftCondition, visit => new CriticalityMonitor(visit)),
    ];

    /// <summary>Each probe on a curve costs a normal form, and its test functions are smooth.</summary>
    public static ScanLimits Limits { get; } = new(ShortestInterval: 0, Deepest: 7, MostProbes: 40);

    public static List<Monitor<CriticalProblem>> For(CriticalProblem problem, Func<CurvePoint, BranchEnd?> visit) =>
        [.. Table.Where(row => row.Watches(problem)).Select(row => row.Monitor(visit))];

    public static bool IsOfTorusPoints(CriticalProblem problem) => problem is { Oscillates: true, IsSteady: false };

    public static ZeroMonitor<CriticalProblem> AtOmega(double omega, Func<Zero<CriticalProblem>, BranchEnd?> atZero) =>
        new(probe => new(probe.Critical.Omega - omega, OmegaError), atZero);

    private static ZeroMonitor<CriticalProblem> Resonance(StrongResonance resonance, Func<CurvePoint, BranchEnd?> visit) =>
        AtOmega(resonance.Omega, zero => visit(new(resonance.Type, zero)));

    private sealed record Row(
        Func<CriticalProblem, bool> Watches, Func<Func<CurvePoint, BranchEnd?>, Monitor<CriticalProblem>> Monitor);
}
