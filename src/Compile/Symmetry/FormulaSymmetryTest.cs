using Tori.Symbolic;

namespace Tori.Compile;

/// <summary>
/// Tests J(x)Ax = A F(x) on formulas. Each node carries an estimate of its rounding error,
/// so the tolerance follows the scale of each equation and any cancellation in it.
/// </summary>
internal sealed class FormulaSymmetryTest
{
    private const double Rounding = 1e-15;
    private const double Underflow = 1e-300;
    private const double Margin = 100;

    private readonly Node[] defects;
    private readonly List<Node> order;
    private readonly double[] values;
    private readonly double[] errors;

    public FormulaSymmetryTest(ResolvedField field, Generator generator)
    {
        var graph = new ExpressionGraph(field.Graph);
        Node[] Turned(Func<int, Node> vector)
        {
            var result = Array.ConvertAll(field.Equations, _ => graph.Constant(0));
            for (int e = 0; e < generator.Rows.Length; e++)
            {
                result[generator.Rows[e]] = (graph.Term(result[generator.Rows[e]]) + (generator.Values[e] * graph.Term(vector(generator.Columns[e])))).Node;
            }

            return result;
        }

        var motion = Turned(i => graph.Input(Inputs.State, i));
        defects = [.. Differentiator.Along(graph, field.Equations, motion).Zip(Turned(i => field.Equations[i]), (left, right) => graph.Apply(Operation.Subtract, left, right))];
        order = Node.InOrder(defects);
        values = new double[graph.Count];
        errors = new double[graph.Count];
    }

    public SymmetryVerdict[] Run(SymmetrySamples samples)
    {
        var verdicts = new SymmetryVerdict[defects.Length];
        foreach (double[] state in samples.States)
        {
            Evaluate(samples, state);
            for (int row = 0; row < defects.Length; row++)
            {
                double defect = values[defects[row].Id], error = errors[defects[row].Id];
                if (verdicts[row] != SymmetryVerdict.Broken && double.IsFinite(defect) && double.IsFinite(error))
                {
                    verdicts[row] = Math.Abs(defect) <= Margin * error ? SymmetryVerdict.Holds : SymmetryVerdict.Broken;
                }
            }
        }

        return verdicts;
    }

    private void Evaluate(SymmetrySamples samples, double[] state)
    {
        foreach (var node in order)
        {
            double value, inherited = 0;
            if (node.Operation?.Value is { } apply)
            {
                int left = node.Left!.Id, right = (node.Right ?? node.Left).Id;
                double a = values[left], b = values[right];
                value = apply(a, b);
                inherited = Math.Abs(apply(a + errors[left], b) - value) + Math.Abs(apply(a, b + errors[right]) - value);
            }
            else
            {
                value = node.Reads switch
                {
                    Inputs.State => state[node.Index],
                    Inputs.Parameter => samples.Parameters[node.Index],
                    Inputs.Time => samples.Time,
                    _ => node.Value,
                };
            }

            // A whole exponent must stay whole, or a negative base would have no power.
            values[node.Id] = value;
            errors[node.Id] = inherited + (node.IsInvariant && double.IsInteger(value) ? 0 : (Rounding * Math.Abs(value)) + Underflow);
        }
    }
}
