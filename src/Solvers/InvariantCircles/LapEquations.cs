namespace Tori.Solvers.InvariantCircles;

/// <summary>
/// The collocation equations of every lap, Σ_k D_ik x_k − Δσ τ F(x_i) = 0 at each node i of each step, and their
/// linearisation. That is solved by marching from a lap's start.
/// </summary>
internal sealed class LapEquations
{
    private readonly Laps laps;
    private readonly Sparsity pattern;
    private readonly double[] durations;

    /// <summary>F, and the derivative of τF by λ, at every node.</summary>
    private readonly double[] field, byParameter;

    private BandLu?[] steps;

    /// <summary>Takes over the memory of a nearby linearisation, which can then solve no more.</summary>
    public LapEquations(CircleProblem problem, double[] x, double[] durations, LapEquations? nearby)
    {
        laps = problem.Laps;
        pattern = problem.Orbit.Dynamics.Pattern;
        this.durations = durations;
        Memory.Require(Bytes(laps, pattern), $"{laps.Count} laps of {laps.Steps} steps in {laps.Dimension} variables");

        var orbit = problem.Orbit;
        double[] parameters = orbit.ParametersAt(x[CircleProblem.Parameter]);
        var sample = orbit.Dynamics.At(parameters, Times(problem, durations), x[problem.Nodes]);
        field = sample.Field();
        byParameter = sample.ByParameter(orbit.Axis.Index);
        if (problem.IsForced)
        {
            double slope = orbit.ForcedFrequencySlope(parameters, orbit.Axis.Index) / orbit.ForcedFrequency(parameters);
            Vectors.AddScaled(byParameter, -slope, field);
        }

        Residual = new double[field.Length];
        steps = nearby?.steps.Length == laps.Count * laps.Steps ? nearby.Surrender() : new BandLu[laps.Count * laps.Steps];
        double[] paths = problem.Paths(x);
        double[] jacobians = sample.Jacobian();
        ForEachLap(columns: Laps.Rule.Band(pattern), lap => Linearise(lap, paths.AsSpan(lap * (laps.Dimension + laps.Width)), jacobians));
    }

    public double[] Residual { get; }

    /// <summary>What the factors of all steps take, with the vectors that Newton's method and the tracer hold.</summary>
    public static long Bytes(Laps laps, Sparsity pattern)
    {
        const int Vectors = 24;
        long row = Math.Min(3 * Laps.Rule.Band(pattern), Laps.Stages * pattern.Order) + 3 + Vectors;
        return sizeof(double) * row * laps.Count * laps.Width;
    }

    /// <summary>The model's t at every node.</summary>
    public static double[] Times(CircleProblem problem, double[] durations)
    {
        double[] shares = problem.Laps.Shares();
        var times = new double[durations.Length * shares.Length];
        for (int lap = 0; problem.IsForced && lap < durations.Length; lap++)
            Vectors.AddScaled(times.AsSpan(lap * shares.Length), durations[lap], shares);
        return times;
    }

    /// <summary>F at the first node of each lap, which is all but its start.</summary>
    public double[] FirstVelocities() => Dense.Columns(field, laps.Width, 0, laps.Dimension);

    /// <summary>Shares the laps among the cores. The body marches along its lap with so many columns.</summary>
    public void ForEachLap(int columns, Action<int> body)
    {
        long operations = Laps.Rule.StepWork(pattern, columns) * steps.Length;
        Work.Add(operations);
        Cores.For(laps.Count, operations, (from, to) =>
        {
            for (int lap = from; lap < to; lap++)
                body(lap);
        });
    }

    /// <summary>
    /// Carries changes of a lap's start to its end, in place. They are the columns of a matrix, each with its own changes
    /// of τ and λ. A single one may also have a right-hand side, and keep its changes at the nodes.
    /// </summary>
    public void March(
        int lap,
        Span<double> changes,
        ReadOnlySpan<double> ofTime,
        ReadOnlySpan<double> ofParameter,
        ReadOnlySpan<double> right = default,
        Span<double> kept = default)
    {
        int n = laps.Dimension;
        int stages = Laps.Stages;
        int columns = changes.Length / n;
        int[] places = pattern.Places;
        using var lease = new Lease(stages * n * columns);
        var work = lease.Cleared();
        for (int step = 0; step < laps.Steps; step++)
        {
            double length = laps.Length(step);
            int first = lap * laps.Width + step * stages * n;
            for (int stage = 0, at = first; stage < stages; stage++)
            {
                double fromStart = -Laps.Rule.Derivative[stage][0];
                for (int i = 0; i < n; i++, at++)
                {
                    double byTime = length * field[at];
                    double byValue = length * durations[lap] * byParameter[at];
                    int row = (places[i] * stages + stage) * columns;
                    for (int c = 0; c < columns; c++)
                        work[row + c] = fromStart * changes[i * columns + c] + byTime * ofTime[c] + byValue * ofParameter[c];
                    if (!right.IsEmpty)
                        work[row] += right[at];
                }
            }

            var factors = steps[lap * laps.Steps + step]!;
            if (columns == 1)
                factors.Solve(work);
            else
                factors.Solve(work, columns);

            for (int i = 0; i < n; i++)
            {
                int last = (places[i] * stages + stages - 1) * columns;
                for (int c = 0; c < columns; c++)
                    changes[i * columns + c] = work[last + c];
                for (int stage = 0; !kept.IsEmpty && stage < stages; stage++)
                    kept[first + stage * n + i] = work[places[i] * stages + stage];
            }
        }
    }

    private BandLu?[] Surrender()
    {
        var factors = steps;
        steps = [];
        return factors;
    }

    private void Linearise(int lap, ReadOnlySpan<double> path, double[] jacobians)
    {
        int block = Laps.Stages * laps.Dimension;
        Span<double> lengths = stackalloc double[Laps.Stages];
        for (int step = 0, at = lap * laps.Steps; step < laps.Steps; step++, at++)
        {
            double length = durations[lap] * laps.Length(step);
            lengths.Fill(length);
            Laps.Rule.Defect(laps.StepOf(path, step), length, field.AsSpan(at * block), Residual.AsSpan(at * block, block));
            steps[at] = Laps.Rule.Factor(pattern, jacobians.AsSpan(at * Laps.Stages * pattern.Count), lengths, steps[at]);
        }
    }
}
