using System.Text;

namespace Tori;

/// <summary>The names of enumeration members in tables and files: "neimark-sacker" for <see cref="PointType.NeimarkSacker"/>, "resonance-1:4" for <see cref="PointType.Resonance14"/>.</summary>
internal static class Names
{
    public static string Of(Enum member)
    {
        var name = new StringBuilder();
        foreach (char letter in member.ToString())
            name.Append(name.Length == 0 ? "" : char.IsDigit(name[^1]) ? ":" : char.IsLower(letter) ? "" : "-").Append(char.ToLowerInvariant(letter));
        return name.ToString();
    }
}
