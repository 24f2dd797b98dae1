namespace Tori.Solvers.InvariantTori;

/// <summary>
/// A trial surface on its grid. With the tangents T and the co-frame W = (W₀T)⁻¹W₀, the field splits into the rates
/// W·wF and the defect Π wF, where Π = I − T W. Arrays hold each point's numbers together.
/// </summary>
internal sealed class Surface
{
    private readonly double[][] gauge;

    /// <summary>(W₀T)⁻¹ and W.</summary>
    private readonly double[] inverseGram, coFrame;

    private double[]? jacobian;

    public Surface(TorusProblem problem, double[] x, PointSet? elsewhere = null)
    {
        Problem = problem;
        X = x;
        Points = elsewhere ?? PointSet.Of(problem.Grid);
        var grid = problem.Grid;
        int n = problem.Dimension, free = problem.FreeRates;
        double[] series = x[TorusProblem.Shape];
        Parameters = problem.Orbit.ParametersAt(x[TorusProblem.Parameter]);
        Frequency = problem.Orbit.ForcedFrequency(Parameters);
        var axis = problem.Orbit.Axes[BaseProblem.Parameter];
        FrequencySlope = problem.Orbit.ForcedFrequencySlope(Parameters, axis.Index);

        States = Points.Values(series);
        Sample = problem.Orbit.Dynamics.At(Parameters, Points.Times(Frequency), States);
        ThetaTangent = Points.Values(grid.ThetaDerivative(series));
        double[] phiTangent = Points.Values(grid.PhiDerivative(series));
        Tangents = problem.IsForced ? phiTangent : Dense.SideBySide(phiTangent, ThetaTangent, Points.Count);

        Defect = Weighted(Sample.Field());
        Vectors.AddScaled(Defect, -Frequency, ThetaTangent);

        gauge = problem.Chart.Gauge.At(elsewhere);
        inverseGram = Pointwise.Inverses(Pointwise.Products(gauge[Gauge.Rows], Tangents, free, free, n), free);
        coFrame = Pointwise.Mix(inverseGram, gauge[Gauge.Rows], free, free, n);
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

    /// <summary>∂s x.</summary>
    public double[] ThetaTangent { get; }

    /// <summary>∂φ x, and ∂s x if its rate is free.</summary>
    public double[] Tangents { get; }

    /// <summary>b, and a if it is free.</summary>
    public double[] Rates { get; }

    /// <summary>The part of wF − a ∂s x − b ∂φ x that no choice of the rates removes.</summary>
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
        {
            theta += ThetaRate(point);
            phi += PhiRate(point);
        }
        return (theta / Points.Count, phi / theta);
    }

    /// <summary>Multiplies the values by w, in place.</summary>
    public double[] Weighted(double[] values)
    {
        if (Problem.Grid.Theta.Map is null)
            return values;
        int width = values.Length / Points.Count;
        for (int point = 0; point < Points.Count; point++)
            Vectors.Scale(values.AsSpan(point * width, width), Points.Density[point % Points.Density.Length]);
        return values;
    }

    /// <summary>Replaces the vectors v by Πv, and returns Wv.</summary>
    public double[] Split(double[] vectors)
    {
        double[] along = Pointwise.Products(coFrame, vectors, Problem.FreeRates, 1, Problem.Dimension);
        Pointwise.AddMix(vectors, -1, along, Tangents, 1, Problem.FreeRates, Problem.Dimension);
        return along;
    }

    /// <summary>C = −(W₀T)⁻¹ (W₀ wJ + DW₀) Π + γW; see <see cref="TorusLinearisation"/>.</summary>
    public double[] Coupling(double gamma)
    {
        int n = Problem.Dimension, free = Problem.FreeRates;
        double[] rows = Pointwise.Mix(inverseGram, GaugeChange(), free, free, n);

        // R Π = R − (R T) W
        Pointwise.AddMix(rows, -1, Pointwise.Products(rows, Tangents, free, free, n), coFrame, free, free, n);
        Vectors.Scale(rows, -1);
        Vectors.AddScaled(rows, gamma, coFrame);
        return rows;
    }

    /// <summary>W₀ wJ + DW₀, where D = a∂s + b∂φ.</summary>
    private double[] GaugeChange()
    {
        int n = Problem.Dimension, free = Problem.FreeRates;
        var transposed = Problem.Orbit.Dynamics.Pattern.Transposed;
        var change = new double[Tangents.Length];
        for (int k = 0; k < free; k++)
            transposed.AddProduct(change.AsSpan(k * n), Jacobian, gauge[Gauge.Rows].AsSpan(k * n), stride: free * n);

        double[] byTheta = gauge[Gauge.ByTheta], byPhi = gauge[Gauge.ByPhi];
        int width = free * n;
        for (int point = 0; point < Points.Count; point++)
        {
            double a = ThetaRate(point), b = PhiRate(point);
            for (int at = point * width; at < (point + 1) * width; at++)
                change[at] += a * byTheta[at] + b * byPhi[at];
        }
        return change;
    }
}
