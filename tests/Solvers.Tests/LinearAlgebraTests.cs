using MathNet.Numerics.IntegralTransforms;
using MathNet.Numerics.LinearAlgebra.Double;
using Tori.Solvers.Floquet;
using Tori.Solvers.Fourier;
using Tori.Solvers.LinearAlgebra;

namespace Tori.Solvers.Tests;

/// <summary>The hand-written kernels against MathNet and closed forms, on seeded random input.</summary>
public class LinearAlgebraTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(5)]
    [InlineData(31)]
    public void EigenvaluesAgreeWithMathNet(int n)
    {
        for (int seed = 0; seed < 10; seed++)
        {
            double[] matrix = Vectors.Generic(n * n, seed);
            var ours = Eigenvalues.Of(matrix, n);
            foreach (var theirs in new DenseMatrix(n, n, matrix).Evd().EigenValues)
                Assert.True(ours.Min(value => (value - theirs).Magnitude) < 1e-11);
        }
    }

    [Theory]
    [InlineData(30, 2)]
    [InlineData(30, 12)]
    [InlineData(7, 0)]
    public void BandLuAgreesWithMathNet(int n, int band)
    {
        double[] entries = Vectors.Generic(n * n, band), right = Vectors.Generic(n, 99);
        var dense = DenseMatrix.Create(n, n, (i, j) => Math.Abs(i - j) <= band ? entries[i * n + j] : 0);
        var lu = new BandLu(n, band);
        foreach (var (i, j, value) in dense.EnumerateIndexed(MathNet.Numerics.LinearAlgebra.Zeros.AllowSkip))
            lu.Add(i, j, value);
        double[] single = [.. right], several = Dense.SideBySide(right, right, n), expected = [.. dense.Solve(new DenseVector(right))];
        lu.Factor().Solve(single);
        lu.Solve(several, 2);
        Near(expected, single, 1e-9);
        Near(expected, Dense.Columns(several, 2, 1, 1), 1e-9);
    }

    [Theory]
    [InlineData(24, 1)]
    [InlineData(64, 3)]
    [InlineData(72, 41)]
    public void TransformsAgreeWithMathNet(int points, int width)
    {
        var grid = CircleGrid.AtLeast(points);
        double[] series = Vectors.Generic(Series.Length(points / 3, width)), values = grid.Synthesise(series, width);
        Near(series, grid.Analyse(values, points / 3), 1e-14);
        Complex[] last = [.. Dense.Columns(values, width, width - 1, 1).Select(value => (Complex)value)];
        MathNet.Numerics.IntegralTransforms.Fourier.Forward(last, FourierOptions.Matlab);
        for (int k = 1; k <= points / 3; k++)
            Near(new Complex(series[2 * k * width - 1], -series[(2 * k + 1) * width - 1]), 2 * last[k] / points, 1e-14);
    }

    [Fact]
    public void SamplerEvaluatesAResolvedSeriesAnywhere()
    {
        var mesh = new Mesh(40);
        static double Exact(double angle) => 1 / (1.5 + Math.Cos(angle));
        double[] angles = Vectors.Generic(50).Times(20);
        Near(Array.ConvertAll(angles, Exact), new SeriesSampler(mesh.Coefficients(Array.ConvertAll(mesh.Phases, Exact)), 1).At(angles), 1e-13);
    }

    [Fact]
    public void AProductKeepsEigenvaluesThatAreFarApart()
    {
        // Two hundred factors Q_{j+1} T Q_jᵀ, whose product has the eigenvalues of T to the power 200 and one more.
        const int Factors = 201;
        var triangle = DenseMatrix.OfRowArrays([0.5, 1, -2], [0, -1.2, 0.7], [0, 0, 0.9]);
        var turns = Enumerable.Range(0, Factors).Select(j => new DenseMatrix(3, 3, Vectors.Generic(9, j)).QR().Q).ToArray();
        List<double[]> basis = [[1, 0, 0], [0, 1, 0], [0, 0, 1]], triangles = [];
        for (int j = 0; j < Factors; j++)
        {
            basis = basis.ConvertAll(vector => (turns[(j + 1) % Factors] * triangle * turns[j].Transpose() * new DenseVector(vector)).ToArray());
            triangles.Add(ProductEigenvalues.Orthonormalise(basis));
        }
        var logs = ProductEigenvalues.Logarithms(triangles, Dense.Transpose([.. basis.SelectMany(vector => vector)], 3), 3).OrderBy(log => log.Real).ToArray();
        Near(Factors * Math.Log(0.5), logs[0], 1e-10);
        Near(Factors * Math.Log(0.9), logs[1], 1e-10);
        Near(new Complex(Factors * Math.Log(1.2), Math.PI), logs[2], 1e-10);
    }
}
