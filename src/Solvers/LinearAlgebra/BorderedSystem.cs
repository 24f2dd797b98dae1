namespace Tori.Solvers.LinearAlgebra;

/// <summary>
/// [A B; R] (x, y) = b, where A may be singular and the rows R span all unknowns. Block elimination with A's
/// approximate inverse preconditions GMRES on the whole.
/// </summary>
internal sealed class BorderedSystem(ILinearOperator core, IReadOnlyList<double[]> columns)
{
    private readonly double[][] solvedColumns = [.. columns.Select(column => core.Precondition(column))];

    /// <summary>Null if the system is singular. A row or right-hand side that is short is padded with zeros.</summary>
    public double[]? Solve(IReadOnlyList<double[]> rows, double[] b, double tolerance)
    {
        int size = core.Size, border = columns.Count;
        var schur = new double[border * border];
        for (int i = 0; i < border; i++)
        {
            for (int k = 0; k < border; k++)
                schur[i * border + k] = (size + k < rows[i].Length ? rows[i][size + k] : 0) - Vectors.Dot(solvedColumns[k], rows[i]);
        }
        var schurLu = BandLu.OfDense(schur, border, smallestPivot: 1e-15);

        double[] Apply(double[] x)
        {
            double[] result = Extend(core.Apply(x.AsSpan(0, size)));
            for (int k = 0; k < border; k++)
            {
                Vectors.AddScaled(result, x[size + k], columns[k]);
                result[size + k] = Vectors.Dot(rows[k], x);
            }
            return result;
        }

        double[] Precondition(double[] residual)
        {
            double[] result = Extend(core.Precondition(residual.AsSpan(0, size)));
            for (int k = 0; k < border; k++)
                result[size + k] = residual[size + k] - Vectors.Dot(result.AsSpan(0, size), rows[k]);
            schurLu.Solve(result.AsSpan(size));
            for (int k = 0; k < border; k++)
                Vectors.AddScaled(result, -result[size + k], solvedColumns[k]);
            return result;
        }

        double[] Extend(double[] x) => x.Length == size + border ? x : x.Resized(size + border);

        return Gmres.Solve(Apply, Precondition, Extend(b), tolerance);
    }
}
