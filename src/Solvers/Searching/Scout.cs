using Tori.Solvers.Continuation;
using Tori.Solvers.Endings;
using Tori.Solvers.Floquet;

namespace Tori.Solvers.Searching;

/// <summary>Follows a branch beyond the range, in long steps and with no search for points, in case it folds back.</summary>
internal static class Scout
{
    // In widths of the range: how far equilibria are followed, and how far orbits, which cost more.
    private const double SteadyReach = 8;
    private const double OrbitReach = 0.5;

    /// <summary>A parameter that is positive over its range is followed down to this share of its lower end.</summary>
    private const double LeastShare = 1e-3;

    /// <summary>An orbit is followed only while λ's slope falls so that it would turn within this weighted length.</summary>
    private const double NearTurn = 1.5;

    private const int MostSteps = 120;

    /// <summary>The node at which the branch comes back into the window, heading inwards; null if it does not.</summary>
    public static Node<BaseProblem>? Return(Scanner<BaseProblem> exit, (double Low, double High) window, Action report)
    {
        var (start, axis) = (exit.End, exit.End.Base.Axis);
        bool isSteady = start.Base.IsSteady;
        if (!isSteady && !MayTurn(exit))
            return null;

        double reach = (isSteady ? SteadyReach : OrbitReach) * axis.Width;
        bool isAbove = start.Value > (window.Low + window.High) / 2;
        double far = isAbove ? window.High + reach : window.Low - reach;
        if (axis.From > 0)
            far = Math.Max(far, LeastShare * axis.From);
        if (axis.To < 0)
            far = Math.Min(far, LeastShare * axis.To);
        var outside = axis with { From = Math.Min(far, start.Value), To = Math.Max(far, start.Value) };

        // The scale is that of the whole stretch outside, so that few steps cross it.
        var problem = start.Node.Problem with { Axes = [outside.Widened()] };
        var node = new Node<BaseProblem>(problem, start.Node.X, start.Node.Tangent);
        node = node with { Tangent = node.Tangent.Times(1 / Newton.Length(node.Tangent, node.Weights)) };
        BranchEnd Leave(string why) => new(EndReason.LeftRange, why);
        List<Monitor<BaseProblem>> monitors =
        [
            new Observer<BaseProblem>(_ => report()),
            Ends.Range<BaseProblem>(outside, BaseProblem.Parameter, (outside.From, outside.To)),
            new UnboundedMonitor<BaseProblem>(probe => probe.Base),
            new ShrinkMonitor<BaseProblem>(at => at.Problem.AmplitudeOf(at.X, at.Tangent), (_, share) => share < 0.01 ? Leave("vanishes") : null),
            new EndMonitor<BaseProblem>(scan => PassesTip(scan) ? Leave("meets another branch") : null),
            new EndMonitor<BaseProblem>(scan => isSteady || (scan.End.ParameterSlope > 0) != isAbove || MayTurn(scan) ? null : Leave("runs on")),
        ];
        var steps = new StepControl(First: 0.02, Longest: 0.2, BaseProblem.Goal) { Shortest = 1e-6, MostSteps = MostSteps };
        var runner = new Runner<BaseProblem>(new(0, node), steps, monitors);
        runner.Run();

        // Whatever else ends it, or fails, does so outside the range.
        var end = runner.Current.Node;
        if (runner.Steps < 2 || Math.Abs(end.Value - start.Value) > Axis.Slack * axis.Scale || (end.Tangent[BaseProblem.Parameter] > 0) == isAbove)
            return null;
        var back = Corrector.Start(end.Problem with { Axes = [axis] }, end.X, Newton.Fixing(BaseProblem.Parameter, end.X).Times(isAbove ? -1 : 1), BaseProblem.Goal);
        return back.Failed ? end with { Problem = end.Problem with { Axes = [axis] } } : back.Value;
    }

    /// <summary>At a pitchfork λ turns with no exponent crossing. The arm beyond is another branch, the mirror image.</summary>
    private static bool PassesTip(Scanner<BaseProblem> scan) =>
        scan.Start.ParameterSlope * scan.End.ParameterSlope < 0
        && scan.Start.Spectrum.Parity(ExponentKind.Real) == scan.End.Spectrum.Parity(ExponentKind.Real);

    private static bool MayTurn(Scanner<BaseProblem> scan)
    {
        double before = Math.Abs(scan.Start.ParameterSlope);
        double now = Math.Abs(scan.End.ParameterSlope);
        return now * scan.Segment.Length < NearTurn * (before - now);
    }
}
