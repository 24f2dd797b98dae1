namespace Tori.Solvers.InvariantCircles;

/// <summary>The closed curves in which a torus meets each θ, as series in φ, from its laps.</summary>
internal sealed class CircleSlices
{
    /// <summary>An uneven φ needs modes that ψ does not, so it is sampled this much more finely.</summary>
    private const double Oversampling = 1.5;

    /// <summary>An offset of φ that varies by less than this is a plain shift.</summary>
    private const double Even = 1e-13;

    private readonly CircleProblem problem;
    private readonly Laps laps;
    private readonly int n;
    private readonly double[] parameters;
    private readonly LapAngles angles;
    private readonly CircleGrid across;

    /// <summary>The paths and durations of the mesh's laps, and of those before and after them.</summary>
    private readonly Lazy<Row> previous, next;
    private readonly Row own;

    public CircleSlices(CircleProblem problem, double[] x)
    {
        this.problem = problem;
        laps = problem.Laps;
        n = problem.Dimension;
        parameters = problem.Orbit.ParametersAt(x[CircleProblem.Parameter]);
        angles = new(problem.MapOf(x), laps.Starts);
        across = CircleGrid.AtLeast((int)(Oversampling * laps.Count));
        own = new(problem.Paths(x), angles.Durations(laps.Starts.Angles()));

        Row From(double[] starts) => new(
            Dense.Multiply(Series.WavesAt(laps.Modes, starts), laps.Starts.Analyse(own.Paths, laps.Modes), laps.Waves),
            angles.Durations(starts));
        previous = new(() => From(angles.Previous));
        next = new(() => From(angles.Next));
    }

    /// <summary>The modes of a slice.</summary>
    public int Modes => across.Points / 2 - 1;

    /// <summary>The slice at θ = 2π·share.</summary>
    public double[] At(double share)
    {
        var (offsets, times) = angles.At(share);
        double[] series = laps.Starts.Analyse(States(times), laps.Modes);
        double[] offset = laps.Starts.Analyse(offsets, laps.Modes);
        if (Vectors.MaxAbs(offset.AsSpan(1)) < Even)
            return Series.Shifted(series, n, -offset[0]).Resized(Series.Length(Modes, n));
        return across.Analyse(new SeriesSampler(series, n).At(LapAngles.Preimages(offset, across.Angles())), Modes);
    }

    /// <summary>
    /// The state of each lap at a time. A step's polynomial is far less accurate inside than at its end, so it serves
    /// as the guess for a shorter step that ends there.
    /// </summary>
    private double[] States(double[] times)
    {
        int stages = Laps.Stages;
        int block = (stages + 1) * n;
        var guesses = new double[laps.Count * block];
        var lengths = new double[laps.Count];
        var nodeTimes = new double[laps.Count * stages];
        for (int lap = 0; lap < laps.Count; lap++)
        {
            var (row, time) = Holding(lap, times[lap]);
            double duration = row.Durations[lap];
            double from = laps.Knots[laps.StepAt(time / duration)];
            double[] shares = Array.ConvertAll(Laps.StepPoints, point => double.Lerp(from, time / duration, point));
            laps.Interpolate(row.Paths.AsSpan(lap * (n + laps.Width), n + laps.Width), shares).CopyTo(guesses, lap * block);
            lengths[lap] = time - from * duration;
            Vectors.AddScaled(nodeTimes.AsSpan(lap * stages), duration, shares.AsSpan(1));
        }

        var pattern = problem.Orbit.Dynamics.Pattern;
        var sample = problem.Orbit.Dynamics.At(parameters, nodeTimes, Dense.Columns(guesses, block, n, stages * n));
        double[] field = sample.Field();
        double[] jacobians = sample.Jacobian();
        double[] states = Dense.Columns(guesses, block, stages * n, n);
        long operations = laps.Count * Laps.Rule.StepWork(pattern, Laps.Rule.Band(pattern));
        Work.Add(operations);
        Cores.For(laps.Count, operations, (first, end) =>
        {
            BandLu? factors = null;
            var defect = new double[stages * n];
            var work = new double[stages * n];
            Span<double> length = stackalloc double[stages];
            for (int lap = first; lap < end; lap++)
            {
                length.Fill(lengths[lap]);
                Laps.Rule.Defect(guesses.AsSpan(lap * block, block), lengths[lap], field.AsSpan(lap * stages * n), defect);
                factors = Laps.Rule.Factor(pattern, jacobians.AsSpan(lap * stages * pattern.Count), length, factors);
                for (int at = 0; at < defect.Length; at++)
                    work[pattern.Places[at % n] * stages + at / n] = defect[at];
                factors.Solve(work);
                for (int i = 0; i < n; i++)
                    states[lap * n + i] -= work[pattern.Places[i] * stages + stages - 1];
            }
        });
        return states;
    }

    /// <summary>The laps among which a time of one falls, and the time there.</summary>
    private (Row Row, double Time) Holding(int lap, double time)
    {
        if (time < 0)
            return (previous.Value, time + previous.Value.Durations[lap]);
        return time > own.Durations[lap] ? (next.Value, time - own.Durations[lap]) : (own, time);
    }

    private sealed record Row(double[] Paths, double[] Durations);
}
