using Tori.Solvers.Collocation;
using Tori.Solvers.Floquet;

namespace Tori;

/// <summary>A periodic orbit v(θ), with θ = 2πt/period, and its Floquet theory.</summary>
[TypeFormatterSource(typeof(NotebookSource))]
public sealed class PeriodicOrbit
{
    /// <summary>The grid of so many modes has enough points to draw a smooth curve.</summary>
    private const int FewestDrawnModes = 64;

    private readonly Lazy<ResolvedExponents> floquet;
    private readonly Lazy<double> residual;
    private readonly BaseSolution? solution;

    internal PeriodicOrbit(BaseSolution orbit, Func<ResolvedExponents>? exponents = null)
        : this(
            orbit.Value,
            orbit.Period,
            FourierSeries.OfVector(orbit.AsSeries(), ComplexField.Of(orbit.AsSeries().Values)),
            orbit.Dynamics.Field.Variables,
            new(() => orbit is PiecewiseOrbit { Rotates: true } pieces ? pieces.Defect() : Resolution.Residual(orbit.AsSeries())),
            new(() => ComputationException.Guard(exponents ?? (() => ResolvedExponents.Of(orbit)))))
    {
        solution = orbit.Rotates ? null : orbit.AsSeries();
        Gain = orbit.Dynamics.ToModel(orbit.Gain);
    }

    internal PeriodicOrbit(
        double value,
        double period,
        FourierSeries series,
        IReadOnlyList<string> variables,
        Lazy<double> residual,
        Lazy<ResolvedExponents> floquet)
    {
        Value = value;
        Period = period;
        Series = series;
        Gain = new double[variables.Count];
        Variables = variables;
        this.residual = residual;
        this.floquet = floquet;
    }

    internal PeriodicOrbit(SavedOrbit saved)
        : this(saved.Value, saved.Period, saved.Series, saved.Variables, new(saved.Residual), new(() => Restore(saved)))
    {
    }

    /// <summary>The value of the varied parameter.</summary>
    public double Value { get; }

    /// <summary>In a sweep, the value of the second parameter.</summary>
    public double? Second { get; internal init; }

    /// <summary>The period, in the model's time.</summary>
    public double Period { get; }

    /// <summary>What each variable gains in a period: whole turns for an angle that goes round, and else zero.</summary>
    public double[] Gain { get => [.. field]; internal init; }

    /// <summary>v as a Fourier series, less the steady gain of any angle that goes round.</summary>
    public FourierSeries Series { get; }

    /// <summary>The largest of |F − dv/dt| between the grid points, over the largest |F|.</summary>
    public double Residual => residual.Value;

    /// <summary>
    /// The Floquet exponents in θ-time, by falling real part, with imaginary parts in (−½, ½] and an autonomous orbit's
    /// trivial 0. A large or very stiff model has only its leading ones.
    /// </summary>
    public Complex[] Exponents => [.. floquet.Value.Exponents];

    /// <summary>An estimate of the error of each exponent.</summary>
    public double[] ExponentErrors => [.. floquet.Value.Errors];

    /// <summary>The multipliers e^{2πα}, in the same order.</summary>
    public Complex[] Multipliers => Array.ConvertAll(floquet.Value.Exponents, Multiplier);

    /// <summary>How far from 1 the trivial multiplier was before it was deflated; 0 on a forced orbit.</summary>
    public double TrivialError => floquet.Value.TrivialError;

    /// <summary>Whether no multiplier lies outside the unit circle by more than its error.</summary>
    public bool IsStable
    {
        get
        {
            var (exponents, errors, _) = floquet.Value;
            return Array.TrueForAll(Vectors.Indices(exponents.Length), k => exponents[k].Real <= errors[k]);
        }
    }

    internal IReadOnlyList<string> Variables { get; }

    /// <summary>False if they could not be computed, which the study has then reported.</summary>
    internal bool HasExponents
    {
        get
        {
            try
            {
                return floquet.Value is not null;
            }
            catch (ComputationException)
            {
                // The reason is kept: Exponents throws it again.
                return false;
            }
        }
    }

    private BaseSolution Solution => solution ?? throw new InvalidOperationException(
        "Floquet vectors need the field, which a saved orbit does not keep, and an orbit on which no angle goes round.");

    /// <summary>The state at θ.</summary>
    public double[] At(double theta) =>
        Array.ConvertAll(Series.At(theta), value => value.Real).Plus(theta / Math.Tau, Gain);

    /// <summary>The periodic Floquet vector and adjoint of <c>Exponents[index]</c>.</summary>
    /// <exception cref="ComputationException">
    /// The exponent is multiple, or its vector spans too many orders of magnitude.
    /// </exception>
    public FloquetVector FloquetVector(int index) =>
        ComputationException.Guard(() => new FloquetVector(Solution, Exponents[index]));

    /// <summary>The real decomposition T J P − P′ = P E.</summary>
    /// <exception cref="ComputationException">
    /// The frame is too ill-conditioned to be of use, as in most stiff models.
    /// </exception>
    public FloquetFrame FloquetFrame() =>
        ComputationException.Guard(() => new FloquetFrame(RealFrame.Of(Solution, Exponents)));

    /// <inheritdoc/>
    public override string ToString() =>
        $"{(IsStable ? "stable" : "unstable")} orbit at {Format.Number(Value, 12)}, "
        + $"period {Format.Number(Period, 12)}";

    /// <summary>Points from θ = 0 to 2π, close enough to draw a smooth curve.</summary>
    internal List<(double Theta, double[] State)> Curve()
    {
        var mesh = new Mesh(Math.Max(FewestDrawnModes, Series.Modes), Series.Mesh.Map);
        var states = mesh.Values(mesh.Import(Series.Mesh, Series.Rows.Real)).Chunk(Series.Width);

        // A time map can move the grid's first and last points out of [0, 2π).
        var thetas = mesh.Phases.Select(phase => phase - Math.Tau * Math.Floor(phase / Math.Tau));
        double[] gain = Gain;
        var inside = thetas.Zip(states, (theta, state) => (First: theta, state.Plus(theta / Math.Tau, gain))).Where(point => point.First > 0).OrderBy(point => point.First);
        return [(0, At(0)), .. inside, (Math.Tau, At(0).Plus(1, Gain))];
    }

    /// <summary>e^{2πα}. A real multiplier stays exactly real, even if it overflows.</summary>
    private static Complex Multiplier(Complex exponent)
    {
        var (sin, cos) = double.SinCosPi(2 * exponent.Imaginary);
        double size = Math.Exp(Math.Tau * exponent.Real);
        return new(size * cos, sin == 0 ? 0 : size * sin);
    }

    private static ResolvedExponents Restore(SavedOrbit saved) => saved.Exponents is { } known
        ? new(known.Values, known.Errors, known.TrivialError)
        : throw new ComputationException("the multipliers of this orbit could not be computed");
}
