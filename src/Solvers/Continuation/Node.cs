namespace Tori.Solvers.Continuation;

/// <summary>A solution on a branch, and the branch's direction there, of unit weighted length.</summary>
internal sealed record Node<T>(T Problem, double[] X, double[] Tangent)
    where T : class, IProblem<T>
{
    /// <summary>λ.</summary>
    public double Value => X[Problem.Parameter];

    public double[] Weights => Problem.Weights(X);

    public Node<T> Reversed() => this with { Tangent = Tangent.Times(-1) };

    /// <summary>The same node in another discretisation.</summary>
    public Node<T> In(T other) => ReferenceEquals(other, Problem)
        ? this
        : new(other, other.Import(Problem, X), other.ImportDirection(Problem, X, Tangent));
}
