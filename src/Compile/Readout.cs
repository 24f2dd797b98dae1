using Tori.Symbolic;

namespace Tori.Compile;

/// <summary>Named quantities of a field, as functions of the time and the state.</summary>
internal sealed class Readout
{
    private const string Kind = "variable, parameter or definition";

    private readonly double[] fieldParameters;

    /// <summary>Null if the quantities are just the variables.</summary>
    private readonly Kernel? kernel;

    private Readout(VectorField field, string[] names, ExpressionGraph? graph = null, Node[]? values = null)
    {
        Names = names;
        fieldParameters = field.ParameterValues;
        kernel = graph is null ? null : new(TapeBuilder.Build(graph, values!, field.Variables.Count), Backend.Adaptive);
    }

    /// <summary>As they are declared, each once.</summary>
    public string[] Names { get; }

    /// <summary>With no names, the variables and the <c>aux</c> quantities.</summary>
    /// <exception cref="ArgumentException">A name is unknown.</exception>
    /// <exception cref="ModelException">An <c>aux</c> formula has errors.</exception>
    public static Readout Of(VectorField field, string[] names)
    {
        if (names.Length == 0 && field.Model?.Syntax.OutputNames is not { Count: > 0 })
        {
            return new(field, [.. field.Variables]);
        }

        bool areVariables = names.Length > 0 && Array.TrueForAll(names, field.Variables.Contains);
        return field.Model is { } model && !areVariables ? OfFormulas(field, model, names) : OfInputs(field, names);
    }

    public void Evaluate(double time, ReadOnlySpan<double> state, Span<double> values) =>
        Evaluate(fieldParameters, time, state, values);

    public void Evaluate(double[] parameters, double time, ReadOnlySpan<double> state, Span<double> values)
    {
        if (kernel is null)
        {
            state.CopyTo(values);
        }
        else
        {
            kernel.Run(new GridPoints(parameters, new(in time), state), values);
        }
    }

    private static Readout OfInputs(VectorField field, string[] names)
    {
        var table = new NameTable([.. field.Variables, .. field.ParameterNames]);
        int[] chosen = Chosen(table, names);
        int n = field.Variables.Count;
        var graph = new ExpressionGraph();
        Node Input(int i) => i < n ? graph.Input(Inputs.State, i) : graph.Input(Inputs.Parameter, i - n);
        return new(field, Array.ConvertAll(chosen, i => table.Names[i]), graph, Array.ConvertAll(chosen, Input));
    }

    /// <summary>
    /// Where a name is used twice, a variable goes before an <c>aux</c> quantity, and that before the rest.
    /// </summary>
    private static Readout OfFormulas(VectorField field, Model model, string[] names)
    {
        var diagnostics = new Diagnostics(model.Source);
        var syntax = model.WithOutputs(diagnostics);
        var table = new NameTable([]);
        List<Statement> known = [];
        void Offer(Func<Statement, bool> isOffered) =>
            known.AddRange(syntax.Statements.Where(each => isOffered(each) && table.Add(each.Name)));

        Offer(each => each.Kind == StatementKind.Equation);
        Offer(each => each.Kind == StatementKind.Output);
        Statement[] shown = [.. known];
        Offer(each => each.IsDeclaration && each.Kind != StatementKind.Function);
        if (names.Length > 0)
        {
            shown = Array.ConvertAll(Chosen(table, names), i => known[i]);
        }

        var (graph, values) = Resolver.ResolveQuantities(syntax, shown, diagnostics);
        return new(field, Array.ConvertAll(shown, each => each.Name), graph, values);
    }

    private static int[] Chosen(NameTable table, string[] names) =>
        [.. names.Select(name => table.Require(name, Kind)).Distinct()];
}
