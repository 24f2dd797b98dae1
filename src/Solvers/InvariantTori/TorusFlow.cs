using Tori.Solvers.Floquet;

namespace Tori.Solvers.InvariantTori;

/// <summary>The motion on a torus, dφ/ds = b/a, followed a turn of θ at a time by Radau collocation.</summary>
internal sealed class TorusFlow
{
    private readonly double[] quadrature;
    private readonly double[][] rateRows;
    private readonly double tolerance;

    public TorusFlow(Surface surface, double tolerance)
    {
        (Surface, this.tolerance) = (surface, tolerance);
        var grid = surface.Problem.Grid;
        Rotation = surface.MeanRates().Rotation;
        var (thetaEnvelope, phiEnvelope) = grid.Envelopes(surface.X[..^1]);
        double level = Math.Sqrt(tolerance) * 1e-2 * phiEnvelope[1];
        int fastest = (int)(Series.ModesFor(thetaEnvelope, level) + Math.Abs(Rotation) * Series.ModesFor(phiEnvelope, level) * grid.Theta.Density.Max());
        Steps = CircleGrid.AtLeast(Math.Max(16, Math.Min(fastest, grid.Points)));
        quadrature = Rule.Quadrature();

        // dφ/ds and dt/ds
        var rates = new double[2 * grid.Points];
        for (int point = 0; point < grid.Points; point++)
            (rates[2 * point], rates[2 * point + 1]) = (surface.PhiRate(point) / surface.ThetaRate(point), grid.Theta.Density[point % grid.Theta.Points] / surface.ThetaRate(point));
        if (!Dense.Columns(rates, 2, 1, 1).All(time => time > 0))
            throw new SolverException("θ does not advance everywhere on the torus");
        rateRows = AtNodes(grid.Coefficients(rates));
    }

    public static RadauRule Rule => RadauRule.NinthOrder;

    public Surface Surface { get; }

    public CircleGrid Steps { get; }

    public double Rotation { get; }

    /// <summary>The φ-series of a function at each node of each step, without the modes that are too small to matter.</summary>
    public double[][] AtNodes(double[] series)
    {
        var grid = Surface.Problem.Grid;
        int width = grid.WidthOf(series), length = Series.Length(grid.PhiModes, width), stages = Rule.Nodes.Length;
        double[] envelope = grid.Envelopes(series).Phi;
        int kept = Series.Length(Math.Max(0, Array.FindLastIndex(envelope, size => size > 0.01 * tolerance * envelope.Max())), width);
        double[] cut = Dense.Columns(series, length, 0, kept);
        var byStage = Array.ConvertAll(Rule.Nodes, node => Steps.Synthesise(Series.Shifted(cut, kept, node * Steps.Angle(1)), kept));
        return [.. Enumerable.Range(0, Steps.Points * stages).Select(node => byStage[node % stages].AsSpan(node / stages * kept, kept).ToArray())];
    }

    /// <summary>One turn from φ at s = 0. Gives φ and dt/ds at every node, and returns the last φ and the time taken.</summary>
    public (double Phi, double Time) Turn(double phi, double[] angles, double[] timeRates)
    {
        int stages = Rule.Nodes.Length;
        double step = Steps.Angle(1), time = 0;
        Span<double> slopes = stackalloc double[stages], rates = stackalloc double[2];
        slopes.Fill(Rotation);
        for (int first = 0; first < angles.Length; first += stages)
        {
            for (int iteration = 0; iteration < 30; iteration++)
            {
                double change = 0;
                for (int i = 0; i < stages; i++)
                {
                    angles[first + i] = phi + step * Vectors.Dot(quadrature.AsSpan(i * stages, stages), slopes);
                    Series.Evaluate(rateRows[first + i], angles[first + i], rates);
                    (change, slopes[i], timeRates[first + i]) = (Math.Max(change, Math.Abs(rates[0] - slopes[i])), rates[0], rates[1]);
                }
                if (change < tolerance)
                    break;
            }
            var weights = quadrature.AsSpan((stages - 1) * stages);
            phi += step * Vectors.Dot(weights, slopes);
            time += step * Vectors.Dot(weights, timeRates.AsSpan(first));
        }
        return (phi, time);
    }

    /// <summary>The weight of term k of count in a Birkhoff average. For quasi-periodic motion it makes the average converge faster than any power.</summary>
    public static double Window(int k, int count) => (k + 0.5) / count is var t ? Math.Exp(4 - 1 / (t * (1 - t))) : 0;
}
