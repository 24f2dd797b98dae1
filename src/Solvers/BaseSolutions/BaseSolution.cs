using Tori.Solvers.Continuation;

namespace Tori.Solvers.BaseSolutions;

/// <summary>A point of a <see cref="BaseProblem"/>, with its linear operator L = J − c ∂θ − c_A A in the model's own time.</summary>
internal sealed class BaseSolution : ILinearisation
{
    private double[]? values, residual, slope;
    private FieldSample? sample;
    private PeriodicOperator? linear;
    private BorderedSystem? bordered;

    public BaseSolution(BaseProblem problem, double[] x)
    {
        (Problem, X) = (problem, x);
        Parameters = [.. problem.Parameters];
        for (int k = 0; k < problem.Axes.Length; k++)
            Parameters[problem.Axes[k].Index] = x[x.Length - problem.Axes.Length + k];
        Frequency = problem.Motion == Motion.Autonomous ? Math.Exp(x[problem.StateSize]) : problem.ForcedFrequency(Parameters);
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
    public Axis Axis => Problem.Axes[^1];

    public double Value => X[^1];

    /// <summary>The varied parameters and their values, the study's own first.</summary>
    public string Place => Describe(Problem.Axes);

    public bool IsSteady => Problem.Motion == Motion.Steady;

    /// <summary>c_A, the speed at which the frame turns.</summary>
    public double Drift => Problem.Drifts ? X[Problem.DriftIndex] : 0;

    /// <summary>Whether the frame does turn; with a mirror symmetry as well, whole branches stand still.</summary>
    public bool IsDrifting => Math.Abs(Drift) > 1e-7 * Dynamics.SlowRate;

    public bool IsEquilibrium => IsSteady && !IsDrifting;

    public double Period => Math.Tau / Frequency;

    /// <summary>What rates in the model's time are divided by when they are reported.</summary>
    public double RateUnit => !IsSteady ? Frequency : IsDrifting ? Math.Abs(Drift) : 1;

    public ReadOnlySpan<double> Coefficients => X.AsSpan(0, Problem.StateSize);

    public double[] Values => values ??= Mesh.Values(Coefficients);

    /// <summary>v at θ = 0.</summary>
    public double[] Start => Mesh.Map is null ? Values[..Dimension] : Series.Evaluate(Coefficients, Dimension, Mesh.AnglesAt([0])[0]);

    public FieldSample Sample => sample ??= SampleAt(Problem.Motion == Motion.Forced ? Times(Mesh.Phases) : new double[Mesh.Points], Values);

    public PeriodicOperator Operator => linear ??= new PeriodicOperator(Mesh, Dynamics.Pattern, Mesh.Weighted(Sample.Jacobian()), Frequency);

    public double[] Residual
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

    public string Describe(Axis[] axes) => string.Join(", ", axes.Reverse().Select(axis => axis.Describe(Parameters[axis.Index])));

    /// <summary>The model's t at these values of θ. Only a forced field reads it.</summary>
    public double[] Times(double[] phases) => phases.Times(Problem.Motion == Motion.Forced ? 1 / Frequency : 0);

    /// <summary>The field at other states, with this solution's parameters and in its frame.</summary>
    public FieldSample SampleAt(double[] times, double[] states) => Dynamics.At(Parameters, times, states, Drift);

    /// <summary>dc along a direction in the unknowns.</summary>
    public double FrequencySlope(double[] direction)
    {
        if (Problem.Motion == Motion.Autonomous)
            return Frequency * direction[Problem.StateSize];
        double sum = 0;
        for (int k = 1; k <= Problem.Axes.Length; k++)
            sum += Problem.ForcedFrequencySlope(Parameters, Problem.Axes[^k].Index) * direction[^k];
        return sum;
    }

    public double RateUnitSlope(double[] direction) => !IsSteady ? FrequencySlope(direction) : IsDrifting ? Math.Sign(Drift) * direction[Problem.DriftIndex] : 0;

    /// <summary>
    /// The generators of the motions with an unknown speed, acting on values. Applied to v itself, each gives a null vector of L.
    /// </summary>
    public List<Func<double[], double[]>> FreeMotions()
    {
        List<Func<double[], double[]>> motions = Problem.Motion == Motion.Autonomous ? [Mesh.Derivative] : [];
        if (Problem.Drifts)
            motions.Add(Dynamics.Rotation!.Apply);
        return motions;
    }

    /// <summary>Orthonormal directions at one state that say nothing of stability: its velocity, if that is given, the symmetry's, and those out of a level set.</summary>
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
        return Problem.Drifts ? change.Plus(-direction[Problem.DriftIndex], Dynamics.Rotation!.Apply(u)) : change;
    }

    public double[]? Solve(IReadOnlyList<double[]> closing, double[] right, double tolerance)
    {
        if (bordered is null)
        {
            List<double[]> columns = [];
            for (int i = Problem.StateSize; i < X.Length; i++)
            {
                int axis = i - Problem.StateSize - Problem.SpeedCount;
                double[] column = axis >= 0 ? Mesh.Forcing(Sample.ByParameter(Problem.Axes[axis].Index))
                    : Problem.Drifts && i == Problem.DriftIndex ? Mesh.Forcing(Dynamics.Rotation!.Apply(Values)).Times(-1)
                    : new double[Problem.StateSize];
                Series.AddDerivative(column, -FrequencySlope(Vectors.Unit(X.Length, i)), Coefficients, Dimension);
                columns.Add(column);
            }
            bordered = new BorderedSystem(Operator, columns);
        }
        return bordered.Solve([.. PhaseRows(), .. closing], right, tolerance);
    }

    /// <summary>The derivative of the unknowns by the study's parameter.</summary>
    public double[] Slope() => slope ??= Solve(FixedParameters(), Vectors.Unit(X.Length, X.Length - 1), 1e-13)
        ?? throw new SolverException($"the branch turns or splits at {Axis.Describe(Value)}");

    /// <summary>The solution at a nearby value of the study's parameter, on this mesh.</summary>
    public BaseSolution MovedTo(double value)
    {
        if (value == Value)
            return this;
        double[] guess = X.Plus(value - Value, Slope());
        guess[^1] = value;
        // Over so short a move the tangent is exact to rounding.
        if (Math.Abs(value - Value) * Newton.Length(Slope(), Problem.Weights(X)) < 1e-9)
            return new(Problem, guess) { slope = slope };
        return Corrected(guess) ?? throw new SolverException($"the base solution does not continue to {Axis.Describe(value)}");
    }

    /// <summary>The solution near a guess, at the guess's parameters and on this mesh.</summary>
    public BaseSolution? Corrected(double[] guess, double longestStep = 1) =>
        Newton.Solve(Problem, guess, FixedParameters(), Newton.Exact with { LongestStep = longestStep }, this) is { } found ? Problem.At(found.X) : null;

    /// <summary>The same solution on another mesh. At a fold, where Newton's method would leap away, it is only carried over.</summary>
    public BaseSolution On(Mesh mesh)
    {
        var problem = Problem.On(mesh);
        var guess = problem.At(problem.Import(Problem, X));
        return guess.Corrected(guess.X, longestStep: 1e-4) ?? guess;
    }

    public double[][] FixedParameters() => Array.ConvertAll(Vectors.Indices(Problem.Axes.Length), k => Vectors.Unit(X.Length, X.Length - Problem.Axes.Length + k));

    private List<double[]> PhaseRows()
    {
        List<double[]> rows = Problem.Motion == Motion.Autonomous ? [Series.Derivative(Problem.Anchor, Dimension)] : [];
        if (Problem.Drifts)
            rows.Add(Dynamics.Rotation!.Apply(Problem.Anchor));
        return rows;
    }
}
