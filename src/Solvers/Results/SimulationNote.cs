using System.Globalization;

namespace Tori.Solvers;

/// <summary>What a simulation came to, as it stands in a warning. Saved results keep it in no other form.</summary>
/// <param name="Value">λ.</param>
/// <param name="Fate">What completes the sentence "the motion …".</param>
internal sealed record SimulationNote(double Value, string Fate)
{
    private const string Subject = " the motion from the initial state ";

    /// <summary>The place ends in the value, as in "r = 28".</summary>
    public static string Write(string place, string fate) => $"at {place}{Subject}{fate}";

    /// <summary>Null for a warning that has none.</summary>
    public static SimulationNote? Read(string warning)
    {
        int at = warning.IndexOf(Subject, StringComparison.Ordinal);
        return at > 0 && double.TryParse(warning[..at].Split(' ')[^1], CultureInfo.InvariantCulture, out double value)
            ? new(value, warning[(at + Subject.Length)..])
            : null;
    }
}
