namespace Tori.Solvers.Tests;

/// <summary>The orders of error that the paper's theorems state, for all three kinds of point.</summary>
internal static class Orders
{
    /// <summary>The M=3 coefficients are within O(ε²) of the exact ones, so λ and ω are within O(ε⁴), η within O(ε³), and z's modes within O(ε³) or O(ε⁴).</summary>
    public static void HoldAt(Onset point, double eps)
    {
        var (exact, large, small) = (point.Exact, point.Fourier(eps), point.Fourier(eps / 2));
        void Check(double order, string what, Func<FourierApproximation, double> error) => HasOrder(order, error(large), error(small), what);

        Check(4, "λ", row => Math.Abs(row.Value - point.Value - exact.Lambda2 * row.Eps * row.Eps));
        Check(4, "ω", row => Math.Abs(row.Omega - point.Omega - exact.Omega2 * row.Eps * row.Eps));
        Check(2, "βR", row => Math.Abs(row.Beta.Real - exact.Beta.Real));
        Check(2, "βI", row => Math.Abs(row.Beta.Imaginary - exact.Beta.Imaginary));
        if (exact.Kappa is { } kappa)
        {
            Check(3, "η", row => Math.Abs(row.Eta!.Value - kappa * row.Eps));
            Check(2, "κ", row => Math.Abs(row.Kappa!.Value - kappa));
        }
        for (int m = 0; m < 4; m++)
        {
            Check(m % 2 == 0 ? 3 : 4, $"mode {m} of z", row => Math.Pow(row.Eps, 1 + m % 2) * Gap(row.Map.H(m), exact.Map.H(m)));
            Check(2, $"ĥ{m}", row => Gap(row.Map.Critical(m), exact.Map.Critical(m)));
            if (m % 2 == 0 && point.State.Length > (exact.Kappa is null ? 2 : 3))
                Check(2, $"h̃{m}", row => Gap(row.Map.Hyperbolic(m), exact.Map.Hyperbolic(m)));
            // On a wave h̊₀ is a constant, which the phase condition makes zero.
            if (m % 2 == 0 && exact.Kappa is not null && (m > 0 || point.Speed is null))
                Check(2, $"h̊{m}", row => Gap(row.Map.Phase(m), exact.Map.Phase(m)));
        }
    }

    public static double Gap(FourierSeries a, FourierSeries b) => Enumerable.Range(0, 16).Max(j => Distance(a.At(0.4 * j), b.At(0.4 * j)));
}
