namespace Tori.Symbolic;

/// <summary>Sorts definitions so that each follows those that it uses, and reports circles.</summary>
internal static class DefinitionOrder
{
    /// <summary>The roots and all that they use. It is a depth-first search with its own stack.</summary>
    public static List<Statement> Sort(IEnumerable<Statement> roots, Func<Statement, IEnumerable<Statement>> uses, Diagnostics diagnostics)
    {
        var order = new List<Statement>();
        var waiting = new Dictionary<Statement, Queue<Statement>>();
        var open = new HashSet<Statement>();
        var path = new List<Statement>();
        void Enter(Statement statement)
        {
            if (!waiting.ContainsKey(statement))
            {
                waiting[statement] = new(uses(statement));
                open.Add(statement);
                path.Add(statement);
            }
        }

        foreach (var root in roots)
        {
            Enter(root);
            while (path.Count > 0)
            {
                var current = path[^1];
                if (!waiting[current].TryDequeue(out var used))
                {
                    open.Remove(current);
                    path.RemoveAt(path.Count - 1);
                    order.Add(current);
                }
                else if (open.Contains(used))
                {
                    diagnostics.Error(used.Position, DescribeCircle(path[path.LastIndexOf(used)..]));
                }
                else
                {
                    Enter(used);
                }
            }
        }

        return order;
    }

    private static string DescribeCircle(List<Statement> circle)
    {
        const int Listed = 10;
        string through = NameTable.Quoted(circle.Skip(1).Take(Listed).Select(statement => statement.Name)) + (circle.Count > Listed + 1 ? ", ..." : "");
        return $"circular definition: '{circle[0].Name}' depends on itself{(circle.Count > 1 ? " through " + through : "")}";
    }
}
