using System.Buffers;

namespace Tori.Solvers.InvariantTori;

/// <summary>
/// The paper's iteration with its coefficients frozen: 2ε²βR − i(ℓ + mω) for ρ, and Ẽ − i(ℓ + mω) for ỹ.
/// The second is L − imω on the orbit, which is solved there without forming the Floquet frame.
/// </summary>
internal sealed class ConstantCoefficientPreconditioner
{
    /// <summary>Moves L − imω, in θ-time, off the critical exponents, whose directions are projected out afterwards.</summary>
    private const double Detuning = 0.003;

    private readonly TorusGrid grid;
    private readonly int n, centre;
    private readonly double[] frame, coFrame;
    private readonly Surface surface;
    private readonly TorusSymbol symbol;
    private readonly PeriodicOperator[] hyperbolic = [];

    public ConstantCoefficientPreconditioner(TorusLinearisation at, NormalFormChart chart)
    {
        (surface, grid, n, centre) = (at.Surface, chart.Grid, at.Surface.Problem.Dimension, at.Surface.Problem.FreeRates + 1);
        double[] outward = chart.Outward(), rows = Dense.SideBySide(chart.Gauge.At()[0], chart.Radial(), grid.Points);
        double[] centreFrame = Dense.SideBySide(surface.Tangents, outward, grid.Points);
        coFrame = Pointwise.Mix(Pointwise.Inverses(Pointwise.Products(rows, centreFrame, centre, centre, n), centre), rows, centre, centre, n);
        surface.Split(outward);
        frame = Dense.SideBySide(surface.Tangents, outward, grid.Points);

        // The first co-frame rows must not see the part of the outward vector that Π removed.
        coFrame = Pointwise.Mix(Pointwise.Inverses(Pointwise.Products(coFrame, frame, centre, centre, n), centre), coFrame, centre, centre, n);
        symbol = new TorusSymbol(grid, at.Rotation, d => 1 / (at.ThetaRate * new Complex(chart.Contraction, -d)));
        if (n == centre)
            return;
        var orbit = chart.Frame.Base.Problem.On(grid.Theta);
        var linear = orbit.At(orbit.Import(chart.Frame.Base.Problem, chart.Frame.Base.X)).Operator;
        hyperbolic = [.. Enumerable.Range(0, grid.PhiModes + 1).Select(m => linear.Shifted(at.ThetaRate * new Complex(Detuning, m * at.Rotation)))];
    }

    public double[] Apply(double[] residual)
    {
        int length = grid.Points * n;
        double[] values = grid.Values(residual, grid.Theta.Grid, grid.Phi, ArrayPool<double>.Shared.Rent(length)), parts = ArrayPool<double>.Shared.Rent(grid.Points * centre);
        Pointwise.Products(coFrame, values, centre, 1, n, parts);
        double[] solved = symbol.Apply(grid.Coefficients(parts.AsMemory(0, grid.Points * centre)));
        if (n > centre)
        {
            Pointwise.AddMix(values, -1, parts, frame, 1, centre, n);
            grid.Values(SolveHyperbolic(grid.Coefficients(values.AsMemory(0, length))), grid.Theta.Grid, grid.Phi, values);
            Pointwise.AddMix(values, -1, Pointwise.Products(coFrame, values, centre, 1, n, parts), frame, 1, centre, n);
        }
        else
        {
            Array.Clear(values, 0, length);
        }
        Pointwise.AddMix(values, 1, grid.Values(solved, grid.Theta.Grid, grid.Phi, parts), frame, 1, centre, n);
        double[] result = grid.Coefficients(values.AsMemory(0, length));
        ArrayPool<double>.Shared.Return(values);
        ArrayPool<double>.Shared.Return(parts);
        return result;
    }

    private double[] SolveHyperbolic(double[] series)
    {
        int rowLength = Series.Length(grid.PhiModes, n);
        Cores.For(hyperbolic.Length, 10L * n * series.Length, (from, to) =>
        {
            for (int m = from; m < to; m++)
            {
                // a cos mφ + b sin mφ = Re((a − ib) e^{imφ})
                int first = Math.Max(0, 2 * m - 1) * n;
                var mode = new ComplexField(Dense.Columns(series, rowLength, first, n), Dense.Columns(series, rowLength, 2 * m * n, n).Times(m == 0 ? 0 : -1));
                mode = hyperbolic[m].Precondition(mode).Conjugate();
                for (int row = 0; row * n < mode.Real.Length; row++)
                {
                    mode.Imaginary.AsSpan(row * n, n).CopyTo(series.AsSpan(row * rowLength + 2 * m * n));
                    mode.Real.AsSpan(row * n, n).CopyTo(series.AsSpan(row * rowLength + first));
                }
            }
        });
        return series;
    }
}
