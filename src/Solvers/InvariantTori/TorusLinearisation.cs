using System.Buffers;
using Tori.Solvers.Continuation;

namespace Tori.Solvers.InvariantTori;

/// <summary>
/// Newton's equations for a surface, without a matrix. With D = a∂s + b∂φ, a move δ within the fibres changes the defect by
/// Π(wJ − D)δ = (K − D)δ, where K = wJ + T C and C = −(W wJ + DW) + γW. Along the tangents the same operator is γ − D,
/// so it is regular on all vectors, and needs no basis of the normal bundle.
/// </summary>
internal sealed class TorusLinearisation : ILinearisation, ILinearOperator
{
    private const int StraighteningSteps = 2;

    /// <summary>
    /// The modes with |ℓ + mω| below the normal contraction, held within these bounds, count as resonant. A narrower band
    /// wrinkles the parametrisation near a locking; a wider one lets the flow drift from rigid.
    /// </summary>
    private const double NarrowestResonance = 0.02, WidestResonance = 0.05;

    private readonly TorusGrid grid;
    private readonly int n, free, generation;
    private readonly double[] coupling;
    private Func<double[], double[]>? preconditioner;
    private BorderedSystem? bordered;
    private double[] rateSlopes = [];

    public TorusLinearisation(Surface surface, TorusLinearisation? nearby)
    {
        (Surface, grid, n, free) = (surface, surface.Problem.Grid, surface.Problem.Dimension, surface.Problem.FreeRates);
        (ThetaRate, Rotation) = surface.MeanRates();
        generation = nearby is null ? 0 : nearby.generation + 1;
        preconditioner = nearby?.grid == grid ? nearby.preconditioner : null;
        coupling = surface.Coupling(TangentRate);

        // Entries past the closing equation hold the rates' departure from a rigid rotation.
        Residual = grid.Coefficients(surface.Defect);
        if (surface.Problem.Straightens && generation < StraighteningSteps)
            Residual = [.. Residual, 0, .. grid.Coefficients(Departure(surface.Rates))];
    }

    public Surface Surface { get; }

    public double ThetaRate { get; }

    /// <summary>The mean of b/a, unfolded.</summary>
    public double Rotation { get; }

    /// <summary>γ, in the model's time.</summary>
    public double TangentRate => ThetaRate * (Surface.Problem.Chart is null ? -Math.Clamp(Math.Abs(Surface.Problem.Contraction), 0.05, 1) : Surface.Problem.Contraction);

    public double[] Residual { get; }

    public int Size => Surface.Problem.StateSize;

    public double[]? Solve(IReadOnlyList<double[]> closing, double[] right, double tolerance)
    {
        if (bordered is null)
        {
            preconditioner ??= Surface.Problem.Chart is { IsWeak: true } chart
                ? new ConstantCoefficientPreconditioner(this, chart).Apply
                : new CharacteristicPreconditioner(this).Apply;
            double[] byParameter = Surface.Weighted(Surface.Sample.ByParameter(Surface.Problem.Orbit.Axes[^1].Index));
            Vectors.AddScaled(byParameter, -Surface.FrequencySlope, Surface.ThetaTangent);
            rateSlopes = Surface.Split(byParameter);
            bordered = new BorderedSystem(this, [grid.Coefficients(byParameter)]);
        }
        if (bordered.Solve(closing, right.Resized(Size + 1), Math.Max(tolerance, 1e-5)) is not { } step)
            return null;
        if (Surface.Problem.Chart is null)
            Vectors.AddScaled(step, 1, Slide(step, right.Length > Size + 1 ? right[(Size + 1)..] : null));
        return step;
    }

    public void Precondition(Span<double> residual) => preconditioner!(residual.ToArray()).CopyTo(residual);

    public void Apply(ReadOnlySpan<double> x, Span<double> image)
    {
        int length = grid.Points * n;
        double[] series = x.ToArray(), values = ArrayPool<double>.Shared.Rent(length), result = ArrayPool<double>.Shared.Rent(length), along = ArrayPool<double>.Shared.Rent(grid.Points * free);
        double[] On(double[] function) => grid.Values(function, grid.Theta.Grid, grid.Phi, values);
        Array.Clear(result, 0, length);
        Surface.Problem.Orbit.Dynamics.Pattern.AddProduct(result, Surface.Jacobian, On(series).AsSpan(0, length));
        Pointwise.AddMix(result, 1, Pointwise.Products(coupling, values, free, 1, n, along), Surface.Tangents, 1, free, n);
        for (int k = 0; k < free; k++)
        {
            On(k == 0 ? grid.PhiDerivative(series) : grid.ThetaDerivative(series));
            double[] rates = Surface.Rates;
            for (int point = 0, at = 0; point < grid.Points; point++)
            {
                for (int end = at + n; at < end; at++)
                    result[at] -= rates[point * free + k] * values[at];
            }
        }
        grid.Coefficients(result.AsMemory(0, length)).CopyTo(image);
        Series.AddDerivative(image, -Surface.Frequency, series, Series.Length(grid.PhiModes, n));
        foreach (double[] rented in (ReadOnlySpan<double[]>)[values, result, along])
            ArrayPool<double>.Shared.Return(rented);
    }

    /// <summary>The rates less those of a rigid rotation, under which b is in proportion to w.</summary>
    private double[] Departure(double[] rates)
    {
        double[] result = [.. rates];
        double mean = Dense.Columns(rates, free, 0, 1).Average();
        for (int point = 0; point < grid.Points; point++)
            result[point * free] -= mean * grid.Theta.Density[point % grid.Theta.Points];
        return result;
    }

    /// <summary>
    /// The move Tξ along the surface that keeps the flow on it nearly rigid, and with that the series short and the preconditioner good.
    /// It changes the rates by −Dξ. Modes with ℓ + mω near zero are left alone: those carry the locking.
    /// </summary>
    private double[] Slide(double[] step, double[]? departure)
    {
        double[] moved = grid.Values(step[..^1]);
        Surface.Split(moved);
        double[] change = grid.Coefficients(Departure(Pointwise.Products(coupling, moved, free, 1, n).Plus(-step[^1], rateSlopes)));
        Vectors.AddScaled(change, 1, departure ?? []);
        double width = Math.Clamp(Math.Abs(Surface.Problem.Contraction), NarrowestResonance, WidestResonance);
        double[] slide = grid.Values(new TorusSymbol(grid, Rotation, d => new Complex(0, Math.Pow(d, 7) / (Math.Pow(d, 8) + Math.Pow(width, 8)) / ThetaRate)).Apply(change));
        if (free == 2)
        {
            // Under a time map, sliding in s changes b as well, since b follows w.
            for (int point = 0; point < grid.Points; point++)
                slide[2 * point] += Rotation * (grid.Theta.Density[point % grid.Theta.Points] - 1) * slide[2 * point + 1];
        }
        return grid.Coefficients(Pointwise.Mix(slide, Surface.Tangents, 1, free, n));
    }
}
