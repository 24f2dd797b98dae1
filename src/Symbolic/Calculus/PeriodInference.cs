namespace Tori.Symbolic;

/// <summary>
/// Finds the period of a field in t. Each node is split as rate·t + (a periodic part), with the rate a formula of the parameters.
/// A sine, cosine or tangent turns a rate into a frequency; any other nonlinear use of a rate is not periodic.
/// </summary>
internal sealed class PeriodInference
{
    private const string Advice = "give the period if the forcing has one (--period, or WithPeriod)";

    private readonly ResolvedField field;
    private readonly ExpressionGraph graph;
    private readonly Node?[] rates;
    private readonly List<Frequency> frequencies = [];

    /// <summary>How many unrelated frequencies there may be.</summary>
    private int most = 1;

    private PeriodInference(ResolvedField field, ExpressionGraph graph)
    {
        this.field = field;
        this.graph = graph;
        rates = new Node?[graph.Count];
    }

    /// <summary>The least common period of the arguments, up to its sign, built in a graph that extends the field's.</summary>
    public static Node Infer(ResolvedField field, ExpressionGraph graph) =>
        new PeriodInference(field, graph).Infer()[0].Period(graph);

    /// <summary>The one or two unrelated frequencies of the arguments.</summary>
    public static List<Frequency> UpToTwo(ResolvedField field, ExpressionGraph graph) =>
        new PeriodInference(field, graph) { most = 2 }.Infer();

    /// <summary>The constant a/b when both are products of the same powers of the same factors; otherwise NaN.</summary>
    public static double Ratio(Node a, Node b)
    {
        var exponents = new Dictionary<Node, double> { [a] = 1 };
        void Raise(Node node, double by) => exponents[node] = exponents.GetValueOrDefault(node) + by;
        Raise(b, -1);

        double ratio = 1;
        foreach (var node in Enumerable.Reverse(Node.InOrder([a, b])))
        {
            double exponent = exponents.GetValueOrDefault(node);
            if (exponent == 0)
            {
                continue;
            }

            if (node.IsConstant)
            {
                ratio *= Math.Pow(node.Value, exponent);
            }
            else if (node.Operation == Operation.Negate)
            {
                ratio *= Math.Pow(-1, exponent);
                Raise(node.Left!, exponent);
            }
            else if (node.Operation == Operation.Multiply || node.Operation == Operation.Divide)
            {
                Raise(node.Left!, exponent);
                Raise(node.Right!, node.Operation == Operation.Divide ? -exponent : exponent);
            }
            else if (node.Operation == Operation.Power && node.Right!.IsConstant && double.IsInteger(node.Right.Value))
            {
                Raise(node.Left!, exponent * node.Right.Value);
            }
            else
            {
                return double.NaN;
            }
        }

        return ratio;
    }

    private List<Frequency> Infer()
    {
        foreach (var node in Node.InOrder(field.Equations))
        {
            if ((node.Reads & Inputs.Time) != 0)
            {
                var rate = Rate(node);
                rates[node.Id] = rate is null || rate.Is(0) ? null : rate;
            }
        }

        for (int i = 0; i < field.Equations.Length; i++)
        {
            if (rates[field.Equations[i].Id] is not null)
            {
                throw field.Error(field.EquationPositions[i], $"this equation grows with 't', so it is not periodic; {Advice}");
            }
        }

        return frequencies.Count == 0
            ? throw field.Error(field.TimePositions[graph.Input(Inputs.Time)], $"'t' cancels out of the equations, so they have no period of their own; remove it, or {Advice}")
            : frequencies;
    }

    private Node? Rate(Node node)
    {
        if (node.Operation is not { } operation)
        {
            return graph.Constant(1);
        }

        var left = rates[node.Left!.Id];
        var right = node.Right is null ? null : rates[node.Right.Id];
        if (left is null && right is null)
        {
            return null;
        }

        if (operation == Operation.Negate)
        {
            return graph.Apply(operation, left!);
        }

        if (operation == Operation.Add || operation == Operation.Subtract)
        {
            double ratio = left is null || right is null ? double.NaN : Ratio(left, right);
            double factor = operation.Value(ratio, 1);
            return factor == 0 ? null
                : double.IsFinite(factor) ? (factor * graph.Term(right!)).Node
                : graph.Apply(operation, left ?? graph.Constant(0), right ?? graph.Constant(0));
        }

        if ((operation == Operation.Multiply || operation == Operation.Divide) && node.Right!.IsInvariant)
        {
            return graph.Apply(operation, left!, node.Right);
        }

        if (operation == Operation.Multiply && node.Left.IsInvariant)
        {
            return graph.Apply(operation, node.Left, right);
        }

        bool isTangent = operation == Function.Tan.Operation;
        if (isTangent || operation == Function.Sin.Operation || operation == Function.Cos.Operation)
        {
            Include(new(node, left!, ((isTangent ? 2 : 1) * graph.Term(left!)).Node));
            return null;
        }

        throw Error(node, "'t' is used here other than in a sine or cosine of a multiple of 't', so no period can be inferred");
    }

    private void Include(Wave wave)
    {
        if (frequencies.Exists(frequency => frequency.Takes(wave)))
        {
            return;
        }

        if (frequencies.Count == most)
        {
            throw Error(wave.Node, most == 1
                ? "this frequency is not a simple fixed ratio of the other forcing frequencies, so no common period can be inferred; the response to two unrelated ones is a torus, so ask for tori"
                : "this is a third unrelated forcing frequency, and at most two are possible");
        }

        frequencies.Add(new(wave));
    }

    private ModelException Error(Node node, string message) =>
        field.Error(field.TimePositions.GetValueOrDefault(node) ?? field.TimePositions[graph.Input(Inputs.Time)], $"{message}; {Advice}");
}
