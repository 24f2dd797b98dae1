using Tori.Solvers.Continuation;

namespace Tori.Solvers.InvariantTori;

/// <summary>Chooses the modes in θ and in φ, each from the decay in its own direction.</summary>
internal static class TorusResolution
{
    public const int FewestModes = 5, MostModes = 341;

    /// <summary>Grid points times variables; a solve holds some 150 vectors of about half this length.</summary>
    private const long MostValues = 3_000_000;

    /// <summary>A torus may always have this many times the θ-modes of the orbit that bore it.</summary>
    private const int OrbitModesFactor = 3;

    /// <summary>The next step's grid aims at this share of the tolerance, so that it seldom needs refining.</summary>
    private const double NextStepShare = 0.3;

    /// <summary>
    /// Modes are dropped only when less than this share is needed, so that the grid does not flicker.
    /// </summary>
    private const double ShrinkShare = 0.7;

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

        int mostTheta = Math.Max(problem.MostModes, OrbitModesFactor * problem.Orbit.Mesh.Modes);
        bool thetaIsFull = theta > thetaModes && thetaModes >= mostTheta;
        bool phiIsFull = phi > phiModes && phiModes >= problem.MostModes;
        if (thetaIsFull || phiIsFull)
        {
            throw new ResolutionException(
                $"{thetaModes} × {phiModes} modes do not resolve it, so it is losing smoothness");
        }
        return Checked(problem, Grown(thetaModes, theta, mostTheta), Grown(phiModes, phi, problem.MostModes));
    }

    /// <summary>Null to keep the grid.</summary>
    public static TorusGrid? ForNextStep(TorusProblem problem, double[] x)
    {
        int thetaModes = problem.Grid.Theta.Modes, phiModes = problem.Grid.PhiModes;
        var (theta, phi) = Needed(problem, x, NextStepShare * problem.Tolerance);
        int most = problem.MostModes;
        var next = Checked(problem, Adapted(thetaModes, theta, most), Adapted(phiModes, phi, most));
        return next.Theta.Modes == thetaModes && next.PhiModes == phiModes ? null : next;
    }

    public static TorusGrid Checked(int dimension, Mesh theta, int phi)
    {
        var grid = new TorusGrid(theta, phi);
        if ((long)grid.Points * dimension > MostValues)
        {
            throw new ResolutionException(
                $"{grid.Theta.Modes} × {grid.PhiModes} modes in {dimension} variables pass the limit on memory");
        }
        return grid;
    }

    private static TorusGrid Checked(TorusProblem problem, int theta, int phi) =>
        Checked(problem.Dimension, new Mesh(theta, problem.Grid.Theta.Map), phi);

    /// <summary>As many as are needed and allowed, but no fewer than before.</summary>
    private static int Grown(int modes, int needed, int most) => Math.Max(modes, Math.Min(needed, most));

    private static int Adapted(int modes, int needed, int most) =>
        needed < ShrinkShare * modes ? Math.Max(needed, FewestModes) : Grown(modes, needed, most);

    /// <summary>A thin torus is measured against its own thickness.</summary>
    private static (int Theta, int Phi) Needed(TorusProblem problem, double[] x, double tolerance)
    {
        double[] magnitudes = problem.Magnitudes(x, Resolution.SmallestMagnitude);
        var (theta, phi) = problem.Grid.Envelopes(x[TorusProblem.Shape], magnitudes);
        double thickness = Newton.Length(problem.Tube(x), problem.Weights(x));
        double tail = Math.Max(TightestTolerance, tolerance * Math.Min(1, Thinness * thickness));
        return (Series.ModesFor(theta, tail), Series.ModesFor(phi, tail));
    }
}
