using System.Buffers;
using Tori.Solvers.Continuation;

namespace Tori.Solvers.InvariantTori;

/// <summary>
/// Newton's equations for a surface, without a matrix. With D = a∂s + b∂φ, a move δ within the fibres changes the
/// defect by Π(wJ − D)δ = (K − D)δ, where K = wJ + T C and C = −(W wJ + DW) + γW. Along the tangents the same operator
/// is γ − D, so it is regular on all vectors, and needs no basis of the normal bundle.
/// </summary>
internal sealed class TorusLinearisation : ILinearisation, ILinearOperator
{
    /// <summary>A closer linear solve costs more iterations than the Newton steps that it saves.</summary>
    private const double TightestSolve = 1e-5;

    private readonly TorusGrid grid;
    private readonly int n, free;

    /// <summary>C at each point.</summary>
    private readonly double[] coupling;

    private Func<double[], double[]>? preconditioner;
    private BorderedSystem? bordered;

    public TorusLinearisation(Surface surface, TorusLinearisation? nearby)
    {
        Surface = surface;
        grid = surface.Problem.Grid;
        n = surface.Problem.Dimension;
        free = surface.Problem.FreeRates;
        (ThetaRate, Rotation) = surface.MeanRates();
        preconditioner = nearby?.grid == grid ? nearby.preconditioner : null;
        coupling = surface.Coupling(TangentRate);
        Residual = grid.Coefficients(surface.Defect);
    }

    public Surface Surface { get; }

    public double ThetaRate { get; }

    /// <summary>The mean of b/a, unfolded.</summary>
    public double Rotation { get; }

    /// <summary>γ, in the model's time.</summary>
    public double TangentRate => ThetaRate * Surface.Problem.Chart.Contraction;

    public double[] Residual { get; }

    public int Size => Surface.Problem.StateSize;

    public double[]? Solve(IReadOnlyList<double[]> closing, double[] right, double tolerance)
    {
        preconditioner ??= NewPreconditioner();
        bordered ??= BorderedByParameter();
        return bordered.Solve(closing, right, Math.Max(tolerance, TightestSolve));
    }

    public void Precondition(Span<double> residual) => preconditioner!(residual.ToArray()).CopyTo(residual);

    /// <summary>(K − D)δ.</summary>
    public void Apply(ReadOnlySpan<double> x, Span<double> image)
    {
        int length = grid.Points * n;
        double[] series = x.ToArray();
        double[] values = ArrayPool<double>.Shared.Rent(length);
        double[] result = ArrayPool<double>.Shared.Rent(length);
        double[] along = ArrayPool<double>.Shared.Rent(grid.Points * free);

        // Kδ = wJδ + T Cδ
        OnGrid(series, values);
        Array.Clear(result, 0, length);
        Surface.Problem.Orbit.Dynamics.Pattern.AddProduct(result, Surface.Jacobian, values.AsSpan(0, length));
        Pointwise.Products(coupling, values, free, 1, n, along);
        Pointwise.AddMix(result, 1, along, Surface.Tangents, 1, free, n);

        // −Dδ: the free rates on the grid, and the forcing's constant one on the series
        for (int rate = 0; rate < free; rate++)
        {
            OnGrid(rate == 0 ? grid.PhiDerivative(series) : grid.ThetaDerivative(series), values);
            SubtractTransport(result, rate, values);
        }
        grid.Coefficients(result.AsMemory(0, length)).CopyTo(image);
        Series.AddDerivative(image, -Surface.Frequency, series, Series.Length(grid.PhiModes, n));

        ArrayPool<double>.Shared.Return(values);
        ArrayPool<double>.Shared.Return(result);
        ArrayPool<double>.Shared.Return(along);
    }

    private Func<double[], double[]> NewPreconditioner() => Surface.Problem.Chart is { IsWeak: true } chart
        ? new ConstantCoefficientPreconditioner(this, chart).Apply
        : new CharacteristicPreconditioner(this).Apply;

    /// <summary>The border is the derivative of the defect by λ.</summary>
    private BorderedSystem BorderedByParameter()
    {
        var axis = Surface.Problem.Orbit.Axes[BaseProblem.Parameter];
        double[] byParameter = Surface.Weighted(Surface.Sample.ByParameter(axis.Index));
        Vectors.AddScaled(byParameter, -Surface.FrequencySlope, Surface.ThetaTangent);
        Surface.Split(byParameter);
        return new BorderedSystem(this, [grid.Coefficients(byParameter)], [Surface.Problem.Orbit.Axis.Scale]);
    }

    private void OnGrid(double[] series, double[] into) => grid.Values(series, grid.Theta.Grid, grid.Phi, into);

    /// <summary>result −= one of the free rates times the derivative by its angle.</summary>
    private void SubtractTransport(double[] result, int rate, double[] derivative)
    {
        double[] rates = Surface.Rates;
        int points = grid.Points;
        for (int point = 0; point < points; point++)
        {
            double speed = rates[point * free + rate];
            int end = (point + 1) * n;
            for (int at = point * n; at < end; at++)
                result[at] -= speed * derivative[at];
        }
    }
}
