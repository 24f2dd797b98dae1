using Tori.Solvers.Floquet;

namespace Tori.Solvers.Simulation;

/// <summary>The eigenvalues of J that decide whether small disturbances grow.</summary>
internal static class Modes
{
    /// <summary>Above this order, Arnoldi's method is faster than QR on a matrix with a narrow band.</summary>
    private const int LargestDenseOrder = 60;

    /// <summary>The rounding of an eigenvalue, relative to the spectral radius.</summary>
    private const double Rounding = 1e-12;

    /// <summary>About the nanoseconds of <see cref="Leading"/>.</summary>
    public static long Cost(Sparsity pattern)
    {
        long order = pattern.Order;
        long size = IsBanded(pattern) ? LargestDenseOrder : order;
        return 1000 + 10 * order * size * size;
    }

    /// <summary>A real part that is all rounding is given as 0. Null if they cannot be found.</summary>
    public static Complex[]? Leading(Dynamics dynamics, double[] jacobian)
    {
        var pattern = dynamics.Pattern;
        Work.Add(Cost(pattern));
        double noise = Rounding * pattern.Rates(jacobian).Radius;
        var found = Outcome.Guarded<Complex[]>(() =>
            (IsBanded(pattern) ? LeadingEigenvalues.Of(pattern, jacobian, [], dynamics.SlowRate) : null)
            ?? Eigenvalues.Of(pattern.ToDense(jacobian), pattern.Order));
        double Resolved(double part) => Math.Abs(part) > noise ? part : 0;
        return found.Failed
            ? null
            : Array.ConvertAll(found.Value, value => new Complex(Resolved(value.Real), Resolved(value.Imaginary)));
    }

    private static bool IsBanded(Sparsity pattern) =>
        pattern.Order > LargestDenseOrder && 4 * pattern.Bandwidth < pattern.Order;
}
