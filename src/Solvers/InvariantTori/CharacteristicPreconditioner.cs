using System.Buffers;
using System.Runtime.CompilerServices;

namespace Tori.Solvers.InvariantTori;

/// <summary>
/// Solves (K − D) y = r for a torus far from its birth, taking the flow on it as rigid. Along each line φ = ψ + ωθ that is an
/// ordinary differential equation, stepped by the trapezoid rule. The lines are then joined at θ = 2π by one system of the
/// size of a cross-section.
/// </summary>
internal sealed class CharacteristicPreconditioner
{
    private const long MostEntries = 120_000_000;
    private const int LargestSection = 5000;

    private readonly TorusGrid grid;
    private readonly CircleGrid along, across;
    private readonly int n, rowCount;
    private readonly double[] twists, inverses;
    private readonly TorusSymbol gain;
    private readonly BandLu closure;

    public CharacteristicPreconditioner(TorusLinearisation at)
    {
        (grid, n) = (at.Surface.Problem.Grid, at.Surface.Problem.Dimension);
        along = CircleGrid.AtLeast((int)(2.5 * (grid.Theta.Modes + grid.PhiModes * Math.Abs(at.Rotation) * grid.Theta.Density.Max())) + 8);
        across = CircleGrid.AtLeast(2 * grid.PhiModes + 2);
        rowCount = along.Points + 1;
        int section = Series.Length(grid.PhiModes, n);
        if ((long)rowCount * across.Points * n * n > MostEntries || section > LargestSection)
            throw new ResolutionException($"{grid.Theta.Modes} × {grid.PhiModes} modes in {n} variables pass the limit on memory");
        double[] phases = grid.Theta.PhasesAt([.. along.Angles(), Math.Tau]);
        twists = phases.Times(at.Rotation);
        double step = along.Angle(1);
        gain = new TorusSymbol(grid, at.Rotation, d => step / 2 / at.ThetaRate * (grid.Theta.Map is null ? CyclicSolver.TrapezoidGain(d * step) : 1));

        // With z = (I − hK/2) y, a step is z′ = 2y − z − h(r + r′)/2.
        // K is evaluated afresh on the lines: interpolating it would mix a stiff direction into the slow ones.
        double[] density = along.Synthesise(grid.Theta.Map?.Density ?? [1], 1);
        var lines = new PointSet(across.Points, phases, [.. density, density[0]], series => OnLines(series, new double[rowCount * across.Points * grid.WidthOf(series)]));
        inverses = Pointwise.Inverses(Matrices(new Surface(at.Surface.Problem, at.Surface.X, lines), at.TangentRate, -step / 2), n);
        closure = Closure(at.Rotation);
    }

    public double[] Apply(double[] residual)
    {
        int length = rowCount * across.Points * n, section = Series.Length(grid.PhiModes, n);
        double[] lines = ArrayPool<double>.Shared.Rent(length), ends = new double[across.Points * n];
        OnLines(gain.Multiply(residual), lines);
        March(lines, ends, keep: false);
        double[] start = across.Analyse(ends, grid.PhiModes);
        closure.Solve(start);
        March(lines, across.Synthesise(start, n), keep: true);

        double[] rows = ArrayPool<double>.Shared.Rent(rowCount * section), result = new double[residual.Length];
        TorusGrid.Gather(lines.AsMemory(0, length), n, across, grid.PhiModes, rows.AsSpan(0, rowCount * section));
        TorusGrid.Twist(rows.AsSpan(0, rowCount * section), n, twists.Times(-1));
        along.AnalyseInParallel(rows.AsMemory(0, along.Points * section), grid.Theta.Modes, result);
        ArrayPool<double>.Shared.Return(lines);
        ArrayPool<double>.Shared.Return(rows);
        return result;
    }

    /// <summary>I + factor·K/a at each point.</summary>
    private double[] Matrices(Surface surface, double gamma, double factor)
    {
        var (pattern, free) = (surface.Problem.Orbit.Dynamics.Pattern, surface.Problem.FreeRates);
        double[] matrices = new double[surface.Points.Count * n * n], coupling = surface.Coupling(gamma);
        for (int point = 0; point < surface.Points.Count; point++)
        {
            var matrix = matrices.AsSpan(point * n * n, n * n);
            double scale = factor / surface.ThetaRate(point);
            for (int e = 0; e < pattern.Count; e++)
                matrix[pattern.Rows[e] * n + pattern.Columns[e]] = scale * surface.Jacobian[point * pattern.Count + e];
            for (int i = 0; i < n; i++)
            {
                matrix[i * n + i] += 1;
                for (int k = point * free; k < (point + 1) * free; k++)
                    Vectors.AddScaled(matrix[(i * n)..], scale * surface.Tangents[k * n + i], coupling.AsSpan(k * n, n));
            }
        }
        return matrices;
    }

    /// <summary>The values of a series at every step of every line, the end at θ = 2π included.</summary>
    private double[] OnLines(double[] series, double[] values)
    {
        int width = grid.WidthOf(series), section = Series.Length(grid.PhiModes, width);
        double[] rows = ArrayPool<double>.Shared.Rent(rowCount * section);
        along.SynthesiseInParallel(series, section, rows);
        Array.Copy(rows, 0, rows, along.Points * section, section);
        TorusGrid.Twist(rows.AsSpan(0, rowCount * section), width, twists);
        TorusGrid.Spread(rows.AsSpan(0, rowCount * section), rowCount, width, across, values);
        ArrayPool<double>.Shared.Return(rows);
        return values;
    }

    /// <summary>Carries each line's z from its start to its end, in place; may overwrite the right-hand sides with y.</summary>
    private void March(double[]? right, double[] states, bool keep) => Cores.For(across.Points, 2L * inverses.Length, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (from, to) =>
    {
        Span<double> y = stackalloc double[n];
        for (int line = from; line < to; line++)
        {
            var z = states.AsSpan(line * n, n);
            for (int at = line * rowCount * n, end = at + along.Points * n; at < end; at += n)
            {
                y.Clear();
                Dense.AddProduct(y, inverses.AsSpan(at * n), z);
                for (int i = 0; i < z.Length; i++)
                {
                    z[i] = 2 * y[i] - z[i] - (right is null ? 0 : right[at + i] + right[at + n + i]);
                    if (keep)
                        right![at + i] = y[i];
                }
            }
        }
    });

    /// <summary>z(ψ + 2πω) − Φ(ψ) z(ψ), on series in ψ.</summary>
    private BandLu Closure(double rotation)
    {
        int rows = 2 * grid.PhiModes + 1, section = rows * n;
        double[] waves = across.Synthesise(Dense.Identity(rows), rows), shift = Series.Shifted(Dense.Identity(rows), rows, Math.Tau * rotation);
        var lu = new BandLu(section, section);
        for (int k = 0; k < n; k++)
        {
            double[] column = [.. Enumerable.Repeat(Vectors.Unit(n, k), across.Points).SelectMany(unit => unit)];
            March(null, column, keep: false);
            // Entry (row, i) of the series of wave·Φ e_k, for every wave at once.
            double[] block = across.Analyse(Pointwise.Mix(column, waves, n, 1, rows), grid.PhiModes);
            for (int row = 0; row < section; row++)
            {
                for (int wave = 0; wave < rows; wave++)
                    lu.Add(row, wave * n + k, (row % n == k ? shift[row / n * rows + wave] : 0) - block[row * rows + wave]);
            }
        }
        return lu.Factor(SparseLu.SmallestPivot);
    }
}
