namespace Tori.Symbolic;

/// <summary>The constant matrix that a model's <c>symmetry</c> statements add up to.</summary>
/// <param name="Entries">Sorted by row and then column.</param>
/// <param name="Positions">For each variable its statement, or the first statement if it has none.</param>
internal sealed record DeclaredSymmetry(JacobianEntry[] Entries, Position[] Positions)
{
    /// <summary>Reads the coefficients off the formulas, and reports those that are not linear and homogeneous.</summary>
    public static DeclaredSymmetry? Read(Statement[] variables, List<(Statement Variable, Statement Rate)> rates, GraphBuilder builder, Diagnostics diagnostics)
    {
        if (rates.Count == 0)
        {
            return null;
        }

        var rows = Array.ConvertAll(variables, _ => builder.Graph.Constant(0));
        var positions = Array.ConvertAll(variables, _ => rates[0].Rate.Position);
        foreach (var (variable, rate) in rates)
        {
            int row = builder.Values[variable].Index;
            rows[row] = builder.Graph.Apply(Operation.Add, rows[row], builder.Build(rate));
            positions[row] = rate.Position;
        }

        var atOrigin = new double[builder.Graph.Count];
        foreach (var node in Node.InOrder(rows))
        {
            atOrigin[node.Id] = node.Operation?.Value(atOrigin[node.Left!.Id], atOrigin[(node.Right ?? node.Left).Id]) ?? node.Value;
        }

        var entries = Differentiator.Jacobian(new ExpressionGraph(builder.Graph), rows);
        var nonlinear = entries.Where(entry => !entry.Value.IsConstant || !double.IsFinite(entry.Value.Value)).Select(entry => entry.Row).ToHashSet();
        for (int row = 0; row < rows.Length; row++)
        {
            string? demand = (rows[row].Reads & ~Inputs.State) != 0 ? "have constant coefficients, without parameters or 't'"
                : nonlinear.Contains(row) ? "be linear in the variables"
                : atOrigin[rows[row].Id] != 0 ? "have no constant term"
                : null;
            if (demand is not null)
            {
                diagnostics.Error(positions[row], $"the symmetry of '{variables[row].Name}' must {demand}");
            }
        }

        return new DeclaredSymmetry(entries, positions);
    }
}
