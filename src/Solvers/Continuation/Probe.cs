using Tori.Solvers.Floquet;

namespace Tori.Solvers.Continuation;

/// <summary>A node at u along a segment, with what monitors read there. Each reading is computed once.</summary>
internal sealed record Probe<T>
    where T : class, IProblem<T>
{
    private readonly Lazy<Spectrum> spectrum;

    public Probe(double u, Node<T> node, Probe<T>? nearby = null, int level = 0)
    {
        U = u;
        Node = node;
        var solution = node.Problem.SolutionAt(node.X);
        var neighbour = nearby is { spectrum.IsValueCreated: true } ? nearby.Spectrum : null;
        Solution = solution;
        spectrum = new(() => solution.SpectrumAt(level, neighbour), LazyThreadSafetyMode.None);
    }

    public double U { get; init; }

    public Node<T> Node { get; private init; }

    public ISolution Solution { get; private init; }

    public Spectrum Spectrum => spectrum.Value;

    /// <summary>λ.</summary>
    public double Value => Node.Value;

    /// <summary>The same solution as the start of the next step, which may describe it anew. Its exponents are kept.</summary>
    public Probe<T> AsStartOf(Segment<T> segment) => ReferenceEquals(segment.Start, Node) || !segment.IsSolved
        ? this with { U = 0 }
        : this with { U = 0, Node = segment.Start, Solution = segment.Problem.SolutionAt(segment.Start.X) };
}
