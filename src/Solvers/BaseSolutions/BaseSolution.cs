using Tori.Solvers.Continuation;
using Tori.Solvers.Floquet;

namespace Tori.Solvers.BaseSolutions;

/// <summary>
/// A point of a <see cref="BaseProblem"/>, with its linear operator L = J − c ∂θ − c_A A in the model's own time.
/// </summary>
internal class BaseSolution : ILinearisation, ISolution
{
    /// <summary>A drift below this share of the slowest rate is rounding.</summary>
    private const double SlowestDrift = 1e-7;

    /// <summary>Over a weighted move this short, the tangent is exact to rounding.</summary>
    private const double LinearMove = 1e-9;

    /// <summary>A correction longer than this on a new mesh is Newton's method leaping away at a fold.</summary>
    protected const double LongestRemeshStep = 1e-4;

    /// <summary>The weighted step of a central difference: about the cube root of rounding.</summary>
    private const double DifferenceStep = 1e-5;

    private const double SlopeTolerance = 1e-13;

    private double[]? values;
    private double[]? residual;
    private double[]? slope;
    private FieldSample? sample;
    private PeriodicOperator? linear;
    private BorderedSystem? bordered;
    private Signature? signature;

    public BaseSolution(BaseProblem problem, double[] x)
    {
        Problem = problem;
        X = x;
        Parameters = [.. problem.Parameters];
        for (int k = 0; k < problem.Axes.Length; k++)
            Parameters[problem.Axes[k].Index] = x[problem.ParameterOf(k)];
        Frequency = problem.Motion == Motion.Autonomous
            ? Math.Exp(x[problem.LogFrequency])
            : problem.ForcedFrequency(Parameters);
    }

    public BaseProblem Problem { get; }

    public double[] X { get; }

    public double[] Parameters { get; }

    /// <summary>c = dθ/dt; zero if steady.</summary>
    public double Frequency { get; }

    public Dynamics Dynamics => Problem.Dynamics;

    public Mesh Mesh => Problem.Mesh;

    public int Dimension => Problem.Dimension;

    /// <summary>The parameter of the study.</summary>
    public Axis Axis => Problem.Axis;

    /// <summary>λ.</summary>
    public double Value => X[BaseProblem.Parameter];

    /// <summary>The varied parameters and their values, the study's own first.</summary>
    public string Place => Describe(Problem.Axes);

    public Signature Signature => signature ??= BaseSignature.Of(this);

    public bool IsSteady => Problem.Motion == Motion.Steady;

    /// <summary>c_A, the speed at which the frame turns.</summary>
    public double Drift => Problem.Drifts ? X[Problem.DriftSpeed] : 0;

    /// <summary>Whether the frame does turn; with a mirror symmetry as well, whole branches stand still.</summary>
    public bool IsDrifting => Math.Abs(Drift) > SlowestDrift * Dynamics.SlowRate;

    public bool IsEquilibrium => IsSteady && !IsDrifting;

    public double Period => Math.Tau / Frequency;

    /// <summary>What rates in the model's time are divided by when they are reported.</summary>
    public double RateUnit => IsEquilibrium ? 1 : Math.Abs(IsSteady ? Drift : Frequency);

    public ReadOnlySpan<double> Coefficients => X.AsSpan(0, Problem.StateSize);

    /// <summary>v on the grid.</summary>
    public virtual double[] Values => values ??= Mesh.Values(Coefficients);

    /// <summary>v at θ = 0.</summary>
    public virtual double[] Start =>
        Mesh.Map is null ? Values[..Dimension] : Series.Evaluate(Coefficients, Dimension, Mesh.AnglesAt([0])[0]);

    /// <summary>The share of the period that each point of the grid stands for.</summary>
    public virtual double[] TimeShares => Mesh.Density.Times(1.0 / Mesh.Points);

    /// <summary>t on the grid.</summary>
    public virtual double[] GridTimes => Mesh.Phases.Times(IsSteady ? 0 : 1 / Frequency);

    /// <summary>What each variable gains in a period: whole turns for an angle that goes round, and else zero.</summary>
    public virtual double[] Gain => new double[Dimension];

    public bool Rotates => Vectors.MaxAbs(Gain) > 0;

    public virtual bool IsDirect => false;

    public FieldSample Sample => sample ??=
        SampleAt(Problem.Motion == Motion.Forced ? GridTimes : new double[Values.Length / Dimension], Values);

    public PeriodicOperator Operator => linear ??=
        new PeriodicOperator(Mesh, Dynamics.Pattern, Mesh.Weighted(Sample.Jacobian()), Frequency);

    public virtual double[] Residual
    {
        get
        {
            if (residual is not null)
                return residual;
            residual = Mesh.Forcing(Sample.Field()).Resized(Problem.StateSize + Problem.SpeedCount);
            Series.AddDerivative(residual, -Frequency, Coefficients, Dimension);
            var rows = PhaseRows();
            for (int k = 0; k < rows.Count; k++)
                residual[Problem.StateSize + k] = Vectors.Dot(rows[k], X) - Vectors.Dot(rows[k], Problem.Anchor);
            return residual;
        }
    }

    public Spectrum SpectrumAt(int level, Spectrum? nearby) => Spectrum.Of(this, level, nearby);

    /// <summary>The orbit at any times, point by point.</summary>
    public virtual double[] StatesAt(double[] times) =>
        new SeriesSampler(Coefficients, Dimension).At(Mesh.AnglesAt(times.Times(Frequency)));

    /// <summary>The same solution as a Fourier series.</summary>
    public virtual BaseSolution AsSeries() => this;

    /// <summary>The same solution on the next finer mesh.</summary>
    public virtual BaseSolution Finer() => On(Mesh.Finer());

    /// <summary>The steps over which perturbations are carried round it.</summary>
    public virtual IOrbitSteps Steps(double refinement, bool resolveAll, int budget) =>
        new SeriesSteps(this, StepPlan.For(this, refinement, resolveAll, budget));

    public string Describe(Axis[] axes) =>
        string.Join(", ", axes.Reverse().Select(axis => axis.Describe(Parameters[axis.Index])));

    /// <summary>The model's t at these values of θ. Only a forced field reads it.</summary>
    public double[] Times(double[] phases) => phases.Times(Problem.Motion == Motion.Forced ? 1 / Frequency : 0);

    /// <summary>The field at other states, with this solution's parameters and in its frame.</summary>
    public FieldSample SampleAt(double[] times, double[] states) => Dynamics.At(Parameters, times, states, Drift);

    /// <summary>dc along a direction in the unknowns.</summary>
    public double FrequencySlope(double[] direction)
    {
        if (Problem.Motion == Motion.Autonomous)
            return Frequency * direction[Problem.LogFrequency];
        double sum = 0;
        for (int k = 0; k < Problem.Axes.Length; k++)
            sum += Problem.ForcedFrequencySlope(Parameters, Problem.Axes[k].Index) * direction[Problem.ParameterOf(k)];
        return sum;
    }

    public double RateUnitSlope(double[] direction)
    {
        if (!IsSteady)
            return FrequencySlope(direction);
        return IsDrifting ? Math.Sign(Drift) * direction[Problem.DriftSpeed] : 0;
    }

    /// <summary>
    /// The generators D_k of the motions with an unknown speed, acting on values. Each D_k v is a null vector of L.
    /// </summary>
    public List<Func<double[], double[]>> FreeMotions()
    {
        List<Func<double[], double[]>> motions = Problem.Motion == Motion.Autonomous ? [Mesh.Derivative] : [];
        if (Problem.Drifts)
            motions.Add(Dynamics.Rotation!.Apply);
        return motions;
    }

    /// <summary>
    /// Orthonormal directions at one state that say nothing of stability: its velocity, if that is given, the
    /// symmetry's, and those out of a level set.
    /// </summary>
    public List<double[]> TrivialDirections(double[] state, double[]? velocity = null)
    {
        List<double[]> directions = velocity is null ? [] : [velocity];
        if (Problem.Drifts)
            directions.Add(Dynamics.Rotation!.Apply(state));
        directions.AddRange(Dynamics.Normals);
        return Vectors.Orthonormal(directions);
    }

    /// <summary>−Σ c_k D_k u over all motions, differentiated along a direction in the unknowns.</summary>
    public double[] TransportSlope(double[] direction, double[] u)
    {
        double[] change = IsSteady ? new double[u.Length] : Mesh.Derivative(u).Times(-FrequencySlope(direction));
        return Problem.Drifts ? change.Plus(-direction[Problem.DriftSpeed], Dynamics.Rotation!.Apply(u)) : change;
    }

    /// <summary>
    /// (dL) u = B(u, δv) + Σ J_λ u δλ − Σ δc_k D_k u along a direction in the unknowns, as values.
    /// A delegate has no second derivatives, so its Jacobian is differenced.
    /// </summary>
    public double[] OperatorSlope(double[] direction, double[] u)
    {
        if (!Dynamics.Kernels.HasHigherDerivatives)
            return DifferencedOperatorSlope(direction, u);
        double[] moved = Mesh.Values(direction.AsSpan(0, Problem.StateSize));
        double[] change = Sample.Second(u, moved).Plus(1, TransportSlope(direction, u));
        for (int k = 0; k < Problem.Axes.Length; k++)
            Vectors.AddScaled(change, direction[Problem.ParameterOf(k)], Sample.Mixed(Problem.Axes[k].Index, u));
        return change;
    }

    public virtual double[]? Solve(IReadOnlyList<double[]> closing, double[] right, double tolerance)
    {
        bordered ??= new BorderedSystem(Operator, ScalarColumns(), Problem.ScalarUnits());
        return bordered.Solve([.. PhaseRows(), .. closing], right, tolerance);
    }

    /// <summary>The linearised equations with one more unknown, which multiplies a given series.</summary>
    public BorderedSystem BorderedWith(double[] column) =>
        new(Operator, [.. ScalarColumns(), column], [.. Problem.ScalarUnits(), 1]);

    /// <summary>The change of Σ G_λ δλ along a direction, for the δλ of a tangent, by a central difference.</summary>
    public double[] ParameterColumnSlope(double[] tangent, double[] direction)
    {
        var change = new double[Problem.StateSize];
        double step = DifferenceStep / Newton.Length(direction, Problem.Weights(X));
        foreach (double by in (double[])[step, -step])
        {
            var columns = Problem.At(X.Plus(by, direction)).ScalarColumns();
            for (int k = 0; k < Problem.Axes.Length; k++)
                Vectors.AddScaled(change, 0.5 * tangent[Problem.ParameterOf(k)] / by, columns[Problem.ParameterOf(k)]);
        }
        return change;
    }

    /// <summary>The derivative of the unknowns by the study's parameter.</summary>
    public double[] Slope() => slope ??= Solve(FixedParameters(), Vectors.Unit(X.Length, X.Length - 1), SlopeTolerance)
        ?? throw new SolverException($"the branch turns or splits at {Axis.Describe(Value)}");

    /// <summary>The solution at a nearby value of the study's parameter, on this mesh.</summary>
    public BaseSolution MovedTo(double value)
    {
        if (value == Value)
            return this;
        double[] guess = X.Plus(value - Value, Slope());
        guess[BaseProblem.Parameter] = value;
        if (Math.Abs(value - Value) * Newton.Length(Slope(), Problem.Weights(X)) < LinearMove)
            return new(Problem, guess) { slope = slope };
        return Corrected(guess).In($"the base solution does not continue to {Axis.Describe(value)}").Value;
    }

    /// <summary>The solution near a guess, at the guess's parameters and on this mesh.</summary>
    public Outcome<BaseSolution> Corrected(double[] guess, double longestStep = 1)
    {
        var found = Newton.Solve(Problem, guess, FixedParameters(), Newton.Exact with { LongestStep = longestStep }, this);
        return found.Failed ? found.Failure : Problem.At(found.Value.X);
    }

    /// <summary>The same solution on another mesh. At a fold, where λ cannot be fixed, it is only carried over.</summary>
    public BaseSolution On(Mesh mesh)
    {
        var problem = Problem.On(mesh);
        var guess = problem.At(problem.Import(Problem, X));
        var corrected = guess.Corrected(guess.X, LongestRemeshStep);
        return corrected.Failed ? guess : corrected.Value;
    }

    /// <summary>The closing rows that hold every varied parameter fixed.</summary>
    public double[][] FixedParameters() =>
        Array.ConvertAll(Vectors.Indices(Problem.Axes.Length), k => Newton.Fixing(Problem.ParameterOf(k), X));

    /// <summary>The derivatives of the equations by the speeds and the parameters.</summary>
    private List<double[]> ScalarColumns()
    {
        List<double[]> columns = Problem.Motion == Motion.Autonomous ? [new double[Problem.StateSize]] : [];
        if (Problem.Drifts)
            columns.Add(Mesh.Forcing(Dynamics.Rotation!.Apply(Values)).Times(-1));
        foreach (var axis in Problem.Axes)
            columns.Add(Mesh.Forcing(Sample.ByParameter(axis.Index)));
        for (int k = 0; k < columns.Count; k++)
        {
            double frequencySlope = FrequencySlope(Vectors.Unit(X.Length, Problem.StateSize + k));
            Series.AddDerivative(columns[k], -frequencySlope, Coefficients, Dimension);
        }
        return columns;
    }

    public List<double[]> PhaseRows()
    {
        List<double[]> rows = Problem.Motion == Motion.Autonomous ? [Series.Derivative(Problem.Anchor, Dimension)] : [];
        if (Problem.Drifts)
            rows.Add(Dynamics.Rotation!.Apply(Problem.Anchor));
        return rows;
    }

    private double[] DifferencedOperatorSlope(double[] direction, double[] u)
    {
        double[] Image(double by)
        {
            var moved = Problem.At(X.Plus(by, direction));
            double[] image = IsSteady ? new double[u.Length] : Mesh.Derivative(u).Times(-moved.Frequency);
            Dynamics.Pattern.AddProduct(image, moved.Sample.Jacobian(), u);
            return image;
        }

        double step = DifferenceStep / Newton.Length(direction, Problem.Weights(X));
        return Image(step).Minus(Image(-step)).Times(0.5 / step);
    }
}
