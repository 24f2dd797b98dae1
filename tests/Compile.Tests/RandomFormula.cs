using System.Globalization;
using System.Numerics;

namespace Tori.Compile.Tests;

/// <summary>
/// A random formula of x, y, z, a, b and t, as text and as a complex function that shares no code with the library.
/// Arguments are squeezed into each function's domain, so every formula is analytic near the real inputs.
/// </summary>
internal sealed record RandomFormula(string Text, Func<Complex[], Complex> Value)
{
    public static readonly string[] Inputs = ["x", "y", "z", "a", "b", "t"];

    private static readonly (string Pattern, Func<Complex, Complex, Complex> Value)[] Forms =
    [
        ("(P + Q)", (p, q) => p + q),
        ("(P - Q)", (p, q) => p - q),
        ("(P*Q)", (p, q) => p * q),
        ("(-P*Q)", (p, q) => -p * q),
        ("(P/3 - -Q)", (p, q) => (p / 3) + q),
        ("(P/(2 + sin(Q)))", (p, q) => p / (2 + Complex.Sin(q))),
        ("(P^3/8)", (p, _) => p * p * p / 8),
        ("((2 + cos(P))^-2)", (p, _) => Complex.Pow(2 + Complex.Cos(p), -2)),
        ("((2 + cos(P))^sin(Q))", (p, q) => Complex.Pow(2 + Complex.Cos(p), Complex.Sin(q))),
        ("((2 + cos(P))^0.5)", (p, _) => Complex.Sqrt(2 + Complex.Cos(p))),
        ("exp(sin(P))", (p, _) => Complex.Exp(Complex.Sin(p))),
        ("exp(-P^2/7)", (p, _) => Complex.Exp(-p * p / 7)),
        ("ln(1 + P^2)", (p, _) => Complex.Log(1 + (p * p))),
        ("log10(2 + sin(P))", (p, _) => Complex.Log10(2 + Complex.Sin(p))),
        ("log2(2 + sin(P))", (p, _) => Complex.Log(2 + Complex.Sin(p), 2)),
        ("sqrt(1 + P^2)", (p, _) => Complex.Sqrt(1 + (p * p))),
        ("cbrt(-1 - P^2)", (p, _) => -Complex.Pow(1 + (p * p), 1.0 / 3)),
        ("tan(sin(P))", (p, _) => Complex.Tan(Complex.Sin(p))),
        ("sinh(cos(P))", (p, _) => Complex.Sinh(Complex.Cos(p))),
        ("cosh(sin(P))", (p, _) => Complex.Cosh(Complex.Sin(p))),
        ("tanh(P)", (p, _) => Complex.Tanh(p)),
        ("asin(sin(P)/2)", (p, _) => Complex.Asin(Complex.Sin(p) / 2)),
        ("acos(sin(P)/2)", (p, _) => Complex.Acos(Complex.Sin(p) / 2)),
        ("atan(P)", (p, _) => Complex.Atan(p)),
        ("asinh(P)", (p, _) => Complex.Log(p + Complex.Sqrt((p * p) + 1))),
        ("acosh(2 + P^2)", (p, _) => Complex.Log(2 + (p * p) + Complex.Sqrt((1 + (p * p)) * (3 + (p * p))))),
        ("atanh(sin(P)/2)", (p, _) => Complex.Log((2 + Complex.Sin(p)) / (2 - Complex.Sin(p))) / 2),
        ("atan2(P, 2 + cos(Q))", (p, q) => Complex.Atan(p / (2 + Complex.Cos(q)))),
    ];

    /// <summary>Three equations with the parameters a and b.</summary>
    public static (Model Model, RandomFormula[] Equations) System(Random random, int depth)
    {
        RandomFormula[] equations = [Next(random, depth), Next(random, depth), Next(random, depth)];
        return (Model.Parse($"par a=0, b=0; x' = {equations[0].Text}; y' = {equations[1].Text}; z' = {equations[2].Text}"), equations);
    }

    public static double[] Numbers(Random random, int count) => [.. Enumerable.Range(0, count).Select(_ => (2 * random.NextDouble()) - 1)];

    private static RandomFormula Next(Random random, int depth)
    {
        if (depth == 0 || random.Next(12) == 0)
        {
            int input = random.Next(Inputs.Length + 1);
            double constant = random.Next(4) / 2.0;
            return input < Inputs.Length ? new(Inputs[input], at => at[input]) : new(constant.ToString(CultureInfo.InvariantCulture), _ => constant);
        }

        // Half of all nodes are arithmetic.
        var (pattern, value) = Forms[random.Next(random.Next(2) == 0 ? 6 : Forms.Length)];
        RandomFormula p = Next(random, depth - 1), q = Next(random, pattern.Contains('Q') ? depth - 1 : 0);
        return new(pattern.Replace("P", p.Text).Replace("Q", q.Text), at => value(p.Value(at), q.Value(at)));
    }
}
