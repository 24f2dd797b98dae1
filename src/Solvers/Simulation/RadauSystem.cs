using Tori.Solvers.Floquet;

namespace Tori.Solvers.Simulation;

/// <summary>
/// Solves (D/h − J) ΔZ = R for the five stages of a Radau step. In the eigenvectors T of the differentiation matrix D
/// it falls apart into one real system and two complex ones, each as sparse as J:
/// <code>
///   γ/h − J        [ a/h − J     b/h   ]
///                  [  −b/h     a/h − J ]
/// </code>
/// </summary>
internal sealed class RadauSystem(Sparsity pattern)
{
    public const int Stages = 5;

    /// <summary>D, without the column of the start.</summary>
    public static readonly double[][] Derivative = Array.ConvertAll(RadauRule.NinthOrder.Derivative, row => row[1..]);

    private static readonly Complex[] Spectrum = Eigenvalues.Of(Flat(Derivative), Stages);

    /// <summary>The real eigenvalue, and one of each pair.</summary>
    private static readonly Complex[] Shifts =
    [
        .. Array.FindAll(Spectrum, value => value.Imaginary == 0),
        .. Array.FindAll(Spectrum, value => value.Imaginary > 0),
    ];

    private static readonly double[][] Basis = Dense.Rows(Eigenvectors(), Stages);

    private static readonly double[][] InverseBasis =
        Dense.Rows(Dense.Solve(Flat(Basis), Stages, Dense.Identity(Stages)), Stages);

    private readonly BandLu[] factors = Array.ConvertAll(Shifts, shift => shift.Imaginary == 0
        ? new BandLu(pattern.Order, pattern.Bandwidth)
        : new BandLu(2 * pattern.Order, Math.Max(1, 2 * pattern.Bandwidth)));

    private readonly Rows modes = new(Stages, pattern.Order);
    private readonly double[] ordered = new double[2 * pattern.Order];

    /// <summary>About the nanoseconds of one solve.</summary>
    private readonly long cost = 200 + pattern.Order * (100L + 25 * pattern.Bandwidth);

    public void Factor(double[] jacobian, double step)
    {
        int[] places = pattern.Places, rows = pattern.Rows, columns = pattern.Columns;
        for (int block = 0; block < factors.Length; block++)
        {
            var lu = factors[block];
            var shift = Shifts[block] / step;
            int parts = block == 0 ? 1 : 2;
            lu.Clear();
            for (int part = 0; part < parts; part++)
            {
                for (int e = 0; e < jacobian.Length; e++)
                    lu.Add(parts * places[rows[e]] + part, parts * places[columns[e]] + part, -jacobian[e]);
                for (int i = 0; i < parts * places.Length; i += parts)
                {
                    lu.Add(i + part, i + part, shift.Real);
                    lu.Add(i + part, i + parts - 1 - part, part == 0 ? shift.Imaginary : -shift.Imaginary);
                }
            }
            lu.Factor();
        }
        Work.Add(cost * (2 + pattern.Bandwidth / 8));
    }

    /// <summary>Overwrites R with ΔZ.</summary>
    public void Solve(Rows stages)
    {
        for (int k = 0; k < Stages; k++)
            modes.Combine(k, InverseBasis[k], stages);
        Filter(modes);
        for (int block = 1; block < factors.Length; block++)
            Solve(factors[block], modes, 2 * block - 1, parts: 2);
        for (int k = 0; k < Stages; k++)
            stages.Combine(k, Basis[k], modes);
        Work.Add(cost);
    }

    /// <summary>Applies (γ/h − J)⁻¹ to the first row.</summary>
    public void Filter(Rows rows) => Solve(factors[0], rows, 0, parts: 1);

    private static double[] Flat(double[][] rows)
    {
        var flat = new double[Stages * Stages];
        for (int i = 0; i < Stages; i++)
            rows[i].CopyTo(flat, i * Stages);
        return flat;
    }

    /// <summary>
    /// The columns of T. The product of D − ν over all the other eigenvalues ν leaves only one eigenvector of a unit
    /// vector.
    /// </summary>
    private static double[] Eigenvectors()
    {
        double[] matrix = Flat(Derivative);
        double[] columns = [];
        foreach (var shift in Shifts)
        {
            double[] real = Vectors.Unit(Stages, 0);
            var imaginary = new double[Stages];
            foreach (var other in Array.FindAll(Spectrum, value => value != shift))
            {
                double[] Shifted(double[] part) => Dense.Multiply(matrix, part, Stages).Plus(-other.Real, part);
                (real, imaginary) =
                    (Shifted(real).Plus(other.Imaginary, imaginary), Shifted(imaginary).Plus(-other.Imaginary, real));
            }
            columns = shift.Imaginary == 0 ? [.. columns, .. real] : [.. columns, .. real, .. imaginary];
        }
        return Dense.Transpose(columns, Stages);
    }

    /// <summary>The real and imaginary parts of an unknown are neighbours, which keeps the band narrow.</summary>
    private void Solve(BandLu lu, Rows rows, int first, int parts)
    {
        int[] places = pattern.Places;
        for (int part = 0; part < parts; part++)
        {
            var row = rows[first + part];
            for (int i = 0; i < row.Length; i++)
                ordered[parts * places[i] + part] = row[i];
        }
        lu.Solve(ordered);
        for (int part = 0; part < parts; part++)
        {
            var row = rows[first + part];
            for (int i = 0; i < row.Length; i++)
                row[i] = ordered[parts * places[i] + part];
        }
    }
}
