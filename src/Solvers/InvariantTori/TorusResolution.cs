using Tori.Solvers.Continuation;

namespace Tori.Solvers.InvariantTori;

/// <summary>A torus needs more modes or memory than the limits allow.</summary>
internal sealed class ResolutionException(string reason) : SolverException(reason);

/// <summary>Chooses the modes in θ and in φ, each from the decay in its own direction.</summary>
internal static class TorusResolution
{
    public const int FewestModes = 5, MostModes = 341;

    /// <summary>Grid points times variables; a solve holds some 150 vectors of about half this length.</summary>
    private const long MostValues = 3_000_000;

    public static TorusGrid? Finer(TorusProblem problem, double[] x)
    {
        var grid = problem.Grid;
        var (theta, phi) = Needed(problem, x, problem.Tolerance);
        if (theta <= grid.Theta.Modes && phi <= grid.PhiModes)
            return null;
        int mostTheta = Math.Max(problem.MostModes, 3 * problem.Orbit.Mesh.Modes);
        if ((theta > grid.Theta.Modes && grid.Theta.Modes >= mostTheta) || (phi > grid.PhiModes && grid.PhiModes >= problem.MostModes))
            throw new ResolutionException($"{grid.Theta.Modes} × {grid.PhiModes} modes do not resolve it, so it is losing smoothness");
        return Checked(problem, Math.Clamp(theta, grid.Theta.Modes, Math.Max(mostTheta, grid.Theta.Modes)), Math.Clamp(phi, grid.PhiModes, Math.Max(problem.MostModes, grid.PhiModes)));
    }

    /// <summary>Null to keep the grid.</summary>
    public static TorusGrid? ForNextStep(TorusProblem problem, double[] x)
    {
        var (theta, phi) = Needed(problem, x, 0.3 * problem.Tolerance);
        int Next(int needed, int modes) => needed > modes ? Math.Max(modes, Math.Min(needed, problem.MostModes)) : needed < 0.7 * modes ? Math.Max(needed, FewestModes) : modes;
        var next = Checked(problem, Next(theta, problem.Grid.Theta.Modes), Next(phi, problem.Grid.PhiModes));
        return next.Theta.Modes == problem.Grid.Theta.Modes && next.PhiModes == problem.Grid.PhiModes ? null : next;
    }

    public static TorusGrid Checked(int dimension, Mesh theta, int phi)
    {
        var grid = new TorusGrid(theta, phi);
        return (long)grid.Points * dimension <= MostValues
            ? grid
            : throw new ResolutionException($"{grid.Theta.Modes} × {grid.PhiModes} modes in {dimension} variables pass the limit on memory");
    }

    private static TorusGrid Checked(TorusProblem problem, int theta, int phi) => Checked(problem.Dimension, new Mesh(theta, problem.Grid.Theta.Map), phi);

    /// <summary>A thin torus is measured against its own thickness.</summary>
    private static (int Theta, int Phi) Needed(TorusProblem problem, double[] x, double tolerance)
    {
        var (theta, phi) = problem.Grid.Envelopes(x[..^1], problem.Magnitudes(x, Resolution.SmallestMagnitude));
        tolerance = Math.Max(1e-14, tolerance * Math.Min(1, 10 * Newton.Length(problem.Tube(x), problem.Weights(x))));
        return (Series.ModesFor(theta, tolerance), Series.ModesFor(phi, tolerance));
    }
}
