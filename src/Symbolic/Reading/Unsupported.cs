namespace Tori.Symbolic;

/// <summary>The parts of XPPAUT's language that are refused by name. Each method gives the message, or null.</summary>
internal static class Unsupported
{
    public const string Maps = "discrete maps are not supported, only differential equations";

    public const string Algebraic = "algebraic equations are not supported";

    public static string? Symbol(Token token) => token.Kind != TokenKind.Symbol ? null : token.Text[0] switch
    {
        '{' => $"{token} is not a bracket, and integral equations are not supported",
        '%' => "'%' starts a comment only at the start of a line; use '#' here",
        '\\' => "a backslash continues a statement only at the end of a line",
        _ => null,
    };

    public static string? Keyword(Token word) => Refusal(word.Text, word.Text.ToUpperInvariant() switch
    {
        "GLOBAL" or "G" => "events are not supported",
        "WIENER" or "W" or "MARKOV" => "noise is not supported",
        "TABLE" or "TABULAR" or "SPECIAL" => "tables and networks are not supported",
        "EXPORT" => "external code is not supported",
        "SOLVE" or "SOLV" => Algebraic,
        "VOLTERRA" or "VOLT" => "integral equations are not supported",
        "OPTION" or "OPTIONS" => "option files are not supported",
        _ => null,
    });

    public static string? Function(string name) => Refusal(name, name.ToUpperInvariant() switch
    {
        "DELAY" or "DEL_SHFT" => "delay equations are not supported",
        "RAN" or "NORMAL" or "POISSON" => "noise is not supported",
        _ => null,
    });

    private static string? Refusal(string name, string? reason) =>
        reason is null ? null : $"'{name}' cannot be used: {reason}";
}
