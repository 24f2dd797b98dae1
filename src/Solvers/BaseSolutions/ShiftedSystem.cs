namespace Tori.Solvers.BaseSolutions;

internal sealed record BorderedSolution(ComplexField Solution, Complex[] Multipliers);

/// <summary>L − σ at a base solution, for complex functions given by their values on its grid.</summary>
internal sealed class ShiftedSystem
{
    /// <summary>A full solve goes nearly to rounding.</summary>
    private const double Tolerance = 1e-13;

    /// <summary>A correction to a nearby null vector is small, so it needs only half the digits.</summary>
    private const double CorrectionTolerance = 1e-7;

    /// <summary>A larger correction, relative to the vector, leaves an error that calls for a second one.</summary>
    private const double LargeCorrection = 1e-5;

    private readonly Mesh mesh;
    private readonly int n;

    /// <summary>May reuse the preconditioner of a system at a nearby shift.</summary>
    public ShiftedSystem(PeriodicOperator unshifted, Complex shift, ShiftedSystem? nearby = null)
    {
        mesh = unshifted.Mesh;
        n = unshifted.Pattern.Order;
        Operator = unshifted.Shifted(shift);
        if (nearby is not null)
            Operator.Borrow(nearby.Operator);
    }

    public PeriodicOperator Operator { get; }

    public ComplexField Apply(ComplexField h)
    {
        var image = new double[Operator.Size];
        Operator.Apply(mesh.Coefficients(h.Pack(n)), image);
        return Unpack(image).Map(values => mesh.Weighted(values, -1));
    }

    public ComplexField Solve(ComplexField right) => Solve(right, [], [], []).Solution;

    /// <summary>The null vector h with ⟨duals_j, h⟩ = δ_jk. That of a nearby system saves half the work.</summary>
    public ComplexField NullVector(IReadOnlyList<ComplexField> duals, int k, ComplexField? nearby, bool again = true)
    {
        var targets = new Complex[duals.Count];
        for (int j = 0; j < targets.Length; j++)
            targets[j] = (j == k ? 1 : 0) - (nearby is null ? 0 : mesh.Inner(duals[j], nearby));
        if (nearby is null)
            return Solve(duals[0].Times(0), duals, duals, targets).Solution;
        var correction = Solve(Apply(nearby).Times(-1), duals, duals, targets, CorrectionTolerance).Solution;
        var corrected = nearby.Plus(1, correction);
        if (again && correction.Norm() > LargeCorrection * nearby.Norm())
            return NullVector(duals, k, corrected, again: false);
        return corrected;
    }

    /// <summary>Solves (L − σ) h + Σ μ_k columns_k = right, with ⟨rows_k, h⟩ = targets_k.</summary>
    public BorderedSolution Solve(
        ComplexField right,
        IReadOnlyList<ComplexField> columns,
        IReadOnlyList<ComplexField> rows,
        Complex[] targets,
        double tolerance = Tolerance)
    {
        // In real form each complex border v becomes the two borders v and iv.
        var realColumns = new double[2 * columns.Count][];
        var realRows = new double[2 * columns.Count][];
        double[] b = mesh.Forcing(right.Pack(n)).Resized(Operator.Size + 2 * columns.Count);
        for (int k = 0; k < columns.Count; k++)
        {
            realColumns[2 * k] = mesh.Forcing(columns[k].Pack(n));
            realColumns[2 * k + 1] = TimesI(realColumns[2 * k]);
            realRows[2 * k] = mesh.Functional(rows[k].Pack(n));
            realRows[2 * k + 1] = TimesI(realRows[2 * k]);
            b[Operator.Size + 2 * k] = targets[k].Real;
            b[Operator.Size + 2 * k + 1] = targets[k].Imaginary;
        }
        double[] x = new BorderedSystem(Operator, realColumns).Solve(realRows, b, tolerance)
            ?? throw new SolverException("a linear system is singular");
        return new(Unpack(x.AsSpan(0, Operator.Size)), ComplexField.Unpack(x.AsSpan(Operator.Size), 1).ToArray());
    }

    private double[] TimesI(double[] packed)
    {
        var result = new double[packed.Length];
        for (int start = 0; start < packed.Length; start += 2 * n)
        {
            for (int i = start; i < start + n; i++)
                (result[i], result[i + n]) = (-packed[i + n], packed[i]);
        }
        return result;
    }

    private ComplexField Unpack(ReadOnlySpan<double> series) => ComplexField.Unpack(mesh.Values(series), n);
}
