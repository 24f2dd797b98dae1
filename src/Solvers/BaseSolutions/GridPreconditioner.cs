namespace Tori.Solvers.BaseSolutions;

/// <summary>
/// A grid solver's approximate inverse on series. With y = e^{−iνθ} z, the operator shifted by iνc becomes the
/// unshifted one on functions z with z(2π) = e^{2πiν} z(0), so one factorisation serves every small imaginary shift.
/// </summary>
internal sealed class GridPreconditioner
{
    /// <summary>An exponent's real part below this changes a solution by under 0.1% in a period.</summary>
    private const double NegligibleRealPart = 1e-4;

    private readonly Mesh mesh;
    private readonly IGridSolver solver;
    private readonly int n;

    // Per mode k, the mean and half the difference of the solver's gains at ν ± k.
    private readonly double[] meanGains, oddGains;

    // e^{iνθ} on the grid; empty for a real operator.
    private readonly double[] cosines = [], sines = [];

    public GridPreconditioner(Mesh mesh, IGridSolver solver, int n, double? nu = null)
    {
        this.mesh = mesh;
        this.solver = solver;
        this.n = n;
        meanGains = new double[mesh.Modes + 1];
        oddGains = new double[mesh.Modes + 1];
        double shift = nu ?? 0;
        double spacing = mesh.Grid.Angle(1);
        for (int k = 0; k <= mesh.Modes; k++)
        {
            double up = solver.Gain((k + shift) * spacing);
            double down = shift == 0 ? up : solver.Gain((k - shift) * spacing);
            meanGains[k] = (up + down) / 2;
            oddGains[k] = (up - down) / 2;
        }
        if (nu is null)
            return;
        cosines = new double[mesh.Points];
        sines = new double[mesh.Points];
        for (int j = 0; j < mesh.Points; j++)
            (sines[j], cosines[j]) = Math.SinCos(shift * mesh.Phases[j]);
    }

    /// <summary>Whether the grid has room for modes shifted by ν, and the real part is too small to matter.</summary>
    public static bool CanTwist(Mesh mesh, Complex exponent) =>
        Math.Abs(exponent.Imaginary) <= mesh.Modes / 4.0 && Math.Abs(exponent.Real) < NegligibleRealPart;

    public GridPreconditioner Twisted(double nu) =>
        new(mesh, solver.Twisted(Complex.FromPolarCoordinates(1, Math.Tau * nu)), n, nu);

    public void Apply(Span<double> series)
    {
        int width = cosines.Length == 0 ? n : 2 * n;
        ApplyGains(series, width);
        using var lease = new Lease(mesh.Points * width);
        var grid = lease.Cleared();
        mesh.Grid.Synthesise(series, width, grid);
        Turn(grid, 1);
        solver.Solve(grid);
        Turn(grid, -1);
        mesh.Grid.Analyse(grid, mesh.Modes, series);
    }

    /// <summary>Corrects each mode for the error of the grid solver's difference formula.</summary>
    private void ApplyGains(Span<double> series, int width)
    {
        Vectors.Scale(series[..width], meanGains[0]);
        for (int k = 1; k <= mesh.Modes; k++)
        {
            var mode = series.Slice((2 * k - 1) * width, 2 * width);
            double mean = meanGains[k], odd = oddGains[k];
            if (width == n)
            {
                Vectors.Scale(mode, mean);
                continue;
            }
            // A cos + B sin becomes (mean·A − i odd·B) cos + (mean·B + i odd·A) sin.
            for (int i = 0; i < n; i++)
            {
                double realA = mode[i], imaginaryA = mode[n + i];
                double realB = mode[2 * n + i], imaginaryB = mode[3 * n + i];
                mode[i] = mean * realA + odd * imaginaryB;
                mode[n + i] = mean * imaginaryA - odd * realB;
                mode[2 * n + i] = mean * realB - odd * imaginaryA;
                mode[3 * n + i] = mean * imaginaryB + odd * realA;
            }
        }
    }

    /// <summary>Multiplies the values by e^{±iνθ}.</summary>
    private void Turn(Span<double> grid, int sign)
    {
        for (int j = 0; j < cosines.Length; j++)
        {
            double cos = cosines[j], sin = sign * sines[j];
            for (int i = 2 * n * j; i < 2 * n * j + n; i++)
                (grid[i], grid[i + n]) = (cos * grid[i] - sin * grid[i + n], cos * grid[i + n] + sin * grid[i]);
        }
    }
}
