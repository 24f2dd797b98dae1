namespace Tori.Compile.Tests;

public class VectorMathTests
{
    private static readonly double[] Edges =
    [
        0, 1, -1, double.NaN, double.PositiveInfinity, double.NegativeInfinity, double.Epsilon, 2.2250738585072014e-308, double.MaxValue, double.MinValue,
        709.78, 709.79, -708.4, -745.13, -745.14, 999_999.9, 1e6, 1e22, Math.Sqrt(2), Math.BitIncrement(1), Math.BitDecrement(1),
    ];

    [Theory]
    [InlineData("exp")]
    [InlineData("ln")]
    [InlineData("sin")]
    [InlineData("cos")]
    public void AgreesWithTheSystemLibraryToTwoUnitsInTheLastPlace(string name)
    {
        Func<double, double> exact = name switch { "exp" => Math.Exp, "ln" => Math.Log, "sin" => Math.Sin, _ => Math.Cos };
        var random = new Random(1);
        double[] arguments =
        [
            .. Edges,
            .. new[] { 1e-8, 2, 40, 750, 2e6 }.SelectMany(scale => RandomFormula.Numbers(random, 20_000).Select(x => scale * x)),
            .. Enumerable.Range(0, 20_000).Select(_ => BitConverter.Int64BitsToDouble(random.NextInt64())),
            .. Enumerable.Range(1, 20_000).Select(k => 31 * k * Math.PI / 2),
        ];
        random.Shuffle(arguments);

        foreach (var backend in new[] { Backend.Interpreted, (Backend)CompiledTape.HardwareWidth })
        {
            var values = new double[arguments.Length];
            new FormulaKernels(Model.Parse($"x' = {name}(x)"), backend).Field(new GridPoints([], new double[values.Length], arguments), values);
            Assert.DoesNotContain(arguments.Zip(values), pair => !IsClose(exact(pair.First), pair.Second));
        }
    }

    [Fact]
    public void ValuesThatMakeEquilibriaAreExact() =>
        Assert.Equal([1, 0, 0, 1], Model.Parse("a' = exp(a); b' = ln(b); c' = sin(c); f' = cos(f)").Compile().Evaluate([0, 1, 0, 0]));

    private static bool IsClose(double expected, double actual) =>
        expected.Equals(actual) || (double.IsFinite(expected) && Math.Abs(actual - expected) <= 2 * (Math.BitIncrement(Math.Abs(expected)) - Math.Abs(expected)));
}
