using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using Tori.Symbolic;

namespace Tori.Compile;

/// <summary>
/// exp, log, sin and cos written out as tape instructions, within two units in the last place. Written this way they
/// are inlined in compiled code, and a point's value depends neither on the vector width nor on its neighbours.
/// </summary>
internal static class VectorMath
{
    /// <summary>Higher derivatives would lose digits in the recurrence.</summary>
    public const int HighestQuotient = 3;

    // Adding 1.5·2^52 rounds to an integer and leaves it in the low bits.
    private const double Rounder = 6755399441055744;
    private const double TwoTo52 = 4503599627370496;

    // Each constant is the sum of its parts.
    private const double Ln2High = 0.6931471805599453;
    private const double Ln2Low = 2.3190468138462996e-17;
    private const double HalfPiHigh = 1.5707963267948966;
    private const double HalfPiMiddle = 6.123233995736766e-17;
    private const double HalfPiLow = -1.4973849048591698e-33;

    /// <summary>The reductions need a fused multiply-add in hardware.</summary>
    public static bool IsSupported => Fma.IsSupported || AdvSimd.Arm64.IsSupported;

    // x = k ln 2 + r with |r| ≤ ln 2 / 2, and exp x = 2^k (1 + r + r² Σ r^n/(n+2)!).
    public static Operand Exp(Operand x)
    {
        const double Least = -746, Greatest = 710, Biased = Rounder + (2 * 1023);
        x = x.Below(Least).Select(x.Constant(Least), x);
        x = x.Above(Greatest).Select(x.Constant(Greatest), x);
        var bits = x.MultiplyAdd(1 / Ln2High, x.Constant(Biased));
        var k = bits - Biased;
        var r = k.MultiplyAdd(-Ln2Low, k.MultiplyAdd(-Ln2High, x));
        var square = r * r;
        var series = r.MultiplyAdd(Polynomial(square, 6, n => 1 / Factorial((2 * n) + 3)), Polynomial(square, 6, n => 1 / Factorial((2 * n) + 2)));

        // 2^k is applied in two halves, so that overflow and gradual underflow come out by themselves.
        return (square.MultiplyAdd(series, r) + 1) * (bits >>> 1 << 52) * ((bits + 1) >>> 1 << 52);
    }

    /// <summary>A derivative of (eˣ − 1)/x: its series near 0, and elsewhere the recurrence of <see cref="Quotient"/>.</summary>
    public static Operand ExponentialQuotient(Operand x, int order, Operand exponential)
    {
        var far = (exponential - 1) / x;
        for (int k = 1; k <= order; k++)
        {
            far = exponential.Below(double.MaxValue).Select(far.MultiplyAdd(-k, exponential) / x, exponential);
        }

        return (x * x).Below(order == 0 ? 0.04 : 1).Select(Polynomial(x, order == 0 ? 11 : 18, j => Quotient.Exponential.Coefficient(order, j)), far);
    }

    // x = 2^k (1 + f) with 1 + f in [1/√2, √2]. With s = f/(2 + f), ln(1 + f) = 2 artanh s = f − s (f − s² Σ 2 s^2n/(2n+3)).
    public static Operand Log(Operand x)
    {
        const double SmallestNormal = 2.2250738585072014e-308;
        var mantissa = (x & BitConverter.Int64BitsToDouble((1L << 52) - 1)) ^ 1.0;
        var high = mantissa.Above(Math.Sqrt(2));
        var k = ((x >>> 52) ^ TwoTo52) - (TwoTo52 + 1023) + (high & 1.0);
        var f = high.Select(mantissa * x.Constant(0.5), mantissa) - 1;
        var s = f / (f + 2);
        var square = s * s;
        var correction = s.MultiplyAdd(square.MultiplyAdd(Polynomial(square, 10, n => 2.0 / ((2 * n) + 3)), f ^ -0.0), k * x.Constant(Ln2Low));
        var value = k.MultiplyAdd(Ln2High, f + correction);
        return (x.Above(SmallestNormal) & x.Below(double.PositiveInfinity)).Call(Opcode.SelectOrCall, Function.Log.Operation!.Value, value, x);
    }

    private static double Factorial(int n) => n <= 1 ? 1 : n * Factorial(n - 1);

    /// <summary>Σ coefficient(n) xⁿ over so many terms, by Horner's rule.</summary>
    private static Operand Polynomial(Operand x, int terms, Func<int, double> coefficient)
    {
        var sum = x.Constant(coefficient(terms - 1));
        for (int n = terms - 2; n >= 0; n--)
        {
            sum = sum.MultiplyAdd(x, x.Constant(coefficient(n)));
        }

        return sum;
    }

    /// <summary>
    /// x = k π/2 + r with |r| ≤ π/4, and the Taylor series of sin r and cos r, which the sine and cosine of x share.
    /// </summary>
    internal sealed class Angle
    {
        private readonly Operand x;
        private readonly Operand quadrant;
        private readonly Operand sine;
        private readonly Operand cosine;
        private readonly Operand reduced;

        public Angle(Operand x)
        {
            this.x = x;
            quadrant = x.MultiplyAdd(1 / HalfPiHigh, x.Constant(Rounder));
            var k = quadrant - Rounder;
            var r = k.MultiplyAdd(-HalfPiLow, k.MultiplyAdd(-HalfPiMiddle, k.MultiplyAdd(-HalfPiHigh, x)));
            var square = r * r;
            sine = (r * square).MultiplyAdd(Polynomial(square, 8, n => -Sign(n) / Factorial((2 * n) + 3)), r);
            cosine = Polynomial(square, 9, n => Sign(n) / Factorial(2 * n));
            reduced = (x * x).Below(1e12);
        }

        public Operand Sin() => Turned(quadrant, Function.Sin);

        public Operand Cos() => Turned(quadrant + 1, Function.Cos);

        private static double Sign(int n) => n % 2 == 0 ? 1 : -1;

        // The lowest bit of the quadrant swaps sine and cosine, and the next gives the sign.
        private Operand Turned(Operand turns, Function exact)
        {
            var value = ((turns << 63) ^ 1.0).Below(0).Select(cosine, sine) ^ ((turns << 62) & -0.0);
            return reduced.Call(Opcode.SelectOrCall, exact.Operation!.Value, value, x);
        }
    }
}
