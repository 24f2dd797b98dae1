using System.Buffers;

namespace Tori.Solvers.InvariantTori;

/// <summary>
/// The paper's iteration with its coefficients frozen: 2ε²βR − i(ℓ + mω) for ρ, and Ẽ − i(ℓ + mω) for ỹ.
/// The second is L − imω on the orbit, which is solved there without forming the Floquet frame.
/// </summary>
internal sealed class ConstantCoefficientPreconditioner
{
    /// <summary>
    /// Moves L − imω, in θ-time, off the critical exponents, whose directions are projected out afterwards.
    /// </summary>
    private const double Detuning = 0.003;

    /// <summary>About the operations that solving one φ-mode takes, per variable and coefficient.</summary>
    private const long WorkPerEntry = 10;

    private readonly TorusGrid grid;
    private readonly int n;

    /// <summary>The number of centre directions: the tangents and the outward one.</summary>
    private readonly int centre;

    /// <summary>Those directions at each point, and the rows that measure them.</summary>
    private readonly double[] frame, coFrame;

    private readonly TorusSymbol centreInverse;

    /// <summary>L − imω, for each φ-mode m.</summary>
    private readonly PeriodicOperator[] hyperbolic;

    public ConstantCoefficientPreconditioner(TorusLinearisation at, NormalFormChart chart)
    {
        var surface = at.Surface;
        grid = chart.Grid;
        n = surface.Problem.Dimension;
        centre = surface.Problem.FreeRates + 1;

        double[] outward = chart.Outward();
        double[] rows = Dense.SideBySide(chart.Gauge.At()[Gauge.Rows], chart.Radial(), grid.Points);
        rows = DualRows(rows, Dense.SideBySide(surface.Tangents, outward, grid.Points));

        // The first co-frame rows must not see the part of the outward vector that Π removes.
        surface.Split(outward);
        frame = Dense.SideBySide(surface.Tangents, outward, grid.Points);
        coFrame = DualRows(rows, frame);

        centreInverse = new TorusSymbol(
            grid, at.Rotation, wave => 1 / (at.ThetaRate * new Complex(chart.Contraction, -wave)));
        hyperbolic = n == centre ? [] : HyperbolicOperators(at, chart.Frame.Base);
    }

    public double[] Apply(double[] residual)
    {
        int length = grid.Points * n;
        double[] values = ArrayPool<double>.Shared.Rent(length);
        double[] parts = ArrayPool<double>.Shared.Rent(grid.Points * centre);
        OnGrid(residual, values);

        // The centre parts are solved mode by mode.
        MeasureCentre(values, parts);
        double[] solved = centreInverse.Apply(grid.Coefficients(parts.AsMemory(0, grid.Points * centre)));

        // The rest is solved on the orbit, and the centre directions are removed before and after.
        if (n > centre)
        {
            AddCentre(values, -1, parts);
            OnGrid(SolveHyperbolic(grid.Coefficients(values.AsMemory(0, length))), values);
            MeasureCentre(values, parts);
            AddCentre(values, -1, parts);
        }
        else
        {
            Array.Clear(values, 0, length);
        }

        OnGrid(solved, parts);
        AddCentre(values, 1, parts);
        double[] result = grid.Coefficients(values.AsMemory(0, length));
        ArrayPool<double>.Shared.Return(values);
        ArrayPool<double>.Shared.Return(parts);
        return result;
    }

    /// <summary>(R V)⁻¹ R at each point: the combinations of the rows R that are dual to the vectors V.</summary>
    private double[] DualRows(double[] rows, double[] vectors)
    {
        double[] inverses = Pointwise.Inverses(Pointwise.Products(rows, vectors, centre, centre, n), centre);
        return Pointwise.Mix(inverses, rows, centre, centre, n);
    }

    private PeriodicOperator[] HyperbolicOperators(TorusLinearisation at, BaseSolution orbit)
    {
        var onMesh = orbit.Problem.On(grid.Theta);
        var linear = onMesh.At(onMesh.Import(orbit.Problem, orbit.X)).Operator;
        var operators = new PeriodicOperator[grid.PhiModes + 1];
        for (int m = 0; m < operators.Length; m++)
            operators[m] = linear.Shifted(at.ThetaRate * new Complex(Detuning, m * at.Rotation));
        return operators;
    }

    private void OnGrid(double[] series, double[] into) => grid.Values(series, grid.Theta.Grid, grid.Phi, into);

    private void MeasureCentre(double[] values, double[] into) =>
        Pointwise.Products(coFrame, values, centre, 1, n, into);

    private void AddCentre(double[] values, double factor, double[] parts) =>
        Pointwise.AddMix(values, factor, parts, frame, 1, centre, n);

    /// <summary>Solves every φ-mode, in place.</summary>
    private double[] SolveHyperbolic(double[] series)
    {
        Cores.For(hyperbolic.Length, WorkPerEntry * n * series.Length, (from, to) =>
        {
            for (int m = from; m < to; m++)
                SolveMode(series, m);
        });
        return series;
    }

    /// <summary>a cos mφ + b sin mφ = Re((a − ib) e^{imφ}).</summary>
    private void SolveMode(double[] series, int m)
    {
        int rowLength = Series.Length(grid.PhiModes, n);
        int cosine = Math.Max(0, 2 * m - 1) * n;
        int sine = 2 * m * n;
        var mode = new ComplexField(
            Dense.Columns(series, rowLength, cosine, n),
            Dense.Columns(series, rowLength, sine, n).Times(m == 0 ? 0 : -1));
        var (a, b) = hyperbolic[m].Precondition(mode).Conjugate();
        for (int row = 0; row * n < a.Length; row++)
        {
            // The mean has no sine, and the two places are the same, so a is written last.
            b.AsSpan(row * n, n).CopyTo(series.AsSpan(row * rowLength + sine));
            a.AsSpan(row * n, n).CopyTo(series.AsSpan(row * rowLength + cosine));
        }
    }
}
