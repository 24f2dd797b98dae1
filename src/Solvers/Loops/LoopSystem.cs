using System.Runtime.CompilerServices;
using Tori.Solvers.Collocation;

namespace Tori.Solvers.Loops;

/// <summary>
/// Newton's equations of a <see cref="LoopProblem"/>, solved directly in O(N). The saddle follows from the parameters,
/// and each piece's nodes from its first one. What is left has, at each break, the unknowns
/// <code>
///     y (the node),  its own copy of p = (τ, parameters),  and the sums of the gauges and the closing row so far,
/// </code>
/// and is banded. The change of the projections is left out, since it multiplies the ends' tiny distances.
/// </summary>
internal sealed class LoopSystem
{
    private readonly Loop loop;
    private readonly int n, scalars, count;
    private readonly double[] units;
    private readonly BandLu atSaddle;
    private readonly BandLu[] pieces;

    /// <summary>For each piece, how its later nodes depend on (y, p), row by row.</summary>
    private readonly double[][] responses;

    /// <summary>How the saddle depends on each of p.</summary>
    private readonly double[][] saddleSlopes;

    public LoopSystem(Loop loop)
    {
        this.loop = loop;
        var (problem, axes) = (loop.Problem, loop.Problem.Steady.Axes);
        n = problem.Dimension;
        scalars = 1 + axes.Length;
        count = problem.Count;
        units = [1, .. Array.ConvertAll(axes, axis => axis.Scale)];
        atSaddle = BandLu.OfDense(loop.Saddle.Jacobian, n);
        saddleSlopes = [new double[n], .. Array.ConvertAll(axes, axis => loop.Equilibrium.Sample.ByParameter(axis.Index).Times(-axis.Scale))];
        Array.ForEach(saddleSlopes, slope => atSaddle.Solve(slope));

        Work.Add(count * (1500L + (long)Length * Length * (8 + Length / 8)));
        double[] jacobians = loop.Sample.Jacobian();
        double[][] columns = [loop.Field, .. Array.ConvertAll(axes, axis => loop.Sample.ByParameter(axis.Index).Times(axis.Scale))];
        pieces = new BandLu[count];
        responses = new double[count][];
        for (int j = 0; j < count; j++)
            Condense(j, jacobians, columns);
    }

    /// <summary>The equations of a piece, and the values at its later nodes.</summary>
    private int Length => Element.Degree * n;

    private int Width => n + scalars;

    private int Block => n + 2 * scalars;

    /// <summary>There are as many rows as scalars. Null if the system is singular.</summary>
    public double[]? Solve(double[][] rows, double[] right)
    {
        Work.Add(count * (800L + 2L * Length * Length + 4L * Block * Block * Block));
        int values = loop.Problem.ValueCount;
        double[] saddle = right[values..(values + n)];
        atSaddle.Solve(saddle);
        double[] factors = Array.ConvertAll(rows, row => 1 / Vectors.MaxAbs(row));
        rows = Array.ConvertAll(Vectors.Indices(scalars), r => rows[r].Resized(right.Length).Times(factors[r]));

        var band = new BandLu((count + 1) * Block, 2 * Block - 1);
        var reduced = new double[(count + 1) * Block];
        var solution = new double[right.Length];
        int stable = loop.Saddle.StableCount;
        double[] ends = right[(values - n)..values].Plus(1, saddle);
        Project(loop.Saddle.RowsOf(loop.Saddle.Stable, stable), 0, 0, ends, band, reduced);
        for (int r = 0; r < scalars; r++)
            band.Add(stable + r, Width + r, 1);
        for (int j = 0; j < count; j++)
        {
            var later = solution.AsSpan(n + j * Length, Length);
            right.AsSpan(j * Length, Length).CopyTo(later);
            pieces[j].Solve(later);
            Link(j, stable + scalars + j * Block, later, rows, band, reduced);
        }

        int last = stable + scalars + count * Block;
        Project(loop.Saddle.RowsOf(loop.Saddle.Unstable, n - stable), last, count * Block, ends, band, reduced);
        for (int r = 0; r < scalars; r++)
        {
            var ofSaddle = rows[r].AsSpan(values + 1, n);
            var target = band.Row(last + n - stable + r)[(count * Block)..];
            for (int k = 0; k < scalars; k++)
                target[n + k] = rows[r][PlaceOf(k)] * units[k] + Vectors.Dot(ofSaddle, saddleSlopes[k]);
            target[Width + r] = 1;
            reduced[last + n - stable + r] = factors[r] * right[values + n + r] - Vectors.Dot(ofSaddle, saddle);
        }
        band.Factor().Solve(reduced);

        reduced.AsSpan(0, n).CopyTo(solution);
        for (int j = 0; j < count; j++)
            Dense.AddProduct(solution.AsSpan(n + j * Length, Length), responses[j], reduced.AsSpan(j * Block, Width));
        for (int k = 0; k < scalars; k++)
        {
            solution[PlaceOf(k)] = reduced[n + k] * units[k];
            Vectors.AddScaled(saddle, reduced[n + k], saddleSlopes[k]);
        }
        saddle.CopyTo(solution, values + 1);
        return Vectors.IsFinite(solution) ? solution : null;
    }

    private int PlaceOf(int scalar) => loop.Problem.ValueCount + (scalar == 0 ? 0 : n + scalar);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Condense(int j, double[] jacobians, double[][] columns)
    {
        var pattern = loop.Problem.Steady.Dynamics.Pattern;
        var (rows, entries) = (pattern.Rows, pattern.Columns);
        double duration = loop.TimeUnit * loop.Curve.Durations[j];
        var lu = new BandLu(Length, Length);
        var response = new double[Length * Width];
        for (int g = 0; g < Element.Degree; g++)
        {
            int point = j * Element.Degree + g;
            var (values, slopes) = (Element.GaussValues[g], Element.GaussSlopes[g]);
            for (int e = 0; e < rows.Length; e++)
            {
                double entry = duration * jacobians[point * rows.Length + e];
                var row = lu.Row(g * n + rows[e]);
                response[(g * n + rows[e]) * Width + entries[e]] = -values[0] * entry;
                for (int k = 1; k <= Element.Degree; k++)
                    row[(k - 1) * n + entries[e]] = values[k] * entry;
            }
            for (int i = 0; i < n; i++)
            {
                var row = lu.Row(g * n + i);
                response[(g * n + i) * Width + i] += slopes[0];
                for (int k = 1; k <= Element.Degree; k++)
                    row[(k - 1) * n + i] -= slopes[k];
                for (int k = 0; k < scalars; k++)
                    response[(g * n + i) * Width + n + k] = -duration * columns[k][point * n + i];
            }
        }
        lu.Factor().Solve(response, Width);
        pieces[j] = lu;
        responses[j] = response;
    }

    /// <summary>The conditions at one end: rows · (y − saddle) is given.</summary>
    private void Project(double[][] rows, int first, int block, double[] ends, BandLu band, double[] reduced)
    {
        for (int r = 0; r < rows.Length; r++)
        {
            var target = band.Row(first + r)[block..];
            rows[r].CopyTo(target);
            for (int k = 0; k < scalars; k++)
                target[n + k] = -Vectors.Dot(rows[r], saddleSlopes[k]);
            reduced[first + r] = Vectors.Dot(rows[r], ends);
        }
    }

    /// <summary>The unknowns at the end of piece j from those at its start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Link(int j, int first, ReadOnlySpan<double> later, double[][] rows, BandLu band, double[] reduced)
    {
        var response = responses[j];
        for (int i = 0; i < Block; i++)
        {
            var target = band.Row(first + i)[(j * Block)..];
            target[Block + i] = -1;
            if (i < n)
            {
                response.AsSpan((Length - n + i) * Width, Width).CopyTo(target);
                reduced[first + i] = -later[Length - n + i];
                continue;
            }
            target[i] = 1;
            if (i < Width)
                continue;

            var row = rows[i - Width].AsSpan(n + j * Length, Length);
            if (j == 0)
                rows[i - Width].AsSpan(0, n).CopyTo(target);
            for (int k = 0; k < row.Length; k++)
            {
                for (int c = 0; c < Width; c++)
                    target[c] += row[k] * response[k * Width + c];
            }
            reduced[first + i] = -Vectors.Dot(row, later);
        }
    }
}
