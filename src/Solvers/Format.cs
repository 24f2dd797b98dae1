using System.Globalization;

namespace Tori.Solvers;

/// <summary>Numbers in messages, the same in every locale.</summary>
internal static class Format
{
    public static string Number(double value, int digits = 6) => (value + 0.0).ToString($"g{digits}", CultureInfo.InvariantCulture);

    /// <summary>A value to no more digits than its error leaves; 0 if it is all error.</summary>
    public static string Measured(double value, double error, int mostDigits = 15) =>
        Math.Abs(value) <= error ? "0" : Number(value, (int)Math.Clamp(Math.Ceiling(Math.Log10(Math.Abs(value) / error)), 1, mostDigits));

    /// <summary>The largest of 1, 2 and 5 times a power of ten that is not above the value.</summary>
    public static double Round(double value)
    {
        int power = (int)Math.Floor(Math.Log10(value));
        double leading = value / Math.Pow(10, power), digit = leading >= 5 ? 5 : leading >= 2 ? 2 : 1;
        return power >= 0 ? digit * Math.Pow(10, power) : digit / Math.Pow(10, -power);
    }

    public static string Fixed(double value, int decimals) => value.ToString($"F{decimals}", CultureInfo.InvariantCulture);

    /// <summary>A part that is below the other's rounding is shown as 0.</summary>
    public static string Number(Complex value, int digits = 6)
    {
        double Shown(double part) => Math.Abs(part) < 1e-15 * value.Magnitude ? 0 : part;
        return $"{Number(Shown(value.Real), digits)} {(Shown(value.Imaginary) < 0 ? '-' : '+')} {Number(Math.Abs(Shown(value.Imaginary)), digits)}i";
    }
}
