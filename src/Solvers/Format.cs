using System.Globalization;

namespace Tori.Solvers;

/// <summary>Numbers in messages, the same in every locale.</summary>
internal static class Format
{
    public static string Number(double value, int digits = 6) => (value + 0.0).ToString($"g{digits}", CultureInfo.InvariantCulture);

    public static string Fixed(double value, int decimals) => value.ToString($"F{decimals}", CultureInfo.InvariantCulture);

    public static string Number(Complex value, int digits = 6) =>
        $"{Number(value.Real, digits)} {(value.Imaginary < 0 ? '-' : '+')} {Number(Math.Abs(value.Imaginary), digits)}i";
}
