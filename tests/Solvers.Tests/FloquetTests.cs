using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace Tori.Solvers.Tests;

public class FloquetTests
{
    [Fact]
    public void ACrossingStandsClearOfAClusterOfMultipliers()
    {
        // On the unit circle, the pair (u, v) has the exponents m ± 0.3i, and eighty variables decay at nearly one rate.
        var field = Field("""
            g = 1 - x^2 - y^2; x' = g*x - y; y' = x + g*y; s = u^2 + v^2; u' = (m-s)*u - 0.3*v; v' = 0.3*u + (m-s)*v
            z[1..80]' = -(0.08 + 0.0001*[j])*z[j] + 0.1*u*x
            par m=-0.02; init x=1
            """);
        var diagram = field.Vary("m", -0.02, 0.01).FromCycle().WithSearch(Search.Connected).Orbits();
        Near([0], diagram.Values(PointType.NeimarkSacker), 1e-9);
        Assert.InRange(diagram.Branches.Single().Samples[0].Exponents.Length, 1, 10);
    }

    /// <summary>u′ = diag(a, b) u, seen from a frame that makes half a turn per period: the multipliers are −e^{2πa} and −e^{2πb}.</summary>
    private const string HalfTurn = """
        u' = ((a+b)/2 + (a-b)/2*cos(t))*u + ((a-b)/2*sin(t) - 1/2)*v + sin(t)
        v' = ((a-b)/2*sin(t) + 1/2)*u + ((a+b)/2 - (a-b)/2*cos(t))*v
        par a=-0.3, b=-0.9
        """;

    private static readonly VectorField Twisted = Shipped("twisted"), Langford = Shipped("sheared-langford");

    [Fact]
    public void MultipliersFortyOrdersApartKeepTheirSignAndDigits()
    {
        double a = Math.Log(1e10) / Math.Tau;
        var orbit = Field(HalfTurn).With("a", a).With("b", -3 * a).Vary("a", a, a + 0.1).Orbits(a).Orbits.Single();
        Near(-1, orbit.Multipliers[0] / 1e10, 1e-9);
        Near(-1, orbit.Multipliers[1] / 1e-30, 1e-9);
        Assert.InRange(Math.Abs(orbit.Exponents[1].Real + 3 * a), 0, orbit.ExponentErrors[1]);
    }

    [Theory]
    [InlineData("van-der-pol", "mu", -1, 5)]
    [InlineData("rossler", "a", 0.05, 0.36)]
    public void ExponentsObeyLiouvillesFormula(string model, string parameter, double from, double value)
    {
        var orbit = Shipped(model).Vary(parameter, from, value).WithSearch(Search.Connected).Orbits(value).Orbits.Single();
        var field = Shipped(model).With(parameter, value);
        double trace = Enumerable.Range(0, 2000).Average(j => Jacobian(field, orbit, Math.Tau * j / 2000).Trace());
        Near(trace, orbit.Exponents.Sum(exponent => exponent.Real), 1e-9);
        Assert.Contains(Complex.One, orbit.Multipliers);
        Assert.InRange(orbit.TrivialError, 0, 1e-7);
    }

    [Fact]
    public void VectorsAndAdjointsSolveTheFloquetEquation()
    {
        var orbit = Twisted.Vary("lam", 0.6, 0.8).Orbits(0.7).Orbits.Single();
        for (int k = 0; k < 4; k++)
        {
            var mode = orbit.FloquetVector(k);
            Near(orbit.Exponents[k], mode.Exponent, 1e-10);
            MathNet.Numerics.LinearAlgebra.Vector<Complex> Q(double theta) => CreateVector.Dense(mode.Vector.At(theta));
            var slope = (8 * (Q(1.001) - Q(0.999)) - (Q(1.002) - Q(0.998))) / 0.012;
            Near(0, (Jacobian(Twisted, orbit, 1).ToComplex() * Q(1) - slope - mode.Exponent * Q(1)).L2Norm(), 1e-8);
            Near(1, CreateVector.Dense(mode.Adjoint.At(2.5)).ConjugateDotProduct(Q(2.5)), 1e-9);
        }
    }

    [Fact]
    public void TheRealFrameHasPeriodicAndAntiperiodicParts()
    {
        var orbit = Twisted.Vary("lam", 0.6, 0.8).Orbits(0.7).Orbits.Single();
        var frame = orbit.FloquetFrame();
        Assert.Equal((2, 2), (frame.PeriodicCount, frame.AntiperiodicCount));
        Near(0, (P(frame, 1 + Math.Tau) - P(frame, 1) * DenseMatrix.OfDiagonalArray([1, 1, -1, -1])).FrobeniusNorm(), 1e-12);
        Near(0, Residual(Twisted, orbit, frame), 1e-8);
    }

    [Fact]
    public void TheFrameIsSmoothWhereTwoMultipliersMeet()
    {
        // The pair of this damped oscillator turns real at c = 1.
        var field = Field("x' = y; y' = -0.04*x - 0.4*c*y + 0.05*cos(t)*y; par c=1");
        var orbits = field.Vary("c", 0.9, 1.1).Orbits([.. Enumerable.Range(0, 11).Select(k => 0.95 + 0.01 * k)]).Orbits;
        Assert.True(orbits[0].Exponents[0].Imaginary != 0 && orbits[^1].Exponents[0].Imaginary == 0);
        var frame = orbits[0].FloquetFrame();
        foreach (var orbit in orbits.Skip(1))
        {
            var next = orbit.FloquetFrame().ContinuedFrom(frame);
            Assert.InRange((P(next, 2) - P(frame, 2)).FrobeniusNorm(), 0, 0.01);
            Near(0, Residual(field.With("c", orbit.Value), orbit, frame = next), 1e-8);
        }
    }

    [Fact]
    public void SolvesALinearSystemThroughTheFrame()
    {
        // The orbit itself solves J v − v′ = −(sin t, 0).
        var orbit = Field(HalfTurn).Vary("a", -0.4, -0.2).Orbits(-0.3).Orbits.Single();
        Near(0, Orders.Gap(orbit.Series, orbit.FloquetFrame().Solve(theta => [-Math.Sin(theta), 0])), 1e-10);
    }

    [Fact]
    public void DrivingThePhaseOfAnAutonomousOrbitHasNoPeriodicSolution()
    {
        var (field, orbit) = (Langford.With("a", 0.6), Langford.Vary("a", -1, 0.6).Orbits(0.6).Orbits.Single());
        var frame = orbit.FloquetFrame();
        Near(0, Residual(field, orbit, frame), 1e-8);
        Assert.Throws<ComputationException>(() => frame.Solve(theta => field.Evaluate(orbit.At(theta))));
    }

    private static Matrix<double> Jacobian(VectorField field, PeriodicOrbit orbit, double theta) =>
        orbit.Period / Math.Tau * DenseMatrix.OfRowArrays(field.Jacobian(orbit.At(theta), theta * orbit.Period / Math.Tau));

    private static DenseMatrix P(FloquetFrame frame, double theta) => DenseMatrix.OfRowArrays(frame.P(theta));

    /// <summary>|T J P − P′ − P E| at one angle off the grid.</summary>
    private static double Residual(VectorField field, PeriodicOrbit orbit, FloquetFrame frame)
    {
        var slope = (8 * (P(frame, 1.001) - P(frame, 0.999)) - (P(frame, 1.002) - P(frame, 0.998))) / 0.012;
        return (Jacobian(field, orbit, 1) * P(frame, 1) - slope - P(frame, 1) * DenseMatrix.OfRowArrays(frame.E)).FrobeniusNorm();
    }
}
