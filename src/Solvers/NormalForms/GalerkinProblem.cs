using Tori.Solvers.Continuation;

namespace Tori.Solvers.NormalForms;

/// <summary>
/// The Crandall–Rabinowitz equations with M modes in φ, from F and J alone. With x = v(λ) + u(θ,φ):
///     S_M F(x) − Σ (c_k(λ) + δc_k) D_k x − Ω ∂φ x = 0,   ⟨p(λ), u₁⟩ = ε,   ⟨p_k(λ), u₀⟩ = 0.
/// The unknowns are the φ-series of u, each row a θ-series, then the δc_k, Ω and λ.
/// </summary>
internal sealed class GalerkinProblem(CriticalMode critical, int modes, double eps, CircleGrid grid) : INonlinearSystem
{
    /// <summary>A frame this close in λ, as a share of the range, changes the amplitude condition by less than rounding matters.</summary>
    private const double SameFrame = 1e-11;

    private readonly PeriodicOperator[] blocks = [.. Enumerable.Range(0, modes + 1)
        .Select(m => m == 0 ? critical.Base.Operator : critical.Base.Operator.Shifted(m * critical.Eigenvalue))];

    private readonly CriticalMode critical = critical;
    private CriticalMode frame = critical;

    public double Eps => eps;

    public CircleGrid Grid => grid;

    public int RowSize { get; } = critical.Base.Problem.StateSize;

    public int StateSize => Series.Length(modes, RowSize);

    public int Size => StateSize + critical.Neutral.Count + 2;

    /// <summary>The linear mode at amplitude ε.</summary>
    public double[] Guess()
    {
        var x = new double[Size];
        Harmonic(critical.Q.Times(eps).Map(values => critical.Mesh.Coefficients(values))).CopyTo(x, RowSize);
        (x[^2], x[^1]) = (critical.Eigenvalue.Imaginary, critical.Base.Value);
        return x;
    }

    /// <summary>u_m, where u = Σ Re(u_m e^{imφ}), as a θ-series.</summary>
    public ComplexField Harmonic(ReadOnlySpan<double> x, int m) => m == 0
        ? ComplexField.Of(x[..RowSize].ToArray())
        : new(x.Slice((2 * m - 1) * RowSize, RowSize).ToArray(), x.Slice(2 * m * RowSize, RowSize).ToArray().Times(-1));

    /// <summary>The base solution and its critical mode at λ.</summary>
    public CriticalMode FrameAt(double value) => frame.Base.Value == value ? frame : frame = critical.At(frame.Base.MovedTo(value));

    public double[] Weights(double[] x)
    {
        double[] baseWeights = critical.Base.Problem.Weights(critical.Base.X), weights = new double[Size];
        for (int i = 0; i < Size; i++)
            weights[i] = i < StateSize ? baseWeights[i % RowSize] : 1 / (critical.Eigenvalue.Imaginary + critical.Base.Frequency);
        weights[^1] = baseWeights[^1];
        return weights;
    }

    public ILinearisation Linearise(double[] x, ILinearisation? nearby)
    {
        var solution = Math.Abs(x[^1] - frame.Base.Value) > SameFrame * frame.Base.Axis.Width ? FrameAt(x[^1]).Base : frame.Base.MovedTo(x[^1]);
        return new Linearisation(this, solution, x);
    }

    private static double[] Harmonic(ComplexField amplitude) => [.. amplitude.Real, .. amplitude.Imaginary.Times(-1)];

    private double[] EachRow(ReadOnlySpan<double> rows, Func<double[], double[]> map)
    {
        var parts = rows.ToArray().Chunk(rows.Length / (2 * modes + 1)).Select(map).ToArray();
        var result = new double[parts.Length * parts[0].Length];
        for (int row = 0; row < parts.Length; row++)
            parts[row].CopyTo(result, row * parts[0].Length);
        return result;
    }

    private sealed class Linearisation : ILinearisation, ILinearOperator
    {
        private readonly GalerkinProblem problem;
        private readonly BaseSolution solution;
        private readonly List<Func<double[], double[]>> motions;
        private readonly double[] x, jacobian;
        private readonly List<double[]> rows = [];
        private readonly BorderedSystem bordered;

        public Linearisation(GalerkinProblem problem, BaseSolution solution, double[] x)
        {
            (this.problem, this.solution, this.x, motions) = (problem, solution, x, solution.FreeMotions());
            var mesh = solution.Mesh;
            double[] whole = x[..Size], baseSlope = solution.Slope()[..problem.RowSize].Resized(Size);
            Vectors.AddScaled(whole, 1, solution.Coefficients);
            double[] states = OnGrid(whole), phaseTimes = solution.Times(mesh.Phases);
            double[] times = [.. Enumerable.Repeat(phaseTimes, problem.Grid.Points).SelectMany(row => row)];
            var sample = solution.SampleAt(times, states);
            jacobian = sample.Jacobian();

            List<double[]> columns = [.. motions.Select(motion => Acting(motion, whole).Times(-1)), Acting(values => values, Series.Derivative(whole, problem.RowSize)).Times(-1)];
            columns.Add(Apply(baseSlope).Plus(1, Projected(sample.ByParameter(solution.Axis.Index))).Plus(1, Acting(values => solution.TransportSlope(solution.Slope(), values), whole)));
            bordered = new BorderedSystem(this, columns);

            foreach (var adjoint in problem.frame.NeutralAdjoints)
                rows.Add(mesh.Functional(adjoint.Real).Resized(x.Length));
            foreach (var unit in (ReadOnlySpan<Complex>)[Complex.One, Complex.ImaginaryOne])
                rows.Add(((double[])[.. new double[problem.RowSize], .. Harmonic(problem.frame.P.Times(unit).Map(mesh.Functional))]).Resized(x.Length));

            Residual = Projected(sample.Field()).Minus(Transport(whole)).Resized(x.Length);
            for (int k = 0; k < rows.Count; k++)
                Residual[Size + k] = Vectors.Dot(rows[k], x) - (k == rows.Count - 2 ? problem.Eps : 0);
        }

        public int Size => problem.StateSize;

        public double[] Residual { get; }

        public double[]? Solve(IReadOnlyList<double[]> closing, double[] right, double tolerance) => bordered.Solve(rows, right, tolerance);

        public void Apply(ReadOnlySpan<double> x, Span<double> result) => Apply(x).CopyTo(result);

        /// <summary>L − imω at the bifurcation point, for each m.</summary>
        public void Precondition(Span<double> residual)
        {
            problem.blocks[0].Precondition(residual[..problem.RowSize]);
            for (int m = 1; m < problem.blocks.Length; m++)
                Harmonic(problem.blocks[m].Precondition(problem.Harmonic(residual, m))).CopyTo(residual[((2 * m - 1) * problem.RowSize)..]);
        }

        private double[] Apply(ReadOnlySpan<double> u)
        {
            double[] values = OnGrid(u), product = new double[values.Length];
            solution.Dynamics.Pattern.AddProduct(product, jacobian, values);
            return Projected(product).Minus(Transport(u.ToArray()));
        }

        private double[] OnGrid(ReadOnlySpan<double> series) => problem.Grid.Synthesise(problem.EachRow(series, row => solution.Mesh.Values(row)), solution.Values.Length);

        private double[] Projected(double[] values) => problem.EachRow(problem.Grid.Analyse(values, problem.blocks.Length - 1), solution.Mesh.Forcing);

        /// <summary>A map of functions of θ, as it enters the equations.</summary>
        private double[] Acting(Func<double[], double[]> map, double[] series) => problem.EachRow(series, row => solution.Mesh.Forcing(map(solution.Mesh.Values(row))));

        /// <summary>(c ∂θ + Σ δc_k D_k + Ω ∂φ) u.</summary>
        private double[] Transport(double[] u)
        {
            double[] turning = Series.Derivative(u, problem.RowSize);
            double[] result = (solution.Mesh.Map is null ? turning : Acting(values => values, turning)).Times(x[^2]);
            for (int start = 0; start < Size; start += problem.RowSize)
                Series.AddDerivative(result.AsSpan(start), solution.Frequency, u.AsSpan(start, problem.RowSize), solution.Dimension);
            for (int k = 0; k < motions.Count; k++)
                Vectors.AddScaled(result, x[Size + k], Acting(motions[k], u));
            return result;
        }
    }
}
