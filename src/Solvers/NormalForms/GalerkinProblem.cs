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

    private readonly PeriodicOperator[] blocks = Array.ConvertAll(Vectors.Indices(modes + 1), m => m == 0 ? critical.Base.Operator : critical.Base.Operator.Shifted(m * critical.Eigenvalue));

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
    public ComplexField Harmonic(ReadOnlySpan<double> x, int m) => Series.Harmonic(x, RowSize, m);

    /// <summary>Another solution, each of its parts scaled by its own power of the ratio of the amplitudes.</summary>
    public double[] Guess(GalerkinSolution other)
    {
        double ratio = eps / other.Eps, square = ratio * ratio;
        double[] x = Guess();
        for (int m = 0; m <= modes; m++)
        {
            var part = critical.Mesh.ImportValues(other.Frame.Mesh, other.Harmonics[m]).Plus(m == 1 ? -other.Eps : 0, critical.Q).Map(values => critical.Mesh.Coefficients(values));
            Vectors.AddScaled(x.AsSpan(Math.Max(0, 2 * m - 1) * RowSize), Math.Pow(ratio, m < 2 ? m + 2 : m), m == 0 ? part.Real : Harmonic(part));
        }
        Vectors.AddScaled(x.AsSpan(StateSize), square, [.. other.SpeedChanges, other.Turning - x[^2], other.Value - x[^1]]);
        return x;
    }

    /// <summary>The base solution and its critical mode at λ, or as near to it as matters.</summary>
    public CriticalMode FrameNear(double value) => Math.Abs(value - frame.Base.Value) <= SameFrame * frame.Base.Axis.Width ? frame : frame = frame.At(frame.Base.MovedTo(value));

    /// <summary>Whether twice as many points in φ would change the equations by more than rounding.</summary>
    public bool IsAliased(double[] x)
    {
        double[] coarse = grid.Analyse(SampleOn(grid, frame.Base, x).Field(), modes);
        var finer = CircleGrid.AtLeast(2 * grid.Points);
        double[] field = SampleOn(finer, frame.Base, x).Field();
        return Vectors.MaxAbs(finer.Analyse(field, modes).Minus(coarse)) > 1e-14 * (Vectors.MaxAbs(field) + critical.Eigenvalue.Imaginary);
    }

    public double[] Weights(double[] x)
    {
        double[] baseWeights = critical.Base.Problem.Weights(critical.Base.X), weights = new double[Size];
        for (int i = 0; i < Size; i++)
            weights[i] = i < StateSize ? baseWeights[i % RowSize] : 1 / (critical.Eigenvalue.Imaginary + critical.Base.Frequency);
        weights[^1] = baseWeights[^1];
        return weights;
    }

    public ILinearisation Linearise(double[] x, ILinearisation? nearby) => new Linearisation(this, FrameNear(x[^1]).Base.MovedTo(x[^1]), x);

    private static double[] Harmonic(ComplexField amplitude) => [.. amplitude.Real, .. amplitude.Imaginary.Times(-1)];

    /// <summary>The series of x = v + u.</summary>
    private double[] Whole(BaseSolution solution, double[] x)
    {
        double[] whole = x.Resized(StateSize);
        Vectors.AddScaled(whole, 1, solution.Coefficients);
        return whole;
    }

    private FieldSample SampleOn(CircleGrid phi, BaseSolution solution, double[] x)
    {
        double[] phaseTimes = solution.Times(solution.Mesh.Phases), times = new double[phi.Points * phaseTimes.Length];
        for (int k = 0; k < phi.Points; k++)
            phaseTimes.CopyTo(times, k * phaseTimes.Length);
        return solution.SampleAt(times, OnGrid(phi, Whole(solution, x)));
    }

    private double[] OnGrid(CircleGrid phi, ReadOnlySpan<double> series) =>
        phi.Synthesise(EachRow(series, row => critical.Mesh.Values(row)), critical.Base.Values.Length);

    private double[] EachRow(ReadOnlySpan<double> rows, Func<double[], double[]> map)
    {
        double[] result = [];
        for (int row = 0, count = 2 * modes + 1, width = rows.Length / count; row < count; row++)
        {
            double[] part = map(rows.Slice(row * width, width).ToArray());
            result = row == 0 ? new double[count * part.Length] : result;
            part.CopyTo(result, row * part.Length);
        }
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
            double[] whole = problem.Whole(solution, x), baseSlope = solution.Slope().Resized(problem.RowSize).Resized(Size);
            var sample = problem.SampleOn(problem.Grid, solution, x);
            jacobian = sample.Jacobian();

            List<double[]> columns = [.. motions.Select((_, k) => Moving(k, whole).Times(-1)), Turning(whole).Times(-1)];
            columns.Add(Apply(baseSlope).Plus(1, Projected(sample.ByParameter(solution.Axis.Index))).Plus(1, TransportSlope(whole)));
            bordered = new BorderedSystem(this, columns);

            foreach (var adjoint in problem.frame.NeutralAdjoints)
                rows.Add(mesh.Functional(adjoint.Real).Resized(x.Length));
            var amplitude = problem.frame.P.Map(mesh.Functional);
            foreach (var part in (ComplexField[])[amplitude, amplitude.Times(Complex.ImaginaryOne)])
                rows.Add(((double[])[.. new double[problem.RowSize], .. Harmonic(part)]).Resized(x.Length));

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
            double[] values = problem.OnGrid(problem.Grid, u), product = new double[values.Length];
            solution.Dynamics.Pattern.AddProduct(product, jacobian, values);
            return Projected(product).Minus(Transport(u.ToArray()));
        }

        private double[] Projected(double[] values) => problem.EachRow(problem.Grid.Analyse(values, problem.blocks.Length - 1), solution.Mesh.Forcing);

        /// <summary>A map of functions of θ, as it enters the equations.</summary>
        private double[] Acting(Func<double[], double[]> map, double[] series) => problem.EachRow(series, row => solution.Mesh.Forcing(map(solution.Mesh.Values(row))));

        /// <summary>∂θ u as it enters the equations, where the time map cancels.</summary>
        private double[] Advancing(double[] u) => problem.EachRow(u, row => Series.Derivative(row, solution.Dimension));

        private double[] Moving(int motion, double[] u) => motion == 0 && solution.Problem.Motion == Motion.Autonomous ? Advancing(u) : Acting(motions[motion], u);

        private double[] Turning(double[] u) => solution.Mesh.Map is null ? Series.Derivative(u, problem.RowSize) : Acting(values => values, Series.Derivative(u, problem.RowSize));

        private double[] TransportSlope(double[] u) => solution.Problem.Drifts
            ? Acting(values => solution.TransportSlope(solution.Slope(), values), u)
            : Advancing(u).Times(-solution.FrequencySlope(solution.Slope()));

        /// <summary>(c ∂θ + Σ δc_k D_k + Ω ∂φ) u.</summary>
        private double[] Transport(double[] u)
        {
            double[] result = Advancing(u).Times(solution.Frequency);
            Vectors.AddScaled(result, x[^2], Turning(u));
            for (int k = 0; k < motions.Count; k++)
                Vectors.AddScaled(result, x[Size + k], Moving(k, u));
            return result;
        }
    }
}
