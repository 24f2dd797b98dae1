using Tori.Solvers.NormalForms;

namespace Tori.Solvers.InvariantTori;

/// <summary>
/// Rows W₀(s,φ), one for each free rate. Newton's method moves each point of a surface within their kernel, its fibre.
/// </summary>
internal sealed class Gauge(TorusGrid grid, double[] series)
{
    /// <summary>Where W₀, ∂s W₀ and ∂φ W₀ are in what <see cref="At"/> gives.</summary>
    public const int Rows = 0, ByTheta = 1, ByPhi = 2;

    /// <summary>
    /// How much the directions outside the centre space count, in case a large torus turns into them.
    /// </summary>
    private const double OuterWeight = 0.01;

    private double[][]? onGrid;

    /// <summary>
    /// The normal bundle of a surface. Lengths are measured by the adjoints at the Neimark-Sacker point: in that metric
    /// the tube is about round, so its normals turn slowly, and stiff directions hardly count.
    /// </summary>
    public static Gauge NormalTo(TorusGrid grid, double[] surface, CriticalMode birth)
    {
        int n = birth.Base.Dimension;
        var adjoints = CentreAdjoints(grid.Theta, birth);
        double[] phiRow = Lowered(grid, grid.PhiDerivative(surface), adjoints, n);
        if (birth.Neutral.Count == 0)
            return new(grid, phiRow);
        double[] thetaRow = Lowered(grid, grid.ThetaDerivative(surface), adjoints, n);
        return new(grid, Dense.SideBySide(phiRow, thetaRow, grid.Terms));
    }

    public Gauge On(TorusGrid other) => new(other, other.Import(grid, series));

    /// <summary>W₀ and its derivatives by s and φ, on the grid or at other points.</summary>
    public double[][] At(PointSet? elsewhere = null)
    {
        if (elsewhere is not null)
            return Evaluate(elsewhere);
        onGrid ??= Evaluate(PointSet.Of(grid));
        return onGrid;
    }

    /// <summary>
    /// The real adjoints of the centre directions on a mesh, each times the length of its own vector.
    /// </summary>
    private static List<double[]> CentreAdjoints(Mesh mesh, CriticalMode birth)
    {
        double[] Scaled(double[] adjoint, ComplexField vector, double factor)
        {
            double length = Math.Sqrt(birth.Mesh.Inner(vector, vector).Real);
            return mesh.ImportValues(birth.Mesh, ComplexField.Of(adjoint)).Real.Times(factor * length);
        }

        return
        [
            Scaled(birth.P.Real, birth.Q, Math.Sqrt(2)),
            Scaled(birth.P.Imaginary, birth.Q, Math.Sqrt(2)),
            .. birth.Neutral.Select((vector, k) => Scaled(birth.NeutralAdjoints[k].Real, vector, 1)),
        ];
    }

    /// <summary>The series of the row G t of a tangent t, in the metric G = Σ p pᵀ + OuterWeight · I.</summary>
    private static double[] Lowered(TorusGrid grid, double[] tangent, List<double[]> adjoints, int n)
    {
        double[] values = grid.Values(tangent);
        double[] row = values.Times(n > adjoints.Count ? OuterWeight : 0);
        foreach (double[] adjoint in adjoints)
        {
            double[] everywhere = [.. Enumerable.Repeat(adjoint, grid.Phi.Points).SelectMany(line => line)];
            Pointwise.AddMix(row, 1, Pointwise.Products(everywhere, values, 1, 1, n), everywhere, 1, 1, n);
        }
        return grid.Coefficients(row);
    }

    private double[][] Evaluate(PointSet points) =>
    [
        points.Values(series),
        points.Values(grid.ThetaDerivative(series)),
        points.Values(grid.PhiDerivative(series)),
    ];
}
