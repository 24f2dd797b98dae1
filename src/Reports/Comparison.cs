namespace Tori.Reports;

/// <summary>One coefficient, exact beside its Fourier approximations.</summary>
/// <param name="Name">Its symbol.</param>
/// <param name="Exact">Null for a field without higher derivatives.</param>
/// <param name="Approximations">One for each amplitude, the largest first.</param>
/// <param name="Errors">Their distances from the exact coefficient.</param>
/// <param name="Order">The slope of log error against log ε at the two smallest amplitudes; null if the errors are rounding.</param>
internal sealed record Comparison(string Name, double? Exact, double[] Approximations, double[] Errors, double? Order)
{
    private const int SampledAngles = 24;

    /// <summary>No exact coefficient is known to better than this share of its size.</summary>
    private const double ExactRounding = 1e-13;

    /// <summary>An approximation within so many times its estimated rounding is shown as 0.</summary>
    private const double NoiseMargin = 10;

    public static FourierApproximation[] Rows(Onset point) => [.. point.Comparison.OrderByDescending(row => row.Eps)];

    public static List<Comparison> Of(Onset point)
    {
        var (rows, exact) = (Rows(point), point.KnownExact);
        List<Comparison> all = [];
        void Add(string name, double? value, double[] approximations, double[] errors, double size, double rounding)
        {
            bool resolved = errors.Length > 1 && rows[^2].Eps != rows[^1].Eps && Math.Min(errors[^1], errors[^2]) > 1e-8 * size + rounding;
            double? order = resolved ? Math.Log(errors[^2] / errors[^1]) / Math.Log(rows[^2].Eps / rows[^1].Eps) : null;
            double exactNoise = Math.Max(ExactRounding, exact is { Beta.Magnitude: > 0 } ? exact.BetaError / exact.Beta.Magnitude : 0) * size;
            double noise = Math.Max(exactNoise, NoiseMargin * rounding);
            all.Add(new(
                name,
                value is { } known ? Above(exactNoise, known) : null,
                Array.ConvertAll(approximations, number => Above(noise, number)),
                Array.ConvertAll(errors, error => Above(noise, error)),
                order));
        }
        // The approximations are differences over ε² or ε³, which magnifies their rounding.
        double eps = rows.Length > 0 ? rows[^1].Eps : 1;
        void Scalar(string name, double? value, Func<FourierApproximation, double> approximate, double size, double unit = 1)
        {
            double[] approximations = [.. rows.Select(approximate)];
            Add(name, value, approximations, value is { } known ? [.. approximations.Select(other => Math.Abs(other - known))] : [], size, 3e-15 * point.Omega / (unit * eps * eps));
        }

        double beta = exact?.Beta.Magnitude ?? 0;
        Scalar("βR", exact?.Beta.Real, row => row.Beta.Real, beta);
        Scalar("βI", exact?.Beta.Imaginary, row => row.Beta.Imaginary, beta);
        Scalar("λ2", exact?.Lambda2, row => row.Lambda2, Math.Abs(exact?.Lambda2 ?? 0), Math.Abs(point.KnownAlphaDot?.Real ?? 1));
        Scalar("ω2", exact?.Omega2, row => row.Omega2, beta);
        if ((exact?.Kappa ?? rows.FirstOrDefault()?.Kappa) is not null)
            Scalar("κ", exact?.Kappa, row => row.Kappa ?? 0, beta);
        for (int m = 0; exact is not null && m < 4; m++)
        {
            if (!exact.Map.Has(m) || !rows.All(row => row.Map.Has(m)))
                continue;
            Complex[][] term = Sampled(exact.Map.H(m));
            var others = Array.ConvertAll(rows, row => Sampled(row.Map.H(m)));
            Add($"|h{m}|", Distance(term, null), Array.ConvertAll(others, other => Distance(other, null)), Array.ConvertAll(others, other => Distance(other, term)),
                Distance(term, null) + beta / point.Omega, 3e-15 / Math.Pow(eps, 1 + m % 2));
        }
        return all;
    }

    private static double Above(double noise, double number) => Math.Abs(number) <= noise ? 0 : number;

    private static Complex[][] Sampled(FourierSeries series) =>
        [.. Enumerable.Range(0, series.Modes == 0 ? 1 : SampledAngles).Select(j => series.At(Math.Tau * j / SampledAngles))];

    /// <summary>The root mean square over θ of the length of a − b.</summary>
    private static double Distance(Complex[][] a, Complex[][]? b) =>
        Math.Sqrt(a.Select((vector, j) => vector.Select((value, i) => Math.Pow((value - (b?[j][i] ?? 0)).Magnitude, 2)).Sum()).Average());
}
