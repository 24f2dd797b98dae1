namespace Tori.Solvers.InvariantTori;

/// <summary>
/// Rows W₀(s,φ), one for each free rate. Newton's method moves each point of a surface within their kernel, its fibre.
/// </summary>
internal sealed class Gauge(TorusGrid grid, double[] series)
{
    /// <summary>Where W₀, ∂s W₀ and ∂φ W₀ are in what <see cref="At"/> gives.</summary>
    public const int Rows = 0, ByTheta = 1, ByPhi = 2;

    private double[][]? onGrid;

    /// <summary>W₀ and its derivatives by s and φ, on the grid or at other points.</summary>
    public double[][] At(PointSet? elsewhere = null)
    {
        if (elsewhere is not null)
            return Evaluate(elsewhere);
        onGrid ??= Evaluate(PointSet.Of(grid));
        return onGrid;
    }

    private double[][] Evaluate(PointSet points) =>
    [
        points.Values(series),
        points.Values(grid.ThetaDerivative(series)),
        points.Values(grid.PhiDerivative(series)),
    ];
}
