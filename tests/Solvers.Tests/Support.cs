using MathNet.Numerics.OdeSolvers;
using DenseVector = MathNet.Numerics.LinearAlgebra.Double.DenseVector;

namespace Tori.Solvers.Tests;

internal static class Support
{
    public static VectorField Field(string text) => Model.Parse(text).Compile();

    public static VectorField Shipped(string name) => Model.Load(Path.Combine(AppContext.BaseDirectory, "models", name + ".ode")).Compile();

    public static void Near(Complex expected, Complex actual, double tolerance) =>
        Assert.True((expected - actual).Magnitude <= tolerance, $"{actual} is not within {tolerance} of {expected}");

    public static void Near(double[] expected, double[] actual, double tolerance)
    {
        Assert.Equal(expected.Length, actual.Length);
        for (int i = 0; i < expected.Length; i++)
            Near(expected[i], actual[i], tolerance);
    }

    /// <summary>The errors belong to an amplitude and to half of it.</summary>
    public static void HasOrder(double order, double error, double errorAtHalf, string what)
    {
        double observed = Math.Log2(error / errorAtHalf);
        Assert.True(Math.Abs(observed - order) < 0.15, $"{what}: errors {error} and {errorAtHalf} have order {observed}, not {order}");
    }

    public static double[] Values(this Diagram diagram, PointType type) => [.. diagram.Points.Where(point => point.Type == type).Select(point => point.Value).Order()];

    public static double Distance(Complex[] a, Complex[] b) => Math.Sqrt(a.Zip(b, (x, y) => Math.Pow((x - y).Magnitude, 2)).Sum());

    /// <summary>MathNet's classical Runge–Kutta rule, which shares no code with the solvers.</summary>
    public static double[] Integrate(VectorField field, double[] start, double from, double to, int steps = 4000) =>
        RungeKutta.FourthOrder(new DenseVector(start), from, to, steps + 1, (t, x) => new DenseVector(field.Evaluate([.. x], t)))[^1].ToArray();
}
