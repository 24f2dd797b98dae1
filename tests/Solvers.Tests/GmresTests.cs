using MathNet.Numerics.LinearAlgebra;
using Tori.Solvers.LinearAlgebra;

namespace Tori.Solvers.Tests;

/// <summary>GMRES and bordered systems against MathNet's dense solver, on seeded random input.</summary>
public class GmresTests
{
    private const double Tolerance = 1e-12;

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(40)]
    public void ANonsymmetricSystemAgreesWithMathNet(int n)
    {
        var matrix = Regular(n);
        double[] b = Vectors.Generic(n, seed: 1);
        AssertSolves(matrix, b, Gmres.Solve(new DenseOperator(matrix), b, Tolerance));
    }

    [Fact]
    public void RestartsFinishWhatOneBasisCannot()
    {
        // The eigenvalues of I + 0.85 S, for the cyclic shift S, lie on a circle, so a step gains only a factor 0.85.
        const int Order = 200, StepsPerCycle = 80;
        var matrix = Matrix<double>.Build.DenseIdentity(Order);
        for (int i = 0; i < Order; i++)
            matrix[i, (i + 1) % Order] = 0.85;
        var system = new DenseOperator(matrix);
        double[] b = Vectors.Generic(Order, seed: 1);

        AssertSolves(matrix, b, Gmres.Solve(system, b, Tolerance));
        Assert.True(system.Products > StepsPerCycle + 1, $"only {system.Products} products");
    }

    [Fact]
    public void AnExactPreconditionerTakesOneStep()
    {
        var matrix = Regular(30);
        var system = new DenseOperator(matrix) { Preconditioner = matrix.Inverse() };
        double[] b = Vectors.Generic(30, seed: 1);

        // A tighter tolerance would add a product, to check the true residual.
        AssertSolves(matrix, b, Gmres.Solve(system, b, 1e-6));
        Assert.Equal(1, system.Products);
    }

    [Fact]
    public void AZeroRightHandSideTakesNoStep()
    {
        var system = new DenseOperator(Regular(5));
        Assert.Equal(new double[5], Gmres.Solve(system, new double[5], Tolerance));
        Assert.Equal(0, system.Products);
    }

    [Fact]
    public void ASingularInconsistentSystemFails()
    {
        var matrix = Regular(20);
        matrix.ClearRow(7);
        Assert.Null(Gmres.Solve(new DenseOperator(matrix), Vectors.Generic(20, seed: 1), Tolerance));
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(1, true)]
    [InlineData(2, false)]
    [InlineData(2, true)]
    public void ASingularCoreWithRegularBordersIsSolved(int borders, bool small)
    {
        const int Order = 12;
        var whole = Regular(Order + borders);
        for (int k = 0; k < borders; k++)
            whole.SetSubMatrix(k, 0, whole.SubMatrix(Order - 1 - k, 1, 0, Order));
        Assert.Equal(Order - borders, whole.SubMatrix(0, Order, 0, Order).Rank());

        double[] b = Vectors.Generic(Order + borders, seed: 1);
        AssertSolves(whole, b, SolveBordered(whole, Order, b, small));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AnInconsistentBorderedSystemFails(bool small)
    {
        var whole = Regular(13);
        whole.ClearRow(3);
        Assert.Null(SolveBordered(whole, 12, Vectors.Generic(13, seed: 1), small));
    }

    /// <summary>A nonsymmetric matrix whose diagonal keeps it well away from singular.</summary>
    private static Matrix<double> Regular(int n) =>
        Matrix<double>.Build.Dense(n, n, Vectors.Generic(n * n))
        + 2 * Math.Sqrt(n) * Matrix<double>.Build.DenseIdentity(n);

    /// <summary>Takes the leading block as the core, and preconditions it with the inverse of a nudged copy.</summary>
    private static double[]? SolveBordered(Matrix<double> whole, int order, double[] b, bool small)
    {
        var block = whole.SubMatrix(0, order, 0, order);
        var core = new DenseOperator(block)
        {
            Preconditioner = (block - 1e-9 * Matrix<double>.Build.DenseIdentity(order)).Inverse(),
            SmallMatrix = small ? block.ToRowMajorArray() : null,
        };
        double[][] columns = whole.SubMatrix(0, order, order, whole.ColumnCount - order).ToColumnArrays();
        return new BorderedSystem(core, columns).Solve(whole.ToRowArrays()[order..], b, Tolerance);
    }

    private static void AssertSolves(Matrix<double> matrix, double[] b, double[]? x)
    {
        Assert.NotNull(x);
        double[] expected = matrix.Solve(CreateVector.DenseOfArray(b)).ToArray();
        Assert.InRange(Vectors.MaxAbs(x.Minus(expected)), 0, 1e-9 * Vectors.MaxAbs(expected));
    }

    private sealed class DenseOperator(Matrix<double> matrix) : ILinearOperator
    {
        public int Size => matrix.RowCount;

        public double[]? SmallMatrix { get; init; }

        public Matrix<double>? Preconditioner { get; init; }

        public int Products { get; private set; }

        public void Apply(ReadOnlySpan<double> x, Span<double> result)
        {
            Products++;
            Multiply(matrix, x, result);
        }

        public void Precondition(Span<double> residual)
        {
            if (Preconditioner is not null)
                Multiply(Preconditioner, residual, residual);
        }

        private static void Multiply(Matrix<double> by, ReadOnlySpan<double> x, Span<double> result) =>
            (by * CreateVector.DenseOfArray(x.ToArray())).ToArray().CopyTo(result);
    }
}
