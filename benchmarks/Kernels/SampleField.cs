namespace Tori.Benchmarks;

/// <summary>A model to time, named as its function in fields.c, with the range of each variable.</summary>
internal sealed record SampleField(string Name, string Text, params (double Low, double High)[] Ranges)
{
    public static readonly SampleField[] All =
    [
        new(
            "lorenz",
            """
            par r=28, sigma=10, b=2.6666666666666665
            x' = sigma*(y-x)
            y' = r*x - y - x*z
            z' = x*y - b*z
            """,
            (-20, 20), (-25, 25), (0, 50)),
        new(
            "hodgkin_huxley",
            """
            par iapp=10, gna=120, gk=36, gl=0.3, ena=115, ek=-12, el=10.613, cm=1
            v' = (iapp - gna*m^3*h*(v-ena) - gk*n^4*(v-ek) - gl*(v-el))/cm
            m' = 0.1*(25-v)/(exp((25-v)/10)-1)*(1-m) - 4*exp(-v/18)*m
            h' = 0.07*exp(-v/20)*(1-h) - h/(exp((30-v)/10)+1)
            n' = 0.01*(10-v)/(exp((10-v)/10)-1)*(1-n) - 0.125*exp(-v/80)*n
            """,
            (-12, 110), (0, 1), (0, 1), (0, 1)),
    ];

    /// <summary>Seeded random states, variable by variable.</summary>
    public double[] States(int count)
    {
        var random = new Random(1);
        return [.. Ranges.SelectMany(range => Enumerable.Range(0, count).Select(_ => double.Lerp(range.Low, range.High, random.NextDouble())))];
    }
}
