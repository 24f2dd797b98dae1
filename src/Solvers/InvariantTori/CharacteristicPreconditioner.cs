using System.Buffers;
using System.Runtime.CompilerServices;

namespace Tori.Solvers.InvariantTori;

/// <summary>
/// Solves (K − D) y = r for a torus of large amplitude, taking the flow on it as rigid. Along each line φ = ψ + ωθ that
/// is an ordinary differential equation, stepped by the trapezoid rule. The lines are then joined at θ = 2π by one
/// system of the size of a cross-section.
/// </summary>
internal sealed class CharacteristicPreconditioner
{
    /// <summary>The system that joins the lines is dense, which bounds its order.</summary>
    private const int LargestSection = 5000;

    /// <summary>The fastest wave along a line gets this many steps: safely more than the two that sample it.</summary>
    private const double StepsPerWave = 2.5;

    /// <summary>A few more, for a torus with very few modes.</summary>
    private const int ExtraSteps = 8;

    private readonly TorusGrid grid;

    /// <summary>The steps along each line, and the angles ψ at which the lines start.</summary>
    private readonly CircleGrid along, across;

    private readonly int n;

    /// <summary>The points of a line, both ends included.</summary>
    private readonly int linePoints;

    /// <summary>The length of a φ-series of states.</summary>
    private readonly int section;

    /// <summary>ωθ at each point of a line.</summary>
    private readonly double[] twists;

    /// <summary>(I − hK/2a)⁻¹ at each point of each line.</summary>
    private readonly double[] inverses;

    /// <summary>
    /// h/2a, corrected for the trapezoid rule's error in each wave number where there is no time map.
    /// </summary>
    private readonly TorusSymbol gain;

    private readonly BandLu closure;

    public CharacteristicPreconditioner(TorusLinearisation at)
    {
        grid = at.Surface.Problem.Grid;
        n = at.Surface.Problem.Dimension;
        double fastestWave = grid.Theta.Modes + grid.PhiModes * Math.Abs(at.Rotation) * grid.Theta.Density.Max();
        along = CircleGrid.AtLeast((int)(StepsPerWave * fastestWave) + ExtraSteps);
        across = CircleGrid.AtLeast(2 * grid.PhiModes + 2);
        linePoints = along.Points + 1;
        section = Series.Length(grid.PhiModes, n);
        string subject = $"{grid.Theta.Modes} × {grid.PhiModes} modes in {n} variables";
        Memory.Require(2.0 * sizeof(double) * linePoints * across.Points * n * n, subject);
        if (section > LargestSection)
            throw new ResolutionException($"{subject} give a cross-section beyond the limit of {LargestSection} unknowns");

        double[] phases = grid.Theta.PhasesAt([.. along.Angles(), Math.Tau]);
        twists = phases.Times(at.Rotation);
        double step = along.Angle(1);
        double Correction(double wave) => grid.Theta.Map is null ? CyclicSolver.TrapezoidGain(wave * step) : 1;
        gain = new TorusSymbol(grid, at.Rotation, wave => step / 2 / at.ThetaRate * Correction(wave));

        // K is evaluated afresh on the lines: interpolating it would mix a stiff direction into the slow ones.
        var onLines = new Surface(at.Surface.Problem, at.Surface.X, Lines(phases));
        inverses = Pointwise.Inverses(Matrices(onLines, at.TangentRate, -step / 2), n);
        closure = Closure(at.Rotation);
    }

    public double[] Apply(double[] residual)
    {
        int length = linePoints * across.Points * n;
        double[] lines = ArrayPool<double>.Shared.Rent(length);
        OnLines(gain.Multiply(residual), lines);

        // A march from zero shows by how much the lines fail to close, which gives their true starts.
        var ends = new double[across.Points * n];
        March(lines, ends, keep: false);
        double[] start = across.Analyse(ends, grid.PhiModes);
        closure.Solve(start);
        March(lines, across.Synthesise(start, n), keep: true);

        var result = new double[residual.Length];
        FromLines(lines.AsMemory(0, length), result);
        ArrayPool<double>.Shared.Return(lines);
        return result;
    }

    private PointSet Lines(double[] phases)
    {
        double[] density = along.Synthesise(grid.Theta.Map?.Density ?? [1], 1);
        int count = linePoints * across.Points;
        double[] Values(double[] series) => OnLines(series, new double[count * grid.WidthOf(series)]);
        return new(across.Points, phases, [.. density, density[0]], Values);
    }

    /// <summary>I + factor·K/a at each point, where K = wJ + T C.</summary>
    private double[] Matrices(Surface surface, double gamma, double factor)
    {
        var pattern = surface.Problem.Orbit.Dynamics.Pattern;
        int free = surface.Problem.FreeRates;
        var matrices = new double[surface.Points.Count * n * n];
        double[] coupling = surface.Coupling(gamma);
        for (int point = 0; point < surface.Points.Count; point++)
        {
            var matrix = matrices.AsSpan(point * n * n, n * n);
            double scale = factor / surface.ThetaRate(point);
            for (int e = 0; e < pattern.Count; e++)
                matrix[pattern.Rows[e] * n + pattern.Columns[e]] = scale * surface.Jacobian[point * pattern.Count + e];
            for (int i = 0; i < n; i++)
            {
                matrix[i * n + i] += 1;
                var row = matrix[(i * n)..];
                for (int k = point * free; k < (point + 1) * free; k++)
                    Vectors.AddScaled(row, scale * surface.Tangents[k * n + i], coupling.AsSpan(k * n, n));
            }
        }
        return matrices;
    }

    /// <summary>The values of a series at every step of every line, the end at θ = 2π included.</summary>
    private double[] OnLines(double[] series, double[] values)
    {
        int width = grid.WidthOf(series);
        int rowLength = Series.Length(grid.PhiModes, width);
        double[] rented = ArrayPool<double>.Shared.Rent(linePoints * rowLength);
        along.SynthesiseInParallel(series, rowLength, rented);
        Array.Copy(rented, 0, rented, along.Points * rowLength, rowLength);
        var rows = rented.AsSpan(0, linePoints * rowLength);
        TorusGrid.Twist(rows, width, twists);
        TorusGrid.Spread(rows, linePoints, width, across, values);
        ArrayPool<double>.Shared.Return(rented);
        return values;
    }

    /// <summary>The inverse of <see cref="OnLines"/>, for states.</summary>
    private void FromLines(ReadOnlyMemory<double> values, double[] series)
    {
        double[] rented = ArrayPool<double>.Shared.Rent(linePoints * section);
        var rows = rented.AsSpan(0, linePoints * section);
        TorusGrid.Gather(values, n, across, grid.PhiModes, rows);
        TorusGrid.Twist(rows, n, twists.Times(-1));
        along.AnalyseInParallel(rented.AsMemory(0, along.Points * section), grid.Theta.Modes, series);
        ArrayPool<double>.Shared.Return(rented);
    }

    /// <summary>
    /// Carries each line's z from its start to its end, in place; may overwrite the right-hand sides with y.
    /// </summary>
    private void March(double[]? right, double[] states, bool keep) =>
        Cores.For(across.Points, 2L * inverses.Length, (from, to) => MarchLines(from, to, right, states, keep));

    /// <summary>With z = (I − hK/2) y, a step is z′ = 2y − z − h(r + r′)/2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MarchLines(int from, int to, double[]? right, double[] states, bool keep)
    {
        Span<double> y = stackalloc double[n];
        for (int line = from; line < to; line++)
        {
            var z = states.AsSpan(line * n, n);
            int start = line * linePoints * n;
            int end = start + along.Points * n;
            for (int at = start; at < end; at += n)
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
    }

    /// <summary>z(ψ + 2πω) − Φ(ψ) z(ψ), on series in ψ, where Φ carries z along a whole line.</summary>
    private BandLu Closure(double rotation)
    {
        int waveCount = 2 * grid.PhiModes + 1;
        double[] waves = across.Synthesise(Dense.Identity(waveCount), waveCount);
        double[] shift = Series.Shifted(Dense.Identity(waveCount), waveCount, Math.Tau * rotation);
        var lu = new BandLu(section, section);
        for (int k = 0; k < n; k++)
        {
            // Φ e_k on every line
            var column = new double[across.Points * n];
            for (int line = 0; line < across.Points; line++)
                column[line * n + k] = 1;
            March(null, column, keep: false);

            // The series of wave·Φ e_k, for every wave at once.
            double[] block = across.Analyse(Pointwise.Mix(column, waves, n, 1, waveCount), grid.PhiModes);
            for (int row = 0; row < section; row++)
            {
                for (int wave = 0; wave < waveCount; wave++)
                {
                    double shifted = row % n == k ? shift[row / n * waveCount + wave] : 0;
                    lu.Add(row, wave * n + k, shifted - block[row * waveCount + wave]);
                }
            }
        }
        return lu.Factor(SparseLu.SmallestPivot);
    }
}
