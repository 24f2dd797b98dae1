using Tori.Solvers.Continuation;

namespace Tori.Solvers.Collocation;

/// <summary>
/// A sharp autonomous orbit as polynomial pieces whose durations h_j are unknowns too:
/// <code>
///     h_j F(v) − dv/ds = 0     at the Gauss points of piece j,
///     a gauge condition        at each end of a piece,
///     log c + log(Σ h_j/2π) = 0.
/// </code>
/// The gauge asks that no move of that end could bring the solution nearer to the anchor, in the weighted norm. So the
/// pieces travel with the spikes of the orbit, and a step need not be as short as a spike is narrow.
/// The unknowns are, in order: v at the nodes; the log h_j; log c; and λ.
/// </summary>
internal sealed record PiecewiseProblem : BaseProblem
{
    /// <summary>An orbit that needs more Fourier modes than this is cut into pieces.</summary>
    public const int SharpModes = 72;

    /// <summary>A piece costs the cube of the variables, so larger models keep their series and sparse solvers.</summary>
    private const int LargestDimension = 64;

    /// <summary>An orbit goes back to a series if it has no more pieces than this, and needs no more modes.</summary>
    private const int SmoothPieces = 20;
    private const int SmoothModes = 24;

    /// <summary>A change of every duration by a factor e counts as this much of a large change.</summary>
    private const double DurationWeight = 0.5;

    // A piece that should be cut into so many is cut before the next step, and into so many at once.
    private const double RecutSoon = 1.15;
    private const double RecutNow = 1.7;

    /// <summary>Pieces are joined when this share of them would do.</summary>
    private const double Coarsen = 0.8;

    /// <summary>Each level of a check has this many times the pieces, which gains two digits at their ends.</summary>
    private const double Refinement = 1.5;

    /// <summary>The weighted step of the difference by which a direction is imported.</summary>
    private const double DifferenceStep = 1e-6;

    private PiecewiseProblem(BaseProblem like, Pieces pieces)
        : base(like.Dynamics, Motion.Autonomous, Mesh.Point, like.Parameters, like.Axes)
    {
        Tolerance = like.Tolerance;
        Pieces = pieces;
    }

    public Pieces Pieces { get; private init; }

    /// <summary>What each variable gains in a period, in the model's units.</summary>
    public double[] Gain { get; private init; } = [];

    /// <summary>Whether an angle goes round. Such an orbit stays in pieces, since a series is periodic.</summary>
    public bool Rotates => Vectors.MaxAbs(Gain) > 0;

    /// <summary>What needs a Fourier mesh takes <see cref="BaseSolution.AsSeries"/> first.</summary>
    public override Mesh Mesh => throw new InvalidOperationException("An orbit in pieces has no Fourier mesh.");

    /// <summary>How many values at nodes there are. The log h_j follow them.</summary>
    public int ValueCount => Pieces.Count * Element.Degree * Dimension;

    public override int StateSize => ValueCount + Pieces.Count;

    /// <summary>Forcing, a turning frame and a second parameter have series only.</summary>
    public static bool Serves(BaseProblem problem) =>
        problem is { Motion: Motion.Autonomous, Drifts: false, Axes.Length: 1, Dimension: <= LargestDimension };

    /// <summary>The problem of a closed curve, given at any times, and its unknowns there.</summary>
    public static PiecewiseOrbit Through(BaseProblem like, Func<double[], double[]> statesAt, double[] durations, double value) =>
        Through(like, Cutting.Fitted(statesAt, durations, Cutting.TailFor(like.Tolerance)), value);

    public static PiecewiseOrbit Through(BaseProblem like, PiecewiseCurve curve, double value)
    {
        double[] x = Unknowns(curve, value);
        var problem = new PiecewiseProblem(like, new(curve.Durations.Times(1 / curve.Period))) { Anchor = x, Gain = like.Dynamics.ToModel(curve.Gain) };
        return new(problem, x);
    }

    /// <summary>The same for an orbit that is a series, whose grid shows where it is fast.</summary>
    public static PiecewiseProblem For(BaseSolution orbit)
    {
        double[] ends = orbit.Mesh.PhasesAt([.. CircleGrid.AtLeast(orbit.Mesh.Modes).Angles(), Math.Tau]);
        double[] durations = ends[1..].Minus(ends[..^1]).Times(1 / orbit.Frequency);
        return Through(orbit.Problem, orbit.StatesAt, durations, orbit.Value).Piecewise;
    }

    public PiecewiseCurve CurveOf(double[] x) =>
        new(x.AsSpan(0, ValueCount), Array.ConvertAll(x[ValueCount..StateSize], Math.Exp), Dynamics.FromModel(Gain));

    /// <summary>The variables that are measured against their own size all through their troughs.</summary>
    public int[] Populations(double[] x) => Trough.Below(Trough.Deep, this, x.AsSpan(0, ValueCount));

    public override BaseSolution At(double[] x) => new PiecewiseOrbit(this, x);

    public override ILinearisation Linearise(double[] x, ILinearisation? nearby) => At(x);

    public override double[] Magnitudes(double[] x, double floor)
    {
        double[] sizes = Array.ConvertAll(new double[Dimension], _ => floor);
        for (int start = 0; start < ValueCount; start += Dimension)
        {
            for (int i = 0; i < sizes.Length; i++)
                sizes[i] = Math.Max(sizes[i], Math.Abs(x[start + i]));
        }
        return sizes;
    }

    /// <summary>
    /// The root of the mean square over the nodes, and over the pieces. A variable that keeps its sign, as a
    /// concentration does, is measured against its own size at each node, so that what happens in its troughs counts.
    /// </summary>
    public override double[] Weights(double[] x)
    {
        var weights = new double[Size];
        double[] sizes = Magnitudes(x, floor: 1);
        int[] populations = Populations(Anchor);
        for (int i = 0; i < Dimension; i++)
        {
            bool keepsSign = Gain[i] == 0;
            for (int at = i; keepsSign && at < ValueCount; at += Dimension)
                keepsSign = Anchor[at] * Anchor[i] > 0;
            double depth = populations.Contains(i) ? Trough.Deepest : Trough.Deep;
            double floor = keepsSign ? depth * sizes[i] : sizes[i];
            for (int at = i; at < ValueCount; at += Dimension)
                weights[at] = Math.Sqrt(2.0 / ValueCount) / Math.Min(sizes[i], floor + 4 * Math.Abs(Anchor[at]));
        }
        weights.AsSpan(ValueCount, Pieces.Count).Fill(DurationWeight / Math.Sqrt(Pieces.Count));
        weights[LogFrequency] = SpeedWeight;
        weights[Parameter] = 1 / Axis.Scale;
        return weights;
    }

    public override BaseProblem Anchored(double[] x) => this with { Anchor = x };

    /// <summary>The gauge is not symmetric in its two solutions, so a step keeps the one in which it began.</summary>
    public override BaseProblem AtEndOfStep(double[] x) => this;

    public override bool SharesGauge(BaseProblem other) => false;

    public override BaseProblem In(Dynamics dynamics)
    {
        var rescaled = this with { Dynamics = dynamics };
        return rescaled with { Anchor = rescaled.Import(this, Anchor) };
    }

    public override double[] Import(BaseProblem from, double[] vector)
    {
        if (from is PiecewiseProblem same && same.Pieces == Pieces)
        {
            return from.Dynamics == Dynamics
                ? vector
                : [.. Dynamics.Import(from.Dynamics, vector[..ValueCount]), .. vector.AsSpan(ValueCount)];
        }

        // The ends keep their places on the pieces that they were cut from; else their shares of the period.
        var orbit = from.At(vector);
        double[] durations = orbit is PiecewiseOrbit old && Pieces.PositionsOn(old.Piecewise.Pieces) is { } positions
            ? old.Curve.DurationsBetween(positions)
            : Pieces.Shares.Times(orbit.Period);
        var curve = PiecewiseCurve.Through(times => Dynamics.Import(from.Dynamics, orbit.StatesAt(times)), durations, Dynamics.FromModel(Gain));
        double[] x = Unknowns(curve, orbit.Value);
        x[LogFrequency] = vector[from.LogFrequency];
        return x;
    }

    public override BaseProblem? Refined(double[] x) => Recut(x, RecutNow, coarsen: 0);

    public override BaseProblem Prepared(double[] x, double[] tangent)
    {
        var rescaled = (PiecewiseProblem)Rescaling.Along(this, x, tangent);
        x = rescaled.Import(this, x);
        var orbit = (PiecewiseOrbit)rescaled.At(x);
        bool mayBeSeries = Pieces.Count <= SmoothPieces && !Rotates && !Trough.IsDeep(orbit);
        if (mayBeSeries && SeriesOfPieces.IfSmooth(orbit, SmoothModes) is { } series)
            return series.Problem;
        rescaled = rescaled with { Anchor = x };
        return rescaled.Recut(x, RecutSoon, Coarsen) ?? rescaled;
    }

    public override BaseProblem Finer(int level) =>
        On(Cutting.Positions(Array.ConvertAll(Pieces.Shares, _ => Math.Pow(Refinement, level))));

    public override Amplitude AmplitudeOf(double[] x, double[] tangent)
    {
        double[] Moving(double[] vector)
        {
            double[] values = vector[..ValueCount];
            var mean = new double[Dimension];
            for (int start = 0; start < ValueCount; start += Dimension)
                Vectors.AddScaled(mean, (double)Dimension / ValueCount, values.AsSpan(start, Dimension));
            for (int start = 0; start < ValueCount; start += Dimension)
                Vectors.AddScaled(values.AsSpan(start), -1, mean);
            return values;
        }
        double[] sizes = Magnitudes(x, floor: 1);
        double[] weights = Array.ConvertAll(Vectors.Indices(ValueCount), at => Math.Sqrt(2.0 / ValueCount) / sizes[at % Dimension]);
        return Amplitude.Of(Moving(x), Moving(tangent), weights);
    }

    public override (BaseProblem Problem, double[] X, double[] Tangent) Doubled(double[] x, double[] tangent)
    {
        double[] Twice(double[] vector) =>
        [
            .. vector.AsSpan(0, ValueCount), .. vector.AsSpan(0, ValueCount),
            .. vector.AsSpan(ValueCount..StateSize), .. vector.AsSpan(ValueCount),
        ];
        double[] doubled = Twice(x);
        doubled[LogFrequency] -= Math.Log(2);
        for (int start = ValueCount; start < 2 * ValueCount; start += Dimension)
            Vectors.AddScaled(doubled.AsSpan(start), 1, Dynamics.FromModel(Gain));
        double[] shares = Pieces.Shares.Times(0.5);
        return (this with { Pieces = new([.. shares, .. shares]), Anchor = doubled, Gain = Gain.Times(2) }, doubled, Twice(tangent));
    }

    /// <summary>Moving a point between cuttings is not linear, so a direction is moved as a difference of points.</summary>
    public static double[] Differenced(BaseProblem to, BaseProblem from, double[] x, double[] direction)
    {
        double length = Newton.Length(direction, from.Weights(x));
        if (length == 0)
            return new double[to.Size];
        double step = DifferenceStep / length;
        double[] moved = to.Import(from, x.Plus(step, direction)).Minus(to.Import(from, x.Plus(-step, direction))).Times(0.5 / step);
        moved[Parameter] = direction[Parameter];
        return moved;
    }

    private static double[] Unknowns(PiecewiseCurve curve, double value) =>
        [.. curve.Values, .. Array.ConvertAll(curve.Durations, Math.Log), Math.Log(Math.Tau / curve.Period), value];

    /// <summary>Null if no piece needs so many cuts, and no fewer than the given share of them would do.</summary>
    private PiecewiseProblem? Recut(double[] x, double cuts, double coarsen)
    {
        var curve = CurveOf(x);
        double[] counts = Cutting.Counts(curve, Cutting.TailFor(Tolerance), Populations(x));
        if (coarsen > 0)
            CanardZones.Resolve((PiecewiseOrbit)At(x), counts);
        double[] graded = Cutting.Graded(counts, curve.Durations);
        if (Vectors.MaxAbs(counts) < cuts && Vectors.Sum(graded) + 1 >= coarsen * Pieces.Count)
            return null;

        // Within a step nothing is joined, so that cutting again comes to an end.
        return On(Cutting.Positions(coarsen > 0 ? graded : Array.ConvertAll(graded, count => Math.Max(1, count))));
    }

    private PiecewiseProblem On(double[] positions)
    {
        var anchor = CurveOf(Anchor);
        var other = this with { Pieces = new(anchor.DurationsBetween(positions).Times(1 / anchor.Period), Pieces, positions) };
        return other with { Anchor = other.Import(this, Anchor) };
    }
}
