namespace Tori.Compile.Tests;

public class VectorFieldTests
{
    private static readonly VectorField Lorenz = Model.Parse("x' = 10*(y-x); y' = r*x-y-x*z; z' = x*y-b*z; par r=20, b=3; init x=7, y=7, z=19").Compile();

    [Fact]
    public void EvaluatesTheFieldAndItsJacobian()
    {
        Assert.Equal([10, 15, -7], Lorenz.Evaluate([1, 2, 3]));
        Assert.Equal([[-10, 10, 0], [17, -1, -1], [2, 1, -3]], Lorenz.Jacobian([1, 2, 3]));
        Assert.Equal(8, Lorenz.Kernels.JacobianRows.Length);
    }

    [Fact]
    public void ChangedValuesShareTheKernelsAndLeaveTheOriginal()
    {
        double[] start = [1, 2, 3];
        var changed = Lorenz.With("R", 28).StartingAt(start).With("z", 4);
        start[0] = Lorenz.ParameterValues[0] = 99;

        Assert.Same(Lorenz.Kernels, changed.Kernels);
        Assert.Equal([1, 2, 4], changed.InitialState);
        Assert.Equal((23, 15), (changed.Evaluate([1, 2, 3])[1], Lorenz.Evaluate([1, 2, 3])[1]));
    }

    [Fact]
    public void MistakesAreNamed()
    {
        Assert.Equal(1, Lorenz.ParameterIndex("B"));
        Assert.Equal("unknown parameter 'rr'; did you mean 'r'?", Assert.Throws<ArgumentException>(() => Lorenz.ParameterIndex("rr")).Message);
        Assert.Equal("unknown parameter 'sigma'; the model has 'r', 'b'", Assert.Throws<ArgumentException>(() => Lorenz.ParameterIndex("sigma")).Message);
        Assert.Contains("3 variables", Assert.Throws<ArgumentException>(() => Lorenz.Evaluate([1])).Message);
        Assert.Contains("'y'", Assert.Throws<ArgumentException>(() => Lorenz.StartingAt([1, double.NaN, 3])).Message);
    }
}
