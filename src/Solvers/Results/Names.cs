using System.Text;

namespace Tori.Solvers;

/// <summary>The names of enumeration members in tables and files: "neimark-sacker" for <see cref="PointType.NeimarkSacker"/>.</summary>
internal static class Names
{
    public static string Of(Enum member)
    {
        var name = new StringBuilder();
        foreach (char letter in member.ToString())
            name.Append(char.IsUpper(letter) && name.Length > 0 ? "-" : "").Append(char.ToLowerInvariant(letter));
        return name.ToString();
    }
}
