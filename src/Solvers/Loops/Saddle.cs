using Tori.Solvers.Floquet;

namespace Tori.Solvers.Loops;

/// <summary>A hyperbolic equilibrium, with the projections onto its stable and unstable subspaces.</summary>
internal sealed class Saddle
{
    /// <summary>The sign iteration converges quadratically, so a change this small leaves rounding.</summary>
    private const double Settled = 1e-8;
    private const int MostIterations = 60;

    private readonly int n;
    private Spectrum? spectrum;

    public Saddle(BaseSolution equilibrium)
    {
        Equilibrium = equilibrium;
        n = equilibrium.Dimension;
        Jacobian = equilibrium.Dynamics.Pattern.ToDense(equilibrium.Sample.Jacobian());
        double[] sign = Sign(Jacobian, n);
        Unstable = Dense.Identity(n).Plus(1, sign).Times(0.5);
        Stable = Unstable.Minus(sign);
        double trace = 0;
        for (int i = 0; i < n; i++)
            trace += Stable[i * n + i];
        StableCount = (int)Math.Round(trace);
        if (StableCount <= 0 || StableCount >= n)
            throw new SolverException("the equilibrium is no saddle");
    }

    public BaseSolution Equilibrium { get; }

    public double[] Jacobian { get; }

    /// <summary>The projection onto the stable subspace along the unstable one.</summary>
    public double[] Stable { get; }

    public double[] Unstable { get; }

    public int StableCount { get; }

    public Spectrum Spectrum => spectrum ??= Spectrum.Of(Equilibrium);

    /// <summary>The unstable eigenvalue nearest to the axis.</summary>
    public Complex Leaving => Spectrum.Exponents[Math.Max(0, Spectrum.CountAbove(0) - 1)];

    /// <summary>The stable eigenvalue nearest to the axis.</summary>
    public Complex Arriving => Spectrum.Exponents[Math.Min(Spectrum.Count - 1, Spectrum.CountAbove(0))];

    public double Quantity => Leaving.Real + Arriving.Real;

    /// <summary>Orthonormal rows that span those of a projection of known rank, the largest taken first.</summary>
    public double[][] RowsOf(double[] projection, int rank)
    {
        double[][] left = Dense.Rows(projection, n);
        var rows = new double[rank][];
        for (int k = 0; k < rank; k++)
        {
            double[] largest = left[Vectors.PlaceOfLeast(Array.ConvertAll(left, row => -Vectors.Norm(row)))];
            rows[k] = largest.Times(1 / Vectors.Norm(largest));
            foreach (double[] row in left)
                Vectors.AddScaled(row, -Vectors.Dot(row, rows[k]), rows[k]);
        }
        return rows;
    }

    /// <summary>Newton's iteration X ← (cX + (cX)⁻¹)/2 for the matrix sign, which needs no eigenvectors (Higham).</summary>
    private static double[] Sign(double[] matrix, int n)
    {
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            Work.Add(200 + 2L * n * n * n);
            double[] inverse = Dense.Solve(matrix, n, Dense.Identity(n));
            double scale = Math.Sqrt(Vectors.Norm(inverse) / Vectors.Norm(matrix));
            double[] next = matrix.Times(scale / 2).Plus(0.5 / scale, inverse);
            if (Vectors.Norm(next.Minus(matrix)) < Settled * Vectors.Norm(next))
                return next;
            matrix = next;
        }
        throw new SolverException("the saddle has an eigenvalue on the imaginary axis");
    }
}
