using System.Runtime.CompilerServices;

namespace Tori.Solvers.Simulation;

/// <summary>The path over one step: x = Σ c_k θ^k, with θ = (t − start) / length.</summary>
internal sealed class Arc(int dimension)
{
    private const int MostTerms = 8;

    private readonly Rows coefficients = new(MostTerms, dimension);
    private readonly double[] powers = new double[MostTerms];
    private int terms;

    public double Start { get; private set; }

    public double Length { get; private set; }

    /// <summary>The coefficient c_(k+1) is the factor times the combination of the rows by weights[k].</summary>
    public void Set(
        double start, double length, ReadOnlySpan<double> state, double[][] weights, Rows rows, double factor)
    {
        (Start, Length, terms) = (start, length, weights.Length + 1);
        state.CopyTo(coefficients[0]);
        for (int k = 1; k < terms; k++)
            coefficients.Combine(k, weights[k - 1], rows, factor);
    }

    public void SetLine(double start, double length, ReadOnlySpan<double> state, ReadOnlySpan<double> slope)
    {
        (Start, Length, terms) = (start, length, 2);
        state.CopyTo(coefficients[0]);
        slope.CopyTo(coefficients[1]);
        Vectors.Scale(coefficients[1], length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void StateAt(double time, Rows result, int row = 0)
    {
        double theta = (time - Start) / Length;
        double power = 1;
        for (int k = 0; k < terms; k++, power *= theta)
            powers[k] = power;
        result.Combine(row, powers.AsSpan(0, terms), coefficients);
    }

    public void SlopeAt(double time, Rows result, int row = 0)
    {
        double theta = (time - Start) / Length;
        double power = 1;
        powers[0] = 0;
        for (int k = 1; k < terms; k++, power *= theta)
            powers[k] = k * power;
        result.Combine(row, powers.AsSpan(0, terms), coefficients, 1 / Length);
    }
}
