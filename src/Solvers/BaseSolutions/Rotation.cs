using System.Collections.Concurrent;
using Tori.Compile;

namespace Tori.Solvers.BaseSolutions;

/// <summary>A declared symmetry x ↦ e^{sA} x, in scaled variables.</summary>
internal sealed class Rotation
{
    /// <summary>A part of a vector smaller than this share is rounding.</summary>
    private const double Negligible = 1e-8;

    private readonly Generator generator;
    private readonly double[] values;
    private readonly int[] entries;
    private readonly int n;
    private readonly ConcurrentDictionary<int, Entry[]> steps = new();

    public Rotation(Generator generator, Sparsity pattern, double[] scale)
    {
        (this.generator, n) = (generator, scale.Length);
        values = [.. generator.Values.Select((value, e) => value * scale[generator.Columns[e]] / scale[generator.Rows[e]])];
        entries = [.. generator.Rows.Select((row, e) => pattern.IndexOf(row, generator.Columns[e]))];
    }

    /// <summary>The largest frequency of A.</summary>
    public int Harmonics => generator.Harmonics;

    /// <summary>A x, for each of several states.</summary>
    public double[] Apply(double[] states)
    {
        var result = new double[states.Length];
        for (int start = 0; start < states.Length; start += n)
        {
            for (int e = 0; e < values.Length; e++)
                result[start + generator.Rows[e]] += values[e] * states[start + generator.Columns[e]];
        }
        return result;
    }

    /// <summary>Adds a multiple of A to each of several Jacobians.</summary>
    public void AddTo(double[] jacobians, int count, double factor)
    {
        for (int start = 0; start < jacobians.Length; start += count)
        {
            for (int e = 0; e < values.Length; e++)
                jacobians[start + entries[e]] += factor * values[e];
        }
    }

    /// <summary>Whether the rotation moves these states.</summary>
    public bool Moves(double[] states, double share = Negligible) => Vectors.MaxAbs(Apply(states)) > share * Math.Max(1e-4, Vectors.MaxAbs(states));

    /// <summary>e^{±sA} of all the states, at each point s of a grid.</summary>
    public double[] Circles(double[] states, CircleGrid grid, double sense = 1)
    {
        var step = steps.GetOrAdd(sense < 0 ? -grid.Points : grid.Points, signed => Exponential(Math.Tau / signed));
        double[] result = states.Resized(grid.Points * states.Length);
        for (int start = states.Length; start < result.Length; start += n)
        {
            foreach (var (row, column, value) in step)
                result[start + row] += value * result[start - states.Length + column];
        }
        return result;
    }

    /// <summary>The series of one state's circle, gone round once even if the state is symmetric under a k-th of a turn; and that k.</summary>
    public (double[] Series, int Fold) Loop(double[] state, double sense)
    {
        var grid = CircleGrid.AtLeast(2 * Harmonics + 2);
        double[] series = grid.Analyse(Circles(state, grid, sense), Harmonics), envelope = Series.Envelope(series, n);
        int fold = 0;
        for (int k = 1; k <= Harmonics; k++)
            fold = envelope[k] > Negligible * envelope.Skip(1).Max() ? (int)BigInteger.GreatestCommonDivisor(fold, k) : fold;
        fold = Math.Max(fold, 1);
        return ([.. series[..n], .. Enumerable.Range(1, Harmonics / fold).SelectMany(k => series[((2 * k * fold - 1) * n)..((2 * k * fold + 1) * n)])], fold);
    }

    /// <summary>The nonzero entries of e^{sA}, by Taylor's series over substeps that turn no mode by more than one radian.</summary>
    private Entry[] Exponential(double angle)
    {
        int substeps = (int)Math.Ceiling(Harmonics * Math.Abs(angle));
        return [.. Enumerable.Range(0, n).SelectMany(column =>
        {
            double[] image = Vectors.Unit(n, column);
            for (int substep = 0; substep < substeps; substep++)
            {
                double[] term = image;
                for (int order = 1; order <= 18; order++)
                    image = image.Plus(1, term = Apply(term).Times(angle / substeps / order));
            }
            return image.Select((value, row) => new Entry(row, column, value)).Where(entry => entry.Value != 0);
        })];
    }

    private sealed record Entry(int Row, int Column, double Value);
}
