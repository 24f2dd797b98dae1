using Tori.Solvers.Continuation;

namespace Tori.Solvers.Switching;

/// <summary>The first node of a branch, and the length of its first step.</summary>
internal sealed record Departure(Node<BaseProblem> Node, double Step);

/// <summary>The way onto a branch that leaves a special point.</summary>
/// <param name="IsTwoSided">Whether the opposite direction leads to different solutions.</param>
/// <param name="Leave">The first node, for a signed share of the usual distance from the point.</param>
internal sealed record Seed(bool IsTwoSided, Func<double, Outcome<Departure>> Leave)
{
    /// <summary>Whether it is one ray of a <see cref="MultipleCrossing"/>.</summary>
    public bool IsOneOfSeveral { get; init; }
}
