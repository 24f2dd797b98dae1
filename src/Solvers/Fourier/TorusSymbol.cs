namespace Tori.Solvers.Fourier;

/// <summary>
/// A function of the derivative along the rigid flow ∂θ + ω∂φ: it multiplies e^{i(ℓθ + mφ)} by a factor that depends on
/// ℓ + mω.
/// </summary>
internal sealed class TorusSymbol
{
    private readonly TorusGrid grid;
    private readonly double rotation;

    /// <summary>For each (ℓ, m), half the factors at mω + ℓ and mω − ℓ, as real and imaginary parts.</summary>
    private readonly double[] factors;

    /// <summary>The factor at −d must be the conjugate of that at d, so that real functions stay real.</summary>
    public TorusSymbol(TorusGrid grid, double rotation, Func<double, Complex> factor)
    {
        this.grid = grid;
        this.rotation = rotation;
        factors = new double[4 * (grid.Theta.Modes + 1) * (grid.PhiModes + 1)];
        for (int l = 0, at = 0; l <= grid.Theta.Modes; l++)
        {
            for (int m = 0; m <= grid.PhiModes; m++, at += 4)
            {
                Complex with = factor(m * rotation + l);
                Complex against = factor(m * rotation - l);
                factors[at] = with.Real / 2;
                factors[at + 1] = with.Imaginary / 2;
                factors[at + 2] = against.Real / 2;
                factors[at + 3] = against.Imaginary / 2;
            }
        }
    }

    /// <summary>
    /// May overwrite the series. Under a time map the flow is rigid in s only after φ is twisted by ω(θ − s).
    /// </summary>
    public double[] Apply(double[] series) =>
        grid.Theta.Map is null ? Multiply(series) : Twisted(Multiply(Twisted(series, rotation)), -rotation);

    /// <summary>Takes the symbol in the mesh's own angle s, whatever the time map.</summary>
    public double[] Multiply(double[] series)
    {
        int width = grid.WidthOf(series), rowLength = Series.Length(grid.PhiModes, width);
        for (int l = 0, at = 0; l <= grid.Theta.Modes; l++)
        {
            for (int m = 0; m <= grid.PhiModes; m++, at += 4)
            {
                int first = Math.Max(0, 2 * l - 1) * rowLength + Math.Max(0, 2 * m - 1) * width;
                for (int i = first; i < first + width; i++)
                {
                    // With cs the coefficient of cos mφ sin ℓθ and so on, the function is
                    // Re(u e^{i(mφ + ℓθ)} + v e^{i(mφ − ℓθ)})/2.
                    double cc = series[i];
                    double sc = m > 0 ? series[i + width] : 0;
                    double cs = l > 0 ? series[i + rowLength] : 0;
                    double ss = l > 0 && m > 0 ? series[i + rowLength + width] : 0;
                    double ur = (cc - ss) * factors[at] + (sc + cs) * factors[at + 1];
                    double ui = (cc - ss) * factors[at + 1] - (sc + cs) * factors[at];
                    double vr = (cc + ss) * factors[at + 2] + (sc - cs) * factors[at + 3];
                    double vi = (cc + ss) * factors[at + 3] - (sc - cs) * factors[at + 2];
                    series[i] = ur + vr;
                    if (m > 0)
                        series[i + width] = -(ui + vi);
                    if (l > 0)
                        series[i + rowLength] = vi - ui;
                    if (l > 0 && m > 0)
                        series[i + rowLength + width] = vr - ur;
                }
            }
        }
        return series;
    }

    private double[] Twisted(double[] series, double rate)
    {
        double[] rows = grid.Theta.Values(series);
        TorusGrid.Twist(rows, grid.WidthOf(series), grid.Theta.Phases.Minus(grid.Theta.Grid.Angles()).Times(rate));
        return grid.Theta.Coefficients(rows);
    }
}
