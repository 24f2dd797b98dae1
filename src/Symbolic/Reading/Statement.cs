namespace Tori.Symbolic;

internal enum StatementKind
{
    Equation,
    Parameter,
    Number,
    Initial,
    Subexpression,
    DerivedParameter,
    Function,
    Symmetry,
    Output,

    /// <summary>An equation that is not solved for a derivative. Its formula is left − right.</summary>
    Relation,

    /// <summary>The highest derivative of a variable, which the relations determine.</summary>
    Highest,
}

/// <summary>One name and its formula. A list such as <c>par a=1, b=2</c> gives one statement for each item.</summary>
internal sealed class Statement(StatementKind kind, string name, Position position, Syntax formula, params string[] arguments)
{
    public StatementKind Kind => kind;

    public string Name => name;

    public Position Position => position;

    public Syntax Formula => formula;

    public string[] Arguments => arguments;

    /// <summary>The name with its indices, until they are written out.</summary>
    public IndexedSyntax? Indexed { get; init; }

    /// <summary>The part of the template that the statement was written out from.</summary>
    public StatementGroup? Group { get; init; }

    /// <summary>
    /// Whether this is <c>x[1..5](0) = formula</c>, which may use parameters and overrides other initial values.
    /// </summary>
    public bool IsInitialFormula { get; init; }

    /// <summary>Whether it is an equation as a user wrote it, and not one that only links x′ to x.</summary>
    public bool IsWrittenEquation => kind == StatementKind.Relation || (kind == StatementKind.Equation && !IsImplied);

    public bool IsImplied { get; init; }

    /// <summary>Whether the statement introduces a name for formulas to use.</summary>
    public bool IsDeclaration =>
        kind is not (StatementKind.Initial or StatementKind.Symmetry or StatementKind.Output or StatementKind.Relation);

    /// <summary>Whether the name stands for its formula wherever it is used.</summary>
    public bool IsDefinition =>
        kind is StatementKind.Subexpression or StatementKind.DerivedParameter or StatementKind.Function;

    /// <summary>Whether the formula is worked out at the start only.</summary>
    public bool IsValue => kind is StatementKind.Parameter or StatementKind.Number or StatementKind.Initial;

    public static Statement Relating(Syntax left, Syntax right, IndexedSyntax? repeated = null, StatementGroup? group = null) =>
        new(StatementKind.Relation, "", left.Position, new ChainSyntax([left, right], [Token.Symbol("-", left.Position)]))
        {
            Indexed = repeated,
            Group = group,
        };
}

/// <summary>The statements of a model, in the order of the text.</summary>
internal sealed class ModelSyntax(IReadOnlyList<Statement> statements)
{
    public IReadOnlyList<Statement> Statements => statements;

    /// <summary>Names in statements that had errors. They may be declared there, so they are not reported as unknown.</summary>
    public HashSet<string> UnreadNames { get; init; } = [];

    /// <summary>Names of <c>aux</c> quantities, which are for output only.</summary>
    public HashSet<string> OutputNames { get; init; } = [];

    /// <summary>The parameters whose values went into indices and bounds.</summary>
    public HashSet<string> FoldedParameters { get; init; } = [];

    /// <summary>The values that a caller has set, by declared name.</summary>
    public IReadOnlyDictionary<string, double> Settings { get; init; } = new Dictionary<string, double>();

    /// <inheritdoc cref="ModelTemplate.IsImported"/>
    public bool IsImported { get; init; }
}
