using MathNet.Numerics.LinearAlgebra;

namespace Tori.Solvers.Tests;

public class MathNetTests
{
    [Fact]
    public void AJacobianAtAHopfPointHasItsEigenvalues()
    {
        var lorenz = Shipped("lorenz");
        var hopf = lorenz.Vary("r", 2, 30).HopfPoints()[0];
        var there = lorenz.With("r", hopf.Value);
        Near(0, there.Evaluate(hopf.StateVector()).L2Norm(), 1e-12);
        Assert.Contains(there.Jacobian(hopf.StateVector()).Evd().EigenValues, value => (value - new Complex(0, hopf.Omega)).Magnitude < 1e-10);
        Assert.Equal(-10, there.Jacobian(hopf.StateVector())[0, 0]);
        Assert.Equal(10, there.Jacobian(hopf.StateVector())[0, 1]);
    }

    [Fact]
    public void AFieldOfVectorsHasItsCycleAndFrame()
    {
        var turn = CreateMatrix.DenseOfArray(new[,] { { 0, -2.0 }, { 2, 0 } });
        var field = VectorField.FromVectors(
            (x, p, _) => turn * x + (p[0] - x * x) * x, ["x", "y"], CreateVector.Dense([0.1, 0]), [new("m", -0.2)]);
        var orbit = field.Vary("m", -0.2, 0.5).Orbits(0.25).Orbits.Single();
        Near(0.5, orbit.VectorAt(1).L2Norm(), 1e-8);
        var frame = orbit.FloquetFrame();
        Near(-0.25, frame.MatrixE().Trace(), 1e-6);
        Assert.Equal(frame.P(1)[0][1], frame.MatrixP(1)[0, 1]);
    }
}
