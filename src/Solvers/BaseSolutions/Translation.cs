namespace Tori.Solvers.BaseSolutions;

/// <summary>Shifts d of the state that leave the field as it is, F(x + d) = F(x): whole turns of angles.</summary>
internal static class Translation
{
    private const int Samples = 6;
    private const int MostIterations = 8;

    /// <summary>The change of F, as a share of its size, that is rounding.</summary>
    private const double Rounding = 1e-10;

    /// <summary>A measured shift is within this share of the true one.</summary>
    private const double Misfit = 0.05;

    /// <summary>
    /// The exact shift near a measured one, by Gauss–Newton at states in no special place; null if there is none.
    /// Only the variables that the measured one moves are shifted, so angles may turn together or each alone.
    /// </summary>
    public static double[]? Near(Dynamics dynamics, double[] parameters, double[] state, double[] measured)
    {
        int n = state.Length;
        int[] moved = Array.FindAll(Vectors.Indices(n), i => measured[i] != 0);
        double[] states = Vectors.Generic(Samples * n);
        for (int k = 0; k < Samples; k++)
            Vectors.AddScaled(states.AsSpan(k * n), 1, state);
        double[] times = Vectors.Generic(Samples).Times(1 / dynamics.SlowRate);
        double[] field = dynamics.At(parameters, times, states).Field();

        double[] shift = [.. measured];
        for (int iteration = 0; iteration < MostIterations && moved.Length > 0; iteration++)
        {
            if (!Array.TrueForAll(moved, i => Math.Abs(shift[i] / measured[i] - 1) < Misfit))
                return null;
            double[] shifted = [.. states];
            for (int k = 0; k < Samples; k++)
                Vectors.AddScaled(shifted.AsSpan(k * n), 1, shift);
            var sample = dynamics.At(parameters, times, shifted);
            double[] change = sample.Field().Minus(field);
            double[] step = Dense.LeastSquares(Columns(dynamics, sample.Jacobian(), moved), moved.Length, change, Rounding * dynamics.SlowRate);
            for (int k = 0; k < moved.Length; k++)
                shift[moved[k]] -= step[k];
            if (Vectors.MaxAbs(change) <= Rounding * Vectors.MaxAbs(field))
                return shift;
        }
        return null;
    }

    /// <summary>Whether two equilibria at one value of the parameter differ by whole turns only.</summary>
    public static bool Relates(BaseSolution a, BaseSolution b)
    {
        const double Same = 1e-6;
        if (!a.IsEquilibrium || !b.IsEquilibrium || Math.Abs(a.Value - b.Value) > Same * a.Axis.Scale)
            return false;
        double[] difference = a.Dynamics.Import(b.Dynamics, b.Values).Minus(a.Values);
        double[] measured = Array.ConvertAll(difference, part => Math.Abs(part) > Same ? part : 0);
        return Near(a.Dynamics, a.Parameters, a.Values, measured) is { } shift && Vectors.MaxAbs(shift.Minus(difference)) < 10 * Same;
    }

    /// <summary>Some columns of the Jacobians at all samples, one under the other.</summary>
    private static double[] Columns(Dynamics dynamics, double[] jacobians, int[] columns)
    {
        var pattern = dynamics.Pattern;
        var matrix = new double[Samples * pattern.Order * columns.Length];
        for (int at = 0; at < jacobians.Length; at++)
        {
            int e = at % pattern.Count;
            if (Array.IndexOf(columns, pattern.Columns[e]) is >= 0 and int k)
                matrix[(at / pattern.Count * pattern.Order + pattern.Rows[e]) * columns.Length + k] = jacobians[at];
        }
        return matrix;
    }
}
