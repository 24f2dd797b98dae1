using Tori.Reports.Json;

namespace Tori;

/// <summary>
/// Reads back what <see cref="Output.ToJson(Diagram)"/> wrote. Orbits, tori and coefficients can be evaluated again; what needs
/// new solving, such as another amplitude or a Floquet vector, needs the study.
/// </summary>
public static class SavedResults
{
    /// <summary>Results from JSON text.</summary>
    /// <exception cref="InvalidDataException">It is not a saved study; the message says where.</exception>
    public static Diagram Parse(string json) => JsonInput.Parse(json, input => DiagramReader.Read(input));

    /// <summary>Results from a JSON file.</summary>
    /// <exception cref="InvalidDataException">It is not a saved study; the message says where.</exception>
    public static Diagram Load(string path) => Parse(File.ReadAllText(path));
}
