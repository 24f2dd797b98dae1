using System.Text;

namespace Tori.Symbolic;

/// <summary>Corrects a formula that leaves out its multiplication signs, for a message to show.</summary>
internal static class MissingProducts
{
    /// <summary>A longer correction would hide the message.</summary>
    private const int LongestShown = 100;

    /// <summary>What to write in place of the tokens from <paramref name="first"/> to the end or the next '='.</summary>
    public static string Advice(TokenCursor tokens, int first)
    {
        var before = tokens.Peek(-1);
        if (before.Kind == TokenKind.Name && Function.Find(before.Text, 1) is not null)
        {
            return $"a function takes its argument in brackets, as in {before.Text}(x)";
        }

        Token[] part = [.. tokens.Tokens.Skip(first).TakeWhile(token => !token.Is('=') && token.Kind != TokenKind.End)];
        var text = new StringBuilder();
        for (int i = 0; i < part.Length; i++)
        {
            string joint = i == 0 ? "" : IsProduct(part[i - 1], part[i]) ? "*" : part[i].FollowsBlank ? " " : "";
            text.Append(joint).Append(part[i].Text);
        }

        bool isShown = text.Length <= LongestShown && !text.ToString().Any(char.IsControl);
        return "multiplication is written with '*'" + (isShown ? $", as in {text}" : "");
    }

    private static bool IsProduct(Token left, Token right)
    {
        bool endsOperand = left.Kind is TokenKind.Name or TokenKind.Number || left.Is(')') || left.Is(']') || left.Is('\'');
        bool startsOperand = right.Kind is TokenKind.Name or TokenKind.Number || right.Is('(');
        bool isCall = right.Is('(') && left.Kind == TokenKind.Name;
        bool isKeyword = left.Is(')') && (right.IsWord("then") || right.IsWord("else") || right.IsWord("of"));
        return endsOperand && startsOperand && !isCall && !isKeyword && !(left.Is(']') && !right.FollowsBlank);
    }
}
