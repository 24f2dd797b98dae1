using System.Collections.Concurrent;
using Tori.Compile;

namespace Tori.Solvers.BaseSolutions;

/// <summary>A declared symmetry x ↦ e^{sA} x, in scaled variables.</summary>
internal sealed class Rotation
{
    /// <summary>A part of a vector smaller than this share is rounding.</summary>
    private const double Negligible = 1e-8;

    /// <summary>States nearer to the origin are measured against this size, so their noise is not motion.</summary>
    private const double SmallestSize = 1e-4;

    /// <summary>Over one radian, the next term of the exponential series is below rounding.</summary>
    private const int TaylorTerms = 18;

    private readonly Generator generator;
    private readonly double[] values;
    private readonly int[] entries;
    private readonly int n;

    /// <summary>e^{2πA/N} for each N that was asked for; negative N turns backwards.</summary>
    private readonly ConcurrentDictionary<int, Entry[]> steps = new();

    public Rotation(Generator generator, Sparsity pattern, double[] scale)
    {
        this.generator = generator;
        n = scale.Length;
        values = [.. generator.Values];
        entries = new int[values.Length];
        for (int e = 0; e < values.Length; e++)
        {
            int row = generator.Rows[e], column = generator.Columns[e];
            values[e] = values[e] * scale[column] / scale[row];
            entries[e] = pattern.IndexOf(row, column);
        }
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
    public bool Moves(double[] states, double share = Negligible) =>
        Vectors.MaxAbs(Apply(states)) > share * Math.Max(SmallestSize, Vectors.MaxAbs(states));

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

    /// <summary>
    /// The series of one state's circle, and the order k of the state's own symmetry: a k-th of a turn leaves it fixed.
    /// The series goes round the circle once, not k times.
    /// </summary>
    public (double[] Series, int Fold) Loop(double[] state, double sense)
    {
        var grid = CircleGrid.AtLeast(2 * Harmonics + 2);
        double[] series = grid.Analyse(Circles(state, grid, sense), Harmonics);
        int fold = SymmetryOrder(Series.Envelope(series, n));
        var once = new double[Series.Length(Harmonics / fold, n)];
        Array.Copy(series, once, n);
        for (int k = 1; k <= Harmonics / fold; k++)
            Array.Copy(series, (2 * k * fold - 1) * n, once, (2 * k - 1) * n, 2 * n);
        return (once, fold);
    }

    /// <summary>The greatest common divisor of the harmonics that are present.</summary>
    private static int SymmetryOrder(double[] envelope)
    {
        int divisor = 0;
        for (int k = 1; k < envelope.Length; k++)
        {
            if (envelope[k] > Negligible * envelope.Skip(1).Max())
                divisor = (int)BigInteger.GreatestCommonDivisor(divisor, k);
        }
        return Math.Max(divisor, 1);
    }

    /// <summary>The nonzero entries of e^{sA}.</summary>
    private Entry[] Exponential(double angle)
    {
        List<Entry> nonzero = [];
        for (int column = 0; column < n; column++)
        {
            double[] image = Rotated(Vectors.Unit(n, column), angle);
            for (int row = 0; row < n; row++)
            {
                if (image[row] != 0)
                    nonzero.Add(new Entry(row, column, image[row]));
            }
        }
        return [.. nonzero];
    }

    /// <summary>e^{sA} x, by Taylor's series over substeps that turn no mode by more than one radian.</summary>
    private double[] Rotated(double[] state, double angle)
    {
        int substeps = (int)Math.Ceiling(Harmonics * Math.Abs(angle));
        for (int substep = 0; substep < substeps; substep++)
        {
            double[] term = state;
            for (int order = 1; order <= TaylorTerms; order++)
            {
                term = Apply(term).Times(angle / substeps / order);
                state = state.Plus(1, term);
            }
        }
        return state;
    }

    private sealed record Entry(int Row, int Column, double Value);
}
