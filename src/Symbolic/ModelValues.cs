namespace Tori.Symbolic;

/// <summary>The names and values of a field's variables and parameters. The arrays are shared and never written.</summary>
/// <remarks>
/// <c>formulas</c> has an entry for each variable and then each parameter: how its value follows the free parameters, or
/// null if it does not.
/// </remarks>
internal sealed class ModelValues(
    string[] variables, double[] state, string[] parameterNames, double[] parameterValues, Node?[]? formulas = null)
{
    public IReadOnlyList<string> Variables { get; } = [.. variables];

    public IReadOnlyList<string> ParameterNames { get; } = [.. parameterNames];

    public IReadOnlyList<double> InitialState => field ??= [.. state];

    public IReadOnlyDictionary<string, double> Parameters => field ??= ListParameters();

    public double[] State => state;

    public double[] ParameterValues => parameterValues;

    /// <summary>How the initial value of a variable follows the parameters; null if it does not.</summary>
    public Node? StartFormula(int variable) => formulas?[variable];

    /// <summary>Whether a parameter follows others.</summary>
    public bool IsTied(int parameter) => formulas?[variables.Length + parameter] is not null;

    /// <summary>Names and values that come from a caller, and not from a model's text.</summary>
    public static ModelValues Checked(string[] variables, double[] state, KeyValuePair<string, double>[] parameters)
    {
        if (variables.Length == 0)
        {
            throw new ArgumentException("a field needs at least one variable");
        }

        string[] parameterNames = Array.ConvertAll(parameters, parameter => parameter.Key);
        var names = new NameTable([]);
        foreach (string name in variables.Concat(parameterNames))
        {
            if (string.IsNullOrWhiteSpace(name) || !names.Add(name))
            {
                throw new ArgumentException($"each variable and parameter needs a name of its own, and '{name}' is empty or repeated");
            }
        }

        Array.ForEach(parameters, parameter => RequireFinite(parameter.Key, parameter.Value));
        return new ModelValues(variables, state, parameterNames, Array.ConvertAll(parameters, parameter => parameter.Value)).StartingAt(state);
    }

    public static void RequireFinite(string name, double value)
    {
        if (!double.IsFinite(value))
        {
            throw new ArgumentException($"the value of '{name}' must be a finite number");
        }
    }

    public int ParameterIndex(string name) => new NameTable(parameterNames).Require(name, "parameter");

    public ModelValues With(string name, double value)
    {
        int index = new NameTable(variables.Concat(parameterNames)).Require(name, "parameter or variable");
        RequireFinite(name, value);
        return index < variables.Length
            ? new ModelValues(variables, Replace(state, index, value), parameterNames, parameterValues, Without(index..(index + 1)))
            : Following(Replace(parameterValues, index - variables.Length, value));
    }

    public ModelValues StartingAt(double[] start)
    {
        RequireState(start);
        for (int i = 0; i < start.Length; i++)
        {
            RequireFinite(variables[i], start[i]);
        }

        return new ModelValues(variables, (double[])start.Clone(), parameterNames, parameterValues, Without(..variables.Length));
    }

    public void RequireState(double[] candidate)
    {
        ArgumentNullException.ThrowIfNull(candidate);
        if (candidate.Length != variables.Length)
        {
            throw new ArgumentException($"a state needs one value for each of the {variables.Length} variables, but this one has {candidate.Length}");
        }
    }

    private static double[] Replace(double[] values, int index, double value)
    {
        var copy = (double[])values.Clone();
        copy[index] = value;
        return copy;
    }

    private Node?[]? Without(Range places)
    {
        var kept = (Node?[]?)formulas?.Clone();
        kept?.AsSpan(places).Clear();
        return kept;
    }

    /// <summary>A value that would be undefined stays as it was, so that a study can pass over that place.</summary>
    private ModelValues Following(double[] parameters)
    {
        double[] all = [.. state, .. parameters];
        Node[] followers = [.. formulas?.OfType<Node>() ?? []];
        double[] values = Evaluation.Of(followers, parameters, [], time: 0);
        for (int i = 0, k = 0; k < values.Length; i++)
        {
            if (formulas![i] is not null && values[k++] is var value && double.IsFinite(value))
            {
                all[i] = value;
            }
        }

        return new ModelValues(variables, all[..state.Length], parameterNames, all[state.Length..], formulas);
    }

    private NamedValues ListParameters()
    {
        var byName = new Dictionary<string, double>();
        for (int i = 0; i < parameterNames.Length; i++)
        {
            byName.Add(parameterNames[i], parameterValues[i]);
        }

        return new NamedValues(byName);
    }
}
