using Library = MathNet.Numerics.SpecialFunctions;

namespace Tori.Symbolic;

/// <summary>The special functions that XPPAUT offers, from MathNet.Numerics where it has them. Bessel orders are whole.</summary>
internal static class SpecialFunctions
{
    /// <summary>Beyond this, a recurrence in the argument or the order would be a hang.</summary>
    private const double Largest = 1e5;

    /// <summary>Stirling's series reaches rounding beyond this argument, plus the order of the derivative.</summary>
    private const int Asymptotic = 10;

    private static readonly double[] Bernoulli =
        [1.0 / 6, -1.0 / 30, 1.0 / 42, -1.0 / 30, 5.0 / 66, -691.0 / 2730, 7.0 / 6, -3617.0 / 510];

    public static double Erf(double x) => Library.Erf(x);

    public static double Erfc(double x) => Library.Erfc(x);

    /// <summary>Undefined unless n is whole and not negative.</summary>
    public static double Factorial(double n) =>
        n >= 0 && double.IsInteger(n) ? Library.Factorial((int)Math.Min(n, Largest)) : double.NaN;

    /// <summary>The derivative of that order of ln|Γ(x)|.</summary>
    public static double LogGamma(double x, double derivative) => (int)derivative switch
    {
        _ when !(x > -Largest) => double.NaN,
        0 when x > 0 => Library.GammaLn(x),
        0 => Math.Log(Math.PI / Math.Abs(double.SinPi(x))) - Library.GammaLn(1 - x),
        var order => Polygamma(x, order),
    };

    public static double BesselJ(double order, double x) =>
        IsInReach(order, x) ? Parity(order, x < 0 != order < 0) * Library.BesselJ(Whole(order), Math.Abs(x)) : double.NaN;

    public static double BesselI(double order, double x) =>
        IsInReach(order, x) ? Parity(order, x < 0) * Library.BesselI(Whole(order), Math.Abs(x)) : double.NaN;

    public static double BesselY(double order, double x) =>
        IsInReach(order, x) && x > 0 ? Parity(order, order < 0) * Library.BesselY(Whole(order), x) : double.NaN;

    private static bool IsInReach(double order, double x) => Math.Abs(x) <= Largest && Math.Abs(order) <= Largest;

    private static int Whole(double order) => (int)Math.Abs(order);

    /// <summary>A function of odd order changes sign with its argument, and J and Y with their order.</summary>
    private static int Parity(double order, bool isReflected) => isReflected && Whole(order) % 2 == 1 ? -1 : 1;

    /// <summary>
    /// Stirling's series, after stepping x up by Γ(x + 1) = x Γ(x). The library has only the first derivative, and a
    /// normal form needs them all.
    /// </summary>
    private static double Polygamma(double x, int order)
    {
        // The derivatives of xᵖ and of ln|x|.
        double Power(double p, int times) => times == 0 ? Math.Pow(x, p) : p * Power(p - 1, times - 1);
        double Log(int times) => times == 0 ? Math.Log(Math.Abs(x)) : Power(-1, times - 1);
        double sum = 0;
        for (; x < Asymptotic + order; x++)
            sum -= Log(order);
        sum += (x - 0.5) * Log(order) + order * Log(order - 1) - (order == 1 ? 1 : 0);
        for (int k = 1; k <= Bernoulli.Length; k++)
            sum += Bernoulli[k - 1] / (2 * k * (2 * k - 1)) * Power(1 - 2 * k, order);
        return sum;
    }
}
