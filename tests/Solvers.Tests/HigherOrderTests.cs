namespace Tori.Solvers.Tests;

public class HigherOrderTests
{
    /// <summary>Each is x″ = −x − 0.5 x′, written another way.</summary>
    [Theory]
    [InlineData("x'' = -x - x'/2")]
    [InlineData("2*x'' + x' + 2*x = 0")]
    [InlineData("0 = (x″ + x)*4 + 2*x′")]
    [InlineData("-x = x\" + v/2; v = x'")]
    [InlineData("x = -x'' - x'/2")]
    [InlineData("d²x/dt² + 0.5*dx/dt = -x")]
    [InlineData("d2x/dt2 = -x - dx/dt/2")]
    [InlineData("F = m*x''; F = -3*x - 1.5*x'; par m=3")]
    [InlineData("inertia(a) = 2*a; inertia(x'') + x' = -2*x")]
    [InlineData("3*x'' + x' = x'' - 2*x")]
    public void AnyFormGivesTheSameField(string text)
    {
        foreach (var model in (Model[])[Model.Parse(text), Model.Parse(Model.Parse(text).ToString())])
        {
            Assert.Equal(["x", "x'"], model.Variables);
            Near([4, -5], model.Compile().Evaluate([3, 4]), 1e-14);
        }
    }

    [Fact]
    public void OrdersMixAndEachDerivativeHasAStart()
    {
        var field = Field("i‴ + y' = 0; y' = i'' + i; i'(0) = 2; init i=1, i''=3");
        Assert.Equal(["i", "i'", "i''", "y"], field.Variables);
        Near([2, 3, -4, 4], field.Evaluate([.. field.InitialState]), 0);
    }

    /// <summary>M is a rotation, so each of its entries vanishes somewhere; and its rows differ in size.</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(Math.PI / 2)]
    public void AMassMatrixNeedsNoPivot(double angle)
    {
        var field = Field("1e-12*(cos(x)*x' - sin(x)*y') = 1e-12; sin(x)*x' + cos(x)*y' = 2");
        var (sin, cos) = Math.SinCos(angle);
        Near([cos + (2 * sin), (2 * cos) - sin], field.Evaluate([angle, 0]), 1e-15);
    }

    /// <summary>Linear elements of a string: a sine is a mode, with ω² = (2 − 2 cos h)/(4 + 2 cos h).</summary>
    [Fact]
    public void AnArrayMayHaveABandedMassMatrix()
    {
        const int N = 12;
        var field = Field($"""
            number n={N}
            u0 = 0; u[n+1] = 0; a0 = 0; a[n+1] = 0; a[1..n] = u[j]''
            4*u[1..n]'' + a[j-1] + a[j+1] = u[j-1] - 2*u[j] + u[j+1]
            u[1..n](0) = sin(pi*[j]/(n+1))
            """);
        double cos = Math.Cos(Math.PI / (N + 1));
        double[] rates = field.Evaluate([.. field.InitialState]);
        for (int j = 0; j < N; j++)
            Near(-(2 - (2 * cos)) / (4 + (2 * cos)) * field.InitialState[2 * j], rates[(2 * j) + 1], 1e-14);
    }

    /// <summary>Ziegler's critical load with equal dampers is 41/28 + c²/2.</summary>
    [Fact]
    public void ZieglersPendulumFluttersWhereItShould() =>
        Near([(41.0 / 28) + 0.005], Shipped("ziegler").Vary("p", 1, 2).Equilibria().Values(PointType.Hopf), 1e-12);

    [Fact]
    public void AForcedOscillatorHasItsPeriodAndAmplitude()
    {
        var orbit = Assert.Single(Field("x'' + c*x' + x = f*cos(w*t); par c=0.1, f=1, w=0.5").Vary("w", 0.5, 2).Orbits(2).Orbits);
        Near(Math.PI, orbit.Period, 1e-14);
        Near((1 / new Complex(-3, 0.2)).Real, orbit.At(0)[0], 1e-10);
    }
}
