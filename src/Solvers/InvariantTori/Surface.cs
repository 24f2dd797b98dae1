namespace Tori.Solvers.InvariantTori;

/// <summary>
/// A trial surface on its grid. With the tangents T and a co-frame W, W T = I, the field splits into the rates W·wF
/// and the defect Π wF, where Π = I − T W. Arrays hold each point's numbers together.
/// </summary>
internal sealed class Surface
{
    private readonly double[][]? chartRows;
    private double[]? jacobian;

    public Surface(TorusProblem problem, double[] x, PointSet? elsewhere = null)
    {
        (Problem, X, Points) = (problem, x, elsewhere ?? PointSet.Of(problem.Grid));
        var grid = problem.Grid;
        int n = problem.Dimension, free = problem.FreeRates;
        double[] series = x[..^1];
        Parameters = problem.ParametersAt(x[^1]);
        Frequency = problem.Orbit.ForcedFrequency(Parameters);
        FrequencySlope = problem.Orbit.ForcedFrequencySlope(Parameters, problem.Orbit.Axes[^1].Index);
        States = Points.Values(series);
        Sample = problem.Orbit.Dynamics.At(Parameters, Points.Times(Frequency), States);
        ThetaTangent = Points.Values(grid.ThetaDerivative(series));
        double[] phiTangent = Points.Values(grid.PhiDerivative(series));
        Tangents = problem.IsForced ? phiTangent : Dense.SideBySide(phiTangent, ThetaTangent, Points.Count);

        Defect = Weighted(Sample.Field());
        Vectors.AddScaled(Defect, -Frequency, ThetaTangent);
        Metric = problem.Chart is null ? TubeMetric(phiTangent, n) : [];
        Gauge = (chartRows = problem.Chart?.GaugeAt(elsewhere))?[0] ?? Dynamics.Multiplied(Tangents, Metric);
        InverseGram = Pointwise.Inverses(Pointwise.Products(Gauge, Tangents, free, free, n), free);
        CoFrame = Pointwise.Mix(InverseGram, Gauge, free, free, n);
        Rates = Split(Defect);
    }

    public TorusProblem Problem { get; }

    public double[] X { get; }

    public PointSet Points { get; }

    public double[] Parameters { get; }

    /// <summary>The rate of θ that the forcing imposes, and its derivative by λ; zero if autonomous.</summary>
    public double Frequency { get; }

    public double FrequencySlope { get; }

    public double[] States { get; }

    public FieldSample Sample { get; }

    public double[] ThetaTangent { get; }

    /// <summary>∂φ x, and ∂s x if its rate is free.</summary>
    public double[] Tangents { get; }

    /// <summary>The weights of the variables in the inner product that defines the normals; empty in a chart.</summary>
    public double[] Metric { get; }

    /// <summary>Rows W₀ whose kernel is the fibre in which x moves.</summary>
    public double[] Gauge { get; }

    /// <summary>(W₀T)⁻¹.</summary>
    public double[] InverseGram { get; }

    public double[] CoFrame { get; }

    /// <summary>b, and a if it is free.</summary>
    public double[] Rates { get; }

    public double[] Defect { get; }

    /// <summary>wJ.</summary>
    public double[] Jacobian => jacobian ??= Weighted(Sample.Jacobian());

    public double ThetaRate(int point) => Problem.IsForced ? Frequency : Rates[2 * point + 1];

    public double PhiRate(int point) => Rates[Problem.FreeRates * point];

    /// <summary>The mean of a, and the mean of b over it.</summary>
    public (double ThetaRate, double Rotation) MeanRates()
    {
        double theta = 0, phi = 0;
        for (int point = 0; point < Points.Count; point++)
            (theta, phi) = (theta + ThetaRate(point), phi + PhiRate(point));
        return (theta / Points.Count, phi / theta);
    }

    /// <summary>Multiplies the values by w, in place.</summary>
    public double[] Weighted(double[] values)
    {
        for (int point = 0, width = values.Length / Points.Count; Problem.Grid.Theta.Map is not null && point < Points.Count; point++)
            Vectors.Scale(values.AsSpan(point * width, width), Points.Density[point % Points.Density.Length]);
        return values;
    }

    /// <summary>Replaces the vectors v by Πv, and returns Wv.</summary>
    public double[] Split(double[] vectors)
    {
        double[] along = Pointwise.Products(CoFrame, vectors, Problem.FreeRates, 1, Problem.Dimension);
        Pointwise.AddMix(vectors, -1, along, Tangents, 1, Problem.FreeRates, Problem.Dimension);
        return along;
    }

    /// <summary>C = −(W₀T)⁻¹ (W₀ wJ + DW₀) Π + γW; see <see cref="TorusLinearisation"/>.</summary>
    public double[] Coupling(double gamma)
    {
        var (pattern, n, free) = (Problem.Orbit.Dynamics.Pattern, Problem.Dimension, Problem.FreeRates);
        double[] EachRow(Sparsity by, double[] rows)
        {
            var result = new double[rows.Length];
            for (int k = 0; k < free; k++)
                by.AddProduct(result.AsSpan(k * n), Jacobian, rows.AsSpan(k * n), stride: free * n);
            return result;
        }

        // The surface's own normals are turned by the flow: DT = wJ T, up to tangents.
        double[] turned = EachRow(pattern.Transposed, Gauge);
        if (chartRows is null)
            Vectors.AddScaled(turned, 1, Dynamics.Multiplied(EachRow(pattern, Tangents), Metric));
        for (int point = 0, at = 0; chartRows is not null && point < Points.Count; point++)
        {
            double a = ThetaRate(point), b = PhiRate(point);
            for (int end = at + free * n; at < end; at++)
                turned[at] += a * chartRows[1][at] + b * chartRows[2][at];
        }
        double[] rows = Pointwise.Mix(InverseGram, turned, free, free, n);
        Pointwise.AddMix(rows, -1, Pointwise.Products(rows, Tangents, free, free, n), CoFrame, free, free, n);
        Vectors.Scale(rows, -1);
        Vectors.AddScaled(rows, gamma, CoFrame);
        return rows;
    }

    /// <summary>Each variable is measured against its own swing round the tube, which makes the cross-section about round.</summary>
    private static double[] TubeMetric(double[] phiTangent, int n)
    {
        var swings = new double[n];
        for (int i = 0; i < phiTangent.Length; i++)
            swings[i % n] += phiTangent[i] * phiTangent[i];
        double largest = swings.Max();
        return Array.ConvertAll(swings, swing => largest / Math.Max(swing, 0.05 * largest));
    }
}
