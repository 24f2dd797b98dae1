using System.Globalization;

namespace Tori.Cli;

/// <summary>Reads the values of options. Each failure names the option.</summary>
internal static class Values
{
    /// <summary>A number, or a ratio such as 8/3.</summary>
    public static double Number(string option, string text)
    {
        static double Read(string part) =>
            double.TryParse(part.Replace('−', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                ? value
                : double.NaN;
        double number = text.Split('/') is [var top, var bottom] ? Read(top) / Read(bottom) : Read(text);
        string pointed = text.Replace(',', '.');
        string hint = double.IsFinite(Read(pointed)) ? $"; decimals take a point, not a comma: {pointed}" : "";
        return double.IsFinite(number) ? number : throw new ArgumentException($"{option}: '{text}' is not a number{hint}");
    }

    public static int Count(string option, string text) =>
        int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int count)
            ? count
            : throw new ArgumentException($"{option}: '{text}' is not a whole number");

    public static double[] Numbers(string option, string? text) =>
        text is null ? [] : Array.ConvertAll(text.Split(','), part => Number(option, part));

    public static (int P, int Q)[] Ratios(string option, string text) => Array.ConvertAll(text.Split(','), part =>
        part.Split('/') is [var p, var q]
            ? (Count(option, p), Count(option, q))
            : throw new ArgumentException($"{option}: '{part}' is not of the form P/Q"));

    public static (string Name, double Value) Assignment(string option, string text) =>
        text.Split('=') is [var name, var value]
            ? (name.Trim(), Number(option, value))
            : throw new ArgumentException(
                $"{option}: '{text}' is not of the form NAME=VALUE; decimals take a point, not a comma");

    /// <summary>NAME=A:B, with as many fields after the sign as the form shows.</summary>
    public static (string Name, string[] Fields) Range(string option, string text, string form) =>
        text.Split('=') is [var name, var rest]
        && rest.Split(':') is var fields
        && fields.Length == form.Split(':').Length
            ? (name.Trim(), fields)
            : throw new ArgumentException($"{option}: '{text}' is not of the form {form}");

    public static Search Search(string option, string text) => text switch
    {
        "connected" => Tori.Search.Connected,
        "attractors" => Tori.Search.Attractors,
        "all" => Tori.Search.All,
        _ => throw new ArgumentException($"{option}: '{text}' is none of connected, attractors and all"),
    };

    public static PointType PointType(string option, string text)
    {
        for (var type = default(PointType); Enum.IsDefined(type); type++)
        {
            if (type.Name() == text)
                return type;
        }
        throw new ArgumentException($"{option}: '{text}' is no type of point; "
            + "the types are those in the first column of the results, such as hopf, fold or neimark-sacker");
    }
}
