using System.Text.Json;

namespace Tori.Reports.Json;

/// <summary>A place in a saved result. What is missing or of the wrong kind is reported by its path.</summary>
internal sealed class JsonInput(JsonElement element, JsonInput? parent = null, string? key = null, int index = 0)
{
    public double Number =>
        element.ValueKind == JsonValueKind.Number && element.TryGetDouble(out double value) && double.IsFinite(value) ? value : throw Error("is not a number");

    public int Count =>
        Number is >= 0 and <= 1e6 and var count && double.IsInteger(count) ? (int)count : throw Error("is not a count");

    public string Text =>
        element.ValueKind == JsonValueKind.String ? element.GetString()! : throw Error("is not a text");

    public bool Flag => element.ValueKind is JsonValueKind.True or JsonValueKind.False
        ? element.GetBoolean()
        : throw Error("is neither true nor false");

    public Complex Pair => Numbers(2) is var parts ? new Complex(parts[0], parts[1]) : 0;

    public IEnumerable<(string Name, JsonInput Value)> Members => element.ValueKind == JsonValueKind.Object
        ? element.EnumerateObject().Select(member => (member.Name, new JsonInput(member.Value, this, member.Name)))
        : throw Error("is not an object");

    private bool IsNull => element.ValueKind == JsonValueKind.Null;

    private string Path =>
        parent is null ? "" : key is null ? $"{parent.Path}[{index}]" : $"{parent.Path}.{key}".TrimStart('.');

    public JsonInput this[string name] => Find(name) ?? throw Error($"has no '{name}'");

    /// <summary>Reads a whole document of a schema that this release knows.</summary>
    public static T Parse<T>(string json, Func<JsonInput, T> read)
    {
        try
        {
            using var document = JsonDocument.Parse(json);
            var root = new JsonInput(document.RootElement);
            return root["schema"].Count is not JsonOutput.Schema and int schema
                ? throw new InvalidDataException($"the results have schema {schema}, and this release reads schema {JsonOutput.Schema}")
                : read(root);
        }
        catch (JsonException broken)
        {
            throw new InvalidDataException($"not a saved result: the JSON is broken at line {broken.LineNumber + 1}, column {broken.BytePositionInLine + 1}");
        }
    }

    public JsonInput? Find(string name) => element.ValueKind != JsonValueKind.Object ? throw Error("is not an object")
        : element.TryGetProperty(name, out var member) && member.ValueKind != JsonValueKind.Null ? new(member, this, name)
        : null;

    /// <summary>The items, of which there must be so many if a length is given.</summary>
    public T[] List<T>(Func<JsonInput, T> read, int? length = null) => element.ValueKind != JsonValueKind.Array ? throw Error("is not a list")
        : length is { } expected && element.GetArrayLength() != expected ? throw Error($"should have {expected} items")
        : [.. element.EnumerateArray().Select((item, k) => read(new(item, this, null, k)))];

    public double[] Numbers(int? length = null) => List(item => item.Number, length);

    /// <summary>A quantity is null where it is undefined, and reads as NaN.</summary>
    public double[] NumbersOrGaps(int length) => List(item => item.IsNull ? double.NaN : item.Number, length);

    public T Name<T>()
        where T : struct, Enum => Array.FindAll(Enum.GetValues<T>(), member => Names.Of(member) == Text) is [var found] ? found : throw Error($"has the unknown value '{Text}'");

    public InvalidDataException Error(string complaint) =>
        new($"not a saved result: {(parent is null ? "the file" : $"'{Path}'")} {complaint}");
}
