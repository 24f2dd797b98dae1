namespace Tori.Compile.Tests;

/// <summary>Inputs for every kernel of a field, and a way to run them all.</summary>
internal sealed record Grid(double[] Parameters, double[] Times, double[] States, double[] U, double[] V, double[] W)
{
    public static Grid Random(Random random, int dimension, int count)
    {
        double[] Rows() => RandomFormula.Numbers(random, dimension * count);
        return new(RandomFormula.Numbers(random, 2), RandomFormula.Numbers(random, count), Rows(), Rows(), Rows(), Rows());
    }

    /// <summary>Every count-th value, from the given point on: that point's column of a grid.</summary>
    public double[] Column(double[] rows, int point) => [.. rows.Where((_, index) => index % Times.Length == point)];

    public Grid Point(int point) => new(Parameters, [Times[point]], Column(States, point), Column(U, point), Column(V, point), Column(W, point));

    /// <summary>F, J·u, B, C, F_λ, J_λ·u, F_t and J, with λ the first parameter.</summary>
    public double[][] Run(FieldKernels kernels)
    {
        double[][] results = [.. Enumerable.Range(0, 8).Select(i => new double[i < 7 ? States.Length : kernels.JacobianRows.Length * Times.Length])];
        Run(kernels, results);
        return results;
    }

    public void Run(FieldKernels kernels, double[][] results)
    {
        var at = new GridPoints(Parameters, Times, States);
        kernels.Field(at, results[0]);
        kernels.JacobianTimes(at, U, results[1]);
        kernels.ByParameter(0, at, results[4]);
        kernels.ByParameter(FieldKernels.Time, at, results[6]);
        kernels.Jacobian(at, results[7]);
        if (kernels.HasHigherDerivatives)
        {
            kernels.Second(at, U, V, results[2]);
            kernels.Third(at, U, V, W, results[3]);
            kernels.Mixed(0, at, U, results[5]);
        }
    }
}
