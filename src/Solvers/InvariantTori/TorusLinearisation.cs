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
    /// <summary>Only the first Newton steps straighten the parametrisation, so that the later ones converge.</summary>
    private const int StraighteningSteps = 2;

    /// <summary>|γ| follows the normal contraction within these bounds, in θ-time: regular, yet not stiff.</summary>
    private const double WeakestTangentRate = 0.05, StrongestTangentRate = 1;

    /// <summary>A closer linear solve costs more iterations than the Newton steps that it saves.</summary>
    private const double TightestSolve = 1e-5;

    /// <summary>The power of the filter that shuts the resonant modes out of a slide: high, for a sharp edge.</summary>
    private const int FilterOrder = 8;

    /// <summary>
    /// The modes with |ℓ + mω| below the normal contraction, held within these bounds, count as resonant. A narrower
    /// band wrinkles the parametrisation near a locking; a wider one lets the flow drift from rigid.
    /// </summary>
    private const double NarrowestResonance = 0.02, WidestResonance = 0.05;

    private readonly TorusGrid grid;
    private readonly int n, free;

    /// <summary>How many Newton steps came before this one.</summary>
    private readonly int generation;

    /// <summary>C at each point.</summary>
    private readonly double[] coupling;

    private Func<double[], double[]>? preconditioner;
    private BorderedSystem? bordered;

    /// <summary>The derivatives of the rates by λ.</summary>
    private double[] rateSlopes = [];

    public TorusLinearisation(Surface surface, TorusLinearisation? nearby)
    {
        Surface = surface;
        grid = surface.Problem.Grid;
        n = surface.Problem.Dimension;
        free = surface.Problem.FreeRates;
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
    public double TangentRate
    {
        get
        {
            double contraction = Surface.Problem.Contraction;
            if (Surface.Problem.Chart is not null)
                return ThetaRate * contraction;
            return ThetaRate * -Math.Clamp(Math.Abs(contraction), WeakestTangentRate, StrongestTangentRate);
        }
    }

    public double[] Residual { get; }

    public int Size => Surface.Problem.StateSize;

    public double[]? Solve(IReadOnlyList<double[]> closing, double[] right, double tolerance)
    {
        preconditioner ??= NewPreconditioner();
        bordered ??= BorderedByParameter();
        int equations = Size + 1;
        double[]? step = bordered.Solve(closing, right.Resized(equations), Math.Max(tolerance, TightestSolve));
        if (step is not null && Surface.Problem.Chart is null)
        {
            double[]? departure = right.Length > equations ? right[equations..] : null;
            Vectors.AddScaled(step, 1, Slide(step, departure));
        }
        return step;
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

    /// <summary>
    /// The border is the derivative of the defect by λ. Splitting it off gives that of the rates too.
    /// </summary>
    private BorderedSystem BorderedByParameter()
    {
        var axis = Surface.Problem.Orbit.Axes[BaseProblem.Parameter];
        double[] byParameter = Surface.Weighted(Surface.Sample.ByParameter(axis.Index));
        Vectors.AddScaled(byParameter, -Surface.FrequencySlope, Surface.ThetaTangent);
        rateSlopes = Surface.Split(byParameter);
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
    /// The move Tξ along the surface that keeps the flow on it nearly rigid, and with that the series short and the
    /// preconditioner good. It changes the rates by −Dξ. Modes with ℓ + mω near zero are left alone: those carry the
    /// locking.
    /// </summary>
    private double[] Slide(double[] step, double[]? departure)
    {
        // How far from rigid the rates would be after the step alone
        double[] moved = grid.Values(step[TorusProblem.Shape]);
        Surface.Split(moved);
        double[] rateChanges = Pointwise.Products(coupling, moved, free, 1, n)
            .Plus(-step[TorusProblem.Parameter], rateSlopes);
        double[] change = grid.Coefficients(Departure(rateChanges));
        Vectors.AddScaled(change, 1, departure ?? []);

        double[] slide = grid.Values(NonresonantInverse().Apply(change));
        if (!Surface.Problem.IsForced)
        {
            // Under a time map, sliding in s changes b as well, since b follows w.
            for (int point = 0; point < grid.Points; point++)
            {
                double density = grid.Theta.Density[point % grid.Theta.Points];
                double slideInS = slide[2 * point + 1];
                slide[2 * point] += Rotation * (density - 1) * slideInS;
            }
        }
        return grid.Coefficients(Pointwise.Mix(slide, Surface.Tangents, 1, free, n));
    }

    /// <summary>−D⁻¹ = i/(a d) for the wave number d = ℓ + mω, falling to zero inside the resonant band.</summary>
    private TorusSymbol NonresonantInverse()
    {
        double width = Math.Clamp(Math.Abs(Surface.Problem.Contraction), NarrowestResonance, WidestResonance);
        double Reciprocal(double d) =>
            Math.Pow(d, FilterOrder - 1) / (Math.Pow(d, FilterOrder) + Math.Pow(width, FilterOrder));
        return new TorusSymbol(grid, Rotation, d => new Complex(0, Reciprocal(d) / ThetaRate));
    }
}
