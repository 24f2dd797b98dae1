using Tori.Solvers.Floquet;

namespace Tori.Solvers.InvariantCircles;

/// <summary>
/// The mesh of a torus as trajectories that go once round it. They start at equally spaced angles ψ of a closed curve,
/// and share their steps in σ, the share of the lap that has passed. A path is a lap's start and then its states at the
/// Radau nodes of every step.
/// </summary>
/// <param name="Starts">The angles ψ.</param>
/// <param name="Knots">The ends of the steps, from 0 to 1.</param>
/// <param name="Dimension">The number of variables.</param>
internal sealed record Laps(CircleGrid Starts, double[] Knots, int Dimension)
{
    public static RadauRule Rule => RadauRule.NinthOrder;

    public static int Stages => Rule.Nodes.Length;

    /// <summary>The places in a unit step through which its polynomial passes.</summary>
    public static double[] StepPoints { get; } = [0, .. RadauRule.NinthOrder.Nodes];

    public int Count => Starts.Points;

    public int Steps => Knots.Length - 1;

    /// <summary>The modes of a series in ψ.</summary>
    public int Modes => (Count - 1) / 2;

    /// <summary>The coefficients of one such series.</summary>
    public int Waves => 2 * Modes + 1;

    /// <summary>The nodes of one lap.</summary>
    public int Nodes => Steps * Stages;

    /// <summary>The numbers at the nodes of one lap.</summary>
    public int Width => Nodes * Dimension;

    public static CircleGrid StartsFor(int modes) => CircleGrid.AtLeast(2 * modes + 2);

    public static double[] EqualSteps(int steps) =>
        Array.ConvertAll(Vectors.Indices(steps + 1), k => k / (double)steps);

    public double Length(int step) => Knots[step + 1] - Knots[step];

    /// <summary>σ at the nodes of a lap.</summary>
    public double[] Shares() => Array.ConvertAll(
        Vectors.Indices(Nodes), node => Knots[node / Stages] + Rule.Nodes[node % Stages] * Length(node / Stages));

    /// <summary>The weight of each node in an integral over σ.</summary>
    public double[] Quadrature()
    {
        double[] weights = Rule.Quadrature()[^Stages..];
        return Array.ConvertAll(Vectors.Indices(Nodes), node => weights[node % Stages] * Length(node / Stages));
    }

    /// <summary>The step that holds σ.</summary>
    public int StepAt(double share)
    {
        int found = Array.BinarySearch(Knots, share);
        return Math.Clamp(found >= 0 ? found : ~found - 1, 0, Steps - 1);
    }

    /// <summary>The states of a path at one step's start and nodes.</summary>
    public ReadOnlySpan<double> StepOf(ReadOnlySpan<double> path, int step) =>
        path.Slice(step * Stages * Dimension, (Stages + 1) * Dimension);

    /// <summary>Several paths, each at the same values of σ, from the polynomials of their steps.</summary>
    public double[] Interpolate(ReadOnlySpan<double> paths, ReadOnlySpan<double> shares)
    {
        int n = Dimension;
        int count = paths.Length / (n + Width);
        var result = new double[count * shares.Length * n];
        for (int j = 0; j < shares.Length; j++)
        {
            int step = StepAt(shares[j]);
            double[] weights = Roots.Lagrange(StepPoints, (shares[j] - Knots[step]) / Length(step));
            for (int lap = 0; lap < count; lap++)
            {
                var states = StepOf(paths[(lap * (n + Width))..], step);
                var target = result.AsSpan((lap * shares.Length + j) * n, n);
                for (int k = 0; k < weights.Length; k++)
                    Vectors.AddScaledInline(target, weights[k], states.Slice(k * n, n));
            }
        }
        return result;
    }

    /// <summary>The states at the nodes here of paths that are given on another mesh.</summary>
    public double[] Import(Laps from, double[] paths)
    {
        double[] states = from.Knots == Knots
            ? Dense.Columns(paths, Dimension + Width, Dimension, Width)
            : from.Interpolate(paths, Shares());
        return from.Starts == Starts
            ? states
            : Starts.Synthesise(from.Starts.Analyse(states, Math.Min(Modes, from.Modes)), Width);
    }
}
