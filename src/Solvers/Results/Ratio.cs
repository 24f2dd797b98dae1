namespace Tori;

/// <summary>A rotation number p/q in lowest terms.</summary>
internal sealed record Ratio(int P, int Q)
{
    /// <summary>A tongue's width goes as a power q/2 − 1 of the distance from its tip, so higher ones are seldom seen.</summary>
    public const int LargestDenominator = 20;

    public double Value => P / (double)Q;

    /// <summary>The same in [0, ½].</summary>
    public Ratio Folded => this with { P = Math.Abs(P - Q * (int)Math.Round(Value)) };

    /// <summary>Those in an interval, up to a denominator.</summary>
    public static List<Ratio> Between(double low, double high, int largest = LargestDenominator)
    {
        List<Ratio> found = [];
        for (int q = 1; q <= largest; q++)
        {
            for (int p = (int)Math.Ceiling(low * q); p <= high * q; p++)
            {
                if (BigInteger.GreatestCommonDivisor(p, q).IsOne)
                    found.Add(new(p, q));
            }
        }
        return found;
    }

    /// <summary>The ratio that a number is but for rounding; null if it is none with a small denominator.</summary>
    public static Ratio? Of(double number)
    {
        const double Rounding = 1e-12;
        return Between(number - Rounding, number + Rounding) is [var ratio, ..] ? ratio : null;
    }

    public override string ToString() => $"{P}/{Q}";
}
