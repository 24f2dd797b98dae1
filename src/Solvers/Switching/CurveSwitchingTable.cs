using Tori.Solvers.Continuation;
using Tori.Solvers.Curves;

namespace Tori.Solvers.Switching;

/// <summary>A curve that passes through a special point of another.</summary>
/// <param name="Passes">Whether it passes through this point.</param>
/// <param name="Start">The way onto it.</param>
/// <param name="Complaint">What to say if that fails, given the point's description.</param>
internal sealed record CurveSwitch(
    Func<CurvePoint, bool> Passes, Func<CurvePoint, Outcome<Node<CriticalProblem>>> Start, Func<string, string> Complaint);

/// <summary>From a special point of a curve to the other curve through it.</summary>
internal static class CurveSwitchingTable
{
    private static readonly CurveSwitch[] Rows =
    [
        new(
            point => point.OtherOmega is not null,
            point => CurveStart.OfPair(point.Probe.Critical, point.OtherOmega!.Value),
            point => $"the Hopf curve through {point} could not be started"),
        new(
            HasFoldCurve,
            point => CurveStart.OfFolds(point.Probe.Critical),
            point => $"no fold curve passes through {point}; a curve of branch points may, but those are not followed"),
        new(
            point => !point.Probe.Node.Problem.Oscillates && IsDoubleZero(point),
            point => CurveStart.BesideDoubleZero(point.Probe.Critical),
            point => $"the curve that leaves {point} could not be started"),
    ];

    public static CurveSwitch? For(CurvePoint point) => Array.Find(Rows, row => row.Passes(point));

    private static bool IsDoubleZero(CurvePoint point) => point.Type is PointType.BogdanovTakens or PointType.Resonance11;

    private static bool HasFoldCurve(CurvePoint point) =>
        point is { Probe.Node.Problem.Oscillates: true, IsPassed: false, Solution.Problem.Motion: not Motion.Autonomous }
        && (IsDoubleZero(point) || point.Type == PointType.ZeroHopf);
}
