namespace Tori.Symbolic;

/// <summary>A name such as <c>x[j-1]</c>. Index i stands between parts i and i + 1.</summary>
internal sealed class IndexedSyntax(Position position, string[] parts, Syntax[] indices) : Syntax(position, indices)
{
    public string[] Parts => parts;

    /// <summary>The same with primes, or anything else, at the end of the name.</summary>
    public IndexedSyntax Ending(string suffix) => new(Position, [.. parts[..^1], parts[^1] + suffix], Operands);

    /// <summary>The parts, with a text for each index between them.</summary>
    public string Spell(Func<Syntax, string> index) =>
        parts[0] + string.Concat(Operands.Select((operand, i) => index(operand) + parts[i + 1]));
}

internal sealed class IndexedCallSyntax(IndexedSyntax name, Syntax[] arguments) : Syntax(name.Position, arguments)
{
    public IndexedSyntax Name => name;
}

/// <summary>A constant formula in square brackets, which stands for its value.</summary>
internal sealed class BracketSyntax(Position position, Syntax inner) : Syntax(position, inner);

/// <summary>The values of j. As the index of a declared name it also stands for j.</summary>
internal sealed class RangeSyntax(Position position, Syntax first, Syntax last) : Syntax(position, first, last);

/// <summary>The j of a range.</summary>
internal sealed class IndexSyntax(Position position) : Syntax(position);

/// <summary>The i' of the innermost sum.</summary>
internal sealed class CounterSyntax(Position position) : Syntax(position);

internal sealed class SumSyntax(Position position, Syntax first, Syntax last, Syntax term) : Syntax(position, first, last, term);
