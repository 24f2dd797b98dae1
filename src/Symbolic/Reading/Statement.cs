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

    /// <summary>Whether this is <c>x[1..5](0) = formula</c>, which may use parameters and overrides other initial values.</summary>
    public bool IsInitialFormula { get; init; }

    /// <summary>Whether the statement introduces a name for formulas to use.</summary>
    public bool IsDeclaration => kind is not (StatementKind.Initial or StatementKind.Symmetry or StatementKind.Output);

    /// <summary>Whether the name stands for its formula wherever it is used.</summary>
    public bool IsDefinition => kind is StatementKind.Subexpression or StatementKind.DerivedParameter or StatementKind.Function;

    /// <summary>Whether the formula is worked out once, when the model is read.</summary>
    public bool IsValue => kind is StatementKind.Parameter or StatementKind.Number or StatementKind.Initial;
}

/// <summary>The statements of a model, in the order of the text.</summary>
internal sealed class ModelSyntax(IReadOnlyList<Statement> statements)
{
    public IReadOnlyList<Statement> Statements => statements;

    /// <summary>Names in statements that had errors. They may be declared there, so they are not reported as unknown.</summary>
    public HashSet<string> UnreadNames { get; init; } = [];

    /// <summary>Names of <c>aux</c> quantities, which are for output only.</summary>
    public HashSet<string> OutputNames { get; init; } = [];

    /// <summary>The parameters whose values went into initial values.</summary>
    public HashSet<string> FoldedParameters { get; init; } = [];
}
