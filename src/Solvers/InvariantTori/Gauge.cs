using Tori.Solvers.NormalForms;

namespace Tori.Solvers.InvariantTori;

/// <summary>Rows W₀(s,φ), one for each free rate. Newton's method moves each point of a surface within their kernel, its fibre.</summary>
internal sealed class Gauge(TorusGrid grid, double[] series)
{
    /// <summary>How much the directions outside the centre space count, in case a large torus turns into them.</summary>
    private const double OuterWeight = 0.01;

    private double[][]? onGrid;

    /// <summary>
    /// The normal bundle of a surface. Lengths are measured by the adjoints at the Neimark-Sacker point: in that metric the tube
    /// is about round, so its normals turn slowly, and stiff directions hardly count.
    /// </summary>
    public static Gauge NormalTo(TorusGrid grid, double[] surface, CriticalMode birth)
    {
        int n = birth.Base.Dimension;
        double[] Adjoint(ComplexField vector, double[] adjoint, double factor) =>
            grid.Theta.ImportValues(birth.Mesh, ComplexField.Of(adjoint)).Real.Times(factor * Math.Sqrt(birth.Mesh.Inner(vector, vector).Real));
        List<double[]> adjoints = [Adjoint(birth.Q, birth.P.Real, Math.Sqrt(2)), Adjoint(birth.Q, birth.P.Imaginary, Math.Sqrt(2)),
            .. birth.Neutral.Select((vector, k) => Adjoint(vector, birth.NeutralAdjoints[k].Real, 1))];
        double[] Lowered(double[] tangent)
        {
            double[] values = grid.Values(tangent), row = values.Times(n > adjoints.Count ? OuterWeight : 0);
            foreach (double[] adjoint in adjoints)
            {
                double[] everywhere = [.. Enumerable.Repeat(adjoint, grid.Phi.Points).SelectMany(line => line)];
                Pointwise.AddMix(row, 1, Pointwise.Products(everywhere, values, 1, 1, n), everywhere, 1, 1, n);
            }
            return grid.Coefficients(row);
        }
        double[] phiRow = Lowered(grid.PhiDerivative(surface));
        return new(grid, birth.Neutral.Count == 0 ? phiRow : Dense.SideBySide(phiRow, Lowered(grid.ThetaDerivative(surface)), grid.Terms));
    }

    public Gauge On(TorusGrid other) => new(other, other.Import(grid, series));

    /// <summary>W₀ and its derivatives by s and φ, on the grid or at other points.</summary>
    public double[][] At(PointSet? elsewhere = null)
    {
        double[][] Evaluate(PointSet points) => [points.Values(series), points.Values(grid.ThetaDerivative(series)), points.Values(grid.PhiDerivative(series))];
        return elsewhere is null ? onGrid ??= Evaluate(PointSet.Of(grid)) : Evaluate(elsewhere);
    }
}
