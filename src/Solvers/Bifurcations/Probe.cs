using Tori.Solvers.Continuation;
using Tori.Solvers.Floquet;

namespace Tori.Solvers.Bifurcations;

/// <summary>A node at u along a segment, with its exponents.</summary>
internal sealed record Probe(double U, Node<BaseProblem> Node, BaseSolution Solution, Spectrum Spectrum)
{
    /// <summary>The parameter's share of the unit tangent; it changes sign where the branch turns back.</summary>
    public double Advance => Node.Tangent[^1] / Solution.Axis.Width;

    public static Probe Of(double u, Node<BaseProblem> node, Spectrum? nearby, int level = 0)
    {
        var solution = node.System.At(node.X);
        return new(u, node, solution, Spectrum.Of(solution, level, nearby));
    }
}
