using Tori.Solvers.Continuation;

namespace Tori.Solvers.Curves;

/// <summary>Decides when a curve is near enough to a <see cref="Meeting"/> for the extrapolation to stand.</summary>
internal sealed class Approach
{
    // Weighted distances. A pair that seems to pass is followed closer, in case it splits after all.
    private const double SteadyEnd = 1e-5, OrbitEnd = 2e-4, Passing = 1e-6;

    // Beside a trivial exponent Newton's method gives out sooner, so an estimate is kept from further off.
    private const double TrivialStart = 1.5e-3, TrivialPassing = 1e-4;

    // A curve can be short against the ranges, so ω itself must be near its limit too.
    private const double LargestRoom = 0.02;

    /// <summary>The best estimate so far, which serves if the curve can come no nearer.</summary>
    public Meeting? Ahead { get; private set; }

    public bool Arrives(Node<CriticalProblem> node)
    {
        var problem = node.System;
        bool besideTrivial = problem.Base.SpeedCount > 0 && problem.Meeting(node.X[^1]) == 0;
        double distance = Meeting.DistanceFrom(node), end = problem.IsSteady ? SteadyEnd : OrbitEnd;
        if (distance > (besideTrivial ? TrivialStart : end) || (!problem.IsSteady && problem.Room(node.X[^1]) > LargestRoom))
            Ahead = null;
        else if (Meeting.Near(node) is { } nearer)
            Ahead = nearer with { Beyond = nearer.Beyond is null ? null : Ahead?.Beyond ?? nearer.Beyond };
        else if (distance < end / 10)
            Ahead ??= Meeting.AlongTangent(node);
        return Ahead is not null && distance < (Ahead.Beyond is null ? end : besideTrivial ? TrivialPassing : Passing);
    }
}
