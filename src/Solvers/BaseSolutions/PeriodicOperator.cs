namespace Tori.Solvers.BaseSolutions;

/// <summary>
/// y ↦ A(s) y − c y′ on the series of a mesh, where A = wJ is known on its grid. On a single point it is the matrix J.
/// Applying it costs O(N log N), and its preconditioner O(N).
/// </summary>
internal sealed class PeriodicOperator(Mesh mesh, Sparsity pattern, double[] values, double speed) : ILinearOperator
{
    /// <summary>Up to this order the cyclic system is solved whole, whatever its sparsity.</summary>
    private const int SmallOrder = 12, LargestDenseOrder = 40;

    private SparseLu? pointFactors;
    private IGridSolver? gridSolver;
    private double[]? gains;

    public int Size => Series.Length(mesh.Modes, pattern.Order);

    public Mesh Mesh => mesh;

    public Sparsity Pattern => pattern;

    public double[] Values => values;

    /// <summary>The adjoint under the mean over θ.</summary>
    public PeriodicOperator Adjoint() => new(mesh, pattern.Transposed, values, -speed);

    /// <summary>The operator minus a complex shift, on rows that hold real and then imaginary parts.</summary>
    public PeriodicOperator Shifted(Complex shift)
    {
        int count = pattern.Count, n = pattern.Order, width = pattern.Doubled.Count;
        var doubled = new double[mesh.Points * width];
        for (int j = 0; j < mesh.Points; j++)
        {
            var entries = doubled.AsSpan(j * width, width);
            values.AsSpan(j * count, count).CopyTo(entries);
            foreach (int diagonal in pattern.Diagonal)
                entries[diagonal] -= mesh.Density[j] * shift.Real;
            entries[..count].CopyTo(entries[count..]);
            entries.Slice(2 * count, n).Fill(mesh.Density[j] * shift.Imaginary);
            entries[(2 * count + n)..].Fill(-mesh.Density[j] * shift.Imaginary);
        }
        return new(mesh, pattern.Doubled, doubled, speed);
    }

    /// <summary>Preconditions with the factors of a nearby operator on the same mesh.</summary>
    public void Borrow(PeriodicOperator nearby)
    {
        if (nearby.Mesh == mesh)
            (gridSolver, gains) = (nearby.gridSolver, nearby.gains);
    }

    public double[] Apply(ReadOnlySpan<double> x)
    {
        var product = new double[mesh.Points * pattern.Order];
        pattern.AddProduct(product, values, mesh.Values(x));
        double[] result = mesh.Coefficients(product);
        Series.AddDerivative(result, -speed, x, pattern.Order);
        return result;
    }

    public double[] Precondition(ReadOnlySpan<double> residual)
    {
        double[] series = residual.ToArray();
        if (mesh.Points == 1)
        {
            (pointFactors ??= new SparseLu(pattern, values)).Solve(series);
            return series;
        }
        int n = pattern.Order;
        var solver = gridSolver ??= n <= SmallOrder || (n <= LargestDenseOrder && 3 * pattern.Bandwidth >= n)
            ? new CyclicSolver(pattern, values, speed)
            : new SweepSolver(pattern, values, speed);
        gains ??= Array.ConvertAll(mesh.Grid.Angles()[..(mesh.Modes + 1)], solver.Gain);
        for (int k = 1; k <= mesh.Modes; k++)
            Vectors.Scale(series.AsSpan((2 * k - 1) * n, 2 * n), gains[k]);
        double[] grid = mesh.Values(series);
        solver.Solve(grid);
        mesh.Grid.Analyse(grid, mesh.Modes, series);
        return series;
    }
}
