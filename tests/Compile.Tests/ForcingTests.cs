namespace Tori.Compile.Tests;

public class ForcingTests
{
    [Theory]
    [InlineData("cos(nu*t) + sin(2*nu*t + phi)", 4 * Math.PI, -8 * Math.PI)]
    [InlineData("cos(2*pi*t/nu)", 0.5, 1)]
    [InlineData("cos(t) + cos(1.5*t)", 4 * Math.PI, 0)]
    [InlineData("cos(3*t) + sin(2*t) + cos(t/5)", 10 * Math.PI, 0)]
    [InlineData("cos(0.1*t) + cos(0.3*t)", 20 * Math.PI, 0)]
    [InlineData("wave(theta) + x*wave(theta/2 - theta)", 8 * Math.PI, -16 * Math.PI)]
    [InlineData("sin(-nu*(t - phi) + x + cos(t*nu))", 4 * Math.PI, -8 * Math.PI)]
    [InlineData("cos((nu + 1)*t) + cos(2*t*(1 + nu))", 4 * Math.PI / 3, -8 * Math.PI / 9)]
    [InlineData("cos(nu^2*t) + cos(nu*t*nu*2)", 8 * Math.PI, -32 * Math.PI)]
    [InlineData("tan(t)", Math.PI, 0)]
    public void InfersThePeriodAndItsSlope(string formula, double period, double slope)
    {
        var field = Forced(formula);
        Assert.Equal(period, field.Forcing!.Value(field.ParameterValues), 1e-13);
        Assert.Equal(slope, field.Forcing.Derivative(0, field.ParameterValues), 1e-13);
        Assert.Equal(0, field.Forcing.Derivative(1, field.ParameterValues));
    }

    [Theory]
    [InlineData("cos(t) + t", 1)]
    [InlineData("exp(-t)", 6)]
    [InlineData("sin(t^2)", 11)]
    [InlineData("sin(x*t)", 11)]
    [InlineData("cos(t) + cos(nu*t)", 15)]
    [InlineData("cos(t) + cos(sqrt(2)*t)", 15)]
    [InlineData("cos(t) + cos(0.333333*t)", 15)]
    [InlineData("cos(t) + sech(t)", 15)]
    public void OnlyAskingForThePeriodFailsWhenThereIsNone(string formula, int column)
    {
        var field = Forced(formula);
        Assert.True(double.IsFinite(field.Evaluate([1], 1)[0]));
        var error = Assert.Single(Assert.Throws<ModelException>(() => field.Forcing).Errors);
        Assert.Equal((1, column), (error.Line, error.Column));
        Assert.Contains("give the period", error.Message);
    }

    [Fact]
    public void AnUnusedDefinitionDoesNotForceAField()
    {
        Assert.Null(Forced("-x").Forcing);
        Assert.Throws<ArgumentException>(() => Forced("-x").WithPeriod(1));
    }

    [Fact]
    public void AGivenPeriodFollowsTheParameters()
    {
        var field = Forced("cos(nu*t) + cos(phi*t)").WithPeriod("2*pi/nu").With("nu", 1.5);
        Assert.Equal(4 * Math.PI / 3, field.Forcing!.Value(field.ParameterValues), 1e-15);
        Assert.Throws<ArgumentException>(() => field.CheckPeriod([1.4, 3]));
    }

    [Fact]
    public void AWrongPeriodIsRefused()
    {
        var field = Forced("x*cos(t)");
        Assert.Contains("does not repeat", Assert.Throws<ArgumentException>(() => field.WithPeriod(6.283).Forcing).Message);
        Assert.Contains("parameters only", Assert.Throws<ModelException>(() => field.WithPeriod("x")).Message);
        Assert.Contains("<period>:1:6: unknown name 'nuu'", Assert.Throws<ModelException>(() => field.WithPeriod("2*pi/nuu")).Message);
        Assert.Throws<ModelException>(() => field.WithPeriod("1; 2"));
        Assert.Throws<ArgumentException>(() => field.WithPeriod("-1"));
    }

    private static VectorField Forced(string formula) => Model.Parse($"x' = {formula}\npar nu=0.5, phi=3; theta = nu*t; wave(s) = sin(s)^3").Compile();
}
