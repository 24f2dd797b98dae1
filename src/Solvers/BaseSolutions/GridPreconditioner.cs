namespace Tori.Solvers.BaseSolutions;

/// <summary>
/// A grid solver's approximate inverse on series. With y = e^{−iνθ} z, the operator shifted by iνc becomes the unshifted one
/// on functions z with z(2π) = e^{2πiν} z(0), so one factorisation serves every small imaginary shift.
/// </summary>
internal sealed class GridPreconditioner
{
    private readonly Mesh mesh;
    private readonly IGridSolver solver;
    private readonly int n;

    // Per mode k, the mean and half the difference of the solver's gains at ν ± k.
    private readonly double[] meanGains, oddGains;
    private readonly double[] cosines = [], sines = [];

    public GridPreconditioner(Mesh mesh, IGridSolver solver, int n, double? nu = null)
    {
        (this.mesh, this.solver, this.n) = (mesh, solver, n);
        (meanGains, oddGains) = (new double[mesh.Modes + 1], new double[mesh.Modes + 1]);
        for (int k = 0; k <= mesh.Modes; k++)
        {
            double up = solver.Gain((k + (nu ?? 0)) * mesh.Grid.Angle(1)), down = nu is null or 0 ? up : solver.Gain((k - nu.Value) * mesh.Grid.Angle(1));
            (meanGains[k], oddGains[k]) = ((up + down) / 2, (up - down) / 2);
        }
        if (nu is null)
            return;
        (cosines, sines) = (new double[mesh.Points], new double[mesh.Points]);
        for (int j = 0; j < mesh.Points; j++)
            (sines[j], cosines[j]) = Math.SinCos(nu.Value * mesh.Phases[j]);
    }

    /// <summary>Whether the grid has room for the modes shifted by ν, and the real part is too small to matter.</summary>
    public static bool CanTwist(Mesh mesh, Complex exponent) => Math.Abs(exponent.Imaginary) <= mesh.Modes / 4.0 && Math.Abs(exponent.Real) < 1e-4;

    public GridPreconditioner Twisted(double nu) => new(mesh, solver.Twisted(Complex.FromPolarCoordinates(1, Math.Tau * nu)), n, nu);

    public void Apply(Span<double> series)
    {
        int width = cosines.Length == 0 ? n : 2 * n, length = mesh.Points * width;
        Vectors.Scale(series[..width], meanGains[0]);
        for (int k = 1; k <= mesh.Modes; k++)
        {
            var mode = series.Slice((2 * k - 1) * width, 2 * width);
            double mean = meanGains[k], odd = oddGains[k];
            if (width == n)
                Vectors.Scale(mode, mean);
            // A cos + B sin becomes (mean·A − i odd·B) cos + (mean·B + i odd·A) sin.
            for (int i = 0; width > n && i < n; i++)
            {
                double a = mode[i], c = mode[n + i], b = mode[2 * n + i], d = mode[3 * n + i];
                (mode[i], mode[n + i], mode[2 * n + i], mode[3 * n + i]) = (mean * a + odd * d, mean * c - odd * b, mean * b - odd * c, mean * d + odd * a);
            }
        }
        using var lease = new Lease(length);
        var grid = lease.Cleared();
        mesh.Grid.Synthesise(series, width, grid);
        Turn(grid, 1);
        solver.Solve(grid);
        Turn(grid, -1);
        mesh.Grid.Analyse(grid, mesh.Modes, series);
    }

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
