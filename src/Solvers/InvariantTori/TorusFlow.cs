using Tori.Solvers.Floquet;

namespace Tori.Solvers.InvariantTori;

/// <summary>The motion on a torus, dφ/ds = b/a, followed a turn of θ at a time by Radau collocation.</summary>
internal sealed class TorusFlow
{
    /// <summary>Each point has two rates, dφ/ds and then dt/ds.</summary>
    private const int PhiSlope = 0, TimeSlope = 1, RateCount = 2;

    /// <summary>Even a nearly rigid flow takes this many steps a turn.</summary>
    private const int FewestSteps = 16;

    /// <summary>The rule's order is high, so steps need follow only modes above this share of √tolerance.</summary>
    private const double SteppedShare = 1e-2;

    /// <summary>A φ-mode below this share of the tolerance is left out of the sums.</summary>
    private const double NegligibleShare = 0.01;

    /// <summary>The stages' fixed-point iteration contracts fast on such steps; this only bounds it.</summary>
    private const int MostIterations = 30;

    private readonly double[] quadrature;
    private readonly double[][] rateRows;
    private readonly double tolerance;

    public TorusFlow(Surface surface, double tolerance)
    {
        Surface = surface;
        this.tolerance = tolerance;
        Rotation = surface.MeanRates().Rotation;
        Steps = CircleGrid.AtLeast(StepCount());
        quadrature = Rule.Quadrature();
        rateRows = AtNodes(surface.Problem.Grid.Coefficients(Rates()));
    }

    public static RadauRule Rule => RadauRule.NinthOrder;

    public static int Stages => Rule.Nodes.Length;

    public Surface Surface { get; }

    public CircleGrid Steps { get; }

    public double Rotation { get; }

    /// <summary>The number of collocation nodes in one turn.</summary>
    public int NodeCount => Steps.Points * Stages;

    /// <summary>
    /// The φ-series of a function at each node of each step, without the modes that are too small to matter.
    /// </summary>
    public double[][] AtNodes(double[] series)
    {
        var grid = Surface.Problem.Grid;
        int width = grid.WidthOf(series);
        double[] envelope = grid.Envelopes(series).Phi;
        double negligible = NegligibleShare * tolerance * envelope.Max();
        int lastMode = Math.Max(0, Array.FindLastIndex(envelope, size => size > negligible));
        int kept = Series.Length(lastMode, width);
        double[] cut = Dense.Columns(series, Series.Length(grid.PhiModes, width), 0, kept);

        // The nodes of one stage are the steps' own grid, shifted.
        var rows = new double[NodeCount][];
        for (int stage = 0; stage < Stages; stage++)
        {
            double[] values = Steps.Synthesise(Series.Shifted(cut, kept, Rule.Nodes[stage] * Steps.Angle(1)), kept);
            for (int step = 0; step < Steps.Points; step++)
                rows[step * Stages + stage] = values.AsSpan(step * kept, kept).ToArray();
        }
        return rows;
    }

    /// <summary>
    /// One turn from φ at s = 0. Gives φ and dt/ds at every node, and returns the last φ and the time taken.
    /// </summary>
    public (double Phi, double Time) Turn(double phi, double[] angles, double[] timeRates)
    {
        int stages = Stages;
        double step = Steps.Angle(1);
        double time = 0;
        Span<double> slopes = stackalloc double[stages];
        Span<double> rates = stackalloc double[RateCount];
        slopes.Fill(Rotation);

        // Radau's last node is the end of the step, so its row holds the weights.
        var weights = quadrature.AsSpan((stages - 1) * stages);
        for (int first = 0; first < angles.Length; first += stages)
        {
            // φ_i = φ + h Σ_j A_ij φ′(s_j, φ_j), iterated from the slopes of the step before
            for (int iteration = 0; iteration < MostIterations; iteration++)
            {
                double change = 0;
                for (int i = 0; i < stages; i++)
                {
                    angles[first + i] = phi + step * Vectors.Dot(quadrature.AsSpan(i * stages, stages), slopes);
                    Series.Evaluate(rateRows[first + i], angles[first + i], rates);
                    change = Math.Max(change, Math.Abs(rates[PhiSlope] - slopes[i]));
                    slopes[i] = rates[PhiSlope];
                    timeRates[first + i] = rates[TimeSlope];
                }
                if (change < tolerance)
                    break;
            }
            phi += step * Vectors.Dot(weights, slopes);
            time += step * Vectors.Dot(weights, timeRates.AsSpan(first));
        }
        return (phi, time);
    }

    /// <summary>Squares have twice the modes, which the dealiased grid leaves out of the mean and its neighbours.</summary>
    public TimeAverages Averages(double[] returnMap, Winding winding)
    {
        var (problem, starts) = (Surface.Problem, Surface.Problem.Grid.Phi);
        double[][] rows = AtNodes(problem.Orbit.Dynamics.ToModel(Surface.X.AsSpan(TorusProblem.Shape)));
        double[] weights = quadrature[^Stages..];
        var angles = new double[NodeCount];
        var timeRates = new double[NodeCount];
        double[] FromAngle(double start)
        {
            Turn(start, angles, timeRates);
            double[] states = [.. rows.SelectMany((row, node) => Series.Evaluate(row, problem.Dimension, angles[node]))];
            return TimeAverages.Integrals(states, problem.Dimension, node => weights[node % Stages] * timeRates[node]);
        }
        return TimeAverages.Along(returnMap, winding, starts, [.. starts.Angles().SelectMany(FromAngle)]);
    }

    /// <summary>One step for each turn of the fastest wave that a trajectory meets.</summary>
    private int StepCount()
    {
        var grid = Surface.Problem.Grid;
        var (thetaEnvelope, phiEnvelope) = grid.Envelopes(Surface.X[TorusProblem.Shape]);
        double thickness = phiEnvelope[1];
        double level = Math.Sqrt(tolerance) * SteppedShare * thickness;
        int thetaModes = Series.ModesFor(thetaEnvelope, level);
        int phiModes = Series.ModesFor(phiEnvelope, level);
        int fastest = (int)(thetaModes + Math.Abs(Rotation) * phiModes * grid.Theta.Density.Max());
        return Math.Max(FewestSteps, Math.Min(fastest, grid.Points));
    }

    /// <summary>dφ/ds = b/a and dt/ds = w/a on the grid.</summary>
    private double[] Rates()
    {
        var grid = Surface.Problem.Grid;
        var rates = new double[RateCount * grid.Points];
        for (int point = 0; point < grid.Points; point++)
        {
            double thetaRate = Surface.ThetaRate(point);
            double timeRate = grid.Theta.Density[point % grid.Theta.Points] / thetaRate;
            if (timeRate is not > 0)
                throw new SolverException("θ does not advance everywhere on the torus");
            rates[RateCount * point + PhiSlope] = Surface.PhiRate(point) / thetaRate;
            rates[RateCount * point + TimeSlope] = timeRate;
        }
        return rates;
    }
}
