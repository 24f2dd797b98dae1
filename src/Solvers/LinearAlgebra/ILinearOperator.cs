namespace Tori.Solvers.LinearAlgebra;

/// <summary>A square operator known by its action and by an approximate inverse. Neither changes its argument.</summary>
internal interface ILinearOperator
{
    int Size { get; }

    double[] Apply(ReadOnlySpan<double> x);

    double[] Precondition(ReadOnlySpan<double> residual);
}
