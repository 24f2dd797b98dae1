namespace Tori.Symbolic;

/// <summary>The values of the special functions that XPPAUT offers, to about 1e-14.</summary>
internal static class SpecialFunctions
{
    private const double EulerGamma = 0.5772156649015329, LargestBessel = 1e5;

    private static readonly double[] Bernoulli = [1.0 / 6, -1.0 / 30, 1.0 / 42, -1.0 / 30, 5.0 / 66, -691.0 / 2730, 7.0 / 6, -3617.0 / 510];

    public static double Erf(double x)
    {
        if (!(Math.Abs(x) < 1.5))
        {
            return Math.CopySign(1 - Erfc(Math.Abs(x)), x);
        }

        // (2/√π) e^{−x²} Σ 2ᵏ x^{2k+1}/(2k+1)!!, whose terms do not cancel.
        double term = x, sum = x;
        for (int k = 1; k < 30; k++)
        {
            sum += term *= 2 * x * x / ((2 * k) + 1);
        }

        return 2 / Math.Sqrt(Math.PI) * Math.Exp(-x * x) * sum;
    }

    public static double Erfc(double x)
    {
        if (x < 1.5)
        {
            return 1 - Erf(x);
        }

        // Laplace's continued fraction, from its far end.
        double tail = x;
        for (int k = 120; k >= 1; k--)
        {
            tail = x + (k / 2.0 / tail);
        }

        return Math.Exp(-x * x) / (Math.Sqrt(Math.PI) * tail);
    }

    /// <summary>The derivative of that order of ln|Γ(x)|: Stirling's series, after stepping x up by Γ(x + 1) = x Γ(x).</summary>
    public static double LogGamma(double x, double derivative)
    {
        int order = (int)derivative;
        if (x < -LargestBessel)
        {
            return double.NaN;
        }

        // The derivatives of xᵖ and of ln|x|.
        double Power(double p, int times) => times == 0 ? Math.Pow(x, p) : p * Power(p - 1, times - 1);
        double Log(int times) => times == 0 ? Math.Log(Math.Abs(x)) : Power(-1, times - 1);
        double sum = 0;
        for (; x < 10 + order; x++)
        {
            sum -= Log(order);
        }

        sum += ((x - 0.5) * Log(order)) + (order == 0 ? (0.5 * Math.Log(Math.Tau)) - x : (order * Log(order - 1)) - (order == 1 ? 1 : 0));
        for (int k = 1; k <= Bernoulli.Length; k++)
        {
            sum += Bernoulli[k - 1] / (2 * k * ((2 * k) - 1)) * Power(1 - (2 * k), order);
        }

        return sum;
    }

    public static double BesselJ(double order, double x) => Reflected(order, x, modified: false);

    public static double BesselI(double order, double x) => Reflected(order, x, modified: true);

    public static double BesselY(double order, double x)
    {
        if (!(x is > 0 and <= LargestBessel && Math.Abs(order) <= LargestBessel))
        {
            return double.NaN;
        }

        // Neumann's series for Y₀ and its derivative, and then the recurrence, which is stable upwards.
        double[] j = Ladder(1, x, modified: false);
        double logarithm = Math.Log(x / 2) + EulerGamma, lower = logarithm * j[0], upper = (logarithm * j[1]) - (j[0] / x);
        for (int k = 1, sign = -1; (2 * k) + 1 < j.Length; k++, sign = -sign)
        {
            (lower, upper) = (lower - (2 * sign * j[2 * k] / k), upper + (sign * (j[(2 * k) - 1] - j[(2 * k) + 1]) / k));
        }

        int n = (int)Math.Abs(order);
        for (int k = 1; k <= n; k++)
        {
            (lower, upper) = (upper, (2 * k / x * upper) - lower);
        }

        return (order < 0 && n % 2 == 1 ? -2 : 2) / Math.PI * lower;
    }

    private static double Reflected(double order, double x, bool modified)
    {
        if (!(Math.Abs(x) <= LargestBessel && Math.Abs(order) <= LargestBessel))
        {
            return double.NaN;
        }

        int n = (int)Math.Abs(order);
        double value = Math.Abs(x) < 1e-100 ? (n == 0 ? 1 : n == 1 ? Math.Abs(x) / 2 : 0) : Ladder(n, Math.Abs(x), modified)[n];
        return n % 2 == 1 && x < 0 != (order < 0 && !modified) ? -value : value;
    }

    /// <summary>Miller's method: the recurrence run down from far above, scaled by 1 = J₀ + 2ΣJ₂ₖ or eˣ = I₀ + 2ΣIₖ.</summary>
    private static double[] Ladder(int order, double x, bool modified)
    {
        double reach = Math.Max(order, x);
        var values = new double[(int)(reach + (8 * Math.Sqrt(reach))) + 24];
        values[^2] = 1;
        double total = 0;
        for (int k = values.Length - 2; k >= 1; k--)
        {
            total += modified || k % 2 == 0 ? 2 * values[k] : 0;
            values[k - 1] = (2 * k / x * values[k]) + (modified ? values[k + 1] : -values[k + 1]);
            if (Math.Abs(values[k - 1]) is > 1e100 and var size)
            {
                total /= size;
                for (int i = k - 1; i < values.Length && values[i] != 0; i++)
                {
                    values[i] /= size;
                }
            }
        }

        double scale = (modified ? Math.Exp(x) : 1) / (total + values[0]);
        return Array.ConvertAll(values, value => value * scale);
    }
}
