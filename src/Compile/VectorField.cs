using MathNet.Numerics.LinearAlgebra;
using Tori.Compile;
using Tori.Symbolic;

namespace Tori;

/// <summary>
/// The right-hand side of x′ = F(x, t), with values for its parameters and an initial state.
/// Immutable, and safe to use from several threads.
/// </summary>
public sealed class VectorField
{
    private readonly ModelValues values;
    private readonly ForcingPeriod? givenPeriod;
    private readonly Lazy<ForcingPeriod?> forcing;

    internal VectorField(Model? model, FieldKernels kernels, ModelValues values, ForcingPeriod? givenPeriod, Generator? symmetry = null)
    {
        Model = model;
        Symmetry = symmetry;
        Kernels = kernels;
        this.values = values;
        this.givenPeriod = givenPeriod;
        forcing = new Lazy<ForcingPeriod?>(FindForcing);
    }

    /// <summary>The names of the variables, in the order of a state.</summary>
    public IReadOnlyList<string> Variables => values.Variables;

    /// <summary>The parameters and their values, in the order of their declaration.</summary>
    public IReadOnlyDictionary<string, double> Parameters => values.Parameters;

    /// <summary>The state from which a study starts.</summary>
    public IReadOnlyList<double> InitialState => values.InitialState;

    internal FieldKernels Kernels { get; }

    /// <summary>The field that results speak of, if this one has more variables to carry its second forcing.</summary>
    internal VectorField? Original { get; private init; }

    /// <summary>The generator of the rotation symmetry, or null if none is declared.</summary>
    internal Generator? Symmetry { get; }

    /// <summary>A copy, which the caller may change.</summary>
    internal double[] ParameterValues => (double[])values.ParameterValues.Clone();

    /// <summary>A copy of the initial state.</summary>
    internal double[] Start => (double[])values.State.Clone();

    internal IReadOnlyList<string> ParameterNames => values.ParameterNames;

    /// <summary>The formulas as they were compiled, without later changes of values; null for a delegate.</summary>
    internal Model? Model { get; }

    /// <summary>Declares on a newly compiled field the period and symmetry that a caller gave to this one.</summary>
    private Func<VectorField, VectorField> Declared { get; init; } = compiled => compiled;

    /// <summary>The period, or null for an autonomous field. Throws if the field reads t and no true period is known.</summary>
    internal ForcingPeriod? Forcing => forcing.Value;

    /// <summary>A field computed by your own function. Its Jacobian is found by central differences.</summary>
    /// <param name="field">F(state, parameters, t). It may be called from several threads. If it reads t, call <see cref="WithPeriod(double)"/>.</param>
    /// <param name="variables">The names of the variables.</param>
    /// <param name="initialState">A value for each variable. Values of a typical size help the differences to find their step.</param>
    /// <param name="parameters">Names and values, in the order in which the function receives them.</param>
    /// <exception cref="ArgumentException">A name is repeated, or a value is missing or not finite.</exception>
    public static VectorField FromDelegate(
        Func<double[], double[], double, double[]> field,
        IEnumerable<string> variables,
        double[] initialState,
        IEnumerable<KeyValuePair<string, double>> parameters) => Wrap(field, null, variables, initialState, parameters);

    /// <summary>As <c>FromDelegate</c>, with states as MathNet.Numerics vectors and any Jacobian as a matrix.</summary>
    /// <exception cref="ArgumentException">A name is repeated, or a value is missing or not finite.</exception>
    public static VectorField FromVectors(
        Func<Vector<double>, double[], double, Vector<double>> field,
        IEnumerable<string> variables,
        Vector<double> initialState,
        IEnumerable<KeyValuePair<string, double>> parameters,
        Func<Vector<double>, double[], double, Matrix<double>>? jacobian = null)
    {
        ArgumentNullException.ThrowIfNull(field);
        ArgumentNullException.ThrowIfNull(initialState);
        return Wrap(
            (x, p, t) => field(CreateVector.DenseOfArray(x), p, t).ToArray(),
            jacobian is null ? null : (x, p, t) => jacobian(CreateVector.DenseOfArray(x), p, t).ToRowArrays(),
            variables,
            initialState.ToArray(),
            parameters);
    }

    /// <summary>A field and its Jacobian computed by your own functions.</summary>
    /// <param name="field">F(state, parameters, t). It may be called from several threads. If it reads t, call <see cref="WithPeriod(double)"/>.</param>
    /// <param name="jacobian">J(state, parameters, t), with ∂F_i/∂x_j at [i][j].</param>
    /// <param name="variables">The names of the variables.</param>
    /// <param name="initialState">A value for each variable.</param>
    /// <param name="parameters">Names and values, in the order in which the functions receive them.</param>
    /// <exception cref="ArgumentException">A name is repeated, or a value is missing or not finite.</exception>
    public static VectorField FromDelegate(
        Func<double[], double[], double, double[]> field,
        Func<double[], double[], double, double[][]> jacobian,
        IEnumerable<string> variables,
        double[] initialState,
        IEnumerable<KeyValuePair<string, double>> parameters)
    {
        ArgumentNullException.ThrowIfNull(jacobian);
        return Wrap(field, jacobian, variables, initialState, parameters);
    }

    /// <summary>This field with another value for a parameter, a constant or a variable's initial value.</summary>
    /// <remarks>
    /// Initial values that are formulas of a parameter follow it. The model is compiled again only for a constant, and
    /// for a parameter that bounds a sum or followed others.
    /// </remarks>
    /// <exception cref="ArgumentException">There is no such name, or the value is not finite.</exception>
    public VectorField With(string name, double value) => Model?.FoldedName(name) is { } folded
        ? Recompiled(folded, value)
        : new(Model, Kernels, values.With(name, value), givenPeriod, Symmetry) { Declared = Declared, Original = Original };

    /// <summary>This field with another initial state.</summary>
    /// <exception cref="ArgumentException">The state has the wrong length, or a value that is not finite.</exception>
    public VectorField StartingAt(double[] state) =>
        new(Model, Kernels, values.StartingAt(state), givenPeriod, Symmetry) { Declared = Declared };

    /// <summary>
    /// This field, declared to repeat in t with a fixed period. A study refuses a period that the field does not have.
    /// </summary>
    /// <exception cref="ArgumentException">The period is not positive, or the formulas do not read t.</exception>
    public VectorField WithPeriod(double period)
    {
        RequirePeriod(period);
        var graph = new ExpressionGraph();
        return WithPeriod(graph, graph.Constant(period), field => field.WithPeriod(period));
    }

    /// <summary>
    /// This field, declared to repeat in t with a period that is a formula of the parameters, such as <c>2*pi/nu</c>.
    /// </summary>
    /// <exception cref="ModelException">The formula has errors, or reads a variable or t.</exception>
    /// <exception cref="ArgumentException">The formulas of the field do not read t.</exception>
    public VectorField WithPeriod(string formula)
    {
        ArgumentNullException.ThrowIfNull(formula);
        var zero = new NumberSyntax(Position.Start, 0);
        var names = Model?.Syntax ?? new ModelSyntax([.. ParameterNames.Select(name => new Statement(StatementKind.Parameter, name, Position.Start, zero))]);
        var (graph, period) = Resolver.ResolveInvariant(names, "period", formula);
        if (period.IsConstant)
        {
            RequirePeriod(period.Value);
        }

        return WithPeriod(graph, period, field => field.WithPeriod(formula));
    }

    /// <summary>
    /// This field, declared to commute with the rotations e^{sA}. It replaces any earlier declaration, and is tested by
    /// sampling the field.
    /// </summary>
    /// <param name="generator">The matrix A by rows, with e^{2πA} = I.</param>
    /// <exception cref="ArgumentException">The matrix has the wrong size or is no such rotation, or the field does not have the symmetry.</exception>
    public VectorField WithSymmetry(double[][] generator)
    {
        ArgumentNullException.ThrowIfNull(generator);
        var symmetry = SymmetryCheck.Verify(Generator.Of(generator, Variables.Count), Model, Kernels, values, (_, message) => new ArgumentException(message));
        double[][] rows = Array.ConvertAll(generator, row => (double[])row.Clone());
        return new VectorField(Model, Kernels, values, givenPeriod, symmetry) { Declared = field => Declared(field).WithSymmetry(rows) };
    }

    /// <summary>F at a state and time.</summary>
    /// <exception cref="ArgumentException">The state has the wrong length.</exception>
    public double[] Evaluate(double[] state, double time = 0)
    {
        values.RequireState(state);
        var result = new double[state.Length];
        Kernels.Field(new GridPoints(values.ParameterValues, new ReadOnlySpan<double>(in time), state), result);
        return result;
    }

    /// <summary>The Jacobian at a state and time, with ∂F_i/∂x_j at [i][j].</summary>
    /// <exception cref="ArgumentException">The state has the wrong length.</exception>
    public double[][] Jacobian(double[] state, double time = 0)
    {
        values.RequireState(state);
        int[] rows = Kernels.JacobianRows, columns = Kernels.JacobianColumns;
        var entries = new double[rows.Length];
        Kernels.Jacobian(new GridPoints(values.ParameterValues, new ReadOnlySpan<double>(in time), state), entries);
        var matrix = Array.ConvertAll(state, _ => new double[state.Length]);
        for (int e = 0; e < entries.Length; e++)
        {
            matrix[rows[e]][columns[e]] = entries[e];
        }

        return matrix;
    }

    /// <summary>
    /// F at the initial state, at t = 0 or else at the model's t0. Throws, naming the equation, if it is not finite.
    /// </summary>
    internal (double Time, double[] Field) AtStart()
    {
        double time = Array.TrueForAll(Evaluate(values.State), double.IsFinite) ? 0 : Model?.StartTime ?? 0;
        double[] field = Evaluate(values.State, time);
        if (Array.FindIndex(field, value => !double.IsFinite(value)) is not (>= 0 and int row))
        {
            return (time, field);
        }

        string message = $"the equation of '{Variables[row]}' is {(double.IsNaN(field[row]) ? "not a number" : "infinite")} at the initial state";
        throw Model is null ? new ArgumentException(message) : Model.Field.Error(Model.Field.EquationPositions[row], message);
    }

    internal int ParameterIndex(string name) => values.ParameterIndex(name);

    /// <summary>
    /// Throws an <see cref="ArgumentException"/> unless a period that the user gave holds at these parameters.
    /// Reading <see cref="Forcing"/> checks the field's own values; a study should also check the ends of its range.
    /// </summary>
    internal void CheckPeriod(ReadOnlySpan<double> parameters)
    {
        if (givenPeriod is null)
        {
            return;
        }

        double period = RequireUsable(givenPeriod, parameters);
        if (PeriodCheck.FirstChangedEquation(Kernels, parameters, values.State, period) is >= 0 and int row)
        {
            throw new ArgumentException(
                $"the equation of '{Variables[row]}' does not repeat after the given period {Notation.Digits(period)}; give the period in full, or as a formula of the parameters");
        }
    }

    /// <summary>This field with a parameter as an input that can be varied, even if it followed others.</summary>
    internal VectorField Freeing(string parameter)
    {
        if (Model?.FoldedName(parameter) is not { } name)
        {
            return this;
        }

        return Model.Tie(name) is not null && !Model.Syntax.FoldedParameters.Contains(name)
            ? Recompiled(name, Parameters[name])
            : throw new ArgumentException(Parameters.ContainsKey(name)
                ? $"'{name}' is in an index or the bound of a sum, so it can be set or swept over, but not varied"
                : $"'{name}' is a constant, so it can be set or swept over; to vary it, declare it with 'par'");
    }

    /// <summary>The initial values that follow the parameters, and 0 for the others, as if they were a field.</summary>
    internal FieldKernels StartKernels()
    {
        var graph = new ExpressionGraph(Model!.Field.Graph);
        Node[] starts = [.. Variables.Select((_, i) => values.StartFormula(i) ?? graph.Constant(0))];
        return new FormulaKernels(Model.Field with { Graph = graph, Equations = starts, Switches = [] }, ParameterNames.Count);
    }

    /// <summary>See <see cref="SecondForcing"/>. Null unless there are two unrelated forcing frequencies.</summary>
    internal VectorField? WithSecondForcingAsVariables()
    {
        if (givenPeriod is not null || Model is null || !Kernels.DependsOnTime || SecondForcing.Of(Model.Field) is not var (formulas, period))
        {
            return null;
        }

        var wider = new ModelValues([.. Variables, .. SecondForcing.Variables], [.. Start, .. SecondForcing.Start], [.. ParameterNames], ParameterValues);
        int count = ParameterNames.Count;
        return new(null, new FormulaKernels(formulas, count), wider, new ForcingPeriod(formulas.Graph, period, count)) { Original = this };
    }

    internal bool StartFollows(int variable) => values.StartFormula(variable) is not null;

    private static void RequirePeriod(double period)
    {
        if (!(period > 0 && double.IsFinite(period)))
        {
            throw new ArgumentException("the period must be a positive, finite number");
        }
    }

    private static double RequireUsable(ForcingPeriod forcing, ReadOnlySpan<double> parameters) =>
        forcing.Value(parameters) is > 0 and < double.PositiveInfinity and var period
            ? period
            : throw new ArgumentException("the forcing has no positive, finite period at these parameter values");

    private static VectorField Wrap(
        Func<double[], double[], double, double[]> field,
        Func<double[], double[], double, double[][]>? jacobian,
        IEnumerable<string> variables,
        double[] initialState,
        IEnumerable<KeyValuePair<string, double>> parameters)
    {
        ArgumentNullException.ThrowIfNull(field);
        var values = ModelValues.Checked([.. variables], initialState, [.. parameters]);
        return new VectorField(null, new DelegateKernels(field, jacobian, values, dependsOnTime: false), values, givenPeriod: null);
    }

    private VectorField WithPeriod(ExpressionGraph graph, Node period, Func<VectorField, VectorField> again)
    {
        var kernels = Kernels is DelegateKernels wrapped ? wrapped.Forced() : Kernels;
        return kernels.DependsOnTime
            ? new VectorField(Model, kernels, values, new ForcingPeriod(graph, period, ParameterNames.Count), Symmetry) { Declared = field => again(Declared(field)) }
            : throw new ArgumentException("a period was given, but the equations do not depend on 't'");
    }

    /// <summary>The values that were changed since the model was compiled are kept, where their names still exist.</summary>
    private VectorField Recompiled(string name, double value)
    {
        var model = Model!;
        var own = model.Values;
        var parameters = ParameterNames.Where((_, i) => !values.IsTied(i) && values.ParameterValues[i] != own.ParameterValues[i]);
        model = parameters.Aggregate(model, (changed, each) => changed.With(each, Parameters[each])).With(name, value);
        var field = model.Compile();
        for (int i = 0; i < Variables.Count; i++)
        {
            bool isChanged = !StartFollows(i) && (values.State[i] != own.State[i] || own.StartFormula(i) is not null);
            field = isChanged && field.Variables.Contains(Variables[i]) ? field.With(Variables[i], values.State[i]) : field;
        }

        return Declared(field);
    }

    private ForcingPeriod? FindForcing()
    {
        if (givenPeriod is not null)
        {
            CheckPeriod(values.ParameterValues);
            return givenPeriod;
        }

        if (Model is null)
        {
            // Any shift serves that is unlikely to be a period.
            return PeriodCheck.FirstChangedEquation(Kernels, values.ParameterValues, values.State, Math.Sqrt(Math.E)) is >= 0 and int row
                ? throw new ArgumentException($"the equation of '{Variables[row]}' depends on 't'; give the period with WithPeriod")
                : null;
        }

        if (!Kernels.DependsOnTime)
        {
            return null;
        }

        var graph = new ExpressionGraph(Model.Field.Graph);
        return new ForcingPeriod(graph, PeriodInference.Infer(Model.Field, graph), ParameterNames.Count);
    }
}
