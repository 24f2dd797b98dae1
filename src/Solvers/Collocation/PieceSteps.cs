using Tori.Solvers.Floquet;

namespace Tori.Solvers.Collocation;

/// <summary>
/// The steps round an orbit in pieces: one for each piece, or more where perturbations grow or turn. A long step damps
/// a fast decay too little, which matters only as far as there is growth to undo, so decay gets steps in that measure.
/// </summary>
internal sealed class PieceSteps : IOrbitSteps
{
    // The e-folds of growth, and of decay, that one step may take.
    private const double GrowthPerStep = 1.5;
    private const double DecayPerStep = 2;

    /// <summary>Beyond this rate times a piece's duration, F has more error than the polynomial's own slope.</summary>
    private const double Stiff = 30;

    private readonly PiecewiseOrbit orbit;
    private readonly int[] pieces;
    private readonly double[] offsets;
    private readonly double[] shares;

    public PieceSteps(PiecewiseOrbit orbit, bool resolveAll, int budget)
    {
        this.orbit = orbit;
        var curve = orbit.Curve;
        double[] jacobians = orbit.Sample.Jacobian();
        var (growths, radii) = Rates(jacobians);
        double totalGrowth = Vectors.Sum(growths);
        var wanted = new double[curve.Count];
        for (int j = 0; j < wanted.Length; j++)
        {
            double forDecay = radii[j] / DecayPerStep;
            if (!resolveAll)
                forDecay = Math.Min(forDecay, totalGrowth * (curve.Durations[j] / curve.Period + 1.0 / curve.Count) / 2);
            wanted[j] = Math.Max(growths[j] / GrowthPerStep, forDecay);
        }

        double cut = Math.Min(1, Math.Max(budget, 2.0 * curve.Count) / Vectors.Sum(wanted));
        int[] counts = Array.ConvertAll(wanted, steps => Math.Max(1, (int)Math.Ceiling(cut * steps)));
        int total = counts.Sum();
        pieces = new int[total];
        offsets = new double[total];
        shares = new double[total];
        Stiffness = new double[total];
        for (int j = 0, step = 0; j < counts.Length; j++)
        {
            for (int k = 0; k < counts[j]; k++, step++)
            {
                pieces[step] = j;
                shares[step] = 1.0 / counts[j];
                offsets[step] = k * shares[step];
                Stiffness[step] = radii[j] * shares[step];
            }
        }
        Velocities = VelocitiesAtStarts(jacobians);
    }

    public double[] Stiffness { get; }

    public double[] Velocities { get; }

    public double[] StateAtStart(int step) => States(step, 1, [0]);

    public (double[] Jacobians, double[] Lengths) Batch(int firstStep, int count, double[] nodes)
    {
        var lengths = new double[count * nodes.Length];
        for (int k = 0; k < count; k++)
            lengths.AsSpan(k * nodes.Length, nodes.Length).Fill(shares[firstStep + k] * orbit.Curve.Durations[pieces[firstStep + k]]);
        return (orbit.SampleAt(new double[lengths.Length], States(firstStep, count, nodes)).Jacobian(), lengths);
    }

    private double[] States(int firstStep, int count, double[] nodes)
    {
        int n = orbit.Dimension;
        var states = new double[count * nodes.Length * n];
        Span<double> weights = stackalloc double[Element.Degree + 1];
        for (int point = 0; point < count * nodes.Length; point++)
        {
            int step = firstStep + point / nodes.Length;
            Element.ValueAt(offsets[step] + shares[step] * nodes[point % nodes.Length], weights);
            Element.Combine(weights, orbit.Curve.Piece(pieces[step]), states.AsSpan(point * n, n));
        }
        return states;
    }

    /// <summary>For each piece, the e-folds of growth or radians of turning, and of the fastest decay, at its middle.</summary>
    private (double[] Growths, double[] Radii) Rates(double[] jacobians)
    {
        var (pattern, curve) = (orbit.Dynamics.Pattern, orbit.Curve);
        var growths = new double[curve.Count];
        var radii = new double[curve.Count];
        for (int j = 0; j < curve.Count; j++)
        {
            var matrix = jacobians.AsSpan((j * Element.Degree + Element.Degree / 2) * pattern.Count, pattern.Count);
            var (growth, radius) = pattern.Rates(matrix);

            // The bound can be far too large where fast reactions balance.
            if (growth * curve.Durations[j] > 2 * GrowthPerStep)
                growth = StepPlan.UndampedRate(pattern.ToDense(matrix), pattern.Order);
            growths[j] = growth * curve.Durations[j];
            radii[j] = radius * curve.Durations[j];
        }
        return (growths, radii);
    }

    private double[] VelocitiesAtStarts(double[] jacobians)
    {
        var (pattern, curve, n) = (orbit.Dynamics.Pattern, orbit.Curve, orbit.Dimension);
        double[] velocities = orbit.SampleAt(new double[pieces.Length], States(0, pieces.Length, [0])).Field();
        double[] slopes = curve.OnEachPiece(Element.NodeSlopes);
        var slope = new double[n];
        Span<double> weights = stackalloc double[Element.Degree + 1];
        for (int step = 0; step < pieces.Length; step++)
        {
            int j = pieces[step];
            if (Stiffness[step] < Stiff * shares[step])
                continue;
            Element.ValueAt(offsets[step], weights);
            Element.Combine(weights, slopes.AsSpan(j * (Element.Degree + 1) * n), slope);
            var matrix = jacobians.AsSpan((j * Element.Degree + Element.Degree / 2) * pattern.Count);
            for (int i = 0; i < n; i++)
            {
                if (Math.Abs(matrix[pattern.Diagonal[i]]) * curve.Durations[j] > Stiff)
                    velocities[step * n + i] = slope[i] / curve.Durations[j];
            }
        }
        return velocities;
    }
}
