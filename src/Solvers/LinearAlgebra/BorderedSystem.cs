namespace Tori.Solvers.LinearAlgebra;

/// <summary>
/// [A B; R] (x, y) = b, where A may be singular and the rows R span all unknowns. Block elimination with A's
/// approximate inverse preconditions GMRES on the whole.
/// </summary>
internal sealed class BorderedSystem
{
    /// <summary>
    /// A small system that is nearer to singular than this is left to GMRES, which can tell whether it has a solution.
    /// </summary>
    private const double SoundPivot = 1e-7;

    /// <summary>A singular Schur complement is raised to rounding, so that the preconditioner stays finite.</summary>
    private const double SmallestSchurPivot = 1e-15;

    private readonly ILinearOperator core;
    private readonly IReadOnlyList<double[]> columns;
    private readonly double[]? units;

    /// <summary>The approximation to A⁻¹B, kept for solves with other rows.</summary>
    private double[][]? solvedColumns;

    /// <summary>Each y is solved for in its own unit, if those are given, so that its size sways no pivot or norm.</summary>
    public BorderedSystem(ILinearOperator core, IReadOnlyList<double[]> columns, double[]? units = null)
    {
        this.core = core;
        this.units = units;
        this.columns = units is null ? columns : Array.ConvertAll(Vectors.Indices(units.Length), k => columns[k].Times(units[k]));
    }

    /// <summary>Null if the system is singular. A row or right-hand side that is short is padded with zeros.</summary>
    public double[]? Solve(IReadOnlyList<double[]> rows, double[] b, double tolerance)
    {
        if (units is null)
            return SolveScaled(rows, b, tolerance);
        var scaled = new double[rows.Count][];
        for (int k = 0; k < scaled.Length; k++)
            scaled[k] = rows[k].Length > core.Size ? TimesUnits([.. rows[k]], units) : rows[k];
        return SolveScaled(scaled, b, tolerance) is { } solution ? TimesUnits(solution, units) : null;
    }

    private double[] TimesUnits(double[] vector, double[] factors)
    {
        for (int k = 0; k < factors.Length && core.Size + k < vector.Length; k++)
            vector[core.Size + k] *= factors[k];
        return vector;
    }

    private double[]? SolveScaled(IReadOnlyList<double[]> rows, double[] b, double tolerance)
    {
        double[] right = b.Resized(core.Size + columns.Count);
        if (core.SmallMatrix is { } matrix && Factored(matrix, rows) is { LeastPivot: > SoundPivot } lu)
        {
            lu.Solve(right);
            return right;
        }
        solvedColumns ??= SolveColumns();
        return Gmres.Solve(new Whole(core, columns, solvedColumns, rows), right, tolerance);
    }

    private double[][] SolveColumns()
    {
        var solved = new double[columns.Count][];
        for (int k = 0; k < solved.Length; k++)
        {
            solved[k] = columns[k].Resized(core.Size);
            core.Precondition(solved[k]);
        }
        return solved;
    }

    private BandLu Factored(double[] matrix, IReadOnlyList<double[]> rows)
    {
        int size = core.Size;
        var lu = new BandLu(size + columns.Count, size + columns.Count);
        for (int i = 0; i < size; i++)
            matrix.AsSpan(i * size, size).CopyTo(lu.Row(i));
        for (int k = 0; k < columns.Count; k++)
        {
            rows[k].AsSpan().CopyTo(lu.Row(size + k));
            for (int i = 0; i < size; i++)
                lu.Add(i, size + k, columns[k][i]);
        }
        return lu.Factor();
    }

    /// <summary>[A B; C D] as one operator, preconditioned through the Schur complement D − C A⁻¹B.</summary>
    private sealed class Whole : ILinearOperator
    {
        private readonly ILinearOperator core;
        private readonly IReadOnlyList<double[]> columns, rows;
        private readonly double[][] solvedColumns;
        private readonly BandLu schur;

        public Whole(
            ILinearOperator core,
            IReadOnlyList<double[]> columns,
            double[][] solvedColumns,
            IReadOnlyList<double[]> rows)
        {
            this.core = core;
            this.columns = columns;
            this.solvedColumns = solvedColumns;
            this.rows = rows;
            schur = new BandLu(columns.Count, columns.Count);
            for (int i = 0; i < columns.Count; i++)
            {
                for (int k = 0; k < columns.Count; k++)
                {
                    double corner = core.Size + k < rows[i].Length ? rows[i][core.Size + k] : 0;
                    schur.Add(i, k, corner - Vectors.Dot(solvedColumns[k], rows[i]));
                }
            }
            schur.Factor(SmallestSchurPivot);
        }

        public int Size => core.Size + solvedColumns.Length;

        public void Apply(ReadOnlySpan<double> x, Span<double> result)
        {
            int size = core.Size;
            core.Apply(x[..size], result[..size]);
            for (int k = 0; k < solvedColumns.Length; k++)
            {
                Vectors.AddScaled(result, x[size + k], columns[k]);
                result[size + k] = Vectors.Dot(rows[k], x);
            }
        }

        public void Precondition(Span<double> residual)
        {
            int size = core.Size;
            core.Precondition(residual[..size]);
            for (int k = 0; k < solvedColumns.Length; k++)
                residual[size + k] -= Vectors.Dot(residual[..size], rows[k]);
            schur.Solve(residual[size..]);
            for (int k = 0; k < solvedColumns.Length; k++)
                Vectors.AddScaled(residual, -residual[size + k], solvedColumns[k]);
        }
    }
}
