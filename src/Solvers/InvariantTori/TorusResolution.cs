using Tori.Solvers.Continuation;

namespace Tori.Solvers.InvariantTori;

/// <summary>Chooses the modes in θ and in φ, each from the decay in its own direction.</summary>
internal static class TorusResolution
{
    private const int MostModes = 341;

    /// <summary>A solve holds about so many vectors as long as the grid's values.</summary>
    private const int VectorsHeld = 75;

    /// <summary>A torus may always have this many times the θ-modes of the orbit that bore it.</summary>
    private const int OrbitModesFactor = 3;

    /// <summary>A torus is thin when this many times its tube is still below its size.</summary>
    private const double Thinness = 10;

    /// <summary>A tail below this is rounding.</summary>
    private const double TightestTolerance = 1e-14;

    /// <summary>Null if the grid resolves the torus already.</summary>
    public static TorusGrid? Finer(TorusProblem problem, double[] x)
    {
        int thetaModes = problem.Grid.Theta.Modes, phiModes = problem.Grid.PhiModes;
        var (theta, phi) = Needed(problem, x, problem.Tolerance);
        if (theta <= thetaModes && phi <= phiModes)
            return null;

        int mostTheta = Math.Max(MostModes, OrbitModesFactor * problem.Orbit.Mesh.Modes);
        bool thetaIsFull = theta > thetaModes && thetaModes >= mostTheta;
        bool phiIsFull = phi > phiModes && phiModes >= MostModes;
        if (thetaIsFull || phiIsFull)
            throw new ResolutionException($"it needs more than {thetaModes} × {phiModes} modes, which is the limit");
        return Checked(problem, Grown(thetaModes, theta, mostTheta), Grown(phiModes, phi, MostModes));
    }

    /// <summary>The tail that is negligible: a thin torus is measured against its own thickness.</summary>
    public static double Tail(double tolerance, double thickness) =>
        Math.Max(TightestTolerance, tolerance * Math.Min(1, Thinness * thickness));

    public static TorusGrid Checked(int dimension, Mesh theta, int phi)
    {
        var grid = new TorusGrid(theta, phi);
        Memory.Require(
            (double)VectorsHeld * sizeof(double) * grid.Points * dimension,
            $"{grid.Theta.Modes} × {grid.PhiModes} modes in {dimension} variables");
        return grid;
    }

    private static TorusGrid Checked(TorusProblem problem, int theta, int phi) =>
        Checked(problem.Dimension, new Mesh(theta, problem.Grid.Theta.Map), phi);

    /// <summary>As many as are needed and allowed, but no fewer than before.</summary>
    private static int Grown(int modes, int needed, int most) => Math.Max(modes, Math.Min(needed, most));

    private static (int Theta, int Phi) Needed(TorusProblem problem, double[] x, double tolerance)
    {
        double[] magnitudes = problem.Magnitudes(x, Resolution.SmallestMagnitude);
        var (theta, phi) = problem.Grid.Envelopes(x[TorusProblem.Shape], magnitudes);
        double tail = Tail(tolerance, Newton.Length(problem.Tube(x), problem.Weights(x)));
        return (Series.ModesFor(theta, tail), Series.ModesFor(phi, tail));
    }
}
