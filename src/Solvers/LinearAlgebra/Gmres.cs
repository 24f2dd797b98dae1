namespace Tori.Solvers.LinearAlgebra;

/// <summary>
/// Restarted GMRES, preconditioned on the left, so that the residual it measures is in the units of the solution
/// however stiff the operator is.
/// </summary>
internal static class Gmres
{
    private const int Restart = 80, Cycles = 4;

    /// <summary>Restarts begin from the true residual, which refines away the rounding of a nearly singular preconditioner.</summary>
    private const double GainPerCycle = 1e-7;

    /// <summary>The residual that is accepted when rounding keeps the asked one out of reach.</summary>
    private const double RoundingLimit = 1e-7;

    /// <summary>The solution of A x = b, or null if the residual did not fall far enough.</summary>
    public static double[]? Solve(ILinearOperator system, double[] b, double tolerance)
    {
        var x = new double[b.Length];
        double[] residual = b.Resized(b.Length);
        system.Precondition(residual);
        double initial = Vectors.Norm(residual), size = initial;
        for (int cycle = 0; cycle < Cycles && size > tolerance * initial; cycle++)
        {
            double goal = Math.Max(tolerance * initial, GainPerCycle * size);
            double estimate = Cycle(system, residual, goal, x);
            if (estimate <= tolerance * initial && tolerance * initial >= goal)
                return x;
            system.Apply(x, residual);
            Vectors.Scale(residual, -1);
            Vectors.AddScaled(residual, 1, b);
            system.Precondition(residual);
            (double before, size) = (size, Vectors.Norm(residual));
            if (!(size < 0.5 * before))
                break;
        }
        return double.IsFinite(size) && size <= Math.Max(tolerance, RoundingLimit) * initial ? x : null;
    }

    private static double Cycle(ILinearOperator system, double[] residual, double goal, double[] x)
    {
        double size = Vectors.Norm(residual);
        List<double[]> basis = [residual.Times(1 / size)], triangle = [];
        Span<double> cosines = stackalloc double[Restart], sines = stackalloc double[Restart], target = stackalloc double[Restart + 1];
        target[0] = size;
        int k = 0;
        for (; k < Restart && Math.Abs(target[k]) > goal; k++)
        {
            double[] next = new double[x.Length], column = new double[k + 1];
            system.Apply(basis[k], next);
            system.Precondition(next);
            for (int i = 0; i <= k; i++)
                Vectors.AddScaled(next, -(column[i] = Vectors.Dot(next, basis[i])), basis[i]);
            double length = Vectors.Norm(next);
            for (int i = 0; i < k; i++)
                (column[i], column[i + 1]) = (cosines[i] * column[i] + sines[i] * column[i + 1], cosines[i] * column[i + 1] - sines[i] * column[i]);
            double radius = double.Hypot(column[k], length);
            (cosines[k], sines[k], column[k]) = (column[k] / radius, length / radius, radius);
            (target[k], target[k + 1]) = (cosines[k] * target[k], -sines[k] * target[k]);
            Vectors.Scale(next, 1 / length);
            basis.Add(next);
            triangle.Add(column);
        }
        for (int i = k - 1; i >= 0; i--)
        {
            double weight = target[i] / triangle[i][i];
            Vectors.AddScaled(target, -weight, triangle[i].AsSpan(0, i));
            Vectors.AddScaled(x, weight, basis[i]);
        }
        return Math.Abs(target[k]);
    }
}
