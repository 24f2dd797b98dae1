using System.Globalization;

namespace Tori.Solvers.Tests;

/// <summary>Seeded families of planar models whose points are known in closed form.</summary>
public class InvarianceTests
{
    private const int Trials = 12;

    public static TheoryData<string> Families => ["predator", "brusselator", "cusp", "bautin"];

    [Theory]
    [MemberData(nameof(Families))]
    public void NoUnitChangesTheDiagram(string name)
    {
        var random = new Random(1);
        for (int trial = 0; trial < Trials; trial++)
        {
            var family = Draw(name, random);
            double[] units = [.. Enumerable.Range(0, 3).Select(_ => Math.Pow(10, 16 * random.NextDouble() - 8))];
            Check(family, units, family.From, family.To, family.From);
        }
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void NoStartChangesIt(string name)
    {
        var random = new Random(2);
        for (int trial = 0; trial < Trials; trial++)
        {
            // Every third start is exactly on a point.
            var family = Draw(name, random);
            double start = trial % 3 == 0 ? family.Points[0].Value : double.Lerp(family.From, family.To, random.NextDouble());
            Check(family, [1, 1, 1], family.From, family.To, start);
        }
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void ASubRangeHasThePointsInIt(string name)
    {
        var random = new Random(3);
        for (int trial = 0; trial < Trials; trial++)
        {
            var family = Draw(name, random);
            double to = double.Lerp(family.Points[0].Value, family.To, Math.Pow(random.NextDouble(), 3));
            Check(family, [1, 1, 1], family.From, to, family.From);
        }
    }

    /// <summary>Exactly the known points, and so no doubling or torus point, each within its stated error.</summary>
    private static void Check(Family family, double[] units, double from, double to, double start)
    {
        double[] state = family.State(start);
        string text = $"""
            x = u/{N(units[0])}; y = v/{N(units[1])}; a = p/{N(units[2])}
            u' = ({family.X})*{N(units[0])}; v' = ({family.Y})*{N(units[1])}
            par p={N(start * units[2])}; init u={N(state[0] * units[0])}, v={N(state[1] * units[1])}
            """;
        var points = Field(text).Vary("p", from * units[2], to * units[2]).Orbits().Points.OrderBy(point => point.Value).ToArray();
        var expected = family.Points.Where(point => point.Value <= to).OrderBy(point => point.Value).ToArray();
        Assert.True(expected.Select(point => point.Type).SequenceEqual(points.Select(point => point.Type)), $"{text}\n{string.Join("\n", points.AsEnumerable())}");
        foreach (var (point, (_, value)) in points.Zip(expected))
        {
            // The closed form and the change of units have their own rounding.
            Near(value * units[2], point.Value, point.ValueError + 2e-15 * Math.Abs(point.Value));
            Assert.InRange(point.ValueError, 0, 1e-9 * (to - from) * units[2]);
        }
    }

    /// <summary>The first point of each is the last along the range that the others depend on.</summary>
    private static Family Draw(string name, Random random)
    {
        double r = 0.2 + 0.5 * random.NextDouble();
        double prey = r / (1 - r);
        double fold = 2 * Math.Pow(r / 3, 1.5);
        return name switch
        {
            "predator" => new(
                "x*(1-x/a) - x*y/(1+x)", $"x*y/(1+x) - {N(r)}*y", 0.1, 2 * prey + 1.6, a => [a, 0],
                [(PointType.Branch, prey), (PointType.Hopf, 2 * prey + 1)]),
            "brusselator" => new(
                $"{N(r)} - (a+1)*x + x^2*y", "a*x - x^2*y", 0.1, 2, a => [r, a / r], [(PointType.Hopf, 1 + r * r)]),
            "cusp" => new(
                $"a + {N(r)}*x - x^3", "x^2 - y", -1, 1, a => [a < 0 ? -1.5 : 1.5, 1], [(PointType.Fold, fold), (PointType.Fold, -fold)]),
            _ => new(
                $"x*(a + {N(2 * r)}*(x^2+y^2) - (x^2+y^2)^2) - y", $"y*(a + {N(2 * r)}*(x^2+y^2) - (x^2+y^2)^2) + x", -1, 1, _ => [0, 0],
                [(PointType.Hopf, 0), (PointType.CycleFold, -r * r)]),
        };
    }

    private static string N(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    private sealed record Family(
        string X, string Y, double From, double To, Func<double, double[]> State, (PointType Type, double Value)[] Points);
}
