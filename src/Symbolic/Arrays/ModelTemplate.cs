namespace Tori.Symbolic;

/// <summary>Statements that are repeated together for each j of a range, or one statement that has no range.</summary>
internal sealed class StatementGroup(RangeSyntax? range, bool isBlock = false)
{
    public RangeSyntax? Range => range;

    public bool IsBlock => isBlock;

    public List<Statement> Statements { get; } = [];
}

/// <summary>A model as it is written, before its arrays and sums are written out.</summary>
internal sealed class ModelTemplate
{
    public List<StatementGroup> Groups { get; } = [];

    public bool HasArrays { get; set; }

    /// <summary>The option t0.</summary>
    public double StartTime { get; set; }

    /// <inheritdoc cref="ModelSyntax.UnreadNames"/>
    public HashSet<string> UnreadNames { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <inheritdoc cref="ModelSyntax.OutputNames"/>
    public HashSet<string> OutputNames { get; } = new(StringComparer.OrdinalIgnoreCase);
}
