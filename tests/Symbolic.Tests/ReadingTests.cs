using System.Globalization;
using System.Text;

namespace Tori.Symbolic.Tests;

public class ReadingTests
{
    [Theory]
    [InlineData("-3^2", -9)]
    [InlineData("2^-1*4", 2)]
    [InlineData("2**3", 8)]
    [InlineData("(2^3)^2 - 2^(3^2)", -448)]
    [InlineData("12/3*2 - 12/3/2", 6)]
    [InlineData("8/-2*2", -8)]
    [InlineData("1 - 2 - 3 - -4 + +5", 5)]
    [InlineData(".5 + 5. + 2.E1 + 1e+1 + 25e-2", 35.75)]
    [InlineData("2·3 − 4×5", -14)]
    [InlineData("log(e^2) + ln(1) + log10(1000) + log(2, 8) + log2(4)", 10)]
    [InlineData("COS(Pi) + sqrt (4) + sqr(3) + cbrt(8) + pow(2, 3)", 20)]
    [InlineData("atan2(1, 0)/pi + 0^0", 1.5)]
    [InlineData("sec(1)*cos(1) + csc(1)*sin(1) + cot(1)*tan(1) + sech(1)*cosh(1) + csch(1)*sinh(1) + coth(1)*tanh(1)", 6)]
    public void FormulasHaveTheirUsualValue(string formula, double expected) => Assert.Equal(expected, ConstantField($"x' = {formula}"), 1e-14);

    [Theory]
    [InlineData("x' = a; a = 2*b; b = f(3); f(u) = u + c; c = 1", 8)]
    [InlineData("x' = f(1, 2); f(x, t) = x - t", -1)]
    [InlineData("x' = f(1); f(k) = k + g(2); g(u) = u*k; number k=10", 21)]
    [InlineData("x' = GAIN; number gain=3", 3)]
    [InlineData("x' = a - A; number a=5, A=2", 3)]
    [InlineData("x' = f(4); f(v) = V/2", 2)]
    [InlineData("x' = e^2 + T; number e=3, T=1", 10)]
    [InlineData("p=1; i = 2; n=3; d=4; done=5; x' = p+i+n+d+done", 15)]
    [InlineData("x' = area; !area = side^2; num side=3", 9)]
    [InlineData("x' = sec(2); sec(u) = 60*u", 120)]
    [InlineData("x' = 1 + \\\n  2 # three; x' = 4", 3)]
    public void NamesResolve(string text, double expected) => Assert.Equal(expected, ConstantField(text));

    [Fact]
    public void ReadsAnUntidyFile()
    {
        var model = Model.Parse(
            "# comment\r\n\" note\r\n%par k1=9\r\np k1=0.8 k2 = -1.5,\r\nparams k0=2.\rV(0)= -65\n\ti w=1, W=2\ndV/dT = k1*w\nw '=-v\n"
            + "aux out=heav(v)\nset fast {k1=3}\nbndry w-w'\n@ meth=cvode, dt=.1\nd\nextra'=1 $");

        Assert.Equal(["V", "w"], model.Variables);
        Assert.Equal([new("k1", 0.8), new("k2", -1.5), new KeyValuePair<string, double>("k0", 2)], model.Parameters.ToArray());
        Assert.Equal([-65, 2], model.InitialState);
        Assert.Empty(model.Warnings);
    }

    [Fact]
    public void ValuesAreWholeFormulas() => Assert.Equal([8.0 / 3, 2 * Math.PI], Model.Parse("par b=8/3 c=2*pi; x'=b").Parameters.Values);

    [Theory]
    [InlineData("par b=8/3; x'=b", "<text>:1:7: the value of 'b' is read as a whole formula")]
    [InlineData("par b; x'=b", "'b' is given no value")]
    [InlineData("x' = e*x", "Euler's number")]
    [InlineData("x' = e^x; par E=2", "the model's 'E'")]
    [InlineData("x' = T", "read as the time")]
    [InlineData("T' = -t", "'t' is the time here")]
    [InlineData("V' = f(1); f(v) = v*V", "XPPAUT would read the argument 'v'")]
    [InlineData("# note \\\nx' = 1", "backslash")]
    [InlineData("x' = 1\n@ t0=5", "at 't0' only")]
    public void DoubtfulTextGetsOneWarning(string text, string expected) => Assert.Contains(expected, Assert.Single(Model.Parse(text).Warnings));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-8", false)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", true)]
    [InlineData("latin1", false)]
    public void DecodesBytes(string name, bool marked)
    {
        var encoding = Encoding.GetEncoding(name);
        using var stream = new MemoryStream([.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes("par µ=2 # 37 °C\nx' = µ")]);
        Assert.Equal(2, Model.Read(stream, "bytes").Parameters["µ"]);
    }

    [Fact]
    public void TheLocaleDoesNotMatter()
    {
        var original = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "~" } };
        try
        {
            Assert.Equal("par a=-1.5\ninit x=0\nx' = 2.5e-7*a\n", Model.Parse("PAR a=-1.5; x' = 2.5e-7*a").ToString());
        }
        finally
        {
            CultureInfo.CurrentCulture = original;
        }
    }

    [Fact]
    public void WithSetsParametersConstantsAndInitialValues()
    {
        var model = Model.Parse("par a=1; number k=2; x' = k^2");
        var changed = model.With("A", 5).With("x", 7).With("k", -3);

        Assert.Equal("par a=5\nnumber k=-3\ninit x=7\nx' = k^2\n", changed.ToString());
        Assert.Equal(9, changed.Field.Equations[0].Value);
        Assert.Equal((1, 4), (model.Parameters["a"], model.Field.Equations[0].Value));
    }

    [Theory]
    [InlineData("sigam", 1, "'sigam'; did you mean 'sigma'?")]
    [InlineData("flux", 1, "'flux' is defined by a formula")]
    [InlineData("ab", 1, "could be 'Ab' or 'aB'")]
    [InlineData("sigma", double.NaN, "'sigma' must be a finite number")]
    public void WithRefusesWhatItCannotSet(string name, double value, string expected) =>
        Assert.Contains(expected, Assert.Throws<ArgumentException>(() => Model.Parse("par sigma=1, Ab=1, aB=2; flux=x; x'=flux").With(name, value)).Message);

    private static double ConstantField(string text)
    {
        var node = Model.Parse(text).Field.Equations[0];
        Assert.True(node.IsConstant);
        return node.Value;
    }
}
