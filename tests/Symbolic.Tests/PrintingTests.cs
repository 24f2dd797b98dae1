namespace Tori.Symbolic.Tests;

public class PrintingTests
{
    [Theory]
    [InlineData("((x))+(2*x)", "x + 2*x")]
    [InlineData("x-(x-1)+(x+1)", "x - (x - 1) + (x + 1)")]
    [InlineData("x/(2*x)*-x", "x/(2*x)*(-x)")]
    [InlineData("(-x)^2 - x**-2 + (x^2)^3", "(-x)^2 - x^(-2) + (x^2)^3")]
    [InlineData("-(x+1)*atan2(x,1E-20)", "-(x + 1)*atan2(x, 1e-20)")]
    public void TextKeepsOnlyTheBracketsThatMatter(string formula, string expected) => Assert.Equal($"x' = {expected}", Model.Parse($"dx/dt={formula}").Equations[0]);

    [Theory]
    [InlineData("sigma*(x-1)/2*x", @"\frac{\sigma \, \left(x - 1\right)}{2} \, x")]
    [InlineData("sqrt(g_Na)*2^(x+1)", @"\sqrt{g_{\mathrm{Na}}} \cdot 2^{x + 1}")]
    [InlineData("-cos(k12)^2 + log(2, x)", @"-\cos\left(k_{12}\right)^{2} + \log_{2}\left(x\right)")]
    [InlineData("1e-20^x", @"\left(1 \times 10^{-20}\right)^{x}")]
    public void PrintsLatex(string formula, string expected) =>
        Assert.Equal($"\\begin{{aligned}}\n\\dot{{x}} &= {expected}\n\\end{{aligned}}", Model.Parse($"par sigma=1, g_Na=1, k12=1; x' = {formula}").ToLatex());

    [Fact]
    public void DefinitionsKeepTheirNames()
    {
        var model = Model.Parse("x'=f(q,c); q=x^2; f(u,v)=u-v; !c=2*a; par a=0.1");
        Assert.Equal(["q = x^2", "f(u, v) = u - v", "!c = 2*a"], model.Definitions);
        Assert.Equal("par a=0.1\ninit x=0\nq = x^2\nf(u, v) = u - v\n!c = 2*a\nx' = f(q, c)\n", model.ToString());
    }
}
