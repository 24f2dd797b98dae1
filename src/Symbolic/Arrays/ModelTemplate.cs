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

    /// <summary>Whether a derivative stands anywhere but alone, as x′, on the left of an equation.</summary>
    public bool HasDerivatives { get; set; }

    /// <summary>
    /// Whether it is from SBML. Names then match exactly, none is reserved, a constant may be infinite or undefined, and
    /// XPPAUT's reading is of no concern.
    /// </summary>
    public bool IsImported { get; init; }

    /// <summary>What the file calls the model, if anything.</summary>
    public string? Title { get; set; }

    /// <summary>The readable names that the file gives, by the names in the formulas.</summary>
    public Dictionary<string, string> Labels { get; } = [];

    /// <summary>How the model language must spell names that mean something else there.</summary>
    public Dictionary<string, string> Respellings { get; } = [];

    /// <summary>The option t0.</summary>
    public double StartTime { get; set; }

    /// <inheritdoc cref="ModelSyntax.UnreadNames"/>
    public HashSet<string> UnreadNames { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <inheritdoc cref="ModelSyntax.OutputNames"/>
    public HashSet<string> OutputNames { get; } = new(StringComparer.OrdinalIgnoreCase);
}
