namespace Tori.Solvers.NormalForms;

/// <summary>
/// The terms beyond β at a Hopf point, with their errors. Each is found again at modes that lie as far to either side
/// as the point's place is uncertain, which changes the rounding too.
/// </summary>
internal sealed class HigherOrders(CriticalMode mode, CriticalMode[] beside)
{
    private const double Margin = 4, Rounding = 1e-13;

    /// <summary>β₂R. Terms that cancel are taken to be as large as the expansion's radius allows.</summary>
    public Estimate FifthOrder(double radius)
    {
        double value = CycleRecursion.FifthOrder(mode).Real;
        double error = Spread(value, beside.Select(other => CycleRecursion.FifthOrder(other).Real)) + Rounding * mode.Eigenvalue.Imaginary / Math.Pow(radius, 4);
        return double.IsFinite(error) ? new(value, error) : throw new SolverException("the field has no fifth derivative there");
    }

    public HopfSeries Series(int order)
    {
        var (series, others, dynamics) = (CycleSeries.Of(mode, order), Array.ConvertAll(beside, other => CycleSeries.Of(other, order)), mode.Base.Dynamics);

        // λ_2p and ω_2p are the two parts of one complex number, so each carries the rounding of the other.
        double speed = Math.Abs(ExactExpansion.AlphaDot(mode).Real);
        double[] Errors(Func<CycleSeries, double[]> part, double unit) => [.. part(series).Select((value, j) =>
            Spread(value, others.Select(other => part(other)[j])) + (j == 0 ? 0 : Rounding * double.Hypot(speed * series.Lambda[j], series.Omega[j]) / unit))];
        return new()
        {
            Lambda = series.Lambda,
            LambdaErrors = Errors(of => of.Lambda, speed),
            Omega = series.Omega,
            OmegaErrors = Errors(of => of.Omega, 1),
            Equilibria = Array.ConvertAll(series.Equilibria, state => dynamics.ToModel(state)),
            Terms = Array.ConvertAll(series.Terms, modes => Array.ConvertAll(modes, term => term.Map(part => dynamics.ToModel(part)).ToArray())),
        };
    }

    private static double Spread(double value, IEnumerable<double> others) => Margin * others.Max(other => Math.Abs(other - value)) + 1e-15 * Math.Abs(value);
}
