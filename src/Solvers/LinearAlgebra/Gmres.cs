namespace Tori.Solvers.LinearAlgebra;

/// <summary>
/// Restarted GMRES, preconditioned on the left, so that the residual it measures is in the units of the solution
/// however stiff the operator is.
/// </summary>
internal static class Gmres
{
    /// <summary>The limits on the Krylov basis and on restarts. A good preconditioner stays well within them.</summary>
    private const int Restart = 80, Cycles = 4;

    /// <summary>A cycle that does not cut the residual to this share has stalled.</summary>
    private const double StallRatio = 0.5;

    /// <summary>
    /// Restarts begin from the true residual, which refines away the rounding of a nearly singular preconditioner.
    /// </summary>
    private const double GainPerCycle = 1e-7;

    /// <summary>The residual that is accepted when rounding keeps the asked one out of reach.</summary>
    private const double RoundingLimit = 1e-7;

    /// <summary>
    /// The solution of A x = b, or null if the residual did not fall far enough. Given a number of iterations, it takes
    /// no more.
    /// </summary>
    public static double[]? Solve(ILinearOperator system, double[] b, double tolerance, int? iterations = null)
    {
        var x = new double[b.Length];
        double[] residual = b.Resized(b.Length);
        system.Precondition(residual);
        double initial = Vectors.Norm(residual);
        double wanted = tolerance * initial;
        double size = initial;
        for (int cycle = 0; cycle < (iterations is null ? Cycles : 1) && size > wanted; cycle++)
        {
            // The cycle's own estimate is trusted only if no more than one cycle's gain was asked of it.
            double goal = Math.Max(wanted, GainPerCycle * size);
            double estimate = Cycle(system, residual, goal, x, Math.Min(Restart, iterations ?? Restart));
            if (estimate <= wanted && wanted >= goal)
                return x;

            double before = size;
            PreconditionedResidual(system, b, x, residual);
            size = Vectors.Norm(residual);
            if (!(size < StallRatio * before))
                break;
        }
        return double.IsFinite(size) && size <= Math.Max(tolerance, RoundingLimit) * initial ? x : null;
    }

    /// <summary>M⁻¹(b − A x).</summary>
    private static void PreconditionedResidual(ILinearOperator system, double[] b, double[] x, double[] residual)
    {
        system.Apply(x, residual);
        Vectors.Scale(residual, -1);
        Vectors.AddScaled(residual, 1, b);
        system.Precondition(residual);
    }

    /// <summary>
    /// Adds to x the best correction in a Krylov space, and returns the estimate of the residual that is left.
    /// Givens rotations keep the Hessenberg matrix triangular, and turn |r| e₀ into the target.
    /// </summary>
    private static double Cycle(ILinearOperator system, double[] residual, double goal, double[] x, int iterations)
    {
        double size = Vectors.Norm(residual);
        List<double[]> basis = [residual.Times(1 / size)];
        List<double[]> triangle = [];
        Span<double> cosines = stackalloc double[Restart];
        Span<double> sines = stackalloc double[Restart];
        Span<double> target = stackalloc double[Restart + 1];
        target[0] = size;
        int k = 0;
        for (; k < iterations && Math.Abs(target[k]) > goal; k++)
        {
            var (column, subdiagonal) = ArnoldiStep(system, basis);
            for (int i = 0; i < k; i++)
            {
                double upper = column[i], lower = column[i + 1];
                column[i] = cosines[i] * upper + sines[i] * lower;
                column[i + 1] = cosines[i] * lower - sines[i] * upper;
            }

            // The new rotation removes the subdiagonal entry.
            double radius = double.Hypot(column[k], subdiagonal);
            cosines[k] = column[k] / radius;
            sines[k] = subdiagonal / radius;
            column[k] = radius;
            target[k + 1] = -sines[k] * target[k];
            target[k] = cosines[k] * target[k];
            triangle.Add(column);
        }

        // Back substitution, by columns.
        for (int i = k - 1; i >= 0; i--)
        {
            double weight = target[i] / triangle[i][i];
            Vectors.AddScaled(target, -weight, triangle[i].AsSpan(0, i));
            Vectors.AddScaled(x, weight, basis[i]);
        }
        return Math.Abs(target[k]);
    }

    /// <summary>Extends the basis by modified Gram–Schmidt, and returns the Hessenberg matrix's new column.</summary>
    private static (double[] Column, double Subdiagonal) ArnoldiStep(ILinearOperator system, List<double[]> basis)
    {
        var next = new double[basis[0].Length];
        var column = new double[basis.Count];
        Work.Add(basis[0].Length * (20L + basis.Count));
        system.Apply(basis[^1], next);
        system.Precondition(next);
        for (int i = 0; i < column.Length; i++)
        {
            column[i] = Vectors.Dot(next, basis[i]);
            Vectors.AddScaled(next, -column[i], basis[i]);
        }
        double length = Vectors.Norm(next);
        Vectors.Scale(next, 1 / length);
        basis.Add(next);
        return (column, length);
    }
}
