using System.Runtime.CompilerServices;

namespace Tori.Solvers.Collocation;

/// <summary>
/// Newton's equations of a <see cref="PiecewiseProblem"/>, solved directly in O(N). Each piece first eliminates its
/// inner nodes. What is left has, for each piece, the unknowns
/// <code>
///     y (its first node),  log h,  its own copy of λ,  p (its part in the gauge at its start),  q,
/// </code>
/// where q sums the closing row over the pieces before it. The copies and sums leave no dense row or column, so with
/// the ring folded flat the system is banded, and is pivoted as a whole. That matters in a canard explosion, where it
/// would be singular to rounding without λ and the closing row.
/// </summary>
internal sealed class CondensedSystem
{
    /// <summary>The rows of a piece that take no part in pivoting: the two gauge rows and the closing row.</summary>
    private const int PassiveRows = 3;

    private readonly PiecewiseOrbit orbit;
    private readonly PiecewiseProblem problem;
    private readonly double[] closing;
    private readonly double[] right;
    private readonly int[] populations;
    private readonly int n;
    private readonly int count;

    /// <summary>The columns of a piece's matrix are its inner nodes, its two ends, log h, λ and the right-hand side.</summary>
    private readonly int inner;
    private readonly int width;

    public CondensedSystem(PiecewiseOrbit orbit, double[] closing, double[] right)
    {
        this.orbit = orbit;
        this.right = right;
        problem = orbit.Piecewise;
        populations = problem.Populations(orbit.X);
        n = problem.Dimension;
        count = problem.Pieces.Count;
        inner = (Element.Degree - 1) * n;
        width = Vectors.Padded(RightColumn + 1);

        // log c is eliminated from the closing row, which is then scaled to be of order 1 on each piece.
        this.closing = closing.Resized(right.Length);
        double byFrequency = this.closing[problem.LogFrequency];
        Vectors.AddScaled(this.closing.AsSpan(problem.ValueCount), -byFrequency / orbit.Curve.Period, orbit.Curve.Durations);
        this.closing[problem.LogFrequency] = 0;
        this.closing[BaseProblem.Parameter] *= problem.Axis.Scale;
        double factor = 1 / Vectors.MaxAbs(this.closing);
        Vectors.Scale(this.closing, factor);
        right[^1] = factor * (right[^1] - byFrequency * right[problem.StateSize]);
    }

    private int DurationColumn => inner + 2 * n;

    private int ParameterColumn => DurationColumn + 1;

    private int RightColumn => DurationColumn + 2;

    private int Equations => Element.Degree * n;

    // The unknowns of a piece in the banded system, after its first node.
    private int Duration => n;

    private int Parameter => n + 1;

    private int Flux => n + 2;

    private int Sum => n + 3;

    private int Block => n + 4;

    /// <summary>Null if the system is singular.</summary>
    public double[]? Solve()
    {
        Work.Add(count * (2500L + (long)Equations * Equations * (6 + width / 12)));
        using var kept = new Lease(count * inner * width);
        var band = new BandLu(count * Block, 3 * Block - 1);
        var reduced = new double[count * Block];
        double[] jacobians = orbit.Sample.Jacobian();
        double[] byParameter = orbit.Sample.ByParameter(problem.Axis.Index);
        var gauge = PieceGauge.Of(problem);
        var matrix = new double[(Equations + PassiveRows) * width];
        for (int j = 0; j < count; j++)
        {
            Array.Clear(matrix);
            FillCollocation(matrix, j, jacobians, byParameter);
            FillPassive(matrix, j, gauge);
            Eliminate(matrix);
            matrix.AsSpan(0, inner * width).CopyTo(kept.Space[(j * inner * width)..]);
            Assemble(matrix, j, band, reduced);
        }
        band.Factor().Solve(reduced);
        double[] solution = Expand(kept.Space, reduced);
        return Vectors.IsFinite(solution) ? solution : null;
    }

    /// <summary>Where piece j's unknowns start: the pieces are taken from both ends of the ring in turn.</summary>
    private int Place(int j) => Block * (2 * j < count ? 2 * j : 2 * (count - 1 - j) + 1);

    /// <summary>The first column of a node.</summary>
    private int Column(int node) => node switch
    {
        0 => inner,
        Element.Degree => inner + n,
        _ => (node - 1) * n,
    };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillCollocation(double[] matrix, int j, double[] jacobians, double[] byParameter)
    {
        var pattern = problem.Dynamics.Pattern;
        var (rows, columns) = (pattern.Rows, pattern.Columns);
        double duration = orbit.Curve.Durations[j];
        double[] field = orbit.Field;
        for (int g = 0; g < Element.Degree; g++)
        {
            int point = j * Element.Degree + g;
            var jacobian = jacobians.AsSpan(point * rows.Length, rows.Length);
            var block = matrix.AsSpan(g * n * width, n * width);
            for (int k = 0; k <= Element.Degree; k++)
            {
                int first = Column(k);
                double weight = duration * Element.GaussValues[g][k];
                for (int e = 0; e < jacobian.Length; e++)
                    block[rows[e] * width + first + columns[e]] = weight * jacobian[e];
                for (int i = 0; i < n; i++)
                    block[i * width + first + i] -= Element.GaussSlopes[g][k];
            }
            for (int i = 0; i < n; i++)
            {
                // A stiff equation is scaled down, so that it does not take every pivot.
                var row = block.Slice(i * width, width);
                row[DurationColumn] = duration * field[point * n + i];
                row[ParameterColumn] = duration * byParameter[point * n + i] * problem.Axis.Scale;
                row[RightColumn] = right[point * n + i];
                Vectors.Scale(row, 1 / (Element.Degree + duration * Math.Abs(jacobian[pattern.Diagonal[i]])));
            }

            // A population's equation is taken per head, so that the rounding of the others does not swamp its trough.
            foreach (int i in populations)
                Vectors.Scale(block.Slice(i * width, width), 1 / Math.Max(Math.Abs(orbit.Values[point * n + i]), Trough.Deepest));
        }
    }

    private void FillPassive(double[] matrix, int j, PieceGauge gauge)
    {
        var passive = matrix.AsSpan(Equations * width);
        for (int side = 0; side < 2; side++)
        {
            var row = gauge.Row(j, atEnd: side == 1);
            for (int k = 0; k <= Element.Degree; k++)
                row.Slice(k * n, n).CopyTo(passive[(side * width + Column(k))..]);
            passive[side * width + DurationColumn] = row[^1];
        }
        passive[RightColumn] = right[problem.ValueCount + j];

        var last = passive[(2 * width)..];
        for (int k = 0; k < Element.Degree; k++)
            closing.AsSpan((j * Element.Degree + k) * n, n).CopyTo(last[Column(k)..]);
        last[DurationColumn] = closing[problem.ValueCount + j];
        if (j == count - 1)
        {
            last[ParameterColumn] = closing[BaseProblem.Parameter];
            last[RightColumn] = right[^1];
        }
    }

    /// <summary>Gaussian elimination of the inner nodes, with pivots among the collocation equations.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Eliminate(double[] matrix)
    {
        int rows = Equations + PassiveRows;
        for (int k = 0; k < inner; k++)
        {
            int best = k;
            for (int i = k + 1; i < Equations; i++)
            {
                if (Math.Abs(matrix[i * width + k]) > Math.Abs(matrix[best * width + k]))
                    best = i;
            }

            // The columns before k are spent, so rows can be taken from the start of a hardware vector.
            int start = k & -Vector<double>.Count;
            var pivot = matrix.AsSpan(k * width + start, width - start);
            if (best != k)
                Vectors.Swap(pivot, matrix.AsSpan(best * width + start));
            double inverse = 1 / matrix[k * width + k];
            for (int i = k + 1; i < rows; i++)
            {
                double entry = matrix[i * width + k];
                if (entry != 0)
                    Vectors.AddScaledInline(matrix.AsSpan(i * width + start), -entry * inverse, pivot);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Assemble(double[] matrix, int j, BandLu band, double[] reduced)
    {
        int own = Place(j);
        int next = Place((j + 1) % count);
        for (int i = 0; i < n + PassiveRows; i++)
        {
            var row = matrix.AsSpan((inner + i) * width, width);
            var target = band.Row(own + i);
            row.Slice(inner, n).CopyTo(target[own..]);
            row.Slice(inner + n, n).CopyTo(target[next..]);
            target[own + Duration] = row[DurationColumn];
            target[own + Parameter] = row[ParameterColumn];
            reduced[own + i] = row[RightColumn];
        }

        // start − p_j = r_j and end + p_{j+1} = 0, so the two parts of a condition add up to its right-hand side.
        band.Add(own + n, own + Flux, -1);
        band.Add(own + n + 1, next + Flux, 1);

        // q_j + (this piece's part) = q_{j+1}, with q_0 = 0; and λ_j = λ_{j+1}.
        band.Add(own + n + 2, own + Sum, 1);
        if (j == count - 1)
        {
            band.Add(own + n + 3, next + Sum, 1);
            return;
        }
        band.Add(own + n + 2, next + Sum, -1);
        band.Add(own + n + 3, own + Parameter, 1);
        band.Add(own + n + 3, next + Parameter, -1);
    }

    /// <summary>The inner nodes, by back substitution in each piece's triangle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Expand(ReadOnlySpan<double> triangles, double[] reduced)
    {
        var solution = new double[right.Length];
        var local = new double[RightColumn];
        for (int j = 0; j < count; j++)
        {
            int own = Place(j);
            reduced.AsSpan(own, n).CopyTo(local.AsSpan(inner));
            reduced.AsSpan(Place((j + 1) % count), n).CopyTo(local.AsSpan(inner + n));
            local[DurationColumn] = reduced[own + Duration];
            local[ParameterColumn] = reduced[own + Parameter];
            for (int k = inner - 1; k >= 0; k--)
            {
                var row = triangles.Slice((j * inner + k) * width, width);
                local[k] = (row[RightColumn] - Vectors.Dot(local.AsSpan(k + 1), row[(k + 1)..])) / row[k];
            }
            local.AsSpan(inner, n).CopyTo(solution.AsSpan(j * Equations));
            local.AsSpan(0, inner).CopyTo(solution.AsSpan(j * Equations + n));
            solution[problem.ValueCount + j] = local[DurationColumn];
        }
        double growth = Vectors.Dot(orbit.Curve.Durations, solution.AsSpan(problem.ValueCount)) / orbit.Curve.Period;
        solution[problem.LogFrequency] = right[problem.StateSize] - growth;
        solution[BaseProblem.Parameter] = reduced[Parameter] * problem.Axis.Scale;
        return solution;
    }
}
