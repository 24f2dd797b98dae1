namespace Tori.Solvers.NormalForms;

/// <summary>
/// The terms beyond β at a Hopf point, with their errors. Each is found again at modes that lie as far to either side
/// as the point's place is uncertain, which changes the rounding too.
/// </summary>
internal sealed class HigherOrders(CriticalMode mode, CriticalMode[] beside)
{
    /// <summary>Two more values are a small sample of the error, so their spread is widened by this.</summary>
    private const double Margin = 4;

    /// <summary>The relative rounding that the recursion gathers in a coefficient.</summary>
    private const double Rounding = 1e-13;

    /// <summary>No value is better than its last digits, even if the three agree exactly.</summary>
    private const double LeastError = 1e-15;

    /// <summary>β₂R. Terms that cancel are taken to be as large as the expansion's radius allows.</summary>
    public Estimate FifthOrder(double radius)
    {
        double value = FifthOrder(mode);
        double spread = Spread(value, beside.Select(FifthOrder));
        double error = spread + Rounding * mode.Eigenvalue.Imaginary / Math.Pow(radius, 4);
        if (!double.IsFinite(error))
            throw new SolverException("the field has no fifth derivative there");
        return new(value, error);
    }

    public HopfSeries Series(int order)
    {
        var series = CycleSeries.Of(mode, order);
        var others = Array.ConvertAll(beside, other => CycleSeries.Of(other, order));
        var dynamics = mode.Base.Dynamics;
        double speed = Math.Abs(ExactExpansion.AlphaDot(mode).Real);

        double[] Errors(Func<CycleSeries, double[]> part, double unit)
        {
            double[] values = part(series);
            var errors = new double[values.Length];
            for (int j = 0; j < values.Length; j++)
            {
                // λ_2p and ω_2p are the two parts of one complex number, so each carries the rounding of the other.
                double size = double.Hypot(speed * series.Lambda[j], series.Omega[j]);
                double rounding = j == 0 ? 0 : Rounding * size / unit;
                errors[j] = Spread(values[j], others.Select(other => part(other)[j])) + rounding;
            }
            return errors;
        }

        Complex[] InModel(ComplexField term) => term.Map(part => dynamics.ToModel(part)).ToArray();
        return new()
        {
            Lambda = series.Lambda,
            LambdaErrors = Errors(of => of.Lambda, speed),
            Omega = series.Omega,
            OmegaErrors = Errors(of => of.Omega, 1),
            Equilibria = Array.ConvertAll(series.Equilibria, state => dynamics.ToModel(state)),
            Terms = Array.ConvertAll(series.Terms, modes => Array.ConvertAll(modes, InModel)),
        };
    }

    /// <summary>β₂R in w′ = iωw + βw|w|² + β₂w|w|⁴, where x − v = Re(qw) to first order.</summary>
    private static double FifthOrder(CriticalMode at) =>
        new CentreManifold(at.Base, CentreMode.Pair(at.Q.Times(0.5), at.Eigenvalue.Imaginary), 5).Rate(0, 3, 2).Real;

    private static double Spread(double value, IEnumerable<double> others) =>
        Margin * others.Max(other => Math.Abs(other - value)) + LeastError * Math.Abs(value);
}
