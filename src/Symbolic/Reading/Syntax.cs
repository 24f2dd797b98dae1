namespace Tori.Symbolic;

/// <summary>A formula as written. Sums and products are flat, so a tree is only as deep as its brackets.</summary>
internal abstract class Syntax(Position position, params Syntax[] operands)
{
    public Position Position => position;

    public Syntax[] Operands => operands;

    /// <summary>The names in the formula, from the left, without those of functions.</summary>
    public List<NameSyntax> Names()
    {
        List<NameSyntax> names = [];
        void Visit(Syntax syntax)
        {
            if (syntax is NameSyntax name)
            {
                names.Add(name);
            }

            Array.ForEach(syntax.Operands, Visit);
        }

        Visit(this);
        return names;
    }

    /// <summary>The formula as it was typed, if it fills a pair of square brackets.</summary>
    public string? Enclosed { get; set; }
}

internal sealed class NumberSyntax(Position position, double value) : Syntax(position)
{
    public double Value => value;
}

internal sealed class NameSyntax(Position position, string name) : Syntax(position)
{
    public string Name => name;

    /// <summary>Whether the name was made from an index.</summary>
    public bool IsIndexed { get; init; }

    /// <summary>The time or π, in a format whose own names may be spelt the same.</summary>
    public Meaning? BuiltIn { get; init; }
}

internal sealed class CallSyntax(Position position, string name, Syntax[] arguments) : Syntax(position, arguments)
{
    public string Name => name;
}

internal sealed class NegationSyntax(Position position, Syntax operand) : Syntax(position, operand);

internal sealed class PowerSyntax(Position position, Syntax basis, Syntax exponent) : Syntax(position, basis, exponent);

/// <summary>A sum or a product, taken from the left. Operator i stands between operands i and i + 1.</summary>
internal sealed class ChainSyntax(Syntax[] operands, Token[] operators) : Syntax(operands[0].Position, operands)
{
    public Token[] Operators => operators;

    public bool IsSum => operators[0].Is('+') || operators[0].Is('-');
}
