using System.Text;

namespace Tori;

/// <summary>
/// The names of enumeration members in tables and files: "neimark-sacker" for <see cref="PointType.NeimarkSacker"/>,
/// "resonance-1:4" for <see cref="PointType.Resonance14"/>.
/// </summary>
internal static class Names
{
    public static string Of(Enum member)
    {
        var name = new StringBuilder();
        foreach (char letter in member.ToString())
        {
            if (name.Length > 0)
                name.Append(Separator(name[^1], letter));
            name.Append(char.ToLowerInvariant(letter));
        }
        return name.ToString();
    }

    private static string Separator(char previous, char next)
    {
        if (char.IsDigit(previous))
            return ":";
        return char.IsLower(next) ? "" : "-";
    }
}
