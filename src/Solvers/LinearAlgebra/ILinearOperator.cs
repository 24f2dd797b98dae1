namespace Tori.Solvers.LinearAlgebra;

/// <summary>A square operator known by its action and by an approximate inverse.</summary>
internal interface ILinearOperator
{
    int Size { get; }

    /// <summary>The matrix row by row, if it is so small that solving with it whole is fastest.</summary>
    double[]? SmallMatrix => null;

    void Apply(ReadOnlySpan<double> x, Span<double> result);

    /// <summary>Overwrites a residual with the approximate solution.</summary>
    void Precondition(Span<double> residual);
}
