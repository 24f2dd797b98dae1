using Tori.Solvers.Collocation;
using Tori.Solvers.Continuation;

namespace Tori.Solvers.Loops;

/// <summary>
/// A homoclinic orbit as polynomial pieces, with projection conditions (Beyn) at its two ends:
/// <code>
///     e^τ F(u) − du/ds = 0                       at the Gauss points,
///     P_s (u_first − x) + P_u (u_last − x) = 0,  so it leaves and reaches x in the right subspaces,
///     F(x) = 0,
/// </code>
/// and two gauges, which ask that no shift or stretch of s could bring u − x nearer to the anchor. The error of cutting it
/// off is at most the square of the ends' distances from x. The unknowns are, in order: u at the nodes; τ; the saddle x;
/// and the parameters. With one parameter the solution is a point, and with two a curve.
/// </summary>
/// <param name="Steady">The problem of the saddle.</param>
/// <param name="Breaks">The s at which each piece starts, and then that of the end. All cuttings share one s.</param>
/// <param name="Gain">The whole turns by which the saddle at the end differs from that at the start.</param>
internal sealed record LoopProblem(BaseProblem Steady, double[] Breaks, double[] Gain) : IPlaneProblem<LoopProblem>
{
    /// <summary>A change of the unit of time by a factor e counts as this much of a large change.</summary>
    private const double TimeWeight = 0.25;

    public static NewtonGoal Goal { get; } = new(1e-11, 1e-8);

    /// <summary>The rates at which the orbit is carried on beyond its first and last break, per unit of s.</summary>
    public (double Leaving, double Arriving) Decay { get; init; }

    /// <summary>The rows of the two gauges.</summary>
    public double[][] Gauges { get; private init; } = [];

    public double[] Anchor { get; private init; } = [];

    public Index Parameter => BaseProblem.Parameter;

    public bool HasMesh => true;

    public int Dimension => Steady.Dimension;

    public int Count => Breaks.Length - 1;

    /// <summary>How many values at nodes there are. τ follows them.</summary>
    public int ValueCount => (Count * Element.Degree + 1) * Dimension;

    /// <summary>s at every node.</summary>
    public double[] Nodes => Array.ConvertAll(Vectors.Indices(Count * Element.Degree + 1), node =>
    {
        int j = Math.Min(node / Element.Degree, Count - 1);
        return double.Lerp(Breaks[j], Breaks[j + 1], Element.Nodes[node - j * Element.Degree]);
    });

    public Index ParameterOf(int axis) => Steady.ParameterOf(axis);

    public Loop At(double[] x) => new(this, x);

    public ISolution SolutionAt(double[] x) => At(x);

    public ILinearisation Linearise(double[] x, ILinearisation? nearby) => At(x);

    /// <summary>The values as a curve in s. An open curve is a closed one that gains the difference of its ends.</summary>
    public PiecewiseCurve CurveOf(double[] values) => new(
        values.AsSpan(0, ValueCount - Dimension),
        Breaks[1..].Minus(Breaks[..^1]),
        values[(ValueCount - Dimension)..ValueCount].Minus(values[..Dimension]));

    /// <summary>The size of each variable, but no less than its natural one.</summary>
    public double[] Sizes(double[] x)
    {
        double[] sizes = Array.ConvertAll(Gain, _ => 1.0);
        for (int start = 0; start < ValueCount; start += sizes.Length)
        {
            for (int i = 0; i < sizes.Length; i++)
                sizes[i] = Math.Max(sizes[i], Math.Abs(x[start + i]));
        }
        return sizes;
    }

    public double[] Weights(double[] x)
    {
        double[] ofNode = Array.ConvertAll(Sizes(x), size => 1 / (size * Math.Sqrt(ValueCount)));
        var weights = new double[x.Length];
        for (int start = 0; start < ValueCount; start += ofNode.Length)
            ofNode.CopyTo(weights, start);
        weights[ValueCount] = TimeWeight;
        Steady.Weights(x[(ValueCount + 1)..]).CopyTo(weights, ValueCount + 1);
        return weights;
    }

    public LoopProblem Anchored(double[] x)
    {
        // ∫ ⟨u − anchor, d anchor/ds⟩ ds by Lobatto's rule, and the same times s less that of the fastest node.
        int n = Dimension;
        double[] slopes = CurveOf(x).OnEachPiece(Element.NodeSlopes);
        double[] sizes = Sizes(x);
        var shift = new double[ValueCount];
        for (int j = 0, at = 0; j < Count; j++)
        {
            for (int k = 0; k <= Element.Degree; k++)
            {
                for (int i = 0; i < n; i++)
                    shift[(j * Element.Degree + k) * n + i] += Element.NodeWeights[k] * slopes[at++] / (sizes[i] * sizes[i]);
            }
        }
        double[] nodes = Nodes;
        double centre = nodes[Vectors.PlaceOfLeast(shift.Times(-1)) / n];
        double[] stretch = [.. shift];
        for (int node = 0; node < nodes.Length; node++)
            Vectors.Scale(stretch.AsSpan(node * n, n), nodes[node] - centre);
        return this with { Anchor = x, Gauges = [OfExcursion(shift, x.Length), OfExcursion(stretch, x.Length)] };
    }

    /// <summary>A row on the nodes, made to read u − x. A small loop can move further than it is high.</summary>
    public double[] OfExcursion(double[] row, int length)
    {
        double[] whole = row.Resized(length);
        for (int start = 0; start < ValueCount; start += Dimension)
            Vectors.AddScaled(whole.AsSpan(ValueCount + 1, Dimension), -1, row.AsSpan(start, Dimension));
        return whole;
    }

    /// <summary>
    /// The gauge of stretching is not symmetric in its two solutions, so a step keeps the one in which it began.
    /// </summary>
    public LoopProblem AtEndOfStep(double[] x) => this;

    public bool SharesGauge(LoopProblem other) => false;

    public LoopProblem? Refined(double[] x) => LoopCutting.IfTooCoarse(At(x)) is { } breaks ? On(breaks, x) : null;

    public LoopProblem Prepared(double[] x, double[] tangent)
    {
        var anchored = Anchored(x);
        return LoopCutting.ForNextStep(At(x)) is { } breaks ? anchored.On(breaks, x) : anchored;
    }

    public LoopProblem Finer(int level) => On(LoopCutting.Finer(At(Anchor), level), Anchor);

    /// <summary>Beyond the other's ends, the distance from the saddle falls exponentially.</summary>
    public double[] Import(LoopProblem from, double[] vector) => Import(from, vector, Gain);

    public double[] ImportDirection(LoopProblem from, double[] x, double[] direction) =>
        Import(from, direction, Gain.Times(0));

    /// <summary>A row is imported as the direction whose weighted inner product it takes.</summary>
    public double[] ImportRow(LoopProblem from, double[] x, double[] row)
    {
        if (from.Breaks == Breaks)
            return row;
        double[] direction = Newton.Direction(row, from.Weights(x));
        return Newton.Row(ImportDirection(from, x, direction), Weights(Import(from, x)));
    }

    private double[] Import(LoopProblem from, double[] vector, double[] gain)
    {
        if (from.Breaks == Breaks)
            return vector;
        int n = Dimension;
        var (first, last, nodes) = (from.Breaks[0], from.Breaks[^1], Nodes);
        double[] saddle = vector[(from.ValueCount + 1)..][..n];
        double[] values = from.CurveOf(vector).At(Array.ConvertAll(nodes, s => Math.Clamp(s, first, last) - first));
        for (int node = 0; node < nodes.Length; node++)
        {
            double beyond = Math.Max(Decay.Leaving * (first - nodes[node]), Decay.Arriving * (nodes[node] - last));
            for (int i = 0; beyond > 0 && i < n; i++)
                values[node * n + i] = double.Lerp(saddle[i] + (nodes[node] > last ? gain[i] : 0), values[node * n + i], Math.Exp(-beyond));
        }
        return [.. values, .. vector.AsSpan(from.ValueCount)];
    }

    private LoopProblem On(double[] breaks, double[] x)
    {
        var other = this with { Breaks = breaks, Decay = At(x).Decay };
        return other.Anchored(other.Import(this, Anchor));
    }
}
