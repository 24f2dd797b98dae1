namespace Tori.Symbolic;

/// <summary>Warns where XPPAUT gives square brackets another value than their evident one, once for a place.</summary>
internal sealed class XppautIndices(ModelTemplate template, Diagnostics diagnostics)
{
    private readonly HashSet<Syntax> reported = [];
    private readonly bool hasComputedRange = template.Groups.Exists(group => IsComputed(group.Range));

    public void Compare(Syntax index, double value, StatementInstance within)
    {
        if (index is RangeSyntax || index.Enclosed is not { } text || !IsComparable(within))
        {
            return;
        }

        double other = Read(text, within.Index ?? 0);
        if (other != value && reported.Add(index))
        {
            string message = $"{Describe(text, value, within)}; XPPAUT reads it as {Notation.Digits(other)}";
            diagnostics.WarnAtEach(index.Position, message);
        }
    }

    /// <summary>XPPAUT pastes a negative value without brackets, so its sign escapes a power.</summary>
    public void CompareBase(PowerSyntax power, Syntax basis, StatementInstance within)
    {
        bool isOdd = power.Operands[1] is NumberSyntax exponent && double.IsOddInteger(exponent.Value);
        if (!isOdd
            && power.Operands[0] is BracketSyntax { Operands: [{ Enclosed: { } text }] }
            && basis is NegationSyntax { Operands: [NumberSyntax size] }
            && IsComparable(within)
            && reported.Add(power))
        {
            string digits = Notation.Digits(size.Value);
            diagnostics.WarnAtEach(
                basis.Position,
                $"{Describe(text, -size.Value, within)}, which gives (-{digits})^...; XPPAUT reads -({digits}^...)");
        }
    }

    private static bool IsComputed(RangeSyntax? range) =>
        range is not (null or { Operands: [NumberSyntax, NumberSyntax] });

    private static string Describe(string text, double value, StatementInstance within) =>
        $"[{text}] is {Notation.Digits(value)}{(within.Index is { } j ? $" for j = {Notation.Digits(j)}" : "")}";

    /// <summary>
    /// After a leading j, XPPAUT takes out each +, - and *, and reads what is left as one integer. That is a factor
    /// if there was a *, and otherwise a term with the last sign.
    /// </summary>
    private static double Read(string text, int j)
    {
        if (!text.StartsWith('j'))
        {
            return LeadingInteger(text);
        }

        double number = LeadingInteger(string.Concat(text[1..].Split('+', '-', '*')));
        if (text.Contains('*', StringComparison.Ordinal))
        {
            return j * number;
        }

        return text.LastIndexOf('-') > text.LastIndexOf('+') ? j - number : j + number;
    }

    /// <summary>As C's atoi.</summary>
    private static double LeadingInteger(string text)
    {
        var rest = text.AsSpan().TrimStart();
        bool isNegative = rest is ['-', ..];
        double value = 0;
        for (int i = rest is ['-' or '+', ..] ? 1 : 0; i < rest.Length && char.IsAsciiDigit(rest[i]); i++)
        {
            value = (10 * value) + (rest[i] - '0');
        }

        return isNegative ? 0 - value : value;
    }

    /// <summary>XPPAUT cannot size an array by a formula, so what rests on one was not written for it.</summary>
    private bool IsComparable(StatementInstance within) =>
        within.Group.Range is { } range ? !IsComputed(range) : !hasComputedRange;
}
