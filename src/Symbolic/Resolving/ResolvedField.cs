namespace Tori.Symbolic;

/// <summary>
/// The right-hand sides as a finished graph, with the places that later errors point to. Never changed, so threads can
/// share it.
/// </summary>
internal sealed record ResolvedField
{
    public required string Source { get; init; }

    public required ExpressionGraph Graph { get; init; }

    public required Node[] Equations { get; init; }

    public required Position[] EquationPositions { get; init; }

    public required IReadOnlyDictionary<Node, Position> TimePositions { get; init; }

    /// <summary>See <see cref="GraphBuilder.Switches"/>.</summary>
    public required KeyValuePair<Node, Position>[] Switches { get; init; }

    /// <summary>The value of each <c>number</c> statement, in order.</summary>
    public required double[] Constants { get; init; }

    /// <inheritdoc cref="StartValues.AreLinked"/>
    public required bool HasLinkedStarts { get; init; }

    /// <summary>The generator as it is declared, not yet tested against the equations; null if there is none.</summary>
    public required DeclaredSymmetry? Symmetry { get; init; }

    public bool DependsOnTime => Array.Exists(Equations, equation => (equation.Reads & Inputs.Time) != 0);

    public ModelException Error(Position position, string message) => new Diagnostics(Source).Fatal(position, message);
}
