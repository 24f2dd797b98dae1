using Column = System.Collections.Generic.SortedDictionary<int, Tori.Symbolic.Term>;

namespace Tori.Symbolic;

/// <summary>
/// Solves the relations M(x, t) u + b(x, t) = 0 for the highest derivatives u, as formulas. An equation with one unknown
/// left is divided out. The others go through Gram-Schmidt on the columns of M: unlike elimination with fixed pivots,
/// that divides by zero only where M is singular.
/// </summary>
internal sealed class ImplicitSystem(
    ExpressionGraph graph, Statement[] relations, Statement[] unknowns, ModelValues start, Diagnostics diagnostics)
{
    /// <summary>A column whose squared length shrinks to this share depends on the earlier ones, but for rounding.</summary>
    private const double Dependent = 1e-26;

    /// <summary>How far the state and parameters are moved, to tell a system that is singular only at the start.</summary>
    private const double Nudge = 0.05;

    private readonly Term?[] solution = new Term?[unknowns.Length];

    // What each unknown was divided by, and the size at which that counts as zero.
    private readonly List<(int Unknown, Node Size, double Least)> pivots = [];
    private long steps;

    /// <param name="residuals">Left − right of each relation, with unknown k as the input U_k.</param>
    public Node[] Solve(Node[] residuals)
    {
        var forms = LinearForm.Of(graph, residuals, Count);
        var rows = forms.Select(Required).ToArray();
        diagnostics.ThrowIfErrors();
        SolveCoupled(SolveSingly(rows));
        CheckPivots();
        return Array.ConvertAll(solution, term => term!.Value.Node);
    }

    private static double Nudged(double value, int index) =>
        value + (Nudge * (value == 0 ? 1 : value) * (1 + (0.5 * Math.Sin(index))));

    private LinearForm Required(LinearForm? form, int row)
    {
        if (form is null)
        {
            diagnostics.Error(relations[row].Position, "this equation is not linear in the highest derivatives, so it cannot be solved for them");
        }
        else if (form.Coefficients.Count == 0)
        {
            diagnostics.Error(relations[row].Position, $"this equation has none of the highest derivatives; {Unsupported.Algebraic}");
        }

        return form!;
    }

    /// <summary>Returns the rows that are left.</summary>
    private LinearForm[] SolveSingly(LinearForm[] rows)
    {
        int[] open = Array.ConvertAll(rows, row => row.Coefficients.Count);
        var rowsOf = rows.SelectMany((row, i) => row.Coefficients.Keys.Select(k => (k, i))).ToLookup(each => each.k, each => each.i);
        var ready = new Queue<int>(Enumerable.Range(0, rows.Length).Where(i => open[i] == 1));
        while (ready.TryDequeue(out int i))
        {
            if (open[i] == 0)
            {
                throw Singular(relations[i].Position, rows[i].Coefficients.Keys.First());
            }

            var (unknown, coefficient) = rows[i].Coefficients.First(pair => solution[pair.Key] is null);
            solution[unknown] = -KnownPart(rows[i]) / coefficient;
            pivots.Add((unknown, coefficient.Node, 0));
            foreach (int other in rowsOf[unknown].Where(other => --open[other] == 1))
            {
                ready.Enqueue(other);
            }
        }

        return [.. rows.Where((_, i) => open[i] > 0)];
    }

    private Term KnownPart(LinearForm row) => row.Coefficients
        .Where(pair => solution[pair.Key] is not null)
        .Aggregate(row.Rest, (sum, pair) => sum + (pair.Value * solution[pair.Key]!.Value));

    /// <summary>[M −b] = Q [R y] with R unit upper triangular, and then R u = y.</summary>
    private void SolveCoupled(LinearForm[] rows)
    {
        int[] open = [.. Enumerable.Range(0, unknowns.Length).Where(k => solution[k] is null)];
        var columns = Columns(rows, open);
        var lengths = Array.ConvertAll(columns[..^1], column => Dot(column, column));
        var triangle = Array.ConvertAll(open, _ => new Column());
        for (int k = 0; k < open.Length; k++)
        {
            var length = Dot(columns[k], columns[k]) ?? throw Singular(unknowns[open[k]].Position, open[k]);
            pivots.Add((open[k], (length / lengths[k]!.Value).Node, Dependent));
            for (int j = k + 1; j < columns.Length; j++)
            {
                if (Dot(columns[k], columns[j]) is { } overlap)
                {
                    Subtract(columns[j], triangle[k][j] = overlap / length, columns[k]);
                }
            }
        }

        for (int k = open.Length - 1; k >= 0; k--)
        {
            solution[open[k]] = triangle[k]
                .Where(pair => pair.Key < open.Length)
                .Aggregate(triangle[k][open.Length], (sum, pair) => sum - (pair.Value * solution[open[pair.Key]]!.Value));
        }
    }

    /// <summary>Those of the open unknowns and then −b, with each row scaled by a power of two to a size near 1.</summary>
    private Column[] Columns(LinearForm[] rows, int[] open)
    {
        var entries = rows.SelectMany((row, i) => row.Coefficients
            .Where(pair => solution[pair.Key] is null)
            .Select(pair => (Row: i, Column: Array.BinarySearch(open, pair.Key), Term: pair.Value))).ToArray();
        double[] values = NearStart(Array.ConvertAll(entries, entry => entry.Term.Node));
        var sizes = new double[rows.Length];
        foreach (var (entry, value) in entries.Zip(values))
        {
            sizes[entry.Row] = Math.Max(sizes[entry.Row], Math.Abs(value));
        }

        double[] factors = Array.ConvertAll(sizes, size => double.IsNormal(size) ? Math.ScaleB(1, -Math.ILogB(size)) : 1);
        Column[] columns = [.. open.Select(_ => new Column()), []];
        Array.ForEach(entries, entry => columns[entry.Column][entry.Row] = factors[entry.Row] * entry.Term);
        for (int i = 0; i < rows.Length; i++)
        {
            columns[^1][i] = -factors[i] * KnownPart(rows[i]);
        }

        return columns;
    }

    /// <summary>Null if they have no row in common.</summary>
    private Term? Dot(Column first, Column second)
    {
        Count(first.Count + 1);
        Term? sum = null;
        foreach (var (row, term) in first)
        {
            if (second.TryGetValue(row, out var other))
            {
                sum = sum is { } earlier ? earlier + (term * other) : term * other;
            }
        }

        return sum;
    }

    private static void Subtract(Column target, Term factor, Column column)
    {
        foreach (var (row, term) in column)
        {
            target[row] = target.TryGetValue(row, out var own) ? own - (factor * term) : -(factor * term);
        }
    }

    private void CheckPivots()
    {
        Node[] sizes = [.. pivots.Select(pivot => pivot.Size)];
        double[] near = NearStart(sizes);
        double[] at = Evaluation.Of(sizes, start.ParameterValues, start.State, time: 0);
        for (int k = 0; k < sizes.Length; k++)
        {
            var unknown = unknowns[pivots[k].Unknown];
            double least = pivots[k].Least;
            if (Math.Abs(near[k]) <= least)
            {
                throw Singular(unknown.Position, pivots[k].Unknown);
            }

            if (Math.Abs(at[k]) <= least)
            {
                diagnostics.Warn(unknown.Position, $"at the initial state and these parameters, the equations do not determine {unknown.Name}");
            }
        }
    }

    private double[] NearStart(Node[] nodes) =>
        Evaluation.Of(nodes, [.. start.ParameterValues.Select(Nudged)], [.. start.State.Select((x, i) => Nudged(x, -1 - i))], time: Nudge);

    private ModelException Singular(Position position, int unknown) => diagnostics.Fatal(
        position,
        $"the equations cannot be solved for {unknowns[unknown].Name}, since their highest derivatives do not enter independently; {Unsupported.Algebraic}");

    private void Count(int operations)
    {
        if ((steps += operations) > Limits.EliminationSteps)
        {
            throw diagnostics.Fatal(
                relations[0].Position, $"solving for the highest derivatives exceeds the limit of {Limits.EliminationSteps} operations");
        }
    }
}
