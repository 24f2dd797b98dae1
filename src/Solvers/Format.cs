using System.Globalization;

namespace Tori.Solvers;

/// <summary>Numbers in messages, the same in every locale.</summary>
internal static class Format
{
    /// <summary>The relative rounding of a complex number's parts.</summary>
    private const double Rounding = 1e-15;

    /// <summary>Adding 0 turns −0 into 0.</summary>
    public static string Number(double value, int digits = 6) =>
        (value + 0.0).ToString($"g{digits}", CultureInfo.InvariantCulture);

    public static double Rounded(double value, int digits) =>
        double.Parse(Number(value, digits), CultureInfo.InvariantCulture);

    /// <summary>By default with digits that read back exactly.</summary>
    public static string Numbers(IEnumerable<double> values, int digits = 17) =>
        string.Join(" ", values.Select(value => Number(value, digits)));

    /// <summary>A value to no more digits than its error leaves; 0 if it is all error.</summary>
    public static string Measured(double value, double error, int mostDigits = 15)
    {
        if (Math.Abs(value) <= error)
            return "0";
        double digits = Math.Ceiling(Math.Log10(Math.Abs(value) / error));
        return Number(value, (int)Math.Clamp(digits, 1, mostDigits));
    }

    /// <summary>The largest of 1, 2 and 5 times a power of ten that is not above the value.</summary>
    public static double Round(double value)
    {
        int power = (int)Math.Floor(Math.Log10(value));
        double digit = (value / Math.Pow(10, power)) switch
        {
            >= 5 => 5,
            >= 2 => 2,
            _ => 1,
        };
        return power >= 0 ? digit * Math.Pow(10, power) : digit / Math.Pow(10, -power);
    }

    public static string Fixed(double value, int decimals) =>
        value.ToString($"F{decimals}", CultureInfo.InvariantCulture);

    /// <summary>A part that is below the other's rounding is shown as 0.</summary>
    public static string Number(Complex value, int digits = 6)
    {
        double Shown(double part) => Math.Abs(part) < Rounding * value.Magnitude ? 0 : part;
        double imaginary = Shown(value.Imaginary);
        char sign = imaginary < 0 ? '-' : '+';
        return $"{Number(Shown(value.Real), digits)} {sign} {Number(Math.Abs(imaginary), digits)}i";
    }
}
