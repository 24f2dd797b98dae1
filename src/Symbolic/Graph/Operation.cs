namespace Tori.Symbolic;

/// <summary>The change in f = op(a, b) when one operand changes by d.</summary>
internal delegate Term TangentRule(Term f, Term a, Term b, Term d);

/// <summary>
/// What a node computes, and its derivative. Arithmetic is here; named functions are in <see cref="Function"/>.
/// </summary>
internal sealed class Operation(Func<double, double, double> value, TangentRule byLeft, TangentRule? byRight = null)
{
    public static readonly Operation Negate = new((a, _) => -a, (_, _, _, d) => -d);

    public static readonly Operation Add = new((a, b) => a + b, (_, _, _, d) => d, (_, _, _, d) => d);

    public static readonly Operation Subtract = new((a, b) => a - b, (_, _, _, d) => d, (_, _, _, d) => -d);

    public static readonly Operation Multiply = new((a, b) => a * b, (_, _, b, d) => d * b, (_, a, _, d) => a * d);

    // The guard keeps the slope of 1/(1 + exp(x)) at 0 where exp(x) overflows.
    public static readonly Operation Divide = new((a, b) => a / b, (_, _, b, d) => d * (1 / b), (f, _, b, d) => -(f * (1 / b)).Guarding(d));

    // The guards give x^n all its derivatives at x = 0 when n is a parameter with a whole value.
    public static readonly Operation Power = new(
        Math.Pow,
        (_, a, b, d) => b.Guarding(a.Apply(Power!, b - 1)) * d,
        (f, a, _, d) => f.Guarding(Function.Log.Of(a)) * d);

    /// <summary>a*b, but 0 wherever a is 0. Derivatives and choices contain it.</summary>
    public static readonly Operation GuardedProduct = new((a, b) => a == 0 ? 0 : a * b, (_, _, b, d) => d.Guarding(b), (_, a, _, d) => a.Guarding(d));

    /// <summary>The value; an operation with one operand ignores the second.</summary>
    public Func<double, double, double> Value => value;

    /// <summary>
    /// For a piecewise operation, from its value and operands: a number that is constant on each piece and differs
    /// between them.
    /// </summary>
    public Func<Term, Term, Term, Term>? Piece { get; init; }

    public TangentRule ByLeft => byLeft;

    public TangentRule? ByRight => byRight;
}
