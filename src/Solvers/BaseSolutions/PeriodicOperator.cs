namespace Tori.Solvers.BaseSolutions;

/// <summary>
/// y ↦ A(s) y − c y′ on the series of a mesh, where A = wJ is known on its grid. On a single point it is the matrix J.
/// Applying it costs O(N log N), and its preconditioner O(N).
/// </summary>
internal sealed class PeriodicOperator(Mesh mesh, Sparsity pattern, double[] values, double speed) : ILinearOperator
{
    /// <summary>Up to this order the cyclic system is solved whole, whatever its sparsity.</summary>
    private const int SmallOrder = 12;

    /// <summary>Up to this order it is solved whole if its band is wide, since sweeps would then save little.</summary>
    private const int LargestDenseOrder = 40;

    private SparseLu? pointFactors;
    private GridPreconditioner? preconditioner;
    private PeriodicOperator? adjoint;

    // Set if this is another operator shifted by about iνc, so that it can share that operator's factors.
    private PeriodicOperator? unshifted;
    private double nu;

    public int Size => Series.Length(mesh.Modes, pattern.Order);

    public double[]? SmallMatrix => mesh.Points == 1 && pattern.Order <= SmallOrder ? pattern.ToDense(values) : null;

    public Mesh Mesh => mesh;

    public Sparsity Pattern => pattern;

    public double[] Values => values;

    private GridPreconditioner Preconditioner => preconditioner ??= NewPreconditioner();

    /// <summary>The adjoint under the mean over θ.</summary>
    public PeriodicOperator Adjoint() => adjoint ??= new(mesh, pattern.Transposed, values, -speed);

    /// <summary>The operator minus a complex shift, on rows that hold real and then imaginary parts.</summary>
    public PeriodicOperator Shifted(Complex shift)
    {
        int count = pattern.Count;
        int n = pattern.Order;
        int width = pattern.Doubled.Count;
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
        bool sharesFactors = mesh.Points > 1 && GridPreconditioner.CanTwist(mesh, shift / speed);
        return new(mesh, pattern.Doubled, doubled, speed)
        {
            unshifted = sharesFactors ? this : null,
            nu = shift.Imaginary / speed,
        };
    }

    /// <summary>Preconditions with the factors of a nearby operator on the same mesh.</summary>
    public void Borrow(PeriodicOperator nearby)
    {
        if (nearby.Mesh != mesh)
            return;
        preconditioner = nearby.preconditioner;
        if (nearby.adjoint is not null)
            Adjoint().preconditioner = nearby.adjoint.preconditioner;
    }

    public void Apply(ReadOnlySpan<double> x, Span<double> result)
    {
        int length = mesh.Points * pattern.Order;

        // With its share of the preconditioner and of the Krylov solver.
        Work.Add(300 + mesh.Points * (30L * pattern.Order + 3L * pattern.Count));
        using var lease = new Lease(2 * length);
        var work = lease.Cleared();
        mesh.Grid.Synthesise(x, pattern.Order, work[..length]);
        pattern.AddProduct(work[length..], values, work[..length]);
        mesh.Grid.Analyse(work[length..], mesh.Modes, result);
        Series.AddDerivative(result, -speed, x, pattern.Order);
    }

    /// <summary>Preconditions the complex series on which a shifted operator acts.</summary>
    public ComplexField Precondition(ComplexField residual)
    {
        double[] packed = residual.Pack(pattern.Order / 2);
        Precondition(packed);
        return ComplexField.Unpack(packed, pattern.Order / 2);
    }

    public void Precondition(Span<double> residual)
    {
        if (mesh.Points > 1)
        {
            Preconditioner.Apply(residual);
            return;
        }
        pointFactors ??= new SparseLu(pattern, values);
        pointFactors.Solve(residual);
    }

    private GridPreconditioner NewPreconditioner()
    {
        if (unshifted is not null)
            return unshifted.Preconditioner.Twisted(nu);
        int n = pattern.Order;
        bool whole = n <= SmallOrder || (n <= LargestDenseOrder && 3 * pattern.Bandwidth >= n);
        IGridSolver solver = whole ? new CyclicSolver(pattern, values, speed) : new SweepSolver(pattern, values, speed);
        return new GridPreconditioner(mesh, solver, n);
    }
}
