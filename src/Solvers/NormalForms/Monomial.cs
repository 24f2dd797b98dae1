namespace Tori.Solvers.NormalForms;

/// <summary>A product of powers of up to seven coordinates, with one hexadecimal digit for each power.</summary>
internal sealed record Monomial(int Digits)
{
    private const int Bits = 4;

    public static Monomial One { get; } = new(0);

    public int this[int coordinate] => (Digits >> (Bits * coordinate)) & ((1 << Bits) - 1);

    public int Degree => Digits == 0 ? 0 : this[0] + new Monomial(Digits >> Bits).Degree;

    public static Monomial Of(params int[] powers)
    {
        int digits = 0;
        for (int j = 0; j < powers.Length; j++)
            digits += powers[j] << (Bits * j);
        return new(digits);
    }

    public static Monomial Coordinate(int j) => new(1 << (Bits * j));

    /// <summary>All of one degree, by falling powers of the earlier coordinates.</summary>
    public static List<Monomial> OfDegree(int degree, int coordinates)
    {
        if (coordinates == 1)
            return [new(degree)];
        List<Monomial> all = [];
        for (int first = degree; first >= 0; first--)
            all.AddRange(OfDegree(degree - first, coordinates - 1).ConvertAll(rest => new Monomial(first + (rest.Digits << Bits))));
        return all;
    }

    public Monomial Times(Monomial other) => new(Digits + other.Digits);

    /// <summary>Null if the other does not divide it.</summary>
    public Monomial? Over(Monomial other)
    {
        for (int j = 0; other.Digits >> (Bits * j) > 0; j++)
        {
            if (other[j] > this[j])
                return null;
        }
        return new(Digits - other.Digits);
    }

    public Complex At(Complex[] coordinates)
    {
        var product = Complex.One;
        for (int j = 0; j < coordinates.Length; j++)
        {
            for (int k = 0; k < this[j]; k++)
                product *= coordinates[j];
        }
        return product;
    }
}
