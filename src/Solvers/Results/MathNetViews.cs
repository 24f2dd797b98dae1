using MathNet.Numerics.LinearAlgebra;
using ComplexVector = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;
using RealVector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace Tori;

/// <summary>States, Jacobians and frames as MathNet.Numerics vectors and matrices. Each result is a fresh copy.</summary>
public static class MathNetViews
{
    /// <summary>F at a state.</summary>
    public static RealVector Evaluate(this VectorField field, RealVector state, double time = 0) =>
        CreateVector.Dense(field.Evaluate(state.ToArray(), time));

    /// <summary>J at a state, with ∂F_i/∂x_j at [i, j].</summary>
    public static Matrix<double> Jacobian(this VectorField field, RealVector state, double time = 0) =>
        CreateMatrix.DenseOfRowArrays(field.Jacobian(state.ToArray(), time));

    /// <summary>The same field with another initial state.</summary>
    public static VectorField StartingAt(this VectorField field, RealVector state) => field.StartingAt(state.ToArray());

    /// <summary>The same field with the rotation symmetry that this matrix generates.</summary>
    public static VectorField WithSymmetry(this VectorField field, Matrix<double> generator) =>
        field.WithSymmetry(generator.ToRowArrays());

    /// <summary>The point's <see cref="SpecialPoint.State"/>.</summary>
    public static RealVector StateVector(this SpecialPoint point) => CreateVector.Dense(point.State);

    /// <summary>The equilibrium's <see cref="Equilibrium.State"/>.</summary>
    public static RealVector StateVector(this Equilibrium equilibrium) => CreateVector.Dense(equilibrium.State);

    /// <summary>The sample's <see cref="BranchSample.State"/>.</summary>
    public static RealVector StateVector(this BranchSample sample) => CreateVector.Dense(sample.State);

    /// <summary>The state at an angle.</summary>
    public static RealVector VectorAt(this PeriodicOrbit orbit, double theta) => CreateVector.Dense(orbit.At(theta));

    /// <summary>The state at two angles.</summary>
    public static RealVector VectorAt(this Torus torus, double theta, double phi) =>
        CreateVector.Dense(torus.At(theta, phi));

    /// <summary>The value at an angle, such as that of a Floquet vector.</summary>
    public static ComplexVector VectorAt(this FourierSeries series, double theta) =>
        CreateVector.Dense(series.At(theta));

    /// <summary>The frame <see cref="FloquetFrame.P"/> at an angle.</summary>
    public static Matrix<double> MatrixP(this FloquetFrame frame, double theta) =>
        CreateMatrix.DenseOfRowArrays(frame.P(theta));

    /// <summary>The constant matrix <see cref="FloquetFrame.E"/>.</summary>
    public static Matrix<double> MatrixE(this FloquetFrame frame) => CreateMatrix.DenseOfRowArrays(frame.E);
}
