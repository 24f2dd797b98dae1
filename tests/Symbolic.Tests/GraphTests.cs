namespace Tori.Symbolic.Tests;

public class GraphTests
{
    [Theory]
    [InlineData("x*y + 1", "1 + y*x")]
    [InlineData("(x + 0)*1/1 - 0", "--x^1")]
    [InlineData("x + (-y)*x", "x - x*y")]
    [InlineData("2*3*x", "6*x")]
    [InlineData("e^x", "exp(x)")]
    public void EqualExpressionsAreOneNode(string first, string second)
    {
        var equations = Model.Parse($"x' = {first}; y' = {second}").Field.Equations;
        Assert.Same(equations[0], equations[1]);
    }

    [Theory]
    [InlineData("0*ln(x)", "0")]
    [InlineData("ln(x) - ln(x)", "0")]
    [InlineData("x/x", "1")]
    [InlineData("sqrt(x^2)", "x")]
    [InlineData("(x + 1e20) - 1e20", "x")]
    [InlineData("(x^2)^0.5", "x")]
    public void NothingIsSimplifiedThatCouldChangeAValue(string first, string second)
    {
        var equations = Model.Parse($"x' = {first}; y' = {second}").Field.Equations;
        Assert.NotSame(equations[0], equations[1]);
    }
}
