namespace Tori.Solvers.Fourier;

/// <summary>A complex function as two real arrays of one layout: both series, or both values on a grid.</summary>
internal sealed record ComplexField(double[] Real, double[] Imaginary)
{
    public static ComplexField Of(double[] real) => new(real, new double[real.Length]);

    /// <summary>From rows that hold the real parts and then the imaginary ones.</summary>
    public static ComplexField Unpack(ReadOnlySpan<double> packed, int width) =>
        new(Dense.Columns(packed, 2 * width, 0, width), Dense.Columns(packed, 2 * width, width, width));

    public double[] Pack(int width) => Dense.SideBySide(Real, Imaginary, Real.Length / width);

    public ComplexField Conjugate() => new(Real, Imaginary.Times(-1));

    public ComplexField Times(Complex a) => Of(new double[Real.Length]).Added(a, this);

    public ComplexField Plus(Complex a, ComplexField other) =>
        new ComplexField(Real.Resized(Real.Length), Imaginary.Resized(Real.Length)).Added(a, other);

    /// <summary>Applies a real linear map.</summary>
    public ComplexField Map(Func<double[], double[]> linear) => new(linear(Real), linear(Imaginary));

    /// <summary>Σ conj(this) · other.</summary>
    public Complex Dot(ComplexField other) => new(
        Vectors.Dot(Real, other.Real) + Vectors.Dot(Imaginary, other.Imaginary),
        Vectors.Dot(Real, other.Imaginary) - Vectors.Dot(Imaginary, other.Real));

    /// <summary>conj(this)·other at each point of a grid.</summary>
    public ComplexField DotPointwise(ComplexField other, int points)
    {
        var result = Of(new double[points]);
        for (int i = 0, width = Real.Length / points; i < Real.Length; i++)
        {
            result.Real[i / width] += Real[i] * other.Real[i] + Imaginary[i] * other.Imaginary[i];
            result.Imaginary[i / width] += Real[i] * other.Imaginary[i] - Imaginary[i] * other.Real[i];
        }
        return result;
    }

    /// <summary>The values at each point, multiplied by that point's factor.</summary>
    public ComplexField TimesPointwise(ComplexField factors)
    {
        var result = Of(new double[Real.Length]);
        for (int i = 0, width = Real.Length / factors.Real.Length; i < Real.Length; i++)
        {
            result.Real[i] = Real[i] * factors.Real[i / width] - Imaginary[i] * factors.Imaginary[i / width];
            result.Imaginary[i] = Real[i] * factors.Imaginary[i / width] + Imaginary[i] * factors.Real[i / width];
        }
        return result;
    }

    public double Norm() => double.Hypot(Vectors.Norm(Real), Vectors.Norm(Imaginary));

    public Complex[] ToArray()
    {
        var result = new Complex[Real.Length];
        for (int i = 0; i < result.Length; i++)
            result[i] = new Complex(Real[i], Imaginary[i]);
        return result;
    }

    private ComplexField Added(Complex a, ComplexField other)
    {
        Vectors.AddScaled(Real, a.Real, other.Real);
        Vectors.AddScaled(Imaginary, a.Real, other.Imaginary);
        if (a.Imaginary != 0)
        {
            Vectors.AddScaled(Real, -a.Imaginary, other.Imaginary);
            Vectors.AddScaled(Imaginary, a.Imaginary, other.Real);
        }
        return this;
    }
}
