using Tori.Solvers.Continuation;

namespace Tori.Solvers.Curves;

/// <summary>Ends a curve once it is near enough to a <see cref="Collision"/> for the extrapolation to stand.</summary>
/// <param name="arrive">Records the collision, given the curve's last probe before it.</param>
internal sealed class CollisionMonitor(Func<Collision, Probe<CriticalProblem>, BranchEnd> arrive) : Monitor<CriticalProblem>
{
    // Weighted distances. A pair that seems to pass is followed closer, in case it splits after all.
    private const double SteadyEnd = 1e-5;
    private const double OrbitEnd = 2e-4;
    private const double Passing = 1e-6;

    // Beside a trivial exponent Newton's method gives out sooner, so an estimate is kept from further off.
    private const double TrivialStart = 1.5e-3;
    private const double TrivialPassing = 1e-4;

    /// <summary>A curve can be short against the ranges, so ω itself must be this near its limit too.</summary>
    private const double NearFrequency = 0.02;

    /// <summary>The best estimate so far, which serves if the curve can come no nearer.</summary>
    private Collision? ahead;

    public override BranchEnd? EndAfter(Scanner<CriticalProblem> scan)
    {
        var (node, problem, omega) = (scan.End.Node, scan.End.Node.Problem, scan.End.Critical.Omega);
        bool besideTrivial = problem.Base.SpeedCount > 0 && problem.CollisionFrequency(omega) == 0;
        double distance = Collision.DistanceFrom(node);
        double end = problem.IsSteady ? SteadyEnd : OrbitEnd;
        bool isNear = distance <= (besideTrivial ? TrivialStart : end)
            && (problem.IsSteady || problem.DistanceToCollision(omega) <= NearFrequency);
        if (!isNear)
        {
            ahead = null;
            return null;
        }

        // The first guess beyond the collision is the one furthest from its singularity.
        if (Collision.Near(node) is { Failed: false, Value: var nearer })
            ahead = nearer.Beyond is null ? nearer : nearer with { Beyond = ahead?.Beyond ?? nearer.Beyond };
        else if (distance < end / 10)
            ahead ??= Collision.AlongTangent(node);

        if (ahead?.Beyond is not null)
            end = besideTrivial ? TrivialPassing : Passing;
        return ahead is not null && distance < end ? arrive(ahead, scan.End) : null;
    }

    public override BranchEnd? Explain(Probe<CriticalProblem> last, Failure failure) =>
        ahead is null ? null : arrive(ahead, last);
}
