namespace Tori.Symbolic;

/// <summary>
/// Makes a field with two unrelated forcing frequencies periodic in the first. Two more variables go round the unit circle
/// at the second frequency ω, and their angle takes the place of ωt:
/// <code>
///     c′ = γ (1 − c² − s²) c − ω s,     s′ = γ (1 − c² − s²) s + ω c.
/// </code>
/// The response is then an ordinary invariant torus.
/// </summary>
/// <param name="Field">The new equations, with c and s last.</param>
/// <param name="Period">That of the first frequency.</param>
internal sealed record SecondForcing(ResolvedField Field, Node Period)
{
    /// <summary>The rate −2γ at which the circle attracts, in θ-time: fast against a lap, but not stiff.</summary>
    private const double Exponent = -1;

    public static string[] Variables { get; } = ["cos of the second forcing", "sin of the second forcing"];

    public static double[] Start { get; } = [1, 0];

    /// <summary>Null if the field has one frequency.</summary>
    public static SecondForcing? Of(ResolvedField field)
    {
        var graph = new ExpressionGraph(field.Graph);
        var inOrderOfText = PeriodInference.UpToTwo(field, graph).OrderBy(frequency => frequency.Waves.Min(wave => wave.Node.Id));
        if (inOrderOfText.ToList() is not [var first, var second])
        {
            return null;
        }

        int n = field.Equations.Length;
        var (c, s) = (graph.Term(graph.Input(Inputs.State, n)), graph.Term(graph.Input(Inputs.State, n + 1)));
        var angle = s.Apply(Function.Atan2.Operation!, c);
        var time = graph.Term(graph.Input(Inputs.Time));
        var waves = second.Waves.ToDictionary(wave => wave.Node);
        Dictionary<Node, Node> changed = [];
        foreach (var node in Node.InOrder([.. field.Equations, .. field.Switches.Select(each => each.Key)]))
        {
            var left = node.Left is null ? null : changed[node.Left];
            if (waves.TryGetValue(node, out var wave))
            {
                left = (graph.Term(left!) - graph.Term(wave.Rate) * time + second.MultipleOf(wave) * angle).Node;
            }

            changed[node] = node.Operation is { } operation ? graph.Apply(operation, left!, node.Right is null ? null : changed[node.Right]) : node;
        }

        var period = first.Period(graph);
        var omega = 2 * Math.PI / graph.Term(second.Period(graph));
        var gamma = -Exponent * Math.PI / graph.Term(period).Squared().Apply(Function.Sqrt.Operation!);
        var growth = gamma * (1 - c.Squared() - s.Squared());
        var carried = field with
        {
            Graph = graph,
            Equations = [.. field.Equations.Select(equation => changed[equation]), (growth * c - omega * s).Node, (growth * s + omega * c).Node],
            EquationPositions = [.. field.EquationPositions, Position.Start, Position.Start],
            Switches = Array.ConvertAll(field.Switches, each => KeyValuePair.Create(changed[each.Key], each.Value)),
        };
        return new(carried, period);
    }
}
