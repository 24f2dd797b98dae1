namespace Tori.Compile;

/// <summary>
/// The derivative of a vector function of one number by fourth-order central differences. Each component finds its own step
/// on a shared ladder: down while truncation dominates the error, then up while rounding does.
/// </summary>
internal sealed class CentralDifference
{
    private const double Tolerance = 1e-11;
    private const double Rounding = 2.2e-16;

    // Neither is a round number, so that neither rounding nor an oscillation in the function lines up with the steps.
    private const double FirstStep = 7.310585786e-4;
    private const double Ratio = 3.718281828;
    private const int Lowest = -40;
    private const int Highest = 24;

    private readonly Func<double, double[]> function;
    private readonly double x;
    private readonly double[] centre;
    private readonly double firstStep;
    private readonly Dictionary<int, Rung> ladder = [];

    private CentralDifference(Func<double, double[]> function, double x, double typical)
    {
        this.function = function;
        this.x = x;
        centre = function(x);
        firstStep = FirstStep * Math.Max(Math.Abs(x), typical == 0 ? 1 : Math.Abs(typical));
    }

    /// <summary>f′(x). The typical size of x, or 0 if unknown, says where the search for a step starts.</summary>
    public static double[] Derivative(Func<double, double[]> function, double x, double typical)
    {
        var difference = new CentralDifference(function, x, typical);
        return [.. difference.centre.Select((value, i) => double.IsFinite(value) ? difference.Component(i) : double.NaN)];
    }

    private double Component(int i)
    {
        int best = 0;
        while (!HasConverged(best, i) && !At(best).RoundingExplains(Error(best, i), i))
        {
            if (best == Lowest || At(best).Step < 256 * Rounding * Math.Abs(x))
            {
                return At(best).Slope[i];
            }

            best--;
        }

        // Rounding errors are erratic, so one worse rung does not end the climb.
        for (int level = best + 1; !HasConverged(best, i) && level <= Math.Min(best + 2, Highest); level++)
        {
            best = Error(level, i) < Error(best, i) ? level : best;
        }

        return At(best).Slope[i];
    }

    private bool HasConverged(int level, int i) =>
        double.IsFinite(At(level).Slope[i]) && Error(level, i) <= Tolerance * Math.Abs(At(level).Slope[i]);

    // A rung can agree with itself by chance, so it is also compared with the one below.
    private double Error(int level, int i) =>
        At(level).Error[i] + (Math.Abs(At(level).Slope[i] - At(level - 1).Slope[i]) / Ratio);

    private Rung At(int level) =>
        ladder.TryGetValue(level, out var rung) ? rung : ladder[level] = new Rung(this, firstStep * Math.Pow(Ratio, level));

    /// <summary>The estimate from x ± h, x ± 2h and x ± 4h.</summary>
    private sealed class Rung
    {
        private readonly CentralDifference owner;
        private readonly double[] resolution;
        private double[][]? closeSamples;

        public Rung(CentralDifference owner, double step)
        {
            this.owner = owner;
            double h = Step = Math.Abs(owner.x) + step - Math.Abs(owner.x);
            double[][] f = Array.ConvertAll([h, -h, 2 * h, -2 * h, 4 * h, -4 * h], offset => owner.function(owner.x + offset));
            int n = owner.centre.Length;
            (Slope, Error, resolution) = (new double[n], new double[n], new double[n]);
            for (int i = 0; i < n; i++)
            {
                double Odd(int k) => f[2 * k][i] - f[(2 * k) + 1][i];
                double Even(int k) => f[2 * k][i] - owner.centre[i] + (f[(2 * k) + 1][i] - owner.centre[i]);

                // D(h) = (8 (f(h) − f(−h)) − (f(2h) − f(−2h)))/12h has the error (D(2h) − D(h))/15, which is then removed.
                double fine = ((8 * Odd(0)) - Odd(1)) / (12 * h);
                double truncation = ((((8 * Odd(1)) - Odd(2)) / (24 * h)) - fine) / 15;
                Slope[i] = fine - truncation;

                // The even part vanishes to sixth order, unless f has a feature at x that the steps jump over.
                double evenPart = (Even(2) - (20 * Even(1)) + (64 * Even(0))) / (64 * h);
                bool isFlat = Array.TrueForAll(f, sample => sample[i] == owner.centre[i]);
                resolution[i] = isFlat ? 0 : Rounding * Math.Max(Math.Abs(f[0][i]), Math.Abs(f[1][i])) / h;
                Error[i] = Math.Abs(truncation) + Math.Abs(evenPart) + resolution[i];
            }
        }

        public double Step { get; }

        public double[] Slope { get; }

        public double[] Error { get; }

        // Terms that cancel inside f round by more than f's own last place. That shows in the
        // fourth differences of points so close together that the smooth part of f drops out.
        public bool RoundingExplains(double error, int i)
        {
            if (double.IsFinite(error) && error <= 8 * resolution[i])
            {
                return true;
            }

            if (!double.IsFinite(error) || error > 1e-3 * Math.Abs(Slope[i]))
            {
                return false;
            }

            var f = closeSamples ??= [.. Enumerable.Range(0, 9).Select(k => owner.function(owner.x + Step + (k * Step / 97)))];
            double noise = Enumerable.Range(0, 5).Max(k => Math.Abs(f[k][i] - (4 * f[k + 1][i]) + (6 * f[k + 2][i]) - (4 * f[k + 3][i]) + f[k + 4][i]));
            return error <= 4 * noise / Step;
        }
    }
}
