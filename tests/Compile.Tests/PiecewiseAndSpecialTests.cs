using System.Text;
using MathNet.Numerics;

namespace Tori.Compile.Tests;

public class PiecewiseAndSpecialTests
{
    private static readonly Dictionary<string, Func<double, double>> Independent = new()
    {
        ["erf(x)"] = SpecialFunctions.Erf,
        ["erfc(x)"] = SpecialFunctions.Erfc,
        ["lgamma(x)"] = SpecialFunctions.GammaLn,
        ["besselj(0,x)"] = x => SpecialFunctions.BesselJ(0, x),
        ["besselj(3.7,x)"] = x => SpecialFunctions.BesselJ(3, x),
        ["bessely(0,x)"] = x => SpecialFunctions.BesselY(0, x),
        ["bessely(2,x)"] = x => SpecialFunctions.BesselY(2, x),
        ["besseli(1,x)"] = SpecialFunctions.BesselI1,
        ["abs(x-2)^3"] = x => Math.Pow(Math.Abs(x - 2), 3),
        ["min(x^2, 3*x) + max(1/x, x)"] = x => Math.Min(x * x, 3 * x) + Math.Max(1 / x, x),
        ["mod(x^2, 1+x) + mod(-x, 3)"] = x => (x * x % (1 + x)) + 3 - (x % 3),
        ["if((x>1)&(not(x>=9)))then(sqrt(x-1))else(x^2)"] = x => x is > 1 and < 9 ? Math.Sqrt(x - 1) : x * x,
        ["x*heav(x-2) + sgn(1-x) + flr(x) + (x<=5)"] = x => (x >= 2 ? x : 0) + Math.Sign(1 - x) + Math.Floor(x) + (x <= 5 ? 1 : 0),
        ["x⁻² + arccotan(x)"] = x => (1 / (x * x)) + Math.Atan(1 / x),
    };

    public static TheoryData<string> Formulas => [.. Independent.Keys];

    [Theory]
    [MemberData(nameof(Formulas))]
    public void ValuesAndSlopesAgreeWithIndependentOnes(string formula)
    {
        var (field, expected) = (Model.Parse($"x' = {formula}").Compile(), Independent[formula]);
        foreach (double x in (double[])[0.3, 1.4, 1.6, 4.2, 11.3])
        {
            const double Step = 1e-5;
            double slope = (expected(x + Step) - expected(x - Step)) / (2 * Step);
            Assert.Equal(1, field.Evaluate([x])[0] / expected(x), 1e-11);
            Assert.Equal(slope, field.Jacobian([x])[0][0], 1e-7 * (1 + Math.Abs(slope)));
        }
    }

    [Fact]
    public void AComparisonDoesNotHideAnUndefinedValue() => Assert.True(double.IsNaN(Model.Parse("x' = sqrt(x) > 1").Compile().Evaluate([-1])[0]));

    [Fact]
    public void AConstantConditionEndsARecursion() =>
        Assert.Equal(8, Model.Parse("p(u,n) = if(n<1)then(1)else(u*p(u,n-1)); x' = p(x,3)").Compile().Evaluate([2])[0]);

    [Fact]
    public void AListGoesOnAfterASemicolonAndAnInitialValueMayUseIt()
    {
        var model = Model.Parse("par σ = 10; ρ = 8/3; g = σ*x\nx(0) = 2*ρ\nx' = g");
        Assert.Equal(["σ", "ρ"], model.Parameters.Keys);
        Assert.Equal(16.0 / 3, model.InitialState[0]);
    }

    [Fact]
    public void ResavingsOfEveryShippedModelGiveTheSameField()
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        foreach (string path in Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "models"), "*.ode"))
        {
            var original = Model.Load(path);
            double[] state = [.. original.InitialState.Select((value, i) => value + (0.1 * i) + 0.05)];
            string text = "# at 37 °C\n" + original.Text.Replace("'", "’", StringComparison.Ordinal);
            foreach (var encoding in (Encoding[])[Encoding.UTF8, new UTF8Encoding(false), Encoding.Unicode, new UnicodeEncoding(true, false), Encoding.GetEncoding(1252)])
            {
                foreach (string saved in (string[])[text.ReplaceLineEndings("\r\n"), text.ReplaceLineEndings(" \t\r"), text.Replace("=", " =\t", StringComparison.Ordinal).TrimEnd()])
                {
                    using var stream = new MemoryStream([.. encoding.GetPreamble(), .. encoding.GetBytes(saved)]);
                    Assert.Equal(original.Compile().Evaluate(state), Model.Read(stream, path).Compile().Evaluate(state));
                }
            }
        }
    }
}
