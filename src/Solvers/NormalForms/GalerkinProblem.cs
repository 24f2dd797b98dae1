using Tori.Solvers.Continuation;

namespace Tori.Solvers.NormalForms;

/// <summary>
/// The Crandall–Rabinowitz equations with M modes in φ, from F and J alone. With x = v(λ) + u(θ,φ):
///     S_M F(x) − Σ (c_k(λ) + δc_k) D_k x − Ω ∂φ x = 0,   ⟨p(λ), u₁⟩ = ε,   ⟨p_k(λ), u₀⟩ = 0.
/// The unknowns are the φ-series of u, each row a θ-series, then the δc_k, Ω and λ.
/// </summary>
internal sealed class GalerkinProblem(CriticalMode critical, int modes, double eps, CircleGrid grid)
    : INonlinearSystem
{
    /// <summary>
    /// A frame this close in λ, as a share of the range, changes the amplitude condition by less than rounding matters.
    /// </summary>
    private const double SameFrame = 1e-11;

    /// <summary>Aliasing of this relative size is rounding.</summary>
    private const double AliasingTolerance = 1e-14;

    /// <summary>L − imω at the bifurcation point, for each m.</summary>
    private readonly PeriodicOperator[] blocks = Blocks(critical, modes);

    private readonly CriticalMode critical = critical;
    private CriticalMode frame = critical;

    /// <summary>Where Ω, the rate of φ, is among the unknowns.</summary>
    public static Index Turning => ^2;

    /// <summary>Where λ is among the unknowns.</summary>
    public static Index Parameter => ^1;

    /// <summary>Where the δc_k are among the unknowns.</summary>
    public Range SpeedChanges => StateSize..Turning;

    public double Eps => eps;

    public CircleGrid Grid => grid;

    /// <summary>The length of one θ-series.</summary>
    public int RowSize { get; } = critical.Base.Problem.StateSize;

    /// <summary>The length of the series of u.</summary>
    public int StateSize => Series.Length(modes, RowSize);

    public int Size => StateSize + critical.Neutral.Count + 2;

    private int Modes => modes;

    /// <summary>The linear mode at amplitude ε.</summary>
    public double[] Guess()
    {
        var x = new double[Size];
        CosineAndSine(ThetaSeries(critical.Q.Times(eps))).CopyTo(x, StartOf(1));
        x[Turning] = critical.Eigenvalue.Imaginary;
        x[Parameter] = critical.Base.Value;
        return x;
    }

    /// <summary>u_m, where u = Σ Re(u_m e^{imφ}), as a θ-series.</summary>
    public ComplexField Harmonic(ReadOnlySpan<double> x, int m) => Series.Harmonic(x, RowSize, m);

    /// <summary>Another solution, each of its parts scaled by its own power of the ratio of the amplitudes.</summary>
    public double[] Guess(GalerkinSolution other)
    {
        double ratio = eps / other.Eps;
        double[] x = Guess();
        for (int m = 0; m <= modes; m++)
        {
            // Without the linear mode, u₀ is of order ε², u₁ of ε³, and every other u_m of ε^m.
            var harmonic = critical.Mesh.ImportValues(other.Frame.Mesh, other.Harmonics[m]);
            var nonlinear = ThetaSeries(harmonic.Plus(m == 1 ? -other.Eps : 0, critical.Q));
            int power = m < 2 ? m + 2 : m;
            double[] rows = m == 0 ? nonlinear.Real : CosineAndSine(nonlinear);
            Vectors.AddScaled(x.AsSpan(StartOf(m)), Math.Pow(ratio, power), rows);
        }
        double[] changes = [.. other.SpeedChanges, other.Turning - x[Turning], other.Value - x[Parameter]];
        Vectors.AddScaled(x.AsSpan(StateSize), ratio * ratio, changes);
        return x;
    }

    /// <summary>The base solution and its critical mode at λ, or as near to it as matters.</summary>
    public CriticalMode FrameNear(double value)
    {
        bool isNear = Math.Abs(value - frame.Base.Value) <= SameFrame * frame.Base.Axis.Scale;
        if (!isNear)
            frame = frame.At(frame.Base.MovedTo(value));
        return frame;
    }

    /// <summary>Whether twice as many points in φ would change the equations by more than rounding.</summary>
    public bool IsAliased(double[] x)
    {
        double[] coarse = grid.Analyse(SampleOn(grid, frame.Base, x).Field(), modes);
        var finer = CircleGrid.AtLeast(2 * grid.Points);
        double[] field = SampleOn(finer, frame.Base, x).Field();
        double change = Vectors.MaxAbs(finer.Analyse(field, modes).Minus(coarse));
        return change > AliasingTolerance * (Vectors.MaxAbs(field) + critical.Eigenvalue.Imaginary);
    }

    public double[] Weights(double[] x)
    {
        double[] baseWeights = critical.Base.Problem.Weights(critical.Base.X);
        double rateWeight = 1 / (critical.Eigenvalue.Imaginary + critical.Base.Frequency);
        var weights = new double[Size];
        for (int i = 0; i < Size; i++)
            weights[i] = i < StateSize ? baseWeights[i % RowSize] : rateWeight;
        weights[Parameter] = baseWeights[BaseProblem.Parameter];
        return weights;
    }

    public ILinearisation Linearise(double[] x, ILinearisation? nearby)
    {
        double value = x[Parameter];
        return new Linearisation(this, FrameNear(value).Base.MovedTo(value), x);
    }

    private static PeriodicOperator[] Blocks(CriticalMode critical, int modes)
    {
        var linear = critical.Base.Operator;
        var blocks = new PeriodicOperator[modes + 1];
        for (int m = 0; m <= modes; m++)
            blocks[m] = m == 0 ? linear : linear.Shifted(m * critical.Eigenvalue);
        return blocks;
    }

    /// <summary>The rows a and b of a cos mφ + b sin mφ = Re(amplitude · e^{imφ}).</summary>
    private static double[] CosineAndSine(ComplexField amplitude) =>
        [.. amplitude.Real, .. amplitude.Imaginary.Times(-1)];

    /// <summary>Where the rows of u_m begin among the unknowns.</summary>
    private int StartOf(int m) => Math.Max(0, 2 * m - 1) * RowSize;

    private ComplexField ThetaSeries(ComplexField values) => values.Map(part => critical.Mesh.Coefficients(part));

    /// <summary>The series of x = v + u.</summary>
    private double[] Whole(BaseSolution solution, double[] x)
    {
        double[] whole = x.Resized(StateSize);
        Vectors.AddScaled(whole, 1, solution.Coefficients);
        return whole;
    }

    private FieldSample SampleOn(CircleGrid phi, BaseSolution solution, double[] x)
    {
        double[] phaseTimes = solution.Times(solution.Mesh.Phases);
        var times = new double[phi.Points * phaseTimes.Length];
        for (int k = 0; k < phi.Points; k++)
            phaseTimes.CopyTo(times, k * phaseTimes.Length);
        return solution.SampleAt(times, OnGrid(phi, Whole(solution, x)));
    }

    private double[] OnGrid(CircleGrid phi, ReadOnlySpan<double> series)
    {
        var values = new double[phi.Points * critical.Base.Values.Length];
        OnGrid(phi, series, values);
        return values;
    }

    private void OnGrid(CircleGrid phi, ReadOnlySpan<double> series, Span<double> values)
    {
        int length = critical.Base.Values.Length;
        using var lease = new Lease((2 * modes + 1) * length);
        var rows = lease.Cleared();
        for (int row = 0; row <= 2 * modes; row++)
            critical.Mesh.Grid.Synthesise(series.Slice(row * RowSize, RowSize), critical.Base.Dimension, rows.Slice(row * length, length));
        phi.Synthesise(rows, length, values);
    }

    /// <summary>Maps each row of a φ-series. The map may change the length of a row.</summary>
    private double[] EachRow(ReadOnlySpan<double> rows, Func<double[], double[]> map)
    {
        int count = 2 * modes + 1;
        int width = rows.Length / count;
        double[] result = [];
        for (int row = 0; row < count; row++)
        {
            double[] part = map(rows.Slice(row * width, width).ToArray());
            if (row == 0)
                result = new double[count * part.Length];
            part.CopyTo(result, row * part.Length);
        }
        return result;
    }

    /// <summary>The operator on u, bordered by a column for each other unknown and a row for each condition.</summary>
    private sealed class Linearisation : ILinearisation, ILinearOperator
    {
        private readonly GalerkinProblem problem;
        private readonly BaseSolution solution;
        private readonly List<Func<double[], double[]>> motions;
        private readonly double[] x, jacobian;
        private readonly List<double[]> conditions;
        private readonly BorderedSystem bordered;

        public Linearisation(GalerkinProblem problem, BaseSolution solution, double[] x)
        {
            this.problem = problem;
            this.solution = solution;
            this.x = x;
            motions = solution.FreeMotions();
            double[] whole = problem.Whole(solution, x);
            double[] baseSlope = solution.Slope().Resized(problem.RowSize).Resized(Size);
            var sample = problem.SampleOn(problem.Grid, solution, x);
            jacobian = sample.Jacobian();
            double[] weights = problem.Weights(x)[problem.StateSize..];
            bordered = new BorderedSystem(this, Columns(sample, whole, baseSlope), Array.ConvertAll(weights, weight => 1 / weight));
            conditions = Conditions();

            Residual = new double[x.Length];
            Project(sample.Field(), Residual);
            SubtractTransport(whole, Residual);
            int amplitudeCondition = problem.frame.NeutralAdjoints.Count;
            for (int k = 0; k < conditions.Count; k++)
                Residual[Size + k] = Vectors.Dot(conditions[k], x) - (k == amplitudeCondition ? problem.Eps : 0);
        }

        public int Size => problem.StateSize;

        public double[] Residual { get; }

        public double[]? Solve(IReadOnlyList<double[]> closing, double[] right, double tolerance) =>
            bordered.Solve(conditions, right, tolerance);

        /// <summary>Fresh memory costs a short run more than arithmetic does, so this works in pooled arrays.</summary>
        public void Apply(ReadOnlySpan<double> u, Span<double> result)
        {
            int length = problem.Grid.Points * solution.Values.Length;
            using var lease = new Lease(2 * length);
            var work = lease.Cleared();
            problem.OnGrid(problem.Grid, u, work[..length]);
            solution.Dynamics.Pattern.AddProduct(work[length..], jacobian, work[..length]);
            Project(work[length..], result);
            SubtractTransport(u, result);
        }

        /// <summary>Solves each φ-mode with its own block.</summary>
        public void Precondition(Span<double> residual)
        {
            problem.blocks[0].Precondition(residual[..problem.RowSize]);
            for (int m = 1; m <= problem.Modes; m++)
            {
                var solved = problem.blocks[m].Precondition(problem.Harmonic(residual, m));
                CosineAndSine(solved).CopyTo(residual[problem.StartOf(m)..]);
            }
        }

        /// <summary>The derivatives of the equations by each δc_k, by Ω and by λ.</summary>
        private List<double[]> Columns(FieldSample sample, double[] whole, double[] baseSlope)
        {
            List<double[]> columns = [];
            for (int k = 0; k < motions.Count; k++)
                columns.Add(MotionDerivative(k, whole).Times(-1));
            columns.Add(PhiDerivative(whole).Times(-1));

            // λ moves the base solution, the field and the base's speeds.
            var byBase = new double[Size];
            var byField = new double[Size];
            Apply(baseSlope, byBase);
            Project(sample.ByParameter(solution.Axis.Index), byField);
            columns.Add(byBase.Plus(1, byField).Plus(1, TransportSlope(whole)));
            return columns;
        }

        /// <summary>The rows of each ⟨p_k, u₀⟩, then of the real and imaginary parts of ⟨p, u₁⟩.</summary>
        private List<double[]> Conditions()
        {
            var mesh = solution.Mesh;
            List<double[]> rows = [];
            foreach (var adjoint in problem.frame.NeutralAdjoints)
                rows.Add(mesh.Functional(adjoint.Real).Resized(x.Length));
            var amplitude = problem.frame.P.Map(mesh.Functional);
            rows.Add(OnFirstHarmonic(amplitude));
            rows.Add(OnFirstHarmonic(amplitude.Times(Complex.ImaginaryOne)));
            return rows;
        }

        private double[] OnFirstHarmonic(ComplexField functional)
        {
            var row = new double[x.Length];
            CosineAndSine(functional).CopyTo(row, problem.StartOf(1));
            return row;
        }

        /// <summary>S_M, from values on the grid to the series that enters the equations.</summary>
        private void Project(ReadOnlySpan<double> values, Span<double> series)
        {
            var mesh = solution.Mesh;
            int length = solution.Values.Length;
            using var lease = new Lease((2 * problem.Modes + 1) * length);
            var rows = lease.Cleared();
            problem.Grid.Analyse(values, problem.Modes, rows);
            for (int row = 0; row <= 2 * problem.Modes; row++)
            {
                var ofRow = rows.Slice(row * length, length);
                mesh.Weigh(ofRow);
                mesh.Grid.Analyse(ofRow, mesh.Modes, series.Slice(row * problem.RowSize, problem.RowSize));
            }
        }

        /// <summary>A map of functions of θ, as it enters the equations.</summary>
        private double[] Mapped(Func<double[], double[]> map, double[] series) =>
            problem.EachRow(series, row => solution.Mesh.Forcing(map(solution.Mesh.Values(row))));

        /// <summary>∂θ u as it enters the equations, where the time map cancels.</summary>
        private double[] ThetaDerivative(double[] u) =>
            problem.EachRow(u, row => Series.Derivative(row, solution.Dimension));

        /// <summary>∂φ u as it enters the equations, weighted by the time map if there is one.</summary>
        private double[] PhiDerivative(double[] u)
        {
            double[] derivative = Series.Derivative(u, problem.RowSize);
            return solution.Mesh.Map is null ? derivative : Mapped(values => values, derivative);
        }

        /// <summary>D_k u. On an autonomous orbit D₀ is ∂θ.</summary>
        private double[] MotionDerivative(int k, double[] u) =>
            k == 0 && solution.Problem.Motion == Motion.Autonomous ? ThetaDerivative(u) : Mapped(motions[k], u);

        /// <summary>−Σ (dc_k/dλ) D_k u.</summary>
        private double[] TransportSlope(double[] u) => solution.Problem.Drifts
            ? Mapped(values => solution.TransportSlope(solution.Slope(), values), u)
            : ThetaDerivative(u).Times(-solution.FrequencySlope(solution.Slope()));

        /// <summary>result −= (c ∂θ + Σ δc_k D_k + Ω ∂φ) u.</summary>
        private void SubtractTransport(ReadOnlySpan<double> u, Span<double> result)
        {
            ReadOnlySpan<double> speedChanges = x.AsSpan(problem.SpeedChanges);
            bool isAutonomous = solution.Problem.Motion == Motion.Autonomous;
            double rate = solution.Frequency + (isAutonomous ? speedChanges[0] : 0);
            for (int start = 0; start < Size; start += problem.RowSize)
                Series.AddDerivative(result[start..], -rate, u.Slice(start, problem.RowSize), solution.Dimension);
            if (solution.Mesh.Map is null)
                Series.AddDerivative(result, -x[Turning], u, problem.RowSize);
            else
                Vectors.AddScaled(result, -x[Turning], PhiDerivative(u.ToArray()));
            for (int k = isAutonomous ? 1 : 0; k < motions.Count; k++)
                Vectors.AddScaled(result, -speedChanges[k], MotionDerivative(k, u.ToArray()));
        }
    }
}
