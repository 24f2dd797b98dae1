namespace Tori.Symbolic.Tests;

/// <summary>Files that XPPAUT runs, and places where it reads them otherwise.</summary>
public class XppautTests
{
    [Theory]
    [InlineData("[j/2]", "XPPAUT reads it as 3")]
    [InlineData("[j^2]", "XPPAUT reads it as 3")]
    [InlineData("[2*j]", "XPPAUT reads it as 2")]
    [InlineData("[j*2+1]", "XPPAUT reads it as 63")]
    [InlineData("[j-5]^2", "XPPAUT reads -(2^...)")]
    public void AnIndexThatDiffersIsWarnedOf(string term, string expected) =>
        Assert.Contains(expected, Assert.Single(Model.Parse($"x[3..4]' = {term}").Warnings), StringComparison.Ordinal);

    [Theory]
    [InlineData("[j] + [j+1] + [j-2] + [j*3]")]
    [InlineData("[j-5]^3")]
    public void AnIndexThatAgreesIsNot(string term) => Assert.Empty(Model.Parse($"x[3..4]' = {term}").Warnings);

    [Fact]
    public void AnInitialValueAmongParametersSetsNothing()
    {
        var model = Model.Parse("x' = a*b; par a=1, x(0)=2, b=3");
        Assert.Equal(["a", "b"], model.Parameters.Keys);
        Assert.Equal([0], model.InitialState);
        Assert.Contains("write init x=", Assert.Single(model.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("boundary x - x'")]
    [InlineData("bdry (x - 1)*2")]
    [InlineData("b x'")]
    public void BoundaryConditionsAreSkipped(string line) =>
        Assert.Equal(Model.Parse("x' = -x").ToString(), Model.Parse($"x' = -x\n{line}").ToString());
}
