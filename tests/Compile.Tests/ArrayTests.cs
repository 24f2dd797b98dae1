using System.Numerics;

namespace Tori.Compile.Tests;

public class ArrayTests
{
    private const string Chain = """
        par diff=0.7,thr=0.2
        u0=1
        u6=u5
        u[1..5]'=diff*(u[j-1]-2*u[j]+u[j+1])+u[j]*(1-u[j])*(u[j]-thr)-r[j]
        dr[1..5]/dt=rate[j]*(u[j]-[j]*r[j])
        par rate[1..5]=0.05
        u[1..5](0)=1/(1+[j]^2)
        init r[1..3]=0.1
        init r4=0.02,r5=-0.03
        aux dev[1..5]=u[j]-thr
        """;

    private const string Block = """
        par g=0.6,eps=0.08
        par w0=0.5,w1=0.3,w2=0.2
        mean=sum(0,2)of(shift(w0,i')*shift(x0,2*i'))
        %[0..2]
        drive[j]=0.1*[j+1]+g*(mean-x[j])
        x[j]'=x[j]-x[j]^3/3-y[j]+drive[j]
        y[j]'=eps*(x[j]-0.5*y[j])
        %
        m'=sum(1,4)of(mean^i'/i')-m
        init x0=0.9,x1=-0.4,x2=1.3
        init y0=0.1,y1=0.25,y2=-0.6,m=0.05
        """;

    private const string Sized = "number n=3; par k=2, w[1..n]=[j]; x[1..n]' = k*w[j]*x[j]; x[1..n](0) = k*[j]/n";

    internal static Model Flame => Model.Load(Path.Combine(AppContext.BaseDirectory, "models", "kuramoto-sivashinsky.ode"));

    // The values for the first two models are XPPAUT's.
    [Theory]
    [InlineData(Chain, new[] { 0.115, 0.04, -0.06782352941176, -0.01324586262506, 0.03827933813489, 0.02, 0, -0.01, -0.001058823529412, 0.009423076923077 })]
    [InlineData(Block, new[] { 0.471, 0.068, 0.1653333333333, -0.042, 1.041666666667, 0.128, 0.8128030691667 })]
    [InlineData("x[3...1]' = [j-2]^2 + [j/2] + [2*J+1]", new[] { 9.5, 6, 4.5 })]
    [InlineData("x' = sum(1,3)of(sum(1,i')of(i')) + sum(2,1)of(x) + sum(-1.5,2.9)of(1)", new[] { 14.0 })]
    [InlineData("x[1..n]' = x[mod(j,n)+1]; init x[1..n]=[j]; number n=3", new[] { 2.0, 3, 1 })]
    [InlineData("number n=2; !m=2*n; f[1..m](u)=[j]*u; !c[1..2]=[j]; v[1..2]e' = f[2*j](c[j])", new[] { 2.0, 8 })]
    [InlineData("par a[1..2]=[j], b[j]=[10*j]; number c=7; x[0..4]' = shift(a1,[j])", new[] { 1.0, 10, 2, 20, 7 })]
    [InlineData("q=5; x'=shift(x,2); y'=shift(y,-1.5); init x=3", new[] { 5.0, 3 })]
    [InlineData("x[1..2](0)=[j]; init x1=9; x[1..2]'=x[j]", new[] { 1.0, 2 })]
    public void FieldsHaveTheirValuesAndPrintBack(string text, double[] expected)
    {
        var model = Model.Parse(text);
        Assert.Equal(expected, model.Compile().Evaluate([.. model.InitialState]), (a, b) => Math.Abs(a - b) < 1e-12);
        AssertSame(model, Model.Parse(model.ToString()));
        Assert.StartsWith(@"\begin{aligned}", model.ToLatex(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("x[1..3]' = x[j+1]", "1:12: unknown name 'x4': the index is out of range")]
    [InlineData("x[0..3]' = x[j-1]", "1:12: an index cannot be negative: there is no 'x-1'")]
    [InlineData("x[1..3]' = x[j/2]", "1:14: an index or bound must be a whole number")]
    [InlineData("x[1..3]' = j", "as [j]")]
    [InlineData("x[j]' = 1", "1:3: 'j' has no value")]
    [InlineData("x' = i'", "only in the term of a sum")]
    [InlineData("y' = 1; x[1..y]' = 1", "a constant is needed here")]
    [InlineData("number n=3; f(n)=sum(1,n)of(1); x'=f(2)", "the argument 'n'")]
    [InlineData("number n=m, m=n; x[1..n]' = 1", "depends on itself")]
    [InlineData("x' = shift(x,1)", "out of range")]
    [InlineData("x' = sum(1,2)", "sum(first, last)of(term)")]
    [InlineData("x' = x[1..2]", "only once")]
    [InlineData("%[1..2]\nx[j]'=1", "1:2: this block is never closed")]
    [InlineData("x[1..1/0]' = 1", "not a finite number")]
    [InlineData("x[1..1e300]' = 1", "limit")]
    [InlineData("x[1..900000]' = 1", "limit of 1000000 terms")]
    [InlineData("x' = sum(-1e9,1e9)of(x)", "limit of 1000000 terms")]
    [InlineData("x' = sum(1,999)of(sum(1,999)of(sum(1,999)of(x)))", "limit of 1000000 terms")]
    public void FaultsAreExplained(string text, string message) =>
        Assert.Contains(message, Assert.Throws<ModelException>(() => Model.Parse(text)).Message, StringComparison.Ordinal);

    [Fact]
    public void ResizingKeepsWhatWasSetInEitherOrder()
    {
        var model = Model.Parse(Sized);
        var resized = model.With("k", 8).With("x2", -1).With("w1", -5).With("n", 4);
        Assert.Equal([2, -1, 6, 8], resized.InitialState);
        Assert.Equal([8, -5, 2, 3, 4], resized.Parameters.Values);
        AssertSame(resized, model.With("n", 4).With("w1", -5).With("x2", -1).With("k", 8));
        AssertSame(resized, Model.Parse(resized.ToString()));
        AssertSame(model.With("n", 5), Model.Parse(model.With("n", 2).ToString()).With("n", 5));
        Assert.Contains("'x2'", Assert.Single(resized.With("n", 1).Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void LatexKeepsRangesAndSums() => Assert.Contains(
        @"\dot{x_{j}} &= \left(\sum_{i' = 1}^{j} x_{i'}\right), \quad j = 1, \dots, 3",
        Model.Parse("x[1..3]' = sum(1,[j])of(x[i'])").ToLatex(),
        StringComparison.Ordinal);

    [Theory]
    [InlineData(8)]
    [InlineData(32)]
    public void KuramotoSivashinskyAgreesWithComplexArithmetic(int modes)
    {
        const double Lambda = 13.7;
        var field = Flame.With("lam", Lambda).With("L", modes).Compile();
        Complex[] u = [.. Enumerable.Range(0, modes + 1).Select(l => Complex.FromPolarCoordinates(1.0 / (1 + (l * l)), l * l))];
        double[] actual = field.Evaluate([.. u[1..].Select(mode => mode.Real), .. u[1..].Select(mode => mode.Imaginary)]);
        for (int l = 1; l <= modes; l++)
        {
            Complex square = 0;
            for (int j = 1; j <= modes; j++)
            {
                square += (j < l ? u[l - j] * u[j] / 2 : 0) + (l + j <= modes ? Complex.Conjugate(u[j]) * u[l + j] : 0);
            }

            var expected = (-4 * Math.Pow(l, 4) * u[l]) + (Lambda * ((l * l * u[l]) - (Complex.ImaginaryOne * l * square)));
            Assert.InRange((new Complex(actual[l - 1], actual[modes + l - 1]) - expected).Magnitude, 0, 1e-14 * expected.Magnitude);
        }

        Assert.Equal(("a1", "b1", modes), (field.Variables[0], field.Variables[modes], field.Symmetry!.Harmonics));
    }

    private static void AssertSame(Model expected, Model actual)
    {
        Assert.Equal(expected.Equations, actual.Equations);
        Assert.Equal(expected.Definitions, actual.Definitions);
        Assert.Equal(expected.InitialState, actual.InitialState);
        Assert.Equal(expected.Parameters.ToArray(), actual.Parameters.ToArray());
    }
}
