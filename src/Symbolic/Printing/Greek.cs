namespace Tori.Symbolic;

/// <summary>The Greek letters that LaTeX has names for.</summary>
internal static class Greek
{
    public const string Letters = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ";

    public static readonly string[] Names =
        ("alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi omega "
        + "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega").Split(' ');

    public static string? Letter(string name) =>
        Array.IndexOf(Names, name) is >= 0 and int index ? Letters[index].ToString() : null;
}
