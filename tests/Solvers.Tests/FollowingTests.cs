namespace Tori.Solvers.Tests;

/// <summary>Parameters, starts and totals that are formulas of other parameters.</summary>
public class FollowingTests
{
    [Fact]
    public void AParameterFollowsUntilItIsSet()
    {
        var model = Model.Parse("x' = b; par a=1, b=2*a; init x=b");
        var field = model.Compile();
        Assert.Equal((6, 6, 6), Values(field.With("a", 3)));
        Assert.Equal((6, 6, 6), Values(Model.Parse(model.With("a", 3).ToString()).Compile()));
        Assert.Equal((5, 5, 5), Values(field.With("b", 5).With("a", 3)));
        Assert.Equal((5, 5, 5), Values(model.With("b", 5).With("a", 3).Compile()));
        Assert.Equal((5, 5, 9), Values(field.With("x", 9).With("a", 3).With("b", 5)));

        static (double, double, double) Values(VectorField field) => (field.Parameters["b"], field.Evaluate([0])[0], field.InitialState[0]);
    }

    [Fact]
    public void ADerivedNameKeepsAVariablesFirstValue()
    {
        var model = Model.Parse("x' = first; !first = 2*half; half = x/2; init x=3");
        Assert.Equal([3], model.Compile().Evaluate([100]));
        Assert.Equal([4], model.With("x", 4).Compile().Evaluate([100]));
        Assert.Contains(model.Warnings, warning => warning.Contains("keeps its value at the initial state", StringComparison.Ordinal));
    }

    [Fact]
    public void TheBoundOfASumCanBeSetButNotVaried()
    {
        var field = Field("x' = a*sum(1,n)of(i') - x; par n=3, a=1");
        Assert.Equal([20], field.With("a", 2).With("n", 4).Evaluate([0]));
        Assert.Contains("not varied", Assert.Throws<ArgumentException>(() => field.Vary("n", 1, 5)).Message, StringComparison.Ordinal);
    }

    /// <summary>The total z + w = 2a² stands for the parameter of the second model, and every coefficient must agree.</summary>
    [Fact]
    public void AMovingTotalEntersEveryDerivative()
    {
        const string Oscillator = "x' = y; y' = (z - 1 - x^2)*y - z*x; par a=0.5; ";
        Onset Hopf(string rest) => (Onset)Assert.Single(Field(Oscillator + rest).Vary("a", 0.5, 2).Equilibria().Points);
        var moving = Hopf("z' = w - z + x^2; w' = z - w - x^2; init z=2*a^2");
        var plain = Hopf("z' = 2*a^2 - 2*z + x^2; init z=0.5");
        Near(1, moving.Value, 1e-12);
        Near(plain.AlphaDot, moving.AlphaDot, 1e-10);

        // The amplitude is measured in all variables, but w has no part in the critical mode.
        Near([.. plain.Series(6).Lambda], [.. moving.Series(6).Lambda], 1e-8);
    }
}
