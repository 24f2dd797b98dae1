namespace Tori.Symbolic;

/// <summary>Values of nodes at one point, for what is worked out too seldom to deserve a kernel.</summary>
internal static class Evaluation
{
    public static double[] Of(Node[] roots, double[] parameters, double[] state, double time)
    {
        var values = new Dictionary<Node, double>();
        foreach (var node in Node.InOrder(roots))
        {
            values[node] = node.Operation?.Value(values[node.Left!], node.Right is null ? 0 : values[node.Right]) ?? node.Reads switch
            {
                Inputs.Parameter => parameters[node.Index],
                Inputs.State => state[node.Index],
                Inputs.Time => time,
                _ => node.Value,
            };
        }

        return Array.ConvertAll(roots, root => values[root]);
    }
}
