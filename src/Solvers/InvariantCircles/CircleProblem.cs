using Tori.Solvers.Continuation;
using Tori.Solvers.InvariantTori;

namespace Tori.Solvers.InvariantCircles;

/// <summary>
/// A torus as a closed curve u(ψ) that the flow brings back onto itself, and the laps that join the two:
/// <code>
///     ∂σ x = τ(ψ) F(x, λ),     x(0, ψ) = u(ψ),     x(1, ψ) = u(ψ + h(ψ)).
/// </code>
/// Forcing fixes τ. The <see cref="PhaseConditions"/> keep the return map (h, τ) constant but for its resonant modes:
/// so the series are as short as those of a rigid rotation, and yet the torus may lock.
/// The unknowns are, in order: the series of u; that of (h, τ); x at the nodes of every lap; and λ.
/// </summary>
/// <param name="Orbit">The field, its scales and the parameter. Its mesh plays no part.</param>
/// <param name="Laps">The mesh.</param>
/// <param name="Tolerance">The size of a negligible Fourier tail.</param>
internal sealed record CircleProblem(BaseProblem Orbit, Laps Laps, double Tolerance)
    : IProblem<CircleProblem>
{
    /// <summary>A change of h by a radian, or of τ by its own size, counts as this much of a large change.</summary>
    private const double MapWeight = 0.2;

    /// <summary>Where λ is among the unknowns.</summary>
    public static Index Parameter => ^1;

    /// <summary>Whether Newton's method also shortens the series; see <see cref="Straightening"/>.</summary>
    public bool Straightens { get; init; }

    /// <summary>Whether the return map must stay a rigid turn, however near a resonance it is.</summary>
    public bool IsRigid { get; init; }

    /// <summary>Whether the tolerance holds all along the laps, as a surface needs, and not only on the curve.</summary>
    public bool ResolvesLaps { get; init; }

    /// <summary>The most modes in ψ.</summary>
    public int MostModes { get; init; } = CircleResolution.MostModes;

    /// <summary>Null unless a step of a branch is being taken.</summary>
    public StepCeiling? Ceiling { get; init; }

    /// <summary>About the real part of the slowest normal exponent, in θ-time.</summary>
    public double Contraction { get; init; }

    Index IProblem<CircleProblem>.Parameter => Parameter;

    public int Dimension => Orbit.Dimension;

    public bool IsForced => Orbit.Motion == Motion.Forced;

    /// <summary>The tangents along which the curve can slide: u′, and F unless there is forcing.</summary>
    public int Slides => IsForced ? 1 : 2;

    /// <summary>Where the series of u is.</summary>
    public Range Curve => ..(Laps.Waves * Dimension);

    /// <summary>Where the series of (h, τ) is.</summary>
    public Range Map => Curve.End..(Curve.End.Value + Laps.Waves * ReturnMap.Width);

    /// <summary>Where the states at the nodes are, lap by lap.</summary>
    public Range Nodes => Map.End..Parameter;

    public int Size => Map.End.Value + Laps.Count * Laps.Width + 1;

    /// <summary>Truncation, not rounding, limits the accuracy, so Newton's method stops at the tolerance.</summary>
    public NewtonGoal Goal => new(Tolerance, 300 * Tolerance, 12);

    public double MeanAdvance(double[] x) => x[Map.Start.Value + ReturnMap.Advance];

    /// <summary>The unknowns, from the whole path and (h, τ) of every lap.</summary>
    public double[] Pack(double[] paths, double[] map, double value)
    {
        double[] curve = Laps.Starts.Analyse(Dense.Columns(paths, Dimension + Laps.Width, 0, Dimension), Laps.Modes);
        return [.. curve, .. Laps.Starts.Analyse(map, Laps.Modes), .. Laps.Import(Laps, paths), value];
    }

    /// <summary>The whole path of every lap.</summary>
    public double[] Paths(double[] x) =>
        Dense.SideBySide(Laps.Starts.Synthesise(x.AsSpan(Curve), Dimension), x.AsSpan(Nodes), Laps.Count);

    /// <summary>The series of (h, τ), with the τ that any forcing imposes.</summary>
    public double[] MapOf(double[] x)
    {
        double[] map = x[Map];
        if (IsForced)
            map[ReturnMap.Time] = Math.Tau / Orbit.ForcedFrequency(Orbit.ParametersAt(x[Parameter]));
        return map;
    }

    /// <summary>h at the start of every lap.</summary>
    public double[] Advances(double[] x) =>
        Dense.Columns(Laps.Starts.Synthesise(x.AsSpan(Map), ReturnMap.Width), ReturnMap.Width, ReturnMap.Advance, 1);

    public ISolution SolutionAt(double[] x) => new CircleSolution(this, x);

    public ILinearisation Linearise(double[] x, ILinearisation? nearby) =>
        new CircleLinearisation(this, x, nearby as CircleLinearisation);

    /// <summary>The largest size of each variable on the torus, but no less than the floor.</summary>
    public double[] Magnitudes(double[] x, double floor)
    {
        var sizes = new double[Dimension];
        Array.Fill(sizes, floor);
        var states = x.AsSpan(Nodes);
        for (int start = 0; start < states.Length; start += Laps.Stages * Dimension)
        {
            for (int i = 0; i < sizes.Length; i++)
                sizes[i] = Math.Max(sizes[i], Math.Abs(states[start + i]));
        }
        return sizes;
    }

    public double[] Weights(double[] x)
    {
        double[] ofState = Array.ConvertAll(Magnitudes(x, floor: 1), size => 1 / (size * Math.Sqrt(Dimension)));
        double[] ofMap = [MapWeight, IsForced ? 0 : MapWeight / x[Map.Start.Value + ReturnMap.Time]];
        var weights = new double[x.Length];
        Repeat(ofState, weights.AsSpan(Curve));
        Repeat(ofMap, weights.AsSpan(Map));
        Repeat(ofState.Times(1 / Math.Sqrt(Laps.Count * Laps.Nodes)), weights.AsSpan(Nodes));
        weights[Parameter] = 1 / Orbit.Axis.Scale;
        return weights;
    }

    /// <summary>The part of a vector's curve that depends on ψ, less what only runs along the flow at x.</summary>
    public double[] Tube(double[] x, double[] vector)
    {
        int n = Dimension;
        double[] tube = vector[Curve];
        Array.Clear(tube, 0, n);
        if (IsForced)
            return tube;
        double[] flow = x[..n].Times(-Laps.Count);
        for (int lap = 0; lap < Laps.Count; lap++)
            Vectors.AddScaled(flow, 1, x.AsSpan(Map.End.Value + lap * Laps.Width, n));
        var along = Vectors.Orthonormal([flow]);
        for (int start = n; start < tube.Length; start += n)
            Vectors.ProjectOut(tube.AsSpan(start, n), along);
        return tube;
    }

    public double Thickness(double[] x) => Newton.Length(Tube(x, x), Weights(x));

    /// <summary>The closing row that holds the thickness.</summary>
    public double[] ThicknessRow(double[] x) => Newton.Row(Tube(x, x).Resized(x.Length), Weights(x));

    /// <summary>The phase conditions bind each of Newton's steps, and so need no anchor.</summary>
    public CircleProblem Anchored(double[] x) => this;

    public CircleProblem? Refined(double[] x) =>
        CircleResolution.Finer(this, x) is { } finer ? this with { Laps = finer } : null;

    public CircleProblem Prepared(double[] x, double[] tangent)
    {
        var next = CircleResolution.ForNextStep(this, x) ?? Laps;
        return this with { Laps = next, Ceiling = new(next.Modes) };
    }

    /// <summary>None: a torus that is returned is checked by its residual between the grid points.</summary>
    public CircleProblem? Finer(int level) => null;

    public double[] Import(CircleProblem from, double[] vector) => from.Laps == Laps
        ? vector
        :
        [
            .. vector[from.Curve].Resized(Laps.Waves * Dimension),
            .. vector[from.Map].Resized(Laps.Waves * ReturnMap.Width),
            .. Laps.Import(from.Laps, from.Paths(vector)),
            vector[Parameter],
        ];

    private static void Repeat(double[] pattern, Span<double> target)
    {
        for (int start = 0; start < target.Length; start += pattern.Length)
            pattern.CopyTo(target[start..]);
    }
}
